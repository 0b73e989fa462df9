//! The public face. A decode goes down these files in order.
//!
//! | File | Job |
//! | --- | --- |
//! | `builder.rs`, `face.rs` | The settings, and every method of [`Decoder`] |
//! | `batch.rs` | Many words within one limit on memory |
//! | `asking.rs` | Checks the input, and makes it a question |
//! | `dispatch.rs`, `methods.rs` | Answers a question with the algorithms that are allowed |
//! | `auto.rs` | What `auto` tries first, and its steps toward the best codeword |
//! | `refusal.rs`, `plan.rs` | What is out of reach, and what would work |

mod asking;
mod auto;
mod batch;
mod builder;
mod dispatch;
mod face;
mod methods;
mod plan;
mod refusal;

pub use builder::Builder;
pub use face::Decoder;
pub use plan::Plan;

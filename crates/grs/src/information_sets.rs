//! Decoding by information sets, over any field. Not part of the stable interface.
//!
//! Any k coordinates are an *information set*: their symbols give one codeword. A few likely symbols
//! are listed at each coordinate, and each of those is an *item*. To *take* an item is to assume that
//! the codeword has it. After k − 1 are taken, one coefficient is left open, and every other item
//! *votes* for the value of it that would give the codeword that item too.
//!
//! | File | Job | Part of the proof |
//! | --- | --- | --- |
//! | `tree.rs` | The only file with a type of field: takes items, and counts votes | yes |
//! | `menu.rs` | The items with their costs, and why some parts of them hold every codeword | yes |
//! | `cover.rs` | Takes items from those parts in every way that the budget allows | yes |
//! | `plan.rs` | How many parts and items make that cheapest | no |
//! | `draw.rs` | Takes items at random, to find a codeword without a proof | no |

mod cover;
mod draw;
mod menu;
mod plan;
mod tree;

pub use cover::{Ending, cover};
pub use draw::{Drawing, Likely};
pub use menu::{Menu, Place};
pub use plan::{Plan, Sizes};
pub use tree::{Candidates, Items};

//! The y-roots of a polynomial Q(x, y), which are the candidate messages. It knows no code.

mod bivariate;
pub(crate) mod roth_ruckenstein;

pub use bivariate::Bivariate;

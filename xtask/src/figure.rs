//! `cargo xtask figure`: redraws the figures of the docs that need no simulation.

mod rates;
mod reach;

use anyhow::Result;

use crate::measure::command;
use crate::shell::root;

pub(crate) fn draw() -> Result<()> {
    let lpdec = command()?;
    rates::draw(&lpdec, &root().join("docs/rates.svg"))?;
    reach::draw(&lpdec, &root().join("docs/reach.svg"))
}

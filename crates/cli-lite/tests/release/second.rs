//! What the second release, commit a6b4e28, added. The same rules hold: these files are left alone.
//!
//! Which algorithm `auto` picks is not promised. A reach may grow, and must not fall.

mod command;
mod libraries;

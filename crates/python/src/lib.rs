//! `lpdec._native`, the private module under the Python package `lpdec`.
//!
//! The package checks types and shapes, and hands over flat arrays. This crate calls
//! the libraries on its own threads, and hands flat arrays back. It has no mathematics.
#![forbid(unsafe_code)]

mod arrays;
mod code;
mod decoder;
mod error;
mod field;
mod figures;
mod inputs;
mod options;
mod outcomes;
mod pool;

use std::ffi::OsString;

use pyo3::prelude::*;

/// Runs the command line `args` and returns its exit code. It takes over the process.
#[pyfunction]
fn main(py: Python<'_>, args: Vec<OsString>) -> u8 {
    py.detach(|| lpdec_cli_lite::main(args))
}

/// The bytes that the process's control groups allow, if they set a limit.
#[pyfunction]
fn group_memory() -> Option<u64> {
    lpdec_cli_lite::group_memory()
}

/// Hands freed memory back to the system.
#[pyfunction]
fn trim() {
    lpdec_field::kernel::heap::trim();
}

// The pool's lock relies on the GIL to be free at a fork.
#[pymodule(name = "_native", gil_used = true)]
fn native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add("MAX_LENGTH", lpdec_grs::MAX_LENGTH)?;
    module.add_class::<code::Code>()?;
    module.add_class::<decoder::Decoder>()?;
    module.add_class::<field::Field>()?;
    module.add_class::<outcomes::Outcomes>()?;
    module.add_function(wrap_pyfunction!(figures::lattice_sum, module)?)?;
    module.add_function(wrap_pyfunction!(figures::radius_rates, module)?)?;
    module.add_function(wrap_pyfunction!(figures::width_rates, module)?)?;
    module.add_function(wrap_pyfunction!(group_memory, module)?)?;
    module.add_function(wrap_pyfunction!(pool::set_room, module)?)?;
    module.add_function(wrap_pyfunction!(trim, module)?)?;
    module.add_function(wrap_pyfunction!(main, module)?)
}

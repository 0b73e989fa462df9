//! Matrices of field elements, on the vector kernels.
//!
//! A matrix is a slice of its rows, one after another.
//!
//! ```
//! use lpdec_field::{Prime, matrix};
//!
//! let field = Prime::new(17)?;
//! let (two_by_three, column) = ([1, 2, 3, 4, 5, 6], [7, 8, 9]);
//! assert_eq!(matrix::product(&field, &two_by_three, &column, [2, 3, 1])?, [16, 3]);
//! # Ok::<(), lpdec_field::Error>(())
//! ```

use crate::kernel::{Kernel, KernelOf, Mode, View};
use crate::{Error, Field, with_kernel};

/// The product of a `rows` × `depth` matrix and a `depth` × `columns` matrix.
///
/// # Errors
/// If a slice does not have the length of its matrix, or if `depth` is 0 and the product is not
/// empty.
pub fn product<F: Field>(
    field: &F,
    left: &[F::Element],
    right: &[F::Element],
    [rows, depth, columns]: [usize; 3],
) -> Result<Vec<F::Element>, Error> {
    let empty: bool = rows == 0 || columns == 0;
    for (side, found) in [(rows, left.len()), (columns, right.len())] {
        let expected: usize = side.saturating_mul(depth.max(usize::from(!empty)));
        if found != expected {
            return Err(Error::Length { expected, found });
        }
    }
    if empty {
        return Ok(Vec::new());
    }
    Ok(with_kernel!(F, field, |kernel| {
        let (left, right) = (kernel.import_all(field, left), kernel.import_all(field, right));
        let (left, right) = (View::dense(&left, rows, depth), View::dense(&right, depth, columns));
        let mut out = kernel.zeros(rows * columns);
        kernel.product(&mut out, columns, left, right, Mode::Set);
        kernel.export_all(field, &out)
    }))
}

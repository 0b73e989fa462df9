//! The passes over slices that a kernel offers.

/// One pass over slices of one length.
#[derive(Debug)]
pub enum Sweep<'a, L> {
    /// `(y, x)`: y += x.
    Add(&'a mut [L], &'a [L]),
    /// `(y, c, x)`: y += c·x.
    AddScaled(&'a mut [L], L, &'a [L]),
    /// `(y, c)`: y = c·y.
    Scale(&'a mut [L], L),
    /// `(y, x, c)`: y = x·y + c, a step of Horner's rule at every x.
    Horner(&'a mut [L], &'a [L], L),
    /// `(a, b)`: (a, b) = (a + b, a − b).
    SumAndDifference(&'a mut [L], &'a mut [L]),
    /// `(a, b, w)`: (a, b) = (a + w·b, a − w·b).
    Butterfly(&'a mut [L], &'a mut [L], L),
    /// `(a, b, w)`: (a, b) = (a + b, w·(a − b)).
    InverseButterfly(&'a mut [L], &'a mut [L], L),
    /// out = diagonal·source, plus `previous` wherever `links` is not zero. On Taylor coefficients,
    /// with `previous` one order behind, this is the multiplication by a linear polynomial.
    Bidiagonal {
        /// The result.
        out: &'a mut [L],
        /// The factors of `source`.
        diagonal: &'a [L],
        /// What is multiplied.
        source: &'a [L],
        /// Where `previous` counts.
        links: &'a [L],
        /// What is added.
        previous: &'a [L],
    },
    /// `(y, c, x, z)`: y = c·x + z.
    Combine(&'a mut [L], L, &'a [L], &'a [L]),
    /// `(y, x, c, w)`: y = (x − c)·w, a step of Newton's divided differences.
    Difference(&'a mut [L], &'a [L], L, &'a [L]),
    /// A Gauss–Jordan step: scales `row` by `inverse`, then clears `column` in the other rows.
    Pivot {
        /// Whole rows. The pivot's row is zero to the left of the pivot.
        matrix: &'a mut [L],
        /// The length of a row.
        stride: usize,
        /// The pivot's row.
        row: usize,
        /// The pivot's column.
        column: usize,
        /// The pivot's inverse.
        inverse: L,
    },
}

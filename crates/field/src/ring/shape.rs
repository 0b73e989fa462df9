//! The shape of a product of polynomial matrices, and the ways to compute it.

/// A product of `rows` × `depth` by `depth` × `columns`, with these numbers of coefficients.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Shape {
    pub(super) lengths: [usize; 2],
    pub(super) rows: usize,
    pub(super) depth: usize,
    pub(super) columns: usize,
}

impl Shape {
    /// The coefficients of the product.
    pub(super) fn length(&self) -> usize {
        self.lengths[0] + self.lengths[1] - 1
    }

    /// The entries of the two factors and of the product.
    pub(super) fn entries(&self) -> [usize; 3] {
        [self.rows * self.depth, self.depth * self.columns, self.rows * self.columns]
    }

    /// The product of as many top coefficients as settle those of this product from `size` on.
    pub(super) fn above(&self, size: usize) -> Self {
        Self { lengths: self.lengths.map(|length| length.min(self.length() - size)), ..*self }
    }

    /// The shape at each point of a transform.
    pub(super) fn in_chunks(&self, chunk: usize) -> Self {
        Self { lengths: self.lengths.map(|length| length.div_ceil(chunk)), ..*self }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Transform {
    Ntt,
    Dense,
}

#[derive(Debug)]
pub(super) enum ProductPlan {
    Schoolbook,
    /// For single polynomials: a cyclic product of this size.
    Cyclic(usize),
    Transformed(Box<Step>),
    /// A cyclic product of this size, which is a little too small, and the plan of the product of
    /// the top coefficients, which gives those that wrap around.
    Wrapped(usize, Box<ProductPlan>),
}

/// One level of chunks and transforms, with the plan of the product at each point.
#[derive(Debug)]
pub(super) struct Step {
    pub(super) transform: Transform,
    pub(super) size: usize,
    pub(super) chunk: usize,
    pub(super) inner: ProductPlan,
}

//! Products of polynomial matrices, and of polynomials as the 1 × 1 case.

use std::borrow::Cow;
use std::sync::Arc;

use super::shape::{ProductPlan, Shape, Step, Transform};
use super::{PolyMatrix, Ring};
use crate::kernel::{Kernel, Mode, Sweep, View};

impl<K: Kernel> Ring<K> {
    /// a·b. It is empty if either is, and otherwise has `a.len() + b.len() - 1` coefficients.
    pub fn mul(&self, a: &[K::Lane], b: &[K::Lane]) -> Vec<K::Lane> {
        self.mul_rows(a, b, 1)
    }

    /// The first `length` coefficients of a·b, with no zeros added.
    #[inline(never)]
    pub fn mul_low(&self, a: &[K::Lane], b: &[K::Lane], length: usize) -> Vec<K::Lane> {
        let (a, b) = (&a[..a.len().min(length)], &b[..b.len().min(length)]);
        let shape = Shape { lengths: [a.len(), b.len()], rows: 1, depth: 1, columns: 1 };
        // On single lanes, the schoolbook method has a dot product for each coefficient.
        if K::COSTS.width == 1
            && !shape.lengths.contains(&0)
            && (self.is_small(shape) || matches!(*self.plan(shape), ProductPlan::Schoolbook))
        {
            let mut product = self.kernel.zeros(shape.length().min(length));
            self.convolve(&mut product, a, b);
            return product;
        }
        let mut product = self.multiply(shape, a, b);
        product.truncate(length);
        product
    }

    /// `a` times the polynomial whose coefficients are `rows` of `width` lanes.
    pub(super) fn mul_rows(&self, a: &[K::Lane], rows: &[K::Lane], width: usize) -> Vec<K::Lane> {
        let lengths: [usize; 2] = [a.len(), rows.len() / width];
        self.multiply(Shape { lengths, rows: 1, depth: 1, columns: width }, a, rows)
    }

    /// a·b.
    pub fn mul_matrices(
        &self,
        a: &PolyMatrix<K::Lane>,
        b: &PolyMatrix<K::Lane>,
    ) -> PolyMatrix<K::Lane> {
        assert_eq!(a.columns, b.rows, "the inner dimensions agree");
        let (rows, depth, columns) = (a.rows, a.columns, b.columns);
        let shape = Shape { lengths: [a.length(), b.length()], rows, depth, columns };
        PolyMatrix { rows, columns, data: self.multiply(shape, &a.data, &b.data) }
    }

    #[inline(never)]
    fn multiply(&self, shape: Shape, a: &[K::Lane], b: &[K::Lane]) -> Vec<K::Lane> {
        if shape.lengths.contains(&0) {
            return Vec::new();
        }
        let plan: Option<Arc<ProductPlan>> = (!self.is_small(shape)).then(|| self.plan(shape));
        let (plan, len) = (
            plan.as_deref().unwrap_or(&ProductPlan::Schoolbook),
            shape.length() * shape.entries()[2],
        );
        match plan {
            ProductPlan::Transformed(step) if shape.in_chunks(step.chunk).length() == 1 => {
                let mut product: Vec<K::Lane> = self.chunk_products(step, shape, a, b);
                product.truncate(len);
                product.shrink_to_fit();
                product
            }
            ProductPlan::Wrapped(size, top) => self.wrapped(*size, top, shape, a, b),
            _ => {
                let mut product: Vec<K::Lane> = self.kernel.zeros(len);
                self.execute(plan, shape, &mut product, a, b);
                product
            }
        }
    }

    /// Sets `out` to a·b. It must be zero, unless a and b are constants.
    fn execute(
        &self,
        plan: &ProductPlan,
        shape: Shape,
        out: &mut [K::Lane],
        a: &[K::Lane],
        b: &[K::Lane],
    ) {
        let step: &Step = match plan {
            ProductPlan::Schoolbook => return self.schoolbook(shape, out, a, b),
            &ProductPlan::Cyclic(size) => {
                return out
                    .copy_from_slice(&self.mul_cyclic(a, &self.spectrum(b, size))[..out.len()]);
            }
            ProductPlan::Wrapped(size, top) => {
                return out.copy_from_slice(&self.wrapped(*size, top, shape, a, b));
            }
            ProductPlan::Transformed(step) => step,
        };
        let entries: usize = shape.entries()[2];
        let width: usize = shape.in_chunks(step.chunk).length() * entries;
        // The products of chunks are longer than a chunk, so they overlap.
        for (t, row) in self.chunk_products(step, shape, a, b).chunks_exact(width).enumerate() {
            let outs = out.chunks_exact_mut(entries).skip(t).step_by(step.chunk);
            for (out, part) in outs.zip(row.chunks_exact(entries)) {
                match (out, part) {
                    ([out], &[part]) => *out = self.kernel.add(*out, part),
                    (out, _) if t < step.chunk => out.copy_from_slice(part),
                    (out, _) => self.kernel.sweep(Sweep::Add(out, part)),
                }
            }
        }
    }

    /// a·b, from its remainder mod x^size − 1 and its coefficients from `size` on.
    fn wrapped(
        &self,
        size: usize,
        plan: &ProductPlan,
        shape: Shape,
        a: &[K::Lane],
        b: &[K::Lane],
    ) -> Vec<K::Lane> {
        let (kernel, [a_entries, b_entries, entries]) = (&self.kernel, shape.entries());
        let mut product = if shape.entries() == [1; 3] {
            self.mul_cyclic(a, &self.spectrum(b, size))
        } else {
            let step = Step {
                transform: Transform::Ntt,
                size,
                chunk: size,
                inner: ProductPlan::Schoolbook,
            };
            self.chunk_products(&step, shape, a, b)
        };
        let above = shape.above(size);
        let (a, b) = (
            &a[a.len() - above.lengths[0] * a_entries..],
            &b[b.len() - above.lengths[1] * b_entries..],
        );
        let mut top = kernel.zeros(above.length() * entries);
        self.execute(plan, above, &mut top, a, b);
        let top = &top[top.len() - (shape.length() - size) * entries..];
        kernel.sweep(Sweep::AddScaled(&mut product[..top.len()], kernel.neg(kernel.one()), top));
        product.reserve_exact(top.len());
        product.extend_from_slice(top);
        product
    }

    /// Row t holds, for each s, coefficient t of the sum of the products of chunks i and s − i.
    fn chunk_products(
        &self,
        step: &Step,
        shape: Shape,
        a: &[K::Lane],
        b: &[K::Lane],
    ) -> Vec<K::Lane> {
        let (size, [a_entries, b_entries, entries]) = (step.size, shape.entries());
        let pointwise: Shape = shape.in_chunks(step.chunk);
        let width: usize = pointwise.length() * entries;
        let products: usize = size * pointwise.lengths[0] * pointwise.lengths[1];
        let cycles: f64 =
            products as f64 * K::COSTS.product(shape.rows, shape.depth, shape.columns);
        let at_point = |out: &mut [K::Lane], a: &[K::Lane], b: &[K::Lane]| {
            self.execute(&step.inner, pointwise, out, a, b);
        };
        let [a_width, b_width] =
            [pointwise.lengths[0] * a_entries, pointwise.lengths[1] * b_entries];
        if step.transform == Transform::Dense {
            let [a, b] = [(a, a_entries), (b, b_entries)].map(|(factor, entries)| {
                if factor.len() <= step.chunk * entries {
                    Cow::Borrowed(factor)
                } else {
                    Cow::Owned(self.side_by_side(factor, entries, step.chunk, step.chunk))
                }
            });
            let result: (usize, usize, usize) = (size, size.min(shape.length()), width);
            return self.through_points(result, [(&a, a_width), (&b, b_width)], cycles, &at_point);
        }
        let (a, mut values) = self.join_if(
            cycles,
            || self.forward(step, a, a_entries, true),
            || self.forward(step, b, b_entries, false),
        );
        if width == b_width {
            // The products take the place of the values of b, which saves a third of the memory.
            self.for_each(cycles, values.chunks_exact_mut(width), |point, row, copy| {
                copy.clear();
                copy.extend_from_slice(row);
                if pointwise.length() > 1 {
                    row.fill(self.kernel.zero());
                }
                at_point(row, &a[point * a_width..][..a_width], copy);
            });
        } else {
            let b: Vec<K::Lane> = std::mem::replace(&mut values, self.kernel.zeros(size * width));
            self.for_each(cycles, values.chunks_exact_mut(width), |point, row, _| {
                at_point(row, &a[point * a_width..][..a_width], &b[point * b_width..][..b_width]);
            });
        }
        self.inverse_ntt(&mut values, size);
        values
    }

    /// `height` rows, of which row t holds coefficient t of each chunk of `factor`.
    fn side_by_side(
        &self,
        factor: &[K::Lane],
        entries: usize,
        chunk: usize,
        height: usize,
    ) -> Vec<K::Lane> {
        let width: usize = factor.len().div_ceil(chunk * entries) * entries;
        if width == entries {
            let mut rows = Vec::with_capacity(height * width);
            rows.extend_from_slice(factor);
            rows.resize(height * width, self.kernel.zero());
            return rows;
        }
        let mut rows: Vec<K::Lane> = self.kernel.zeros(height * width);
        for (index, part) in factor.chunks(chunk * entries).enumerate() {
            for (row, coefficient) in rows.chunks_exact_mut(width).zip(part.chunks_exact(entries)) {
                match coefficient {
                    &[lane] => row[index] = lane,
                    _ => row[index * entries..][..entries].copy_from_slice(coefficient),
                }
            }
        }
        rows
    }

    /// For each root of unity, the values of the chunks of `factor`. One of the two factors of a
    /// product is `scaled` by what the inverse transform leaves out.
    fn forward(
        &self,
        &Step { size, chunk, .. }: &Step,
        factor: &[K::Lane],
        entries: usize,
        scaled: bool,
    ) -> Vec<K::Lane> {
        let mut rows: Vec<K::Lane> = self.side_by_side(factor, entries, chunk, size);
        let (filled, width) = (chunk.min(factor.len() / entries), rows.len() / size);
        if scaled {
            self.kernel.sweep(Sweep::Scale(&mut rows[..filled * width], self.ntt_scale(size)));
        }
        self.ntt(&mut rows, size, filled);
        rows
    }

    fn schoolbook(&self, shape: Shape, out: &mut [K::Lane], a: &[K::Lane], b: &[K::Lane]) {
        let Shape { lengths, rows, depth, columns } = shape;
        match shape.entries() {
            [1, 1, _] if shape.length() > 1 => self.convolve(out, a, b),
            [1, ..] if lengths[0] > 1 => self.convolve_rows(out, a, b, columns),
            _ if columns == 1 && lengths[1] == 1 => {
                self.kernel.dots(out, View::dense(a, lengths[0] * rows, depth), b);
            }
            _ => {
                // All the coefficients of a, stacked, times one coefficient of b.
                let left = View::dense(a, lengths[0] * rows, depth);
                for (e, coefficient) in b.chunks_exact(depth * columns).enumerate() {
                    let right = View::dense(coefficient, depth, columns);
                    let mode: Mode = if e == 0 { Mode::Set } else { Mode::Add };
                    self.shared_product(&mut out[e * rows * columns..], left, right, mode);
                }
            }
        }
    }
}

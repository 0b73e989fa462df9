//! Evaluation and interpolation at a fixed set of points.

use std::collections::HashMap;

use crate::{Error, Field, poly};

/// Distinct points of a field, ready for evaluation and interpolation.
#[derive(Clone, Debug)]
pub struct PointSet<F: Field> {
    field: F,
    points: Vec<F::Element>,
}

impl<F: Field> PointSet<F> {
    /// The set of `points`, in their given order.
    ///
    /// # Errors
    /// If two points are equal.
    pub fn new(field: &F, points: &[F::Element]) -> Result<Self, Error> {
        let points: Vec<F::Element> = points.iter().map(|&x| field.reduce(x)).collect();
        let mut seen: HashMap<F::Element, usize> = HashMap::with_capacity(points.len());
        for (second, &x) in points.iter().enumerate() {
            if let Some(first) = seen.insert(x, second) {
                return Err(Error::RepeatedPoint { value: x.to_string(), first, second });
            }
        }
        Ok(Self { field: field.clone(), points })
    }

    /// The points.
    pub fn points(&self) -> &[F::Element] {
        &self.points
    }

    /// The value of `polynomial` at each point.
    pub fn evaluate(&self, polynomial: &[F::Element]) -> Vec<F::Element> {
        self.points.iter().map(|&x| poly::evaluate(&self.field, polynomial, x)).collect()
    }

    /// The polynomial of degree below the number of points that takes `values`, with one
    /// coefficient for each point.
    ///
    /// # Errors
    /// If there is not one value for each point.
    pub fn interpolate(&self, values: &[F::Element]) -> Result<Vec<F::Element>, Error> {
        let field = &self.field;
        if values.len() != self.points.len() {
            return Err(Error::Length { expected: self.points.len(), found: values.len() });
        }
        let factor = |x: F::Element| [field.neg(x), field.one()];
        let vanishing =
            self.points.iter().fold(vec![field.one()], |g, &x| poly::mul(field, &g, &factor(x)));
        let mut sum = vec![field.zero(); values.len()];
        for ((&x, &value), weight) in self.points.iter().zip(values).zip(self.weights()) {
            let scale = field.mul(value, weight);
            for (total, c) in sum.iter_mut().zip(poly::div_rem(field, &vanishing, &factor(x))?.0) {
                *total = field.add(*total, field.mul(scale, c));
            }
        }
        Ok(sum)
    }

    /// The barycentric weights 1/∏_{j≠i}(x_i − x_j).
    pub fn weights(&self) -> Vec<F::Element> {
        let field = &self.field;
        let weight = |&x: &F::Element| {
            let others = self.points.iter().filter(|&&other| other != x);
            field.inv(others.fold(field.one(), |all, &other| field.mul(all, field.sub(x, other))))
        };
        self.points.iter().filter_map(weight).collect()
    }
}

//! Evaluation and interpolation at a fixed set of points.

use std::any::Any;
use std::collections::HashMap;
use std::fmt::Debug;
use std::sync::Arc;

use crate::kernel::KernelOf;
use crate::ring::{Multipoint, Ring};
use crate::{Error, Field, with_kernel};

/// Distinct points of a field, ready for evaluation and interpolation in quasi-linear time.
///
/// Tables are built when first needed, and clones share them.
#[derive(Clone, Debug)]
pub struct PointSet<F: Field> {
    field: F,
    points: Vec<F::Element>,
    lanes: Arc<dyn AnyMultipoint<F>>,
}

/// A [`Multipoint`] on whichever kernel the field has.
trait AnyMultipoint<F: Field>: Any + Debug + Send + Sync {
    fn evaluate(&self, field: &F, polynomial: &[F::Element]) -> Vec<F::Element>;
    fn interpolate(&self, field: &F, values: &[F::Element]) -> Vec<F::Element>;
    fn weights(&self, field: &F) -> Vec<F::Element>;
}

impl<F: Field, K: KernelOf<F>> AnyMultipoint<F> for (Ring<K>, Multipoint<K>) {
    fn evaluate(&self, field: &F, polynomial: &[F::Element]) -> Vec<F::Element> {
        let ((ring, points), kernel) = (self, self.0.kernel());
        kernel.export_all(field, &points.evaluate(ring, &kernel.import_all(field, polynomial)))
    }

    fn interpolate(&self, field: &F, values: &[F::Element]) -> Vec<F::Element> {
        let ((ring, points), kernel) = (self, self.0.kernel());
        kernel.export_all(field, &points.interpolate(ring, &kernel.import_all(field, values)))
    }

    fn weights(&self, field: &F) -> Vec<F::Element> {
        self.0.kernel().export_all(field, self.1.weights(&self.0))
    }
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
                return Err(Error::RepeatedPoint {
                    value: field.to_big(x).to_string(),
                    first,
                    second,
                });
            }
        }
        let lanes: Arc<dyn AnyMultipoint<F>> = with_kernel!(F, field, |kernel| {
            let lanes = kernel.import_all(field, &points);
            Arc::new((Ring::new(kernel), Multipoint::new(lanes)))
        });
        Ok(Self { field: field.clone(), points, lanes })
    }

    /// The points.
    pub fn points(&self) -> &[F::Element] {
        &self.points
    }

    /// The value of `polynomial` at each point.
    pub fn evaluate(&self, polynomial: &[F::Element]) -> Vec<F::Element> {
        self.lanes.evaluate(&self.field, polynomial)
    }

    /// The polynomial of degree below the number of points that takes `values`, with one
    /// coefficient for each point.
    ///
    /// # Errors
    /// If there is not one value for each point.
    pub fn interpolate(&self, values: &[F::Element]) -> Result<Vec<F::Element>, Error> {
        if values.len() != self.points.len() {
            return Err(Error::Length { expected: self.points.len(), found: values.len() });
        }
        Ok(self.lanes.interpolate(&self.field, values))
    }

    /// The barycentric weights 1/∏_{j≠i}(x_i − x_j).
    pub fn weights(&self) -> Vec<F::Element> {
        self.lanes.weights(&self.field)
    }

    /// The points on lanes, with their ring, if `K` is the field's kernel. Not part of the stable
    /// interface.
    #[doc(hidden)]
    pub fn on_lanes<K: KernelOf<F>>(&self) -> Option<Arc<(Ring<K>, Multipoint<K>)>> {
        let lanes: Arc<dyn Any + Send + Sync> = self.lanes.clone();
        lanes.downcast().ok()
    }
}

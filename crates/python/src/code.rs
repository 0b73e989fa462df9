//! A code over any field.

use std::sync::Arc;

use lpdec_field::with_field;
use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;

use crate::decoder::Decoder;
use crate::error::Refusal;
use crate::field::Field;
use crate::limbs::{self, Limbs};
use crate::options::Settings;
use crate::pool::{self, Watch};

/// The keywords that name a code. The package has checked which of them go together.
#[derive(Debug, FromPyObject)]
#[pyo3(from_item_all)]
struct Recipe {
    n: usize,
    k: usize,
    points: Option<Limbs>,
    /// Given exactly if the points are the powers of a root.
    coset: Option<Limbs>,
    root: Option<Limbs>,
    generator: Option<Limbs>,
    first_root: i64,
    bit_reversed: bool,
    twists: Option<Limbs>,
    twist_name: Option<String>,
    systematic: bool,
}

impl Recipe {
    fn build<F: lpdec_field::Field>(&self, field: F) -> Result<Arc<dyn AnyCode>, Refusal> {
        use lpdec_grs::Code;
        let (n, k) = (self.n, self.k);
        let [points, twists] =
            [&self.points, &self.twists].map(|list| Some(list.as_ref()?.elements(&field)));
        let [coset, root, generator] = [&self.coset, &self.root, &self.generator]
            .map(|one| Some(limbs::element(&field, &one.as_ref()?.0)));
        let mut code = match (points, coset, generator) {
            (Some(points), ..) => Code::on_points(field, &points, k),
            (_, Some(shift), _) => Code::on_coset(field, n, k, root, shift),
            (.., Some(generator)) => Code::from_generator(field, n, k, generator, self.first_root),
            _ => Code::new(field, n, k),
        }?;
        if self.bit_reversed {
            code = code.bit_reversed()?;
        }
        code = match (twists, self.twist_name.as_deref()) {
            (Some(twists), _) => code.with_twists(&twists)?,
            (_, Some("points")) => code.with_point_twists()?,
            (_, Some("roth-siegel")) => code.with_roth_siegel_twists(),
            _ => code,
        };
        Ok(Arc::new(if self.systematic { code.with_systematic_messages() } else { code }))
    }
}

/// The two ways between messages and codewords.
#[derive(Clone, Copy, Debug)]
enum Direction {
    Encode,
    Unencode,
}

/// A [`lpdec_grs::Code`], whatever its field.
trait AnyCode: Send + Sync {
    fn points(&self) -> Limbs;
    fn twists(&self) -> Limbs;
    fn map(&self, way: Direction, rows: &Limbs, watch: &Watch) -> Result<Limbs, Refusal>;
    /// The basis, unless it does not fit in memory.
    fn basis(&self, watch: &Watch) -> Option<Limbs>;
    fn decoder(&self, settings: &Settings) -> Result<Decoder, Refusal>;
}

impl<F: lpdec_field::Field> AnyCode for lpdec_grs::Code<F> {
    fn points(&self) -> Limbs {
        Limbs::of(self.field(), self.points())
    }

    fn twists(&self) -> Limbs {
        Limbs::of(self.field(), self.twists())
    }

    fn map(&self, way: Direction, rows: &Limbs, watch: &Watch) -> Result<Limbs, Refusal> {
        let length = match way {
            Direction::Encode => self.dimension(),
            Direction::Unencode => self.length(),
        };
        let (rows, mut images) = (rows.elements(self.field()), Limbs::default());
        for (index, row) in rows.chunks(length).enumerate().take_while(|_| watch.is_wanted()) {
            let word = (rows.len() > length).then_some(index);
            let image = match way {
                Direction::Encode => self.encode(row),
                Direction::Unencode => self.message(row),
            };
            images.extend(
                self.field(),
                &image.map_err(|error| Refusal::of_word(error.into(), word))?,
            );
        }
        Ok(images)
    }

    fn basis(&self, watch: &Watch) -> Option<Limbs> {
        let (width, mut basis) = (limbs::width(self.field()), Limbs::default());
        basis.0.try_reserve_exact(self.length().checked_pow(2)?.checked_mul(width)?).ok()?;
        let rows = self.lattice_basis().take_while(|_| watch.is_wanted());
        rows.flatten().for_each(|entry| basis.push(&entry, width));
        Some(basis)
    }

    fn decoder(&self, settings: &Settings) -> Result<Decoder, Refusal> {
        Ok(Decoder::new(settings.decoder(self)?))
    }
}

/// A generalized Reed-Solomon code.
#[pyclass(frozen, module = "lpdec._native")]
pub(crate) struct Code(Arc<dyn AnyCode>);

impl Code {
    fn map(&self, py: Python<'_>, way: Direction, rows: Limbs) -> PyResult<Limbs> {
        let code = self.0.clone();
        pool::run_watched(py, None, move |watch| code.map(way, &rows, watch))
    }
}

#[pymethods]
impl Code {
    #[new]
    fn new(py: Python<'_>, field: &Field, recipe: Recipe) -> PyResult<Self> {
        let any = field.0;
        pool::run(py, move || with_field!(any, |field| recipe.build(field)).map(Self))
    }

    fn points(&self) -> Limbs {
        self.0.points()
    }

    fn twists(&self) -> Limbs {
        self.0.twists()
    }

    /// The codewords of rows of k symbols.
    fn encode(&self, py: Python<'_>, messages: Limbs) -> PyResult<Limbs> {
        self.map(py, Direction::Encode, messages)
    }

    /// The messages of rows of n symbols.
    fn unencode(&self, py: Python<'_>, codewords: Limbs) -> PyResult<Limbs> {
        self.map(py, Direction::Unencode, codewords)
    }

    /// The n rows of the Construction-A basis.
    fn basis(&self, py: Python<'_>) -> PyResult<Limbs> {
        let code = self.0.clone();
        pool::run_watched(py, None, move |watch| Ok(code.basis(watch)))?
            .ok_or_else(|| PyMemoryError::new_err("the n × n basis does not fit in memory"))
    }

    fn decoder(&self, py: Python<'_>, settings: Settings) -> PyResult<Decoder> {
        let code = self.0.clone();
        pool::run(py, move || code.decoder(&settings))
    }
}

//! A code over a field that is known at run time.

use std::fmt::Debug;
use std::sync::Arc;

use lpdec_field::{AnyField, BigUint, Field, with_field};
use lpdec_grs::Code;
use lpdec_weights::{Channel, Weights};

use super::decoder::AnyDecoder;
use super::settings::Settings;
use super::symbols::{Word, element, elements, limbs};
use crate::Error;
use crate::noise::Stream;

/// What a code is built from.
#[derive(Clone, Debug)]
pub struct Recipe {
    /// n, which listed points override.
    pub length: usize,
    /// k.
    pub dimension: usize,
    /// The points.
    pub points: Points,
    /// The twists.
    pub twists: Twists,
    /// Whether a message is the first k symbols of its codeword.
    pub systematic: bool,
}

/// The points of a code.
#[derive(Clone, Debug)]
pub enum Points {
    /// 1, 2, …, n.
    Default,
    /// This symbol and those that follow it.
    From(Vec<u64>),
    /// These symbols.
    Listed(Vec<u64>),
    /// Those of [`Code::on_coset`].
    Roots {
        /// Its root.
        root: Option<Vec<u64>>,
        /// Its shift, which is 1 by default.
        shift: Option<Vec<u64>>,
        /// Whether they are then [`Code::bit_reversed`].
        bit_reversed: bool,
    },
    /// Those of [`Code::from_generator`] for a generator and a first root, with its twists.
    Generator(Vec<u64>, i64),
}

/// The twists of a code.
#[derive(Clone, Debug)]
pub enum Twists {
    /// All 1, or those that come with the points.
    Default,
    /// Equal to the points.
    Points,
    /// Roth and Siegel's.
    RothSiegel,
    /// The random ones of this seed.
    Random(u64),
    /// These symbols.
    Listed(Vec<u64>),
}

impl Twists {
    /// The twists with this `name`, in any letter case.
    #[must_use]
    pub fn named(name: &str) -> Option<Self> {
        match name.to_ascii_lowercase().as_str() {
            "points" => Some(Self::Points),
            "roth-siegel" => Some(Self::RothSiegel),
            "random" => Some(Self::Random(0)),
            other => other.strip_prefix("random:")?.parse().ok().map(Self::Random),
        }
    }
}

impl Recipe {
    /// The code over `field`.
    ///
    /// # Errors
    /// As the constructors of [`Code`].
    pub fn build(&self, field: &AnyField) -> Result<Arc<dyn AnyCode>, Error> {
        with_field!(field, |field| Ok(Arc::new(self.code(field)?)))
    }

    fn code<F: Field>(&self, field: F) -> Result<Code<F>, lpdec_grs::Error> {
        let (n, k, own) = (self.length, self.dimension, field.clone());
        let code = match &self.points {
            Points::Default => Code::new(own, n, k)?,
            Points::From(first) => {
                let first = element(&field, first);
                let points = (0..n as u64).map(|step| field.add(first, field.element(step)));
                Code::on_points(own, &points.collect::<Vec<_>>(), k)?
            }
            Points::Listed(points) => Code::on_points(own, &elements(&field, points), k)?,
            Points::Roots { root, shift, bit_reversed } => {
                let [root, shift] = [root, shift].map(|x| Some(element(&field, x.as_ref()?)));
                let code = Code::on_coset(own, n, k, root, shift.unwrap_or(field.one()))?;
                if *bit_reversed { code.bit_reversed()? } else { code }
            }
            Points::Generator(generator, first_root) => {
                Code::from_generator(own, n, k, element(&field, generator), *first_root)?
            }
        };
        let code = match &self.twists {
            Twists::Default => code,
            Twists::Points => code.with_point_twists()?,
            Twists::RothSiegel => code.with_roth_siegel_twists(),
            Twists::Random(seed) => code.with_random_twists(*seed),
            Twists::Listed(twists) => code.with_twists(&elements(&field, twists))?,
        };
        Ok(if self.systematic { code.with_systematic_messages() } else { code })
    }
}

/// A [`Code`], whatever its field. A method with the name of one of its own does the same on limbs.
#[allow(missing_docs)]
pub trait AnyCode: Debug + Send + Sync {
    fn modulus(&self) -> BigUint;
    fn length(&self) -> usize;
    fn dimension(&self) -> usize;
    fn is_systematic(&self) -> bool;
    fn contains_all_ones(&self) -> bool;
    fn points(&self) -> Vec<u64>;
    fn twists(&self) -> Vec<u64>;
    fn encode(&self, message: &[u64]) -> Result<Vec<u64>, Error>;
    fn message(&self, codeword: &[u64]) -> Result<Vec<u64>, Error>;
    fn lattice_basis(&self) -> Box<dyn Iterator<Item = Vec<BigUint>> + '_>;
    /// The points and the twists, each by its name or as a list. The default has neither.
    fn names(&self) -> [Option<String>; 2];
    /// A random message from `stream`, and the word that `channel` then makes of its codeword.
    fn frame(&self, stream: Stream, channel: Channel) -> Result<(Vec<u64>, Word), Error>;
    /// Its decoder with these `settings`.
    fn decoder(&self, settings: &Settings) -> Result<Arc<dyn AnyDecoder>, Error> {
        self.decoder_with(settings, None)
    }
    /// The same, perhaps with the caller's own `weights`.
    fn decoder_with(
        &self,
        settings: &Settings,
        weights: Option<Weights>,
    ) -> Result<Arc<dyn AnyDecoder>, Error>;
}

impl<F: Field> AnyCode for Code<F> {
    fn modulus(&self) -> BigUint {
        self.field().modulus()
    }

    fn length(&self) -> usize {
        self.length()
    }

    fn dimension(&self) -> usize {
        self.dimension()
    }

    fn is_systematic(&self) -> bool {
        self.is_systematic()
    }

    fn contains_all_ones(&self) -> bool {
        self.contains_all_ones()
    }

    fn points(&self) -> Vec<u64> {
        limbs(self.field(), self.points())
    }

    fn twists(&self) -> Vec<u64> {
        limbs(self.field(), self.twists())
    }

    fn encode(&self, message: &[u64]) -> Result<Vec<u64>, Error> {
        Ok(limbs(self.field(), &self.encode(&elements(self.field(), message))?))
    }

    fn message(&self, codeword: &[u64]) -> Result<Vec<u64>, Error> {
        Ok(limbs(self.field(), &self.message(&elements(self.field(), codeword))?))
    }

    fn lattice_basis(&self) -> Box<dyn Iterator<Item = Vec<BigUint>> + '_> {
        Box::new(self.lattice_basis())
    }

    fn names(&self) -> [Option<String>; 2] {
        let field = self.field();
        let list = |symbols: &[F::Element]| {
            Vec::from_iter(symbols.iter().map(ToString::to_string)).join(",")
        };
        let on_roots = || Code::on_roots_of_unity(field.clone(), self.length(), self.dimension());
        let points = match self.points() {
            points if points.iter().zip(1..).all(|(&x, i)| x == field.element(i)) => None,
            points if on_roots().is_ok_and(|other| other.points() == points) => {
                Some("roots".into())
            }
            points => Some(list(points)),
        };
        let twists = match self.twists() {
            twists if twists.iter().all(|&twist| twist == field.one()) => None,
            _ if self.twist_seed().is_some() => {
                self.twist_seed().map(|seed| format!("random:{seed}"))
            }
            twists if twists == self.points() => Some("points".into()),
            twists if twists == self.clone().with_roth_siegel_twists().twists() => {
                Some("roth-siegel".into())
            }
            twists => Some(list(twists)),
        };
        [points, twists]
    }

    fn frame(&self, mut stream: Stream, channel: Channel) -> Result<(Vec<u64>, Word), Error> {
        // Stored simulations depend on the order in which the stream is used.
        let (field, message) = (self.field(), stream.elements(self.field(), self.dimension()));
        let word = stream.transmit(field, &self.encode(&message)?, channel)?;
        Ok((limbs(field, &message), Word::pack(field, &word)))
    }

    fn decoder_with(
        &self,
        settings: &Settings,
        weights: Option<Weights>,
    ) -> Result<Arc<dyn AnyDecoder>, Error> {
        Ok(Arc::new(settings.decoder(self, weights)?))
    }
}

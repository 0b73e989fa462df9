//! Which symbol has which cost: the part of a question that depends on the field.

use lpdec_field::{BigUint, Field};
use lpdec_weights::step;

use super::neighbour::Deviation;
use super::question::{Input, Question};
use super::rows::Rows;
use super::ties;
use crate::Received;
use crate::outcome::Fit;

/// Symbols of one coordinate, each with a value.
pub(crate) type Row<E> = Vec<(E, f64)>;

/// A codeword, how well it fits, and the key by which it is ranked: less is better.
#[derive(Clone, Debug)]
pub(crate) struct Rated<E> {
    pub(crate) codeword: Vec<E>,
    pub(crate) fit: Fit,
    pub(crate) key: f64,
}

/// The symbols of one question.
pub(crate) struct Symbols<'a, F: Field> {
    field: &'a F,
    /// The cheapest symbol of each coordinate, and 0 at an erasure.
    pub(crate) cheapest: Vec<F::Element>,
    /// The received word. It is empty for soft input, unless that came from a word.
    pub(crate) word: &'a [Received<F::Element>],
    /// The rows of soft input, in the order of their symbols and in that of their ranks.
    by_symbol: Vec<Row<F::Element>>,
    by_rank: Vec<Vec<F::Element>>,
}

impl<'a, F: Field> Symbols<'a, F> {
    pub(crate) fn of_word(field: &'a F, word: &'a [Received<F::Element>]) -> Self {
        let nearest =
            |value: &Received<_>| value.symbol().map_or(field.zero(), |y| field.reduce(y));
        let cheapest = word.iter().map(nearest).collect();
        Self { field, cheapest, word, by_symbol: Vec::new(), by_rank: Vec::new() }
    }

    /// For rows that are sorted by their symbols. It also returns the values of each row by rank.
    pub(crate) fn of_rows(field: &'a F, by_symbol: Vec<Row<F::Element>>) -> (Self, Vec<Vec<f64>>) {
        let ranked = |row: &Row<F::Element>| -> (Vec<F::Element>, Vec<f64>) {
            let order = super::rows::falling(row.iter().map(|&(_, value)| value).collect());
            order.into_iter().map(|place| row[place]).unzip()
        };
        let (by_rank, values): (Vec<_>, Vec<_>) = by_symbol.iter().map(ranked).unzip();
        let cheapest = by_rank.iter().map(|row| *row.first().unwrap_or(&field.zero())).collect();
        (Self { field, cheapest, word: &[], by_symbol, by_rank }, values)
    }

    /// The symbol of `rank` at the coordinate `index`. Soft input names only those with a value.
    pub(crate) fn ranked(&self, index: usize, rank: usize) -> Option<F::Element> {
        match self.word.get(index) {
            None => self.by_rank[index].get(rank).copied(),
            Some(_) if rank == 0 => Some(self.cheapest[index]),
            Some(value) => {
                let steps = self.field.element_signed(step(value.offset(), rank));
                Some(self.field.add(self.cheapest[index], steps))
            }
        }
    }

    /// The size of the error at each coordinate of a word that is not erased.
    fn sizes(&self, q: f64, codeword: &[F::Element]) -> Vec<f64> {
        let mut sizes = Vec::with_capacity(codeword.len());
        let errors = self.word.iter().zip(codeword).filter_map(|(y, &c)| y.error(self.field, q, c));
        sizes.extend(errors.map(f64::abs));
        sizes
    }

    /// The symbols of each row by rank, less the first and lifted to [−q/2, q/2).
    pub(crate) fn steps(&self) -> Vec<Vec<f64>> {
        let row = |row: &Vec<F::Element>| {
            row.iter().map(|&symbol| self.field.lift(self.field.sub(symbol, row[0]))).collect()
        };
        self.by_rank.iter().map(row).collect()
    }

    /// The value that each row of soft input gives to the symbol of `codeword`.
    fn values(&self, q: f64, rows: &Rows, codeword: &[F::Element]) -> Vec<f64> {
        let value = |(index, &symbol): (usize, &F::Element)| match self.by_symbol.get(index) {
            Some(row) => {
                // In a row that has every symbol, each is at its own place.
                let own = (row.len() as f64 == q).then(|| self.field.to_u64(symbol)).flatten();
                let search =
                    || row.binary_search_by(|&(other, _)| self.field.compare(other, symbol)).ok();
                own.map(|place| place as usize).or_else(search).map(|found| row[found].1)
            }
            None => {
                Some(rows.bell(index)?.value(self.word[index].error(self.field, q, symbol)?.abs()))
            }
        };
        codeword
            .iter()
            .enumerate()
            .map(value)
            .map(|value| value.unwrap_or(rows.meaning.floor()))
            .collect()
    }

    /// The coordinates, erasures apart, at which `codeword` does not have the cheapest symbol.
    fn differences(&self, question: &Question, codeword: &[F::Element]) -> usize {
        let all = self.cheapest.iter().zip(codeword).filter(|(y, c)| y != c).count();
        all - question.erasures.iter().filter(|&&i| self.cheapest[i] != codeword[i]).count()
    }

    /// How well `codeword` fits, and its key.
    pub(crate) fn fit(&self, question: &Question, codeword: &[F::Element]) -> (Fit, f64) {
        match &question.input {
            Input::Hamming(word) => {
                let errors = self.differences(question, codeword).saturating_sub(word.outliers);
                (Fit { distance: Some(errors as f64), ..Fit::default() }, errors as f64)
            }
            Input::Lp(word) => word.fit(question.q, &mut self.sizes(question.q, codeword)),
            Input::Rows(rows) => rows.fit(&self.values(question.q, rows, codeword)),
        }
    }

    /// What the neighbour bound needs to know of `codeword`.
    pub(crate) fn deviation(&self, question: &Question, codeword: &[F::Element]) -> Deviation {
        let each = |own: Vec<f64>| Deviation::Each {
            own,
            is_cheapest: self.cheapest.iter().zip(codeword).map(|(y, c)| y == c).collect(),
        };
        match &question.input {
            Input::Hamming(_) => Deviation::Count(self.differences(question, codeword)),
            Input::Lp(_) => each(self.sizes(question.q, codeword)),
            Input::Rows(rows) => each(self.values(question.q, rows, codeword)),
        }
    }

    /// By how much the cost of `other` exceeds that of `reference`, if their keys tie and are too
    /// coarse to tell. See [`ties::excess`].
    pub(crate) fn excess(
        &self,
        question: &Question,
        other: &Rated<F::Element>,
        reference: &Rated<F::Element>,
    ) -> Option<f64> {
        let word = question.lp().filter(|word| ties::are_coarse(word, reference.fit.distance))?;
        let errors = |codeword: &[F::Element]| -> Vec<(BigUint, f64)> {
            let error = |(value, &symbol): (&Received<F::Element>, &F::Element)| {
                Some((self.field.to_big(self.field.sub(value.symbol()?, symbol)), value.offset()))
            };
            self.word.iter().zip(codeword).filter_map(error).collect()
        };
        let (other, reference) = (errors(&other.codeword), errors(&reference.codeword));
        Some(ties::excess(word, self.field.modulus(), other, reference))
    }
}

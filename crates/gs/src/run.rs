//! Each algorithm on one received word.

use lpdec_field::Field;
use lpdec_grs::RothSiegel;
use lpdec_weights::{Rule, step};

use crate::decoder::norm;
use crate::outcome::{Claims, Fit};
use crate::proof::{self, Table, certifies};
use crate::session::Session;
use crate::settings::roth_siegel;
use crate::strategy::{self, Climb, Rounds};
use crate::task::Task;
use crate::{Decoder, Error, Received, Target, soft};

/// A [`Session`] on a received word.
pub(crate) struct Run<'a, F: Field> {
    pub(crate) decoder: &'a Decoder<F>,
    pub(crate) session: Session<'a, F>,
    pub(crate) word: &'a [Received<F::Element>],
    /// The coordinates that are not erased, in the order of the profile.
    pub(crate) order: Vec<usize>,
    pub(crate) task: Task<'a>,
}

impl<F: Field> Rounds for Run<'_, F> {
    fn run(&mut self, table: &Table) -> Result<u64, Error> {
        let field: &F = self.decoder.code.field();
        self.session.interpolate(table, &self.order, &|position, rank| {
            let value: Received<F::Element> = self.word[self.order[position]];
            let nearest: F::Element = field.reduce(value.symbol().unwrap_or(field.zero()));
            if rank == 0 {
                nearest
            } else {
                field.add(nearest, field.element_signed(step(value.offset(), rank)))
            }
        })
    }

    fn best(&self) -> Option<Fit> {
        self.session.best()
    }

    fn is_unique_within(&self, radius: f64) -> bool {
        let erasures: usize = self.word.len() - self.order.len();
        self.decoder.code.is_unique_within(
            norm(self.task.metric),
            radius,
            erasures,
            self.decoder.settings.outliers,
        )
    }
}

impl<F: Field> Run<'_, F> {
    pub(crate) fn list(&mut self, radius: f64) -> Result<Claims, Error> {
        let task: Task = self.task;
        match task.cheapest(radius)? {
            Some(table) => strategy::list(&task, &table, radius, self),
            None if task.settings.best_effort => strategy::utmost(&task, radius, self),
            None => Err(self.decoder.refusal(&task, radius)?),
        }
    }

    pub(crate) fn climb(&mut self) -> Result<Claims, Error> {
        let task: Task = self.task;
        self.decoder.admit(task.room.k as u64, task.target)?;
        let mut climb = Climb::new(&task, self);
        if let (Target::Channel(channel), Some(Rule::Paper)) = (task.target, task.rule)
            && let Some((ball, failure_bound)) = soft::theorem(&task, channel)?
            && let Some(table) =
                proof::cheapest(&ball, task.room).filter(|table| table.constraints() > 0)
        {
            let degree: u64 = climb.step(&table, None)?;
            // For k = 1 the list keeps only the best, of which the theorem says nothing.
            let is_justified: bool = task.room.k > 1 && certifies(&table, &ball, degree);
            if is_justified {
                return Ok(Claims { failure_bound: Some(failure_bound), ..climb.claims() });
            }
        }
        climb.finish()
    }

    pub(crate) fn roth_siegel(&mut self, radius: Option<f64>) -> Result<Claims, Error> {
        let decoder: &RothSiegel<F> = self.decoder.roth_siegel()?;
        let Some(symbols) =
            self.word.iter().map(Received::symbol).collect::<Option<Vec<F::Element>>>()
        else {
            return Err(roth_siegel("it takes no erasures"));
        };
        let reach: f64 = decoder.radius() as f64;
        let beyond: Option<f64> =
            radius.filter(|&radius| !self.decoder.roth_siegel_reaches(radius));
        if let Some(radius) = beyond.filter(|_| !self.task.settings.best_effort) {
            return Err(self.decoder.roth_siegel_refusal(&self.task, radius, reach)?);
        }
        if let Some(correction) = decoder.decode(&symbols)? {
            self.session.offer(correction.message(), correction.codeword())?;
        }
        let complete: bool =
            if radius.is_some() { beyond.is_none() } else { self.best().is_some() };
        let certified_radius: Option<f64> =
            Some(radius.filter(|_| complete).map_or(reach, |radius| radius.max(reach)));
        Ok(Claims { complete, unique: complete, certified_radius, ..Claims::default() })
    }

    pub(crate) fn exhaustive(&mut self, radius: Option<f64>) -> Result<Claims, Error> {
        self.session.try_every_codeword()?;
        let nearest: Option<f64> =
            if let Some(Fit::Distance(distance)) = self.best() { Some(distance) } else { None };
        let certified_radius: Option<f64> = radius.or(nearest);
        let unique: bool = certified_radius.is_some_and(|radius| self.is_unique_within(radius));
        Ok(Claims { complete: true, unique, certified_radius, ..Claims::default() })
    }
}

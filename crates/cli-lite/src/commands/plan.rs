//! `lpdec plan`.

use clap::Args;
use lpdec_gs::Metric;

use crate::code::CodeArgs;
use crate::decoding::DistanceArgs;
use crate::error::Error;
use crate::limits::LimitArgs;
use crate::notes;
use crate::output::{Output, object};

const LEGEND: &str =
    "(algorithm and auto_* describe auto; the other limits and the costs describe interpolation)";

/// Say how far a code decodes and at what cost, without decoding
#[derive(Args, Debug)]
#[command(
    after_help = "Example:\n  lpdec plan -q 257 -n 256 -k 32 --twists random --metric euclidean --delta 1.6"
)]
pub(crate) struct Plan {
    #[command(flatten)]
    code: CodeArgs,

    #[command(flatten)]
    distance: DistanceArgs,

    #[command(flatten)]
    limits: LimitArgs,
}

impl Plan {
    pub(crate) fn run(&self, output: &mut Output) -> Result<(), Error> {
        let code = self.code.build()?;
        let decoder = code.decoder(&self.distance.apply(self.limits.fitted()))?;
        let figures = decoder.plan_figures(self.distance.size().target()?)?;
        if decoder.metric() != Metric::HAMMING {
            notes::all_ones(&*code);
        }
        output.fields(&object(&figures))?;
        if output.is_json() { Ok(()) } else { output.line(LEGEND) }
    }
}

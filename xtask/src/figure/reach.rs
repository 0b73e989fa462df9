//! `docs/reach.svg`: the largest δ of each algorithm against k, as its refusals state it.

use std::path::Path;

use anyhow::Result;
use plotters::prelude::*;

use crate::trial::Code;

const LENGTH: usize = 256;
const DIMENSIONS: [usize; 17] =
    [4, 8, 12, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224];

/// Each algorithm's flag, label and colour. The colours stay apart for colour-blind readers.
const ALGORITHMS: [(&str, &str, RGBColor); 3] = [
    ("gs", "gs (the paper's decoder)", RGBColor(0, 114, 178)),
    ("lattice", "lattice", RGBColor(213, 94, 0)),
    ("syndrome", "syndrome", RGBColor(0, 158, 115)),
];

/// Each panel's modulus, its title, and the top of its axis.
const PANELS: [(&str, &str, f64); 2] =
    [("257", "q = 257", 1e2), ("mersenne31", "q = 2^31 − 1", 1e9)];

/// The bottom of the axes.
const LEAST_DELTA: f64 = 0.1;

pub(super) fn draw(lpdec: &Path, file: &Path) -> Result<()> {
    let root = SVGBackend::new(file, (1100, 440)).into_drawing_area();
    root.fill(&WHITE)?;
    for (area, (q, title, top)) in root.split_evenly((1, 2)).iter().zip(PANELS) {
        let mut chart = ChartBuilder::on(area)
            .caption(format!("{title}, n = {LENGTH}, Euclidean metric"), ("sans-serif", 22))
            .margin(14)
            .x_label_area_size(46)
            .y_label_area_size(64)
            .build_cartesian_2d(0..LENGTH - 24, (LEAST_DELTA..top).log_scale())?;
        chart
            .configure_mesh()
            .x_desc("dimension k")
            .y_desc("largest δ with a complete list")
            .y_label_formatter(&|delta| {
                if *delta < 1e4 { format!("{delta}") } else { format!("{delta:.0e}") }
            })
            .label_style(("sans-serif", 17))
            .light_line_style(TRANSPARENT)
            .bold_line_style(BLACK.mix(0.1))
            .draw()?;
        for (algorithm, label, colour) in ALGORITHMS {
            let mut points = Vec::new();
            for k in DIMENSIONS {
                // What syndromes cover depends on the offsets, so the word has noise of about that size.
                let size = 0.7 * (1.0 - k as f64 / LENGTH as f64).sqrt();
                let words = Code::new(q, LENGTH, k, "").with_random_twists(lpdec)?.words(
                    lpdec,
                    &format!("--delta {size}"),
                    1,
                )?;
                let refusal =
                    words.decode(lpdec, &format!("--algorithm {algorithm} --delta 1e30"))?;
                points.extend(
                    refusal
                        .reachable_delta()
                        .filter(|&delta| delta >= LEAST_DELTA)
                        .map(|delta| (k, delta)),
                );
            }
            chart
                .draw_series(
                    LineSeries::new(points, colour.filled().stroke_width(2)).point_size(2),
                )?
                .label(label)
                .legend(move |(x, y)| {
                    PathElement::new([(x, y), (x + 22, y)], colour.stroke_width(2))
                });
        }
        let mut legend = chart.configure_series_labels();
        legend
            .position(SeriesLabelPosition::UpperRight)
            .label_font(("sans-serif", 17))
            .background_style(WHITE)
            .draw()?;
    }
    root.present()?;
    println!("wrote {}", file.display());
    Ok(())
}

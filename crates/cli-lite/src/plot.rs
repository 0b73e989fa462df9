//! Line plots as SVG. Each curve has its own dashes and marker, so colour is never needed.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use lpdec_sim::resolve;
use plotters::coord::Shift;
use plotters::element::DashedPathElement;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use crate::error::Error;
use crate::output::number;

/// The size of the chart with its axes, in pixels. The legend goes below.
const SIZE: (u32, u32) = (620, 500);

/// The height of a row of the legend, which has two columns.
const LEGEND_ROW: u32 = 22;

/// About the most markers on a curve.
const MARKERS: usize = 10;

/// Vertices are whole pixels, so shorter segments than this make a line wobble.
const MIN_SEGMENT: i32 = 9;

const FONT: &str = "sans-serif";

/// The colours of Okabe and Ito, and the lengths of a dash and a gap. No gap is a solid line.
const STYLES: [(RGBColor, i32, i32); 7] = [
    (RGBColor(0, 0, 0), 0, 0),
    (RGBColor(0, 114, 178), 10, 4),
    (RGBColor(213, 94, 0), 2, 4),
    (RGBColor(0, 158, 115), 18, 5),
    (RGBColor(204, 121, 167), 5, 5),
    (RGBColor(230, 159, 0), 0, 0),
    (RGBColor(86, 180, 233), 7, 9),
];

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Drawn = Result<(), DrawingAreaErrorKind<std::io::Error>>;
type Pixel = (i32, i32);

/// The value of `--plot`. The extension keeps a slip from overwriting some other file.
pub(crate) fn svg_path(text: &str) -> Result<PathBuf, String> {
    let path = PathBuf::from(text);
    let is_svg: bool = path.extension().is_some_and(|name| name.eq_ignore_ascii_case("svg"));
    is_svg
        .then_some(path)
        .ok_or_else(|| "a plot is an SVG file, so its name must end in .svg".into())
}

/// Refuses a `plot` that cannot be written, or that would overwrite one of the files of `results`.
/// Nothing is created or changed.
pub(crate) fn check_path(plot: Option<&Path>, results: &[PathBuf]) -> Result<(), Error> {
    let Some(plot) = plot else { return Ok(()) };
    let refusal = |cause| Error::write(plot.display(), cause);
    // A pipe or a device is not tried, as its reader would take that for the end.
    if fs::metadata(plot).is_ok_and(|found| !found.is_file() && !found.is_dir()) {
        return Ok(());
    }
    let file = resolve(plot).map_err(refusal)?;
    if let Some(other) =
        results.iter().find(|other| resolve(other).is_ok_and(|other| other == file))
    {
        return Err(Error::Invalid(format!("--plot would overwrite {}", other.display())));
    }
    match File::create_new(&file) {
        Ok(_) => fs::remove_file(&file),
        Err(_) if file.exists() => File::options().write(true).open(&file).map(drop),
        Err(cause) => Err(cause),
    }
    .map_err(refusal)
}

/// `text` without what XML cannot hold, or a reader see. plotters escapes the rest.
fn printable(text: &str) -> String {
    text.replace(
        |character: char| character.is_control() || matches!(character, '\u{fffe}' | '\u{ffff}'),
        "\u{fffd}",
    )
}

/// One entry of the legend.
#[derive(Default)]
pub(crate) struct Curve {
    pub(crate) label: String,
    pub(crate) points: Vec<(f64, f64)>,
    /// Vertical bars, as x and the two ends.
    pub(crate) intervals: Vec<(f64, f64, f64)>,
    /// A vertical line at this x.
    pub(crate) threshold: Option<f64>,
}

/// Values from 0 to 1 against numbers of at least 0.
pub(crate) struct Plot {
    pub(crate) title: String,
    pub(crate) x_label: String,
    pub(crate) y_label: &'static str,
    /// Whether the y axis is logarithmic. It then leaves out the points at 0.
    pub(crate) logarithmic: bool,
    pub(crate) curves: Vec<Curve>,
}

impl Plot {
    pub(crate) fn save(&self, path: &Path) -> Result<(), Error> {
        let mut svg: String = String::new();
        let height: u32 = SIZE.1 + LEGEND_ROW * self.curves.len().div_ceil(2) as u32 + 10;
        let drawn: Drawn =
            self.draw(&SVGBackend::with_string(&mut svg, (SIZE.0, height)).into_drawing_area());
        drawn
            .map_err(std::io::Error::other)
            .and_then(|()| fs::write(path, svg))
            .map_err(|cause| Error::write(path.display(), cause))
    }

    fn draw(&self, root: &Area) -> Drawn {
        root.fill(&WHITE)?;
        // plotters finds no ticks on a very large or very small range, so both axes are rescaled.
        let ((left, right), (bottom, top)) = (self.x_range(), self.y_range());
        let (x_unit, y_unit): (f64, f64) = (power_of_ten(right), power_of_ten(top));
        let height = |y: f64| if self.logarithmic { y.max(bottom).log10() } else { y / y_unit };
        let y_label = |y: &f64| number(if self.logarithmic { 10_f64.powf(*y) } else { y * y_unit });
        let decades: usize = (top / bottom).log10().round().min(9.0) as usize;
        let mut chart = ChartBuilder::on(&root.split_vertically(SIZE.1).0)
            .caption(printable(&self.title), (FONT, 20))
            .margin(12)
            .margin_right(28)
            .x_label_area_size(46)
            .y_label_area_size(68)
            .build_cartesian_2d(left / x_unit..right / x_unit, height(bottom)..height(top))?;
        chart
            .configure_mesh()
            .x_labels(9)
            .y_labels(if self.logarithmic { decades + 1 } else { 11 })
            .x_label_formatter(&|x| number(x * x_unit))
            .y_label_formatter(&y_label)
            .x_desc(&self.x_label)
            .y_desc(self.y_label)
            .label_style((FONT, 16))
            .axis_desc_style((FONT, 18))
            .max_light_lines(0)
            .bold_line_style(RGBColor(225, 225, 225))
            .draw()?;
        let pixel = |x: f64, y: f64| chart.backend_coord(&(x / x_unit, height(y)));
        for decade in (0..decades).filter(|_| self.logarithmic) {
            for y in (2..10).map(|digit| f64::from(digit) / 10_f64.powi(decade as i32 + 1)) {
                let ends: [Pixel; 2] = [pixel(left, y), pixel(right, y)];
                root.draw(&PathElement::new(ends, BLACK.mix(0.05)))?;
            }
        }
        for (index, curve) in self.curves.iter().enumerate() {
            let pen = Pen { area: root, index };
            let shown = curve.points.iter().filter(|point| point.1 >= bottom);
            let mut path: Vec<Pixel> = shown.map(|&(x, y)| pixel(x, y)).collect();
            path.sort_by_key(|point| point.0);
            pen.line(&path)?;
            // The markers of curves that coincide are staggered, so that each stays visible.
            let stride: usize = if path.len() > 2 * MARKERS { path.len() / MARKERS } else { 1 };
            let first: usize = stride * (index % STYLES.len()) / STYLES.len();
            path.iter().skip(first).step_by(stride).try_for_each(|&at| pen.marker(at))?;
            for &(x, low, high) in &curve.intervals {
                match low < bottom {
                    true => pen.arrow(pixel(x, high))?,
                    false => pen.bar(pixel(x, low), pixel(x, high))?,
                }
            }
            if let Some(x) = curve.threshold {
                pen.line(&[pixel(x, bottom), pixel(x, top)])?;
            }
            pen.legend(curve)?;
        }
        root.present()
    }

    fn x_range(&self) -> (f64, f64) {
        let xs = self.curves.iter().flat_map(|curve| {
            let bars = curve.intervals.iter().map(|interval| interval.0);
            curve.points.iter().map(|point| point.0).chain(bars).chain(curve.threshold)
        });
        let (left, right) = xs.fold((f64::MAX, 0.0), |(a, b): (f64, f64), x| (a.min(x), b.max(x)));
        let margin: f64 = match right - left {
            _ if right < 1e-300 => return (0.0, 1.0),
            span if span < 1e-4 * right => right / 10.0,
            span if self.logarithmic => span / 30.0,
            _ => 0.0,
        };
        ((left - margin).max(0.0), right + margin)
    }

    fn y_range(&self) -> (f64, f64) {
        let points = self.curves.iter().flat_map(|curve| &curve.points).map(|point| point.1);
        if !self.logarithmic {
            return (0.0, (1.05 * points.fold(1e-300, f64::max)).min(1.0));
        }
        let bars = self.curves.iter().flat_map(|curve| &curve.intervals);
        let ys = points.chain(bars.flat_map(|&(_, low, high)| [low, high]));
        (power_of_ten(0.8 * ys.filter(|&y| y > 0.0).fold(1.0, f64::min)), 1.0)
    }
}

/// The largest power of ten that is at most `value`.
fn power_of_ten(value: f64) -> f64 {
    10_f64.powf(value.log10().floor())
}

/// Draws in the style of the curve with this `index`.
struct Pen<'a, 'b> {
    area: &'a Area<'b>,
    index: usize,
}

impl Pen<'_, '_> {
    fn colour(&self) -> RGBColor {
        STYLES[self.index % STYLES.len()].0
    }

    fn line(&self, path: &[Pixel]) -> Drawn {
        let style: ShapeStyle = self.colour().stroke_width(2);
        let mut vertices: Vec<Pixel> = path.to_vec();
        vertices.dedup_by(|a, b| (a.0 - b.0).abs() + (a.1 - b.1).abs() < MIN_SEGMENT);
        vertices.extend(path.last().filter(|&end| vertices.last() != Some(end)));
        match STYLES[self.index % STYLES.len()] {
            _ if vertices.len() < 2 => Ok(()),
            (_, _, 0) => self.area.draw(&PathElement::new(vertices, style)),
            (_, dash, gap) => self.area.draw(&DashedPathElement::new(vertices, dash, gap, style)),
        }
    }

    fn marker(&self, (x, y): Pixel) -> Drawn {
        let (filled, hollow) = (self.colour().filled(), self.colour().stroke_width(2));
        let square: [Pixel; 2] = [(x - 4, y - 4), (x + 4, y + 4)];
        let diamond: [Pixel; 4] = [(x - 5, y), (x, y - 6), (x + 5, y), (x, y + 6)];
        match self.index % STYLES.len() {
            0 => self.area.draw(&Circle::new((x, y), 4, filled)),
            1 => self.area.draw(&Rectangle::new(square, hollow)),
            2 => self.area.draw(&TriangleMarker::new((x, y), 6, filled)),
            3 => self.area.draw(&Circle::new((x, y), 4, hollow)),
            4 => self.area.draw(&Polygon::new(diamond, filled)),
            5 => self.area.draw(&Cross::new((x, y), 4, hollow)),
            _ => self.area.draw(&Rectangle::new(square, filled)),
        }
    }

    fn bar(&self, low: Pixel, high: Pixel) -> Drawn {
        let cap = |(x, y): Pixel| [(x - 4, y), (x + 4, y)];
        self.strokes(&[[low, high], cap(low), cap(high)])
    }

    /// An interval that is open below.
    fn arrow(&self, (x, y): Pixel) -> Drawn {
        let tip: Pixel = (x, y + 14);
        self.strokes(&[
            [(x - 4, y), (x + 4, y)],
            [(x, y), tip],
            [(x - 4, y + 9), tip],
            [(x + 4, y + 9), tip],
        ])
    }

    fn strokes(&self, segments: &[[Pixel; 2]]) -> Drawn {
        segments.iter().try_for_each(|&ends| self.area.draw(&PathElement::new(ends, self.colour())))
    }

    fn legend(&self, curve: &Curve) -> Drawn {
        let x: i32 = 30 + (self.index % 2) as i32 * (SIZE.0 as i32 / 2 - 10);
        let y: i32 = (SIZE.1 + LEGEND_ROW * (self.index / 2) as u32 + LEGEND_ROW / 2) as i32;
        self.line(&[(x, y), (x + 56, y)])?;
        if curve.threshold.is_none() {
            self.marker((x + 28, y))?;
        }
        let style = TextStyle::from((FONT, 16)).pos(Pos::new(HPos::Left, VPos::Center));
        self.area.draw_text(&printable(&curve.label), &style, (x + 64, y))
    }
}

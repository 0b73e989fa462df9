//! `docs/rates.svg`: two plots of `lpdec rates` side by side.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result};

use crate::shell::{root, run};

/// The metric of each panel.
const METRICS: [&str; 2] = ["euclidean", "lee"];

/// The modulus is far above every radius, as in the paper's figure.
const RATES: &str = "rates -q 65537 --delta 0:1.5:0.005 --average-case";

pub(super) fn draw(lpdec: &Path, figure: &Path) -> Result<()> {
    let (mut panels, mut width, mut height): (String, u32, u32) = (String::new(), 0, 0);
    for metric in METRICS {
        let svg: String = plot(lpdec, metric)?;
        panels += &format!("<g transform=\"translate({width})\">\n{svg}</g>\n");
        width += attribute(&svg, "width")?;
        height = height.max(attribute(&svg, "height")?);
    }
    let svg: String = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\">\n<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n\
         {panels}</svg>\n"
    );
    fs::write(figure, svg).with_context(|| format!("cannot write {}", figure.display()))?;
    println!("wrote {}", figure.display());
    Ok(())
}

fn plot(lpdec: &Path, metric: &str) -> Result<String> {
    let file: PathBuf = root().join(format!("target/rates-{metric}.svg"));
    fs::create_dir_all(root().join("target"))?;
    let mut rates = Command::new(lpdec);
    run(rates
        .args(RATES.split(' '))
        .args(["--metric", metric, "--plot"])
        .arg(&file)
        .stdout(Stdio::null()))?;
    fs::read_to_string(&file).with_context(|| format!("cannot read {}", file.display()))
}

/// The first attribute with this `name`, which is that of the root element.
fn attribute(svg: &str, name: &str) -> Result<u32> {
    let value = svg.split_once(&format!(" {name}=\"")).and_then(|(_, rest)| rest.split('"').next());
    Ok(value.with_context(|| format!("the plot has no {name}"))?.parse()?)
}

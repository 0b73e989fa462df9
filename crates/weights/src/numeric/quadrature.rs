//! Adaptive Gauss–Kronrod quadrature on a logarithmic axis.
//!
//! The integrands here are smooth functions of ln x, however many decades their tails span and
//! whatever their cusp at 0, and their mass lies toward the upper end of the range.

/// The positive nodes of the 15-point Kronrod rule, with its weight and that of the 7-point
/// Gauss rule inside it.
const NODES: [(f64, f64, f64); 7] = [
    (0.991_455_371_120_812_6, 0.022_935_322_010_529_224, 0.0),
    (0.949_107_912_342_758_5, 0.063_092_092_629_978_56, 0.129_484_966_168_869_7),
    (0.864_864_423_359_769_1, 0.104_790_010_322_250_19, 0.0),
    (0.741_531_185_599_394_5, 0.140_653_259_715_525_92, 0.279_705_391_489_276_64),
    (0.586_087_235_467_691_1, 0.169_004_726_639_267_9, 0.0),
    (0.405_845_151_377_397_2, 0.190_350_578_064_785_42, 0.381_830_050_505_118_9),
    (0.207_784_955_007_898_48, 0.204_432_940_075_298_89, 0.0),
];
/// The two rules' weights at the centre.
const CENTRE: (f64, f64) = (0.209_482_141_084_727_82, 0.417_959_183_673_469_4);

/// Bounds the time when rounding noise keeps the two rules from agreeing.
const MAX_PANELS: usize = 200;

/// The integral over one interval of ln x.
struct Panel {
    from: f64,
    to: f64,
    value: f64,
    error: f64,
}

impl Panel {
    fn new(integrand: &dyn Fn(f64) -> f64, from: f64, to: f64) -> Self {
        let (centre, half): (f64, f64) = (f64::midpoint(from, to), (to - from) / 2.0);
        let at = |node: f64| {
            let x: f64 = (centre + half * node).exp();
            x * integrand(x)
        };
        let middle: f64 = at(0.0);
        let (mut kronrod, mut gauss): (f64, f64) = (CENTRE.0 * middle, CENTRE.1 * middle);
        for (node, kronrod_weight, gauss_weight) in NODES {
            let pair: f64 = at(node) + at(-node);
            kronrod += kronrod_weight * pair;
            gauss += gauss_weight * pair;
        }
        Self { from, to, value: half * kronrod, error: half * (kronrod - gauss).abs() }
    }
}

/// ∫ `integrand` from `from` > 0 to `to`, and 0 if that range is empty.
///
/// `tolerance` bounds the relative error of the Gauss rule. The result is the Kronrod rule's,
/// whose error is about that to the power 1.5.
pub(crate) fn integrate(integrand: &dyn Fn(f64) -> f64, from: f64, to: f64, tolerance: f64) -> f64 {
    let mut panels: Vec<Panel> = Vec::new();
    let (bottom, mut top, mut width): (f64, f64, f64) = (from.ln(), to.ln(), 2.0);
    while top > bottom {
        panels.push(Panel::new(integrand, (top - width).max(bottom), top));
        top -= width;
        width *= 2.0;
    }
    while panels.len() < MAX_PANELS {
        let size: f64 = panels.iter().map(|panel| panel.value.abs()).sum();
        let worst = (0..panels.len()).max_by(|&a, &b| panels[a].error.total_cmp(&panels[b].error));
        let Some(worst) = worst.filter(|&worst| panels[worst].error > tolerance * size) else {
            break;
        };
        let Panel { from, to, .. } = panels.swap_remove(worst);
        let middle: f64 = f64::midpoint(from, to);
        panels.extend([Panel::new(integrand, from, middle), Panel::new(integrand, middle, to)]);
    }
    panels.iter().map(|panel| panel.value).sum()
}

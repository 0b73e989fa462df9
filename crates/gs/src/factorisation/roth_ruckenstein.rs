//! The y-roots of Q(x, y) as power series, after Roth and Ruckenstein and Alekhnovich.
//!
//! A root starts with a root ρ of Q(0, y), and goes on as a root of Q(x, ρ + x·y) with its power of
//! x divided out. That power is at most the multiplicity μ of ρ, and later multiplicities are no
//! higher, so k coefficients need Q only mod x^(μ(k−1)+1). Spending half of that precision, and then
//! the other half, takes quasi-linear time and logarithmic depth.

use lpdec_field::kernel::Kernel;
use lpdec_field::ring::Ring;

/// The polynomial in x that goes with each power of y.
pub(crate) type Parts<L> = Vec<Vec<L>>;

/// Distinct lists of k coefficients, among them the start of every power series root of Q.
/// `low(p)` gives Q mod x^p, and Q is not zero.
#[inline(never)]
pub(crate) fn candidates<K: Kernel>(
    ring: &Ring<K>,
    k: usize,
    low: &dyn Fn(usize) -> Parts<K::Lane>,
) -> Vec<Vec<K::Lane>> {
    let mut known: usize = k;
    let (mut q, valuation) = loop {
        let mut q: Parts<K::Lane> = low(known);
        match divide_by_x(ring, &mut q) {
            Some(valuation) => break (q, valuation),
            None => known *= 2,
        }
    };
    let at_zero: Vec<K::Lane> = at_zero(ring, &q);
    let starts: Vec<K::Lane> = ring.roots(&at_zero);
    let multiplicity = starts.iter().map(|&root| ring.multiplicity(&at_zero, root)).max();
    let Some(precision) = multiplicity.map(|most| most * (k - 1) + 1) else { return Vec::new() };
    if valuation + precision > known {
        q = low(valuation + precision);
        divide_by_x(ring, &mut q);
    }
    lift(ring, &q, precision, k, Some(&starts))
}

/// Divides out the highest power of x, trims, and returns its exponent, or `None` for zero.
fn divide_by_x<K: Kernel>(ring: &Ring<K>, q: &mut Parts<K::Lane>) -> Option<usize> {
    let lowest = |part: &Vec<K::Lane>| part.iter().position(|&c| c != ring.kernel().zero());
    let valuation: usize = q.iter().filter_map(lowest).min()?;
    for part in q.iter_mut() {
        part.drain(..valuation.min(part.len()));
        ring.trim(part);
    }
    Some(valuation)
}

fn at_zero<K: Kernel>(ring: &Ring<K>, q: &Parts<K::Lane>) -> Vec<K::Lane> {
    let constant = |part: &Vec<K::Lane>| part.first().copied().unwrap_or(ring.kernel().zero());
    let mut at_zero: Vec<K::Lane> = q.iter().map(constant).collect();
    ring.trim(&mut at_zero);
    at_zero
}

/// The starts of the roots of Q, which x does not divide, as far as Q mod x^precision settles them
/// and no longer than `wanted`. `starts` may give the roots of Q(0, y).
fn lift<K: Kernel>(
    ring: &Ring<K>,
    q: &Parts<K::Lane>,
    precision: usize,
    wanted: usize,
    starts: Option<&[K::Lane]>,
) -> Vec<Vec<K::Lane>> {
    let kernel: &K = ring.kernel();
    let vanishes = |part: &Vec<K::Lane>| part.iter().take(precision).all(|&c| c == kernel.zero());
    if q.len() >= 2
        && q[1].first().is_some_and(|&c| c != kernel.zero())
        && q[2..].iter().all(vanishes)
    {
        let negated: Vec<K::Lane> = q[0].iter().take(precision).map(|&c| kernel.neg(c)).collect();
        return vec![ring.div_series(&negated, &q[1], precision.min(wanted))];
    }
    if precision == 1 || wanted == 1 {
        let starts: Vec<K::Lane> =
            starts.map_or_else(|| ring.roots(&at_zero(ring, q)), <[_]>::to_vec);
        return starts.into_iter().map(|root| vec![root]).collect();
    }
    let mut found: Vec<Vec<K::Lane>> = Vec::new();
    for start in lift(ring, q, precision.div_ceil(2), wanted, starts) {
        if start.len() == wanted {
            found.push(start);
            continue;
        }
        let mut next: Parts<K::Lane> = substitute(ring, q, &start, precision);
        match divide_by_x(ring, &mut next) {
            None => found.push(start),
            Some(spent) => {
                let rests = lift(ring, &next, precision - spent, wanted - start.len(), None);
                found.extend(rests.iter().map(|rest| [&start[..], rest].concat()));
            }
        }
    }
    found
}

/// Q(x, g + x^d·y) mod x^precision, where d is the number of coefficients of g.
fn substitute<K: Kernel>(
    ring: &Ring<K>,
    q: &Parts<K::Lane>,
    g: &[K::Lane],
    precision: usize,
) -> Parts<K::Lane> {
    let kernel: &K = ring.kernel();
    let mut parts: Parts<K::Lane> =
        q.iter().map(|part| ring.trimmed(&part[..part.len().min(precision)]).to_vec()).collect();
    parts.truncate(parts.iter().rposition(|part| !part.is_empty()).map_or(0, |top| top + 1));
    // Pass j of the Taylor shift settles the part of y^j, which x^(j·d) then multiplies.
    let kept: usize = parts.len().min(precision.div_ceil(g.len()));
    for j in 0..kept {
        let length: usize = precision - j * g.len();
        for t in (j + 1..parts.len()).rev() {
            let carried: Vec<K::Lane> = ring.mul_low(ring.trimmed(g), &parts[t], length);
            ring.add_scaled(&mut parts[t - 1], kernel.one(), &carried);
        }
        parts[j].truncate(length);
        parts[j].splice(..0, std::iter::repeat_n(kernel.zero(), j * g.len()));
    }
    parts.truncate(kept);
    parts
}

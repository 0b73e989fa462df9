//! Kötter's interpolation: one constraint at a time, on the vectors themselves.
//!
//! It takes about L·C²/2 multiply-adds in vector sweeps, and little memory.

use lpdec_field::kernel::{Kernel, Mode, Sweep, View};
use lpdec_field::ring::{Ring, Site};

use super::problem::{Degrees, Problem};
use crate::factorisation::roth_ruckenstein::Parts;
use crate::progress::{Cancelled, Control};

/// A vector of the basis.
#[derive(Clone, Default)]
struct Vector<L> {
    /// The polynomial in x that goes with each power of y.
    parts: Vec<Vec<L>>,
    /// For each chain of the current point, its constraints' values, order by order.
    residual: Vec<L>,
}

/// The length of each chain, in the order of the rows of the symbols' Taylor table.
fn chain_lengths<L>(symbols: &[Site<L>]) -> impl Iterator<Item = usize> {
    symbols.iter().flat_map(|symbol| (1..=symbol.orders).rev())
}

/// Q, as the polynomial in x that goes with each power of y, and the degrees of the basis.
pub(super) fn interpolate<K: Kernel>(
    ring: &Ring<K>,
    problem: &Problem<K::Lane>,
    control: Control<'_>,
) -> Result<(Parts<K::Lane>, Degrees), Cancelled> {
    let kernel: &K = ring.kernel();
    let mut degrees: Degrees = problem.start.clone();
    let vectors: usize = degrees.each.len();
    let mut basis =
        vec![Vector { parts: vec![Vec::new(); vectors], residual: Vec::new() }; vectors];
    basis.iter_mut().enumerate().for_each(|(j, vector)| vector.parts[j].push(kernel.one()));
    for (index, (site, symbols)) in problem.sites.iter().zip(&problem.symbols).enumerate() {
        if !control(problem.share(index)) {
            return Err(Cancelled);
        }
        let (orders, chains) = (site.orders, chain_lengths(symbols).count());
        let length: usize = basis.iter().flat_map(|v| &v.parts).map(Vec::len).fold(1, usize::max);
        let in_x: Vec<K::Lane> = ring.taylor_table(&[*site], length);
        let in_y: Vec<K::Lane> = ring.taylor_table(symbols, vectors);
        for Vector { parts, residual } in &mut basis {
            let expand =
                |part: &[K::Lane], a: usize| kernel.dot(part, &in_x[a * length..][..part.len()]);
            let expansions: Vec<K::Lane> =
                parts.iter().flat_map(|part| (0..orders).map(|a| expand(part, a))).collect();
            *residual = kernel.zeros(chains * orders);
            let (left, right) =
                (View::dense(&in_y, chains, vectors), View::dense(&expansions, vectors, orders));
            kernel.product(residual, orders, left, right, Mode::Set);
        }
        for (chain, length) in chain_lengths(symbols).enumerate() {
            for constraint in chain * orders..chain * orders + length {
                let live = (0..vectors).filter(|&v| basis[v].residual[constraint] != kernel.zero());
                let Some(least) = live.min_by_key(|&v| degrees.each[v]) else { continue };
                let blank = Vector { parts: Vec::new(), residual: Vec::new() };
                let mut pivot: Vector<K::Lane> = std::mem::replace(&mut basis[least], blank);
                eliminate(ring, &mut basis, &pivot, constraint);
                if degrees.raise(least) {
                    for part in pivot.parts.iter_mut().filter(|part| !part.is_empty()) {
                        *part = ring.times_linear(part, site.point);
                    }
                    pivot.residual.rotate_right(1);
                    pivot.residual.iter_mut().step_by(orders).for_each(|c| *c = kernel.zero());
                } else {
                    pivot.parts.iter_mut().for_each(Vec::clear);
                    pivot.residual.fill(kernel.zero());
                }
                basis[least] = pivot;
            }
        }
    }
    Ok((basis.swap_remove(degrees.least()).parts, degrees))
}

/// Subtracts multiples of `pivot` from the vectors of `basis`, to clear one constraint.
fn eliminate<K: Kernel>(
    ring: &Ring<K>,
    basis: &mut [Vector<K::Lane>],
    pivot: &Vector<K::Lane>,
    constraint: usize,
) {
    let kernel: &K = ring.kernel();
    let scale: K::Lane = kernel.neg(kernel.inv(pivot.residual[constraint]));
    for vector in basis {
        let Some(&value) = vector.residual.get(constraint).filter(|&&c| c != kernel.zero()) else {
            continue;
        };
        let c: K::Lane = kernel.mul(value, scale);
        kernel.sweep(Sweep::AddScaled(
            &mut vector.residual[constraint..],
            c,
            &pivot.residual[constraint..],
        ));
        for (part, from) in
            vector.parts.iter_mut().zip(&pivot.parts).filter(|(_, from)| !from.is_empty())
        {
            ring.add_scaled(part, c, from);
        }
    }
}

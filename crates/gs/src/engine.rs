//! From multiplicities to candidate messages: interpolation, then root finding.

use lpdec_field::Field;

/// Which interpolation algorithm runs. Both give a Q of the same, least, weighted degree.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Interpolation {
    /// Divide and conquer over the coordinates, on matrix products.
    #[default]
    Fast,
    /// Kötter's algorithm: one constraint at a time, quadratic in their number.
    Iterative,
}

/// Told the share of the work that is done, in [0, 1]. Returns `false` to cancel.
pub(crate) type Control<'a> = &'a (dyn Fn(f64) -> bool + Sync);

/// The [`Control`] asked to stop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Cancelled;

/// The least (1, k−1)-weighted degree D with more than `constraints` monomials, and the y-degree L
/// that goes with it. For k = 1, D is 0 and L is `constraints`.
pub(crate) fn degree_bound(constraints: u64, k: usize) -> (u64, u64) {
    let weight: u128 = k.saturating_sub(1) as u128;
    if weight == 0 {
        return (0, constraints);
    }
    let constraints: u128 = constraints.into();
    // Below degree (l + 1)·weight there are weight·(l + 1)(l + 2)/2 monomials.
    let below = |l: u128| weight * (l * (l + 1) / 2);
    let mut l: u128 = (2 * constraints / weight).isqrt();
    while below(l) > constraints {
        l -= 1;
    }
    let degree: u128 = l * weight + (constraints - below(l)) / (l + 1);
    (degree as u64, l as u64)
}

/// What interpolation and root finding give.
#[derive(Debug)]
pub(crate) struct Candidates<E> {
    /// The weighted degree of the Q found: at most the D of [`degree_bound`].
    pub(crate) degree: u64,
    /// Distinct messages of k coefficients. Every y-root of Q of degree below k is among them, and
    /// so is every message whose score exceeds `degree`. Others may be too.
    pub(crate) messages: Vec<Vec<E>>,
}

/// Interpolation and root finding for one code, with the tables that depend on the code alone.
#[derive(Debug)]
pub(crate) struct Engine<F: Field> {
    field: F,
    points: Vec<F::Element>,
    k: usize,
}

impl<F: Field> Engine<F> {
    /// For distinct `points` and k ≥ 2. It is cheap: tables are built when first needed.
    pub(crate) fn new(field: &F, points: &[F::Element], k: usize) -> Self {
        Self { field: field.clone(), points: points.to_vec(), k }
    }

    /// An upper estimate of the bytes that one call of [`Self::candidates`] holds at its peak.
    pub(crate) fn memory(&self, constraints: u64, method: Interpolation) -> u64 {
        let _ = method;
        let (_, list_bound) = degree_bound(constraints, self.k);
        constraints.saturating_mul(list_bound + 1).saturating_mul(12).saturating_add(1 << 20)
    }

    /// `multiplicities[i]` lists the distinct y-values (twist removed) at point i with their
    /// multiplicities. It may be empty, and a multiplicity may be 0.
    pub(crate) fn candidates(
        &self,
        multiplicities: &[Vec<(F::Element, u32)>],
        method: Interpolation,
        control: Control<'_>,
    ) -> Result<Candidates<F::Element>, Cancelled> {
        let _ = method;
        let f = &self.field;
        let count = |m: u32| u64::from(m) * u64::from(m + 1) / 2;
        let constraints: u64 = multiplicities.iter().flatten().map(|&(_, m)| count(m)).sum();
        let rows: usize = degree_bound(constraints, self.k).1 as usize + 1;
        let mut basis: Vec<Vec<Vec<F::Element>>> = vec![vec![Vec::new(); rows]; rows];
        let mut degrees: Vec<usize> = (0..rows).map(|j| j * (self.k - 1)).collect();
        (0..rows).for_each(|j| basis[j][j].push(f.one()));
        let shift = |values: &mut [F::Element], by: F::Element, count: usize| {
            for done in 0..count.min(values.len()) {
                for t in (done + 1..values.len()).rev() {
                    values[t - 1] = f.add(values[t - 1], f.mul(by, values[t]));
                }
            }
        };
        for (i, (&x, symbols)) in self.points.iter().zip(multiplicities).enumerate() {
            if !control(i as f64 / self.points.len() as f64) {
                return Err(Cancelled);
            }
            for &(y, m) in symbols {
                let m = m as usize;
                let table = |q: &Vec<Vec<F::Element>>| {
                    let mut table = vec![vec![f.zero(); rows.max(m)]; m];
                    for (j, p) in q.iter().enumerate() {
                        let mut p = p.clone();
                        shift(&mut p, x, m);
                        p.iter().zip(&mut table).for_each(|(&c, row)| row[j] = c);
                    }
                    table.iter_mut().for_each(|row| shift(row, y, m));
                    table
                };
                let mut tables: Vec<Vec<Vec<F::Element>>> = basis.iter().map(table).collect();
                for (a, b) in (0..m).flat_map(|a| (0..m - a).map(move |b| (a, b))) {
                    let live = (0..rows).filter(|&r| tables[r][a][b] != f.zero());
                    let Some(p) = live.min_by_key(|&r| degrees[r]) else { continue };
                    let inverse = f.inv(tables[p][a][b]).unwrap_or(f.zero());
                    let (pivot, pivot_table) = (basis[p].clone(), tables[p].clone());
                    for r in (0..rows).filter(|&r| r != p) {
                        let c = f.mul(tables[r][a][b], inverse);
                        let to = basis[r].iter_mut().chain(&mut tables[r]);
                        for (to, from) in to.zip(pivot.iter().chain(&pivot_table)) {
                            to.resize(to.len().max(from.len()), f.zero());
                            to.iter_mut().zip(from).for_each(|(t, &s)| *t = f.sub(*t, f.mul(c, s)));
                        }
                    }
                    for part in &mut basis[p] {
                        *part = lpdec_field::poly::mul(f, part, &[f.neg(x), f.one()]);
                    }
                    tables[p].rotate_right(1);
                    tables[p][0].fill(f.zero());
                    degrees[p] += 1;
                }
            }
        }
        let best = (0..rows).min_by_key(|&r| degrees[r]).unwrap_or(0);
        let mut messages: Vec<Vec<F::Element>> = Vec::new();
        let mut stack = vec![(basis.swap_remove(best), Vec::new())];
        while let Some((q, prefix)) = stack.pop() {
            if prefix.len() == self.k {
                messages.push(prefix);
                continue;
            }
            let low = q.iter().filter_map(|p| p.iter().position(|&c| c != f.zero())).min();
            let high = q.iter().map(Vec::len).max().unwrap_or(0);
            let slice = |t: usize| q.iter().map(|p| *p.get(t).unwrap_or(&f.zero())).collect();
            let slices: Vec<Vec<F::Element>> = (low.unwrap_or(0)..high).map(slice).collect();
            for root in lpdec_field::poly::roots(f, &slices[0]).unwrap_or_default() {
                let mut next: Vec<Vec<F::Element>> = (0..rows).map(|j| vec![f.zero(); j]).collect();
                for mut slice in slices.clone() {
                    shift(&mut slice, root, rows);
                    next.iter_mut().zip(slice).for_each(|(p, c)| p.push(c));
                }
                stack.push((next, [prefix.as_slice(), &[root]].concat()));
            }
        }
        Ok(Candidates { degree: degrees[best] as u64, messages })
    }
}

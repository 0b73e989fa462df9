//! Counting the constraints on Q(x, y), and the monomials that can meet them.

/// The constraints that `multiplicities` impose.
pub(crate) fn constraints(multiplicities: impl Iterator<Item = u32>) -> u64 {
    multiplicities.map(u64::from).fold(0, |sum, m| sum.saturating_add(m * (m + 1) / 2))
}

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

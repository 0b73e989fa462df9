//! The estimate of an interpolation's memory against the peak of the heap. The allocator counts for
//! the whole process, so this file has one test.

use lpdec_benches::{Points, on_threads};
use lpdec_gs::{Interpolator, Prime};
use peak_alloc::PeakAlloc;

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

/// The estimate over the peak.
fn margin(q: u64, case: Points, threads: usize) -> f64 {
    let field = Prime::new(q).unwrap();
    let (message, points) = case.on(&field);
    let before = HEAP.current_usage();
    HEAP.reset_peak_usage();
    let estimate = on_threads(threads, || {
        let stages = Interpolator::new(&field, case.k).stages(&points, &|_| {});
        assert!(stages.interpolate()().contains(&message), "{case}");
        Ok(stages.memory())
    });
    let (estimate, peak) = (estimate.unwrap(), HEAP.peak_usage() - before);
    println!("{case}: {peak} bytes at the peak, and {estimate} estimated");
    estimate as f64 / peak as f64
}

#[test]
fn the_estimate_is_above_the_peak_and_within_four_times_at_high_rates() {
    // The estimate allows over 13 MiB for tables, so the peak has to be well above that.
    let high = Points { n: 4096, k: 3584, errors: 256, multiplicities: &[24] };
    let margin_at_high_rate = margin(65537, high, 8);
    // Without errors, Q has one root of the highest multiplicity, and is expanded in full.
    let clean = Points { n: 2048, k: 2040, errors: 0, multiplicities: &[40] };
    // With two symbols at each point, nothing is re-encoded.
    let soft = Points { n: 1024, k: 896, errors: 0, multiplicities: &[12, 1] };
    // Without roots of unity, long products go through several transforms.
    let rootless = Points { n: 8000, k: 7700, errors: 100, multiplicities: &[14] };
    let light = Points { errors: 0, multiplicities: &[6], ..rootless };
    let margins = [(65537, clean), (65537, soft), (8191, rootless), (8191, light)]
        .map(|(q, case)| margin(q, case, 8));
    assert!((1.0..=4.0).contains(&margin_at_high_rate), "{margin_at_high_rate}");
    assert!(margins.iter().all(|&margin| margin >= 1.0), "{margins:?}");
}

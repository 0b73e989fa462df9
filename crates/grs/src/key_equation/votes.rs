//! The lanes that occur often in a slice.

use std::hash::{Hash, Hasher};

/// Buckets for each vote, so that few of them fill by chance.
const BUCKETS_PER_VOTE: usize = 4;

/// Counts votes by a hash, which bounds the true counts from above, and then sorts out the few
/// that may be frequent.
pub(super) struct Tally {
    counts: Vec<u32>,
}

impl Tally {
    /// For up to about this many votes at a time.
    pub(super) fn new(votes: usize) -> Self {
        Self { counts: vec![0; (BUCKETS_PER_VOTE * votes).next_power_of_two()] }
    }

    /// The increasing indices of each value that occurs at least `quorum` times, which is not 0.
    pub(super) fn frequent<L: Copy + Eq + Hash>(
        &mut self,
        votes: &[L],
        quorum: usize,
    ) -> Vec<Vec<usize>> {
        let mask = self.counts.len() - 1;
        let bucket = |vote: &L| {
            let mut hasher = Mixer(0);
            vote.hash(&mut hasher);
            hasher.finish() as usize & mask
        };
        self.counts.fill(0);
        let mut most = 0;
        for vote in votes {
            let count = &mut self.counts[bucket(vote)];
            *count += 1;
            most = most.max(*count);
        }
        let mut groups = Vec::new();
        if most as usize >= quorum {
            let mut hopeful: Vec<(usize, usize)> = votes.iter().map(bucket).zip(0..).collect();
            hopeful.retain(|&(bucket, _)| self.counts[bucket] as usize >= quorum);
            hopeful.sort_unstable();
            for members in hopeful.chunk_by(|a, b| a.0 == b.0) {
                let mut rest: Vec<usize> = members.iter().map(|&(_, i)| i).collect();
                while rest.len() >= quorum {
                    let vote = votes[rest[0]];
                    let group: Vec<usize> = rest.extract_if(.., |i| votes[*i] == vote).collect();
                    groups.extend((group.len() >= quorum).then_some(group));
                }
            }
        }
        groups
    }
}

/// The sum of a value's words. Lanes are spread evenly, so their low bits serve as they are.
struct Mixer(u64);

impl Hasher for Mixer {
    fn finish(&self) -> u64 {
        self.0
    }

    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        for chunk in bytes.chunks(size_of::<u64>()) {
            let mut word = [0; size_of::<u64>()];
            word[..chunk.len()].copy_from_slice(chunk);
            self.0 = self.0.wrapping_add(u64::from_le_bytes(word));
        }
    }
}

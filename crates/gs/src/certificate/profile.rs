//! A received word without its symbols.
//!
//! What is left of a coordinate is its *offset*: the received value less the nearest symbol.
//! Coordinates with equal offsets form a *class*, and are counted together.

/// Coordinates that are alike.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Class {
    pub(crate) offset: f64,
    pub(crate) count: usize,
}

/// The classes of the coordinates that are not erased, by rising size of the offset.
///
/// An integer word has one class, so its multiplicities cost the same to find at any length.
#[derive(Clone, Debug, Default)]
pub(crate) struct Profile {
    pub(crate) classes: Vec<Class>,
}

impl Profile {
    /// The profile of the `present` coordinates, each an offset with its index, and those indices in
    /// the order of the classes.
    pub(crate) fn of(mut present: Vec<(f64, usize)>) -> (Self, Vec<usize>) {
        present.sort_by(|a, b| a.0.abs().total_cmp(&b.0.abs()).then(a.0.total_cmp(&b.0)));
        let class = |run: &[(f64, usize)]| Class { offset: run[0].0, count: run.len() };
        let classes: Vec<Class> = present.chunk_by(|a, b| a.0 == b.0).map(class).collect();
        (Self { classes }, present.into_iter().map(|(_, i)| i).collect())
    }

    /// A word of `length` coordinates that repeats each of `offsets` about equally often.
    pub(crate) fn repeating(offsets: &[f64], length: usize) -> Self {
        let mut sorted: Vec<f64> = offsets.to_vec();
        lpdec_field::sort::by(&mut sorted, |a, b| a.abs().total_cmp(&b.abs()));
        let classes =
            sorted.iter().zip(shares(length, sorted.len())).filter(|&(_, count)| count > 0);
        let classes: Vec<Class> = classes.map(|(&offset, count)| Class { offset, count }).collect();
        let merged =
            |run: &[Class]| Class { count: run.iter().map(|class| class.count).sum(), ..run[0] };
        Self { classes: classes.chunk_by(|a, b| a.offset == b.offset).map(merged).collect() }
    }

    /// A class for each of `length` coordinates, where offsets play no part.
    pub(crate) fn separate(length: usize) -> Self {
        Self { classes: vec![Class { offset: 0.0, count: 1 }; length] }
    }

    /// The number of coordinates.
    pub(crate) fn len(&self) -> usize {
        self.classes.iter().map(|class| class.count).sum()
    }

    /// Whether every received value is an integer.
    pub(crate) fn is_integer(&self) -> bool {
        self.classes.iter().all(|class| class.offset == 0.0)
    }

    /// A likeness with as many coordinates and at most `most` classes.
    pub(crate) fn thinned(&self, most: usize) -> Self {
        Self { classes: sample(&self.classes, most).into_iter().map(|(_, class)| class).collect() }
    }
}

/// `total` split into `parts` numbers that differ by at most 1.
fn shares(total: usize, parts: usize) -> impl Iterator<Item = usize> {
    let before = move |part: usize| (total as u64 * part as u64 / parts as u64) as usize;
    (0..parts).map(move |part| before(part + 1) - before(part))
}

/// At most `most` of `classes`, with their indices. Each is the median of a run of coordinates, and
/// counts for the whole run.
pub(crate) fn sample(classes: &[Class], most: usize) -> Vec<(usize, Class)> {
    if classes.len() <= most {
        return classes.iter().copied().enumerate().collect();
    }
    let total: usize = classes.iter().map(|class| class.count).sum();
    let (mut index, mut passed, mut start): (usize, usize, usize) = (0, 0, 0);
    let median = |count: usize| {
        while passed + classes[index].count <= start + count / 2 {
            passed += classes[index].count;
            index += 1;
        }
        start += count;
        (index, Class { count, ..classes[index] })
    };
    shares(total, most).map(median).collect()
}

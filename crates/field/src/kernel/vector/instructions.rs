//! What an instruction set has to give.

/// A lane of 16 or 32 bits.
pub(in crate::kernel) trait Word: Copy + PartialEq + 'static {
    /// A register of zeros and then one of ones, for the widest registers.
    const RAMP: &'static [[Self; 32]; 2];
}

impl Word for u16 {
    const RAMP: &'static [[u16; 32]; 2] = &[[0; 32], [1; 32]];
}

impl Word for u32 {
    const RAMP: &'static [[u32; 32]; 2] = &[[0; 32], [1; 32]];
}

/// A register seen as *words* of w bits, or as half as many *sums* of 2w bits. Word arithmetic
/// wraps and is unsigned.
///
/// # Safety
/// Every function needs the instruction set. Those with a pointer need `count` words there, where
/// `count` is at least 1 and at most the words, or for `widen` and `narrow` the sums, of a register.
pub(in crate::kernel) trait Instructions: Copy {
    type Word: Word;
    /// The words in a register.
    const WORDS: usize;
    /// The products that `multiply_add` adds to each sum.
    const DEPTH: usize;
    /// The registers across a tile of the matrix product: 2 of 16 registers, or 4 of 32.
    const TILE_WIDTH: usize;

    /// Runs a closure, which must be `#[inline(always)]`, compiled for the instruction set.
    unsafe fn enabled<R>(task: impl FnOnce() -> R) -> R;
    unsafe fn zero() -> Self;
    unsafe fn splat(word: Self::Word) -> Self;
    /// `word` in the low half of every sum.
    unsafe fn splat_low(word: Self::Word) -> Self;
    unsafe fn load(from: *const Self::Word, count: usize) -> Self;
    unsafe fn store(self, to: *mut Self::Word, count: usize);
    /// Loads words into the low halves of sums; the rest is zero.
    unsafe fn widen(from: *const Self::Word, count: usize) -> Self;
    /// Stores the low halves of sums whose high halves are zero.
    unsafe fn narrow(self, to: *mut Self::Word, count: usize);
    /// Loads `DEPTH` words into every sum, for `multiply_add`.
    unsafe fn broadcast(from: *const Self::Word) -> Self;
    unsafe fn add(self, other: Self) -> Self;
    unsafe fn sub(self, other: Self) -> Self;
    /// From words in `0..2q` to `0..q`. Words stay as they are where those of `q` are zero.
    unsafe fn trim(self, q: Self) -> Self;
    /// From words in (−q, q) to `0..q`.
    unsafe fn lift(self, q: Self) -> Self;
    /// The words where those of `links` are not zero.
    unsafe fn keep(self, links: Self) -> Self;
    /// Moves the low half of each sum to its high half.
    unsafe fn raise(self) -> Self;
    /// Puts the words in the order that `multiply_add` wants of its second factor.
    #[inline(always)]
    unsafe fn arrange(self) -> Self {
        self
    }
    /// Adds to each sum the products of its first `DEPTH` words in `a`, which is broadcast, and in
    /// what `b` was arranged from. Each is below 2^(w−1).
    unsafe fn multiply_add(self, a: Self, b: Self) -> Self;
    /// Adds the product of each word of `a` and `b`, below 2^(w−1), to some sum: two to each.
    unsafe fn dot_add(self, a: Self, b: Self) -> Self;
    /// The totals of neighbouring sums, in order: those of `self`, and then those of `next`.
    unsafe fn pair_sums(self, next: Self) -> Self;
    /// Moves the high half of each sum to its low half.
    unsafe fn lower(self) -> Self;
    /// The low halves of `self`, with the high halves of `high`.
    unsafe fn merge(self, high: Self) -> Self;
    /// For each sum, the high half of the multiple of q that has the same low half: in the even
    /// words for the sums of `self`, and in the odd words for those of `odd`.
    unsafe fn cancel(self, odd: Self, q: Self, q_inverse: Self) -> Self;
    /// From words a and b in `0..q` to a·b/2^w mod q in (−q, q).
    unsafe fn multiply(self, other: Self, q: Self, q_inverse: Self) -> Self;
}

/// Implements the functions of [`Instructions`] with these target features, each by one expression.
macro_rules! instructions {
    ($features:literal; $(fn $name:ident($($arguments:tt)*) $(-> $result:ty)? = $body:expr;)*) => {
        #[inline]
        #[target_feature(enable = $features)]
        unsafe fn enabled<R>(task: impl FnOnce() -> R) -> R {
            task()
        }
    $(
        #[inline(always)]
        unsafe fn $name($($arguments)*) $(-> $result)? {
            // SAFETY: the caller vouches for the instruction set and for any memory.
            unsafe { $body }
        }
    )*};
}
pub(in crate::kernel) use instructions;

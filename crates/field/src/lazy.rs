//! A value that is built when first needed, with no lock held meanwhile.

use std::sync::OnceLock;

/// Like [`OnceLock`], but no thread ever waits for another's build.
///
/// A thread that waits inside rayon takes up other tasks, and one of those may ask for the value
/// that it is building: under a lock that is a deadlock. Here threads that race each build the
/// value, and the first to finish wins. So building must give equal values every time.
#[derive(Clone, Debug)]
pub struct Lazy<T>(OnceLock<T>);

impl<T> Default for Lazy<T> {
    fn default() -> Self {
        Self(OnceLock::new())
    }
}

impl<T> Lazy<T> {
    /// The value, if it has been built.
    #[inline]
    pub fn get(&self) -> Option<&T> {
        self.0.get()
    }

    /// The value, from `build` if there is none yet.
    #[inline]
    pub fn get_or_init(&self, build: impl FnOnce() -> T) -> &T {
        self.0.get().unwrap_or_else(|| {
            let value = build();
            self.0.get_or_init(|| value)
        })
    }
}

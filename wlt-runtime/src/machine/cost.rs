//! The paper's measure of memory.

/// Cell counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cost {
    /// Cells created.
    pub created: u64,
    /// Cells freed.
    pub freed: u64,
    /// The most cells alive at once.
    pub peak: u64,
}

impl Cost {
    /// `created − freed`.
    pub fn balance(&self) -> i64 {
        self.created as i64 - self.freed as i64
    }
}

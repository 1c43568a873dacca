//! What a run of steps does to the paper's store, where that is known at compile time.

/// It keeps the highest point on the way, so that the peak is exact however steps are added up.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Tally {
    pub created: u64,
    /// Of the live cells.
    pub change: i64,
    /// The most that they rise on the way.
    pub rise: i64,
}

impl Tally {
    pub fn create(cells: u64) -> Tally {
        Tally { created: cells, change: cells as i64, rise: cells as i64 }
    }

    pub fn free(cells: u64) -> Tally {
        Tally { created: 0, change: -(cells as i64), rise: 0 }
    }

    pub fn then(self, next: Tally) -> Tally {
        Tally {
            created: self.created + next.created,
            change: self.change + next.change,
            rise: self.rise.max(self.change + next.rise),
        }
    }

    pub fn is_empty(self) -> bool {
        self == Tally::default()
    }
}

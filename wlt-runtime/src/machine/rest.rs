//! What a running `for` has still to go over.

use super::constant::Constant;
use std::ops::RangeInclusive;
use wlt_core::term::{Direction, Term};
use wlt_core::types::Scalar;

#[derive(Clone, Debug)]
pub(super) enum Rest {
    Range(Progression),
    /// A `li` collection shrinks and a list moves on to its tail, so that for them `done` stays 0.
    Elements {
        whole: Term,
        /// The elements of an array or the bytes of a `str` that are behind.
        done: usize,
    },
}

/// Integers or chars, each kept as its [`Constant::ordinal`].
#[derive(Clone, Debug)]
pub(super) struct Progression {
    scalar: Scalar,
    /// Both ends are among the values.
    left: Option<RangeInclusive<u128>>,
    step: u128,
    is_down: bool,
}

impl Progression {
    /// `None` unless the ends are integers or chars.
    pub(super) fn new(ends: [Constant; 2], inclusive: bool, step: u128, direction: Direction) -> Option<Progression> {
        let [start, end] = ends;
        let low = start.ordinal()?;
        let high = end.ordinal()?.checked_sub(u128::from(!inclusive)).filter(|high| low <= *high);
        let left = high.map(|high| {
            let spare = (high - low) % step;
            if direction == Direction::Down { low + spare..=high } else { low..=high - spare }
        });
        Some(Progression { scalar: start.scalar(), left, step, is_down: direction != Direction::Up })
    }
}

impl Iterator for Progression {
    type Item = Constant;

    fn next(&mut self) -> Option<Constant> {
        let (low, high) = self.left.take()?.into_inner();
        if low < high {
            self.left = Some(if self.is_down { low..=high - self.step } else { low + self.step..=high });
        }
        Constant::from_ordinal(if self.is_down { high } else { low }, self.scalar)
    }
}

impl std::fmt::Display for Progression {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let ends = self.left.iter().flat_map(|left| [*left.start(), *left.end()]);
        let ends: Vec<Constant> = ends.filter_map(|end| Constant::from_ordinal(end, self.scalar)).collect();
        let [low, high] = ends[..] else { return f.write_str("[]") };
        write!(f, "({low:?}..={high:?})")?;
        if self.is_down {
            f.write_str(".rev()")?;
        }
        if self.step > 1 {
            write!(f, ".step_by({})", self.step)?;
        }
        Ok(())
    }
}

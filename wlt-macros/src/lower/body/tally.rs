//! Tells the store of the cells that the paper's machine creates and frees.
//!
//! Steps whose cells are known are added up here, and told in one call before anything else can
//! tell the store of its own. The sum keeps the highest point on the way, so the peak is exact.

use super::Lowerer;
use crate::ir::{Cells, Expr, Local, Stmt};
use crate::layout::fixed_cells;
use wlt_core::term::{Pattern, PatternKind};
use wlt_core::types::{Scalar, Type};

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Tally {
    pub created: u64,
    change: i64,
    rise: i64,
}

impl Lowerer<'_> {
    pub(super) fn create(&mut self, cells: u64) {
        self.tally.created += cells;
        self.tally.change += cells as i64;
        self.tally.rise = self.tally.rise.max(self.tally.change);
    }

    pub(super) fn free(&mut self, cells: u64) {
        self.tally.change -= cells as i64;
    }

    pub(super) fn flush(&mut self) {
        let tally = std::mem::take(&mut self.tally);
        if tally != Tally::default() {
            let numbers = [(tally.created as i64, Scalar::U64), (tally.change, Scalar::I64), (tally.rise, Scalar::I64)];
            let args = [Expr::Store].into_iter().chain(numbers.map(|(value, ty)| Expr::number(value, ty)));
            self.stmts.push(Stmt::Do(Expr::Runtime("tally", args.collect())));
        }
    }

    /// `cells` is worked out only on a store that counts.
    pub(super) fn tell(&mut self, what: &'static str, cells: Expr) {
        self.stmts.push(Stmt::Do(Expr::Runtime(what, vec![Expr::Store, Expr::Thunk(Box::new(cells))])));
    }

    pub(super) fn tell_of(&mut self, what: &'static str, value: Local, ty: &Type, which: Cells) {
        self.tell(what, Expr::Cells(ty.clone(), which, Box::new(Expr::from(value).borrow())));
    }

    /// Counts a whole value as new.
    pub(super) fn create_all(&mut self, value: Local, ty: &Type) {
        match fixed_cells(ty, Cells::All) {
            Some(cells) => self.create(cells),
            None => {
                self.flush();
                self.tell_of("create", value, ty, Cells::All);
            }
        }
    }

    /// Counts a value and its linear parts as freed, and gives it back.
    pub(super) fn free_all(&mut self, value: Expr, ty: &Type) -> Expr {
        if let Some(cells) = fixed_cells(ty, Cells::Linear) {
            self.free(cells);
            return value;
        }
        let value = self.name(value);
        self.flush();
        self.tell_of("free", value, ty, Cells::Linear);
        value.into()
    }
}

/// The cells that a pattern frees when it takes an owned value apart.
pub fn freed_by(pattern: &Pattern) -> u64 {
    let own = match &pattern.kind {
        PatternKind::Bind(_) | PatternKind::Ignore(_) => 0,
        _ if !pattern.ty.is_linear() => 0,
        PatternKind::List { items, tail } => items.len() as u64 + u64::from(tail.is_none()),
        _ => 1,
    };
    own + pattern.children().into_iter().map(freed_by).sum::<u64>()
}

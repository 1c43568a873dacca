//! Patterns and `match`.
//!
//! A Rust pattern can see through tuples and variants, but not into a box or a list. So a pattern is
//! cut there: the outer part becomes a Rust pattern, a guard tests the *rests* by reference, and the
//! chosen arm then takes those apart the same way.

use super::Lowerer;
use super::place::Kind;
use super::tally::freed_by;
use crate::ir::{Arm, Block, Expr, Local, Pat, Stmt};
use crate::layout::{Link, Loan};
use wlt_core::program::{Origin, VarId};
use wlt_core::term::{self, Literal, Pattern, PatternKind, Term};
use wlt_core::types::{Pretype, Pseudo, Scalar};

/// What the expression that is taken apart gives.
#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    Owned,
    Ref,
    View,
}

impl Mode {
    pub fn of(loan: Option<Loan>) -> Mode {
        match loan {
            None => Mode::Owned,
            Some(Loan::View) => Mode::View,
            Some(Loan::Reference | Loan::Slice) => Mode::Ref,
        }
    }
}

/// A part that a Rust pattern has only named.
struct Rest<'a> {
    local: Local,
    link: Option<Link>,
    pattern: &'a Pattern,
}

impl Rest<'_> {
    fn reference(&self, mode: Mode) -> Expr {
        let local = Expr::from(self.local);
        match (mode, self.link) {
            (Mode::Owned, None) => local.borrow(),
            (Mode::Owned, Some(_)) => local.deref().borrow(),
            (_, None) => local,
            (_, Some(_)) => local.deref().deref().borrow(),
        }
    }
}

/// The elements of a list pattern, however its conses are written, and the pattern for the rest.
fn elements(mut pattern: &Pattern) -> (Vec<&Pattern>, Option<&Pattern>) {
    let mut all = Vec::new();
    while let PatternKind::List { items, tail } = &pattern.kind {
        all.extend(items);
        let Some(tail) = tail else { return (all, None) };
        pattern = tail;
    }
    (all, Some(pattern))
}

impl<'a> Lowerer<'a> {
    pub(super) fn subject(&mut self, term: &'a Term) -> (Mode, Expr) {
        if let Some(mention) = term.as_use() {
            let kind = self.place(mention.var).kind;
            if mention.read == Pseudo::Hi || kind == Kind::Ref && self.program[mention.var].origin == Origin::Lent {
                return (if kind == Kind::View { Mode::View } else { Mode::Ref }, self.read(term, mention.var));
            }
        }
        (Mode::Owned, self.value(term))
    }

    pub(super) fn case(&mut self, term: &Term, scrutinee: &'a Term, arms: &'a [term::Arm], is_tail: bool) -> Expr {
        let bodies: Vec<_> = arms.iter().map(|arm| &arm.body).collect();
        // No box may be opened between a reference to the scrutinee and its use.
        self.open_ahead(&bodies);
        let (mode, mut subject) = self.subject(scrutinee);
        if mode == Mode::Owned {
            subject = self.name(subject).into();
            self.open_ahead(&bodies);
        }
        let whole = scrutinee.as_use().map(|mention| mention.var).filter(|_| mode == Mode::Owned);
        let mut lowered = self.fork(arms.len(), |this, index| {
            let term::Arm { pattern, body, .. } = &arms[index];
            let mut rests = Vec::new();
            let pat = this.cut(pattern, None, true, &mut rests);
            // The arms are exhaustive, so the last one fits whatever reaches it.
            let guard = if index + 1 < arms.len() { this.test_rests(&rests, mode) } else { None };
            let body = this.region(body, |this| {
                this.count(pattern, mode);
                this.learn(whole, pattern);
                rests.into_iter().for_each(|rest| this.finish_rest(rest, mode));
                this.result(body, is_tail)
            });
            Arm { pat, guard, body }
        });
        if arms.is_empty() || lowered.iter().any(|arm| arm.guard.is_some()) {
            lowered.push(Arm { pat: Pat::Wild, guard: None, body: Expr::Runtime("unmatched", Vec::new()).into() });
        }
        self.declare(Some(&term.ty), Expr::Match(Box::new(subject), lowered)).into()
    }

    /// Binds the variables of a pattern that is known to fit.
    pub(super) fn take_apart(&mut self, pattern: &'a Pattern, mode: Mode, subject: Expr) {
        self.count(pattern, mode);
        self.destructure(pattern, mode, subject);
    }

    pub(super) fn count(&mut self, pattern: &Pattern, mode: Mode) {
        if mode == Mode::Owned {
            self.free(freed_by(pattern));
            self.gain_nodes(pattern);
        }
    }

    pub(super) fn destructure(&mut self, pattern: &'a Pattern, mode: Mode, subject: Expr) {
        if let PatternKind::Ignore(_) | PatternKind::Literal(_) = pattern.kind {
            return self.stmts.push(Stmt::Do(subject.through("discard")));
        }
        let mut rests = Vec::new();
        let pat = self.cut(pattern, None, true, &mut rests);
        self.stmts.push(Stmt::Destructure(pat, subject));
        rests.into_iter().for_each(|rest| self.finish_rest(rest, mode));
    }

    fn cut(&mut self, pattern: &'a Pattern, link: Option<Link>, binds: bool, rests: &mut Vec<Rest<'a>>) -> Pat {
        let local = match (&pattern.kind, &*pattern.ty.pre) {
            (PatternKind::Ignore(_), _) => return Pat::Wild,
            (PatternKind::Bind(_), _) if !binds => return Pat::Wild,
            (PatternKind::Bind(var), _) => self.local_for(*var),
            _ if link.is_some() => self.temporary(),
            (PatternKind::Literal(literal), Pretype::Scalar(ty)) => return Pat::Literal(literal.clone(), *ty),
            (PatternKind::Tuple(parts), _) => {
                return Pat::Tuple(parts.iter().map(|part| self.cut(part, None, binds, rests)).collect());
            }
            (PatternKind::Construct { variant, fields }, Pretype::Data(id, _)) => {
                let links = self.layout.links(self.program, &pattern.ty, *variant);
                let fields = fields.iter().zip(links).map(|(field, link)| self.cut(field, link, binds, rests));
                return Pat::Variant(*id, *variant, fields.collect());
            }
            _ => self.temporary(),
        };
        rests.push(Rest { local, link, pattern });
        Pat::Local(local)
    }

    fn finish_rest(&mut self, rest: Rest<'a>, mode: Mode) {
        let Rest { local, link, pattern } = rest;
        match (&pattern.kind, mode, link) {
            (PatternKind::Bind(var), Mode::Owned, None) => self.bind(*var, local, Kind::Value),
            (PatternKind::Bind(var), Mode::Owned, Some(Link::Shared)) => self.bind(*var, local, Kind::Shared),
            (PatternKind::Bind(var), Mode::Owned, Some(Link::Boxed)) => self.bind_boxed(*var, local),
            (PatternKind::Bind(var), Mode::View, _) => self.bind(*var, local, Kind::View),
            (PatternKind::Bind(var), Mode::Ref, _) => self.bind_hidden(*var, &rest),
            (_, Mode::Owned, Some(Link::Boxed)) => {
                let value = self.open_box(local, &pattern.ty, None, self.rules_out_leaf(pattern));
                self.destructure(pattern, mode, value.into());
            }
            (_, Mode::Owned, Some(Link::Shared)) => {
                self.destructure(pattern, mode, Expr::from(local).through("unshare"))
            }
            (_, _, Some(_)) => self.destructure(pattern, mode, rest.reference(mode)),
            (_, Mode::Owned, None) if pattern.ty.is_linear() => self.pop_elements(pattern, local),
            (_, _, None) => self.read_elements(&rest, mode),
        }
    }

    /// An `un` part may outlive its owner, and so is cloned unless the caller is the owner.
    fn bind_hidden(&mut self, var: VarId, rest: &Rest) {
        let variable = &self.program[var];
        let (value, kind) = match rest.reference(Mode::Ref) {
            reference if variable.ty.scalar().is_some() => (reference.deref(), Kind::Value),
            reference if !variable.ty.is_linear() && variable.origin != Origin::Lent => {
                (reference.cloned(&variable.ty), Kind::Value)
            }
            reference => (reference, Kind::Ref),
        };
        let local = self.name(value);
        self.bind(var, local, kind);
    }

    fn pop_elements(&mut self, pattern: &'a Pattern, list: Local) {
        let (items, tail) = elements(pattern);
        for item in &items {
            let list = Expr::BorrowMut(self.mutable(list));
            self.destructure(item, Mode::Owned, list.through("pop"));
        }
        if let Some(tail) = tail {
            self.destructure(tail, Mode::Owned, list.into());
            tail.variables().into_iter().for_each(|var| self.gain_room(var, items.len()));
        }
    }

    fn sequence_of(rest: &Rest, mode: Mode) -> Expr {
        if rest.pattern.ty.is_linear() && mode != Mode::View {
            rest.reference(mode).through("view")
        } else {
            rest.reference(mode)
        }
    }

    /// For a hidden list, and for an `un` one, whose parts are cloned.
    fn read_elements(&mut self, rest: &Rest<'a>, mode: Mode) {
        let (items, tail) = elements(rest.pattern);
        let list = self.name(Self::sequence_of(rest, mode));
        let parts = items
            .iter()
            .enumerate()
            .map(|(index, item)| (*item, "nth", index))
            .chain(tail.map(|tail| (tail, "after", items.len())));
        for (pattern, function, index) in parts.filter(|part| !part.0.variables().is_empty()) {
            let part = Expr::Runtime(function, vec![list.into(), Expr::index(index)]);
            match mode {
                Mode::Owned => self.destructure(pattern, mode, part.cloned(&pattern.ty)),
                _ if function == "after" && pattern.ty.is_linear() => self.destructure(pattern, Mode::View, part),
                _ => self.destructure(pattern, Mode::Ref, part),
            }
        }
    }

    fn test_rests(&mut self, rests: &[Rest<'a>], mode: Mode) -> Option<Expr> {
        let test = |rest: &Rest<'a>| match (&rest.pattern.kind, rest.link) {
            (PatternKind::List { .. }, None) => Some(self.test_elements(rest, mode)),
            _ => self.test(rest.pattern, rest.reference(mode)),
        };
        let tests: Vec<_> = rests.iter().filter_map(test).collect();
        (!tests.is_empty()).then_some(Expr::All(tests))
    }

    /// Whether the value behind `reference` fits.
    fn test(&mut self, pattern: &'a Pattern, reference: Expr) -> Option<Expr> {
        if let PatternKind::Bind(_) | PatternKind::Ignore(_) = pattern.kind {
            return None;
        }
        let mut rests = Vec::new();
        let pat = self.cut(pattern, None, false, &mut rests);
        let answer = |value| Expr::Literal(Literal::Bool(value), Scalar::Bool);
        let fits = self.test_rests(&rests, Mode::Ref).unwrap_or(answer(true));
        let arms = [(pat, fits), (Pat::Wild, answer(false))].map(|(pat, result)| Arm {
            pat,
            guard: None,
            body: result.into(),
        });
        Some(Expr::Match(Box::new(reference), arms.into()))
    }

    fn test_elements(&mut self, rest: &Rest<'a>, mode: Mode) -> Expr {
        let ((items, tail), list) = (elements(rest.pattern), self.temporary());
        let on_list = |function, index| Expr::Runtime(function, vec![list.into(), Expr::index(index)]);
        let mut tests = vec![on_list(if tail.is_some() { "has_at_least" } else { "has_exactly" }, items.len())];
        tests.extend(items.iter().enumerate().filter_map(|(index, item)| self.test(item, on_list("nth", index))));
        Expr::Block(Box::new(Block {
            stmts: vec![Stmt::Let(list, None, Self::sequence_of(rest, mode))],
            result: Expr::All(tests),
        }))
    }
}

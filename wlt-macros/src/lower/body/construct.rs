//! Constructors: which box each recursive field gets, and the field that a loop fills in later.

use super::function::Sink;
use super::place::Kind;
use super::{Allocation, Lowerer};
use crate::ir::{Expr, Local, Pat, Stmt};
use crate::layout::Link;
use crate::lower::plan::direct_call;
use wlt_core::term::{Term, TermKind};
use wlt_core::types::{Pretype, Pseudo};

impl<'a> Lowerer<'a> {
    /// A recursive call on a field that is still in its box, whose result can go in the same one.
    fn call_in_box(&mut self, field: &'a Term) -> Option<Expr> {
        let (_, _, args) = direct_call(field).filter(|(id, ..)| self.is_recursive(*id))?;
        let is_boxed =
            |arg: &Term| arg.as_use().is_some_and(|it| it.read == Pseudo::Li && self.spares.unopened.contains(&it.var));
        let index = args.iter().position(|arg| arg.ty == field.ty && is_boxed(arg))?;
        let var = args[index].as_use()?.var;
        // Lending the variable to a closure would take it out of its box.
        if self.plan.liveness.captured_hidden.contains(&var) || self.plan.liveness.loans(field).is_some() {
            return None;
        }
        if let (Some(_), false, Pretype::Data(id, _)) =
            (self.layout.free_leaf(&field.ty), self.keeps_leaf(field, var), &*field.ty.pre)
        {
            self.allocates(field.span, Allocation::MaybeNode(*id));
        }
        let boxed = self.unopened(&args[index], Link::Boxed)?;
        Some(self.call_within(field, index, boxed))
    }

    /// A field that needs no box, since it has one.
    fn unopened(&mut self, field: &'a Term, link: Link) -> Option<Expr> {
        let Some(var) = field.as_use().map(|mention| mention.var) else { return self.call_in_box(field) };
        let place = self.place(var);
        let local = Expr::Local(place.local, Some(field.span));
        self.spares.unopened.retain(|other| *other != var || link != Link::Boxed);
        match (place.kind, link) {
            (Kind::Boxed, Link::Boxed) => Some(local),
            (Kind::Shared, Link::Shared) => {
                Some(if self.may_move(field, var) { local } else { local.borrow().through("clone") })
            }
            _ => None,
        }
    }

    /// Builds a node. If `hole` leads to a field, that one is left empty, and the pattern that is
    /// given as well finds it.
    pub(super) fn construct(&mut self, term: &'a Term, hole: &[usize]) -> (Expr, Option<(Pat, Local)>) {
        let (TermKind::Construct { variant, fields }, Pretype::Data(id, _)) = (&term.kind, &*term.ty.pre) else {
            unreachable!("only a constructor is built")
        };
        let links = self.layout.links(self.program, &term.ty, *variant);
        let (mut to_box, mut found) = (Vec::new(), None);
        let values = self.sequence(fields.iter().enumerate(), |this, (index, (position, field))| {
            let link = links[*position];
            let boxed = link.filter(|_| hole.first() != Some(&index)).and_then(|link| this.unopened(field, link));
            to_box.push(link.filter(|_| boxed.is_none()));
            match (boxed, hole.first()) {
                (Some(boxed), _) => boxed,
                (None, Some(&at)) if at == index && link.is_some() => Expr::unit(),
                (None, Some(&at)) if at == index => {
                    let (inner, way) = this.construct(field, &hole[1..]);
                    found = way;
                    inner
                }
                (None, Some(&at)) if at < index => this.deferred(field),
                _ => this.value(field),
            }
        });
        let values: Vec<_> = if to_box.iter().any(Option::is_some) {
            values.into_iter().map(|it| self.settle(it)).collect()
        } else {
            values
        };
        let mut is_new = links.contains(&Some(Link::Boxed)) && !self.take_node(&term.ty);
        let mut built = Vec::new();
        for (index, (value, (position, field))) in values.into_iter().zip(fields).enumerate() {
            let is_hole = hole == [index];
            let is_free_leaf = matches!(field.kind, TermKind::Construct { variant, .. } if self.layout.free_leaf(&field.ty) == Some(variant));
            let spare = (to_box[index] == Some(Link::Boxed) && !is_free_leaf).then(|| self.take_spare(field));
            is_new |= matches!(spare, Some(None));
            built.push((
                *position,
                match (to_box[index], spare.flatten()) {
                    (None, _) => value,
                    (_, Some(spare)) if is_hole => spare.into(),
                    (_, None) if is_hole => Expr::Runtime("empty_link", Vec::new()),
                    (_, Some(spare)) => Expr::Runtime("refill", vec![spare.into(), value]),
                    (Some(Link::Boxed), None) => value.through("boxed"),
                    (Some(Link::Shared), None) => value.through("share"),
                },
            ));
        }
        if is_new || to_box.contains(&Some(Link::Shared)) {
            self.allocates(term.span, if is_new { Allocation::Node } else { Allocation::SharedNode });
        }
        let node = Expr::Construct(term.ty.clone(), *variant, built);
        let Some(&at) = hole.first() else {
            self.create(1);
            return (node, None);
        };
        self.defer(1);
        let (inner, local) = found.unwrap_or_else(|| {
            let local = self.temporary();
            (Pat::Local(local), local)
        });
        let mut pats: Vec<_> = links.iter().map(|_| Pat::Wild).collect();
        pats[fields[at].0] = inner;
        (node, Some((Pat::Variant(*id, *variant, pats), local)))
    }

    /// A field after the hole, whose cells the paper's machine creates only once the hole is filled.
    fn deferred(&mut self, field: &'a Term) -> Expr {
        let before = std::mem::take(&mut self.tally);
        let value = self.value(field);
        let cells = std::mem::replace(&mut self.tally, before).created;
        self.defer(cells);
        value
    }

    /// A constructor whose `field` jumps: the node goes into the loop's result first.
    pub(super) fn node_ahead(&mut self, term: &'a Term, path: &[usize], field: &'a Term) -> Expr {
        let ((node, Some((pat, next))), Sink::Hole(hole)) = (self.construct(term, path), self.sink()) else {
            unreachable!("a loop with a node has a hole to put it in")
        };
        // A `Some` around the hole is made when the hole is filled.
        let boxed = path.iter().fold(term, |node, at| node.children()[*at]);
        self.defer(u64::from(!std::ptr::eq(boxed, field)));
        self.stmts.push(Stmt::Destructure(pat, Expr::Runtime("fill", vec![hole.into(), node])));
        // The new hole may be for another type, so the paths that do not jump fill it here.
        let inner = self.declare(None, Expr::from(next).through("field_hole"));
        self.set_sink(Sink::Hole(inner));
        let last = self.term(field, true);
        self.set_sink(Sink::Hole(hole));
        if let Expr::Continue | Expr::Break(_) = last {
            return last;
        }
        self.stmts.push(Stmt::Do(Expr::Runtime("put_last", vec![inner.into(), last])));
        Expr::Break(Box::new(Expr::Runtime("no_root", Vec::new())))
    }
}

//! Finds the calls that can be jumps: those in tail position, where the tail of a cons and the last
//! recursive field of a constructor count as tail positions too.

use super::{any_term, direct_call};
use crate::layout::{Layout, is_copy};
use wlt_core::graph;
use wlt_core::program::{DataId, FunctionId, Origin, Program, VarId};
use wlt_core::term::{Term, TermKind};
use wlt_core::types::{Pretype, Type};

pub struct Tails<'a> {
    program: &'a Program,
    layout: &'a Layout,
    /// Equal for functions that reach each other by such calls.
    loops: Vec<usize>,
    sizes: Vec<usize>,
}

/// Where one path through a body ends.
pub struct Exit<'t> {
    pub term: &'t Term,
    /// The conses and the constructors that are still to be built around it.
    pub conses: usize,
    pub nodes: usize,
}

impl<'a> Tails<'a> {
    pub fn new(program: &'a Program, layout: &'a Layout) -> Tails<'a> {
        let mut tails = Tails { program, layout, loops: Vec::new(), sizes: vec![0; program.functions.len()] };
        let targets = |body| tails.exits(body).iter().filter_map(|exit| Some(tails.target(exit.term)?.0)).collect();
        let edges: Vec<_> = program.functions.iter().map(|function| targets(&function.body)).collect();
        tails.loops = graph::components(&edges);
        tails.loops.iter().for_each(|number| tails.sizes[*number] += 1);
        tails
    }

    pub fn is_mutual(&self, id: FunctionId) -> bool {
        self.sizes[self.loops[id.0]] > 1
    }

    pub fn members(&self, id: FunctionId) -> Vec<FunctionId> {
        (0..self.loops.len()).filter(|other| self.loops[*other] == self.loops[id.0]).map(FunctionId).collect()
    }

    /// Whether `term`, in tail position in `from`, is a jump.
    pub fn is_jump(&self, from: FunctionId, term: &Term) -> bool {
        self.target(term).is_some_and(|to| self.loops[to.0] == self.loops[from.0])
    }

    pub fn reaches_jump(&self, from: FunctionId, term: &Term) -> bool {
        self.exits(term).iter().any(|exit| self.is_jump(from, exit.term))
    }

    /// A jump ends the caller's variables, so it can lend only what the caller was lent.
    fn target(&self, term: &Term) -> Option<FunctionId> {
        let (id, _, args) = direct_call(term)?;
        let outlives =
            |arg: &Term| arg.as_use().is_some_and(|mention| self.program[mention.var].origin == Origin::Lent);
        let mut lent = self.program[id].params.iter().zip(args).filter(|(param, _)| param.is_hidden());
        lent.all(|(param, arg)| param.pattern.ty.scalar().is_some() || outlives(arg)).then_some(id)
    }

    pub fn exits<'t>(&self, body: &'t Term) -> Vec<Exit<'t>> {
        let (mut exits, mut pending) = (Vec::new(), vec![Exit { term: body, conses: 0, nodes: 0 }]);
        while let Some(exit) = pending.pop() {
            let at = |term| Exit { term, ..exit };
            match &exit.term.kind {
                TermKind::Block { result, .. } => pending.push(at(result)),
                TermKind::If { then, otherwise, .. } => pending.extend([at(then), at(otherwise)]),
                TermKind::Match { arms, .. } => pending.extend(arms.iter().map(|arm| at(&arm.body))),
                TermKind::List { items, tail: Some(tail) } => {
                    pending.push(Exit { conses: exit.conses + items.len(), ..at(tail) })
                }
                _ => match self.hole(exit.term) {
                    Some((_, field)) => pending.push(Exit { nodes: exit.nodes + 1, ..at(field) }),
                    None => exits.push(exit),
                },
            }
        }
        exits
    }

    /// The field of a constructor that can be filled in after the rest is built, and the way to it
    /// through the fields as written.
    pub fn hole<'t>(&self, node: &'t Term) -> Option<(Vec<usize>, &'t Term)> {
        let TermKind::Construct { variant, fields } = &node.kind else { return None };
        let last = fields.iter().rposition(|(_, field)| !is_atom(field))?;
        let (position, field) = &fields[last];
        // The later fields move into the node before this one runs, so it must not need them.
        let mut moved =
            fields[last + 1..].iter().filter(|(_, later)| !is_copy(&later.ty)).filter_map(|(_, later)| later.as_use());
        let reads = |var| {
            let is_read = |other: VarId| other == var || self.program[other].origin == Origin::PartOf(var);
            any_term(field, |term| term.as_use().is_some_and(|mention| is_read(mention.var)))
        };
        if moved.any(|later| reads(later.var)) {
            return None;
        }
        match self.layout.links(self.program, &node.ty, *variant)[*position] {
            Some(_) => {
                let is_some_node =
                    matches!(field.kind, TermKind::Construct { .. }) && self.boxed_as(&node.ty) != node.ty;
                Some((vec![last], field.children().into_iter().find(|_| is_some_node).unwrap_or(field)))
            }
            None => self.hole(field).map(|(path, hole)| ([vec![last], path].concat(), hole)),
        }
    }

    /// What the box of a hole for a `ty` holds: `Option<ty>` if that is the only way that it is boxed.
    pub fn boxed_as(&self, ty: &Type) -> Type {
        let Pretype::Data(id, args) = &*ty.pre else { return ty.clone() };
        let boxed =
            |owner: DataId| self.program[owner].fields().filter(move |it| self.layout.link(owner, &it.ty).is_some());
        let mut own = boxed(*id).map(|field| field.ty.instantiate(args));
        let is_optional = |first: &Type| matches!(&*first.pre, Pretype::Data(DataId::OPTION, inner) if inner[0] == *ty);
        let is_ever_bare = || {
            (0..self.program.data.len())
                .flat_map(|owner| boxed(DataId(owner)))
                .any(|it| matches!(*it.ty.pre, Pretype::Data(held, _) if held == *id))
        };
        own.next()
            .filter(|first| is_optional(first) && own.all(|other| other == *first) && !is_ever_bare())
            .unwrap_or(ty.clone())
    }
}

/// Evaluating it has no effect but to create cells.
fn is_atom(term: &Term) -> bool {
    match &term.kind {
        TermKind::Var(_) | TermKind::Literal(_) => true,
        TermKind::Construct { .. } | TermKind::List { .. } | TermKind::Tuple(_) => term.children().is_empty(),
        _ => false,
    }
}

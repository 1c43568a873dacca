//! Turns calls under constructors into tail calls.
//!
//! Each function of such a cycle gets a copy that takes a *destination* and puts its result there.
//! Where the original would call and then build, the copy builds first, from the outside in, and
//! passes on the place that is left. The paper's machine builds on the way back, so those cells are
//! counted when the last call ends.
//!
//! A box or a list can be empty for a while, so a constructor around one is built at once. Any
//! other waits in the destination, with its other fields, until its missing field is there.

use super::context::{Context, Jumps, Wrapping};
use super::fills::{Fills, Way};
use crate::form::{
    Block, Callee, End, FnId, Form, Function, Let, Module, Op, Operand, Prim, Repr, Role, Stmt, Tag, Var, Vars,
};
use crate::layout::is_list;
use std::collections::{HashMap, HashSet};
use wlt_core::token::Span;
use wlt_core::types::Type;

pub fn run(module: &mut Module) {
    let jumps = Jumps::of(module);
    for cycle in jumps.calls.cycles() {
        let mut is_plain = true;
        for &id in &cycle {
            let is_built_on = |exit: &Block| jumps.at_end(id, &module[id], exit).is_some_and(|it| !it.is_plain());
            module[id].body.each_exit(&mut |exit| is_plain &= !is_built_on(exit));
        }
        if !is_plain {
            rewrite_cycle(module, &jumps, &cycle);
        }
    }
}

fn rewrite_cycle(module: &mut Module, jumps: &Jumps, cycle: &[FnId]) {
    let mut fills = Fills::new(module[cycle[0]].sibling(Repr::unit()));
    let copies: HashMap<_, _> = cycle.iter().map(|id| (*id, module.add(module[*id].sibling(Repr::unit())))).collect();
    for &id in cycle {
        let original = module[id].clone();
        let mut copy = Function { role: Role::Into(id), output: Repr::unit(), ..original.clone() };
        let destination = copy.add_param(fills.destination(module, &original.output.ty));
        let deferred = copy.add_param(Form::Deferred.of(&Type::unit()));
        copy.body.each_exit_mut(&mut |exit| {
            let End::Return(result) = exit.end.clone() else { return };
            let mut builder = Builder { module, fills: &mut fills, vars: &mut copy.vars, stmts: Vec::new() };
            let (kept, end) = match jumps.at_end(id, &original, exit) {
                Some(context) => (context.position, builder.jump(&context, &copies, destination, deferred)),
                None => (exit.stmts.len(), builder.finish(result, destination, deferred)),
            };
            exit.stmts.truncate(kept);
            exit.stmts.extend(builder.stmts);
            exit.end = end;
        });
        let uses = copy.body.uses(&copy.vars);
        copy.body.each_block_mut(&mut |block| {
            let mut builder = Builder { module, fills: &mut fills, vars: &mut copy.vars, stmts: Vec::new() };
            builder.calls_into_boxes(std::mem::take(&mut block.stmts), &copies, &uses);
            block.stmts = builder.stmts;
        });
        module[copies[&id]] = copy;
        module[id] = stub(module, &mut fills, &original, copies[&id]);
    }
    fills.define(module);
}

/// What is left of the original: it has its copy fill a variable.
fn stub(module: &mut Module, fills: &mut Fills, original: &Function, copy: FnId) -> Function {
    let (mut stub, mut args) = original.stub();
    let ty = &original.output.ty;
    let mut builder = Builder { module, fills, vars: &mut stub.vars, stmts: Vec::new() };
    let root;
    if is_list(ty) {
        root = builder.define(Repr::value(ty), Op::Build(Tag::Nil), []);
        args.push(Operand::Lend(root, Form::Mut));
    } else {
        root = builder.define(Form::Root.of(ty), Prim::NoRoot, []);
        args.push(Operand::Take(builder.destination(ty, Way::Root, vec![Operand::Lend(root, Form::RootHole)])));
    }
    args.push(Operand::Take(builder.define(Form::Deferred.of(&Type::unit()), Prim::NothingDeferred, [])));
    builder.define(Repr::unit(), Op::Call(Callee::with_own_types(copy, &original.generics)), args);
    let result =
        if is_list(ty) { root } else { builder.define(Repr::value(ty), Prim::TakeRoot, [Operand::Take(root)]) };
    stub.body = Block { stmts: builder.stmts, end: End::Return(Operand::Take(result)) };
    stub
}

struct Builder<'a, 'p> {
    module: &'a mut Module<'p>,
    fills: &'a mut Fills,
    vars: &'a mut Vars,
    stmts: Vec<Stmt>,
}

impl Builder<'_, '_> {
    fn define(&mut self, repr: Repr, op: impl Into<Op>, operands: impl Into<Vec<Operand>>) -> Var {
        self.define_at(repr, op, operands, Span::default())
    }

    fn define_at(&mut self, repr: Repr, op: impl Into<Op>, operands: impl Into<Vec<Operand>>, span: Span) -> Var {
        let result = self.vars.add(repr);
        self.stmts.push(Stmt::new([result], op, operands, span));
        result
    }

    fn destination(&mut self, ty: &Type, way: Way, payload: Vec<Operand>) -> Var {
        let reprs = payload.iter().map(|operand| self.vars.repr_of(operand)).collect();
        let variant = self.fills.variant(self.module, ty, way, reprs);
        let repr = self.fills.destination(self.module, ty);
        self.define(repr, Op::Build(Tag::Variant(variant)), payload)
    }

    fn finish(&mut self, result: Operand, destination: Var, deferred: Var) -> End {
        let operands = [self.vars.pass(destination), result];
        let ty = self.vars[destination].ty.clone();
        if is_list(&ty) {
            self.stmts.push(Stmt::new([], Prim::Append, operands, Span::default()));
        } else {
            let close = self.fills.close(self.module, &ty);
            self.define(Repr::unit(), Op::Call(close), operands);
        }
        self.stmts.push(Stmt::new([], Prim::Settle, [Operand::Take(deferred)], Span::default()));
        End::Return(Operand::Unit)
    }

    fn jump(&mut self, context: &Context, copies: &HashMap<FnId, FnId>, mut destination: Var, deferred: Var) -> End {
        self.stmts.extend(context.beside.iter().map(|each| Stmt::Let((*each).clone())));
        let mut wrappings = context.around.iter().rev();
        while let Some(wrapping) = wrappings.next() {
            destination = match self.vars.repr_of(&wrapping.by.operands[wrapping.position]) {
                _ if matches!(wrapping.by.op, Op::Build(Tag::Cons)) => self.cons(wrapping, destination),
                Repr { form: Form::Boxed, .. } => {
                    let boxing = wrappings.next().expect("a box is made around the result");
                    self.boxed_field(wrapping, boxing.by, destination)
                }
                Repr { ty, .. } if is_list(&ty) => {
                    let empty = self.define(Repr::value(&ty), Op::Build(Tag::Nil), []);
                    self.node(wrapping, empty, Form::Mut, destination)
                }
                Repr { ty, .. } => self.waiting_field(wrapping, &ty, destination),
            };
        }
        let deferred = self.define(self.vars[deferred].clone(), Op::Defer(context.tally), [Operand::Take(deferred)]);
        End::Return(Operand::Take(self.call_into(context.call, context.callee, copies, destination, deferred)))
    }

    /// A call that is not the last, but whose result only goes into a new box, has that box as its destination.
    fn calls_into_boxes(&mut self, stmts: Vec<Stmt>, copies: &HashMap<FnId, FnId>, uses: &[usize]) {
        let mut boxings = HashMap::new();
        for boxing in stmts.iter().filter_map(Stmt::as_let).filter(|each| each.is(Prim::Box)) {
            boxings.extend(boxing.operands[0].taken().filter(|it| uses[it.0] == 1).map(|it| (it, boxing.clone())));
        }
        let mut filled = HashSet::new();
        for stmt in stmts {
            match &stmt {
                Stmt::Let(call @ Let { op: Op::Call(callee), .. })
                    if copies.contains_key(&callee.id) && boxings.contains_key(&call.results[0]) =>
                {
                    let boxing = &boxings[&call.results[0]];
                    let (boxed, ty) = (boxing.results[0], self.vars[call.results[0]].ty.clone());
                    self.stmts.push(Stmt::new([boxed], Prim::NewHole, [], boxing.span));
                    let destination = self.destination(&ty, Way::Box, vec![Operand::Lend(boxed, Form::Hole)]);
                    let deferred = self.define(Form::Deferred.of(&Type::unit()), Prim::NothingDeferred, []);
                    self.call_into(call, callee, copies, destination, deferred);
                    filled.insert(boxed);
                }
                _ if stmt.results().iter().any(|result| filled.contains(result)) => {}
                _ => self.stmts.push(stmt),
            }
        }
    }

    fn call_into(&mut self, call: &Let, callee: &Callee, copies: &HashMap<FnId, FnId>, to: Var, deferred: Var) -> Var {
        let operands = [call.operands.as_slice(), &[self.vars.pass(to), Operand::Take(deferred)]];
        let copy = Callee { id: copies[&callee.id], ..callee.clone() };
        self.define_at(Repr::unit(), Op::Call(copy), operands.concat(), call.span)
    }

    /// Builds the node with a stand-in for the field, puts it in its place, and gives that field.
    fn node(&mut self, wrapping: &Wrapping, stand_in: Var, form: Form, destination: Var) -> Var {
        let Op::Build(tag) = &wrapping.by.op else { unreachable!("only a constructor has fields") };
        let mut node = wrapping.by.clone();
        node.operands[wrapping.position] = Operand::Take(stand_in);
        let (built, ty) = (node.results[0], self.vars[node.results[0]].ty.clone());
        self.stmts.push(Stmt::Let(node));
        let fill = self.fills.fill(self.module, &ty);
        let placed = self.define(Form::Mut.of(&ty), Op::Call(fill), [Operand::Take(destination), Operand::Take(built)]);
        let field = form.of(&self.vars[stand_in].ty);
        self.define(field, Op::Project(tag.clone(), wrapping.position), [self.vars.pass(placed)])
    }

    fn boxed_field(&mut self, wrapping: &Wrapping, boxing: &Let, destination: Var) -> Var {
        let repr = self.vars[boxing.results[0]].clone();
        let stand_in = if boxing.is(Prim::Refill) {
            self.define_at(repr.clone(), Prim::SpareHole, [boxing.operands[0].clone()], boxing.span)
        } else {
            self.define_at(repr.clone(), Prim::NewHole, [], boxing.span)
        };
        let hole = self.node(wrapping, stand_in, Form::Hole, destination);
        self.destination(&repr.ty, Way::Box, vec![self.vars.pass(hole)])
    }

    fn waiting_field(&mut self, wrapping: &Wrapping, ty: &Type, destination: Var) -> Var {
        let Op::Build(tag) = &wrapping.by.op else { unreachable!("only a constructor has fields") };
        let mut payload = wrapping.by.operands.clone();
        payload[wrapping.position] = Operand::Take(destination);
        let outer = self.vars[wrapping.by.results[0]].ty.clone();
        self.destination(ty, Way::Field { outer, tag: tag.clone(), position: wrapping.position }, payload)
    }

    fn cons(&mut self, wrapping: &Wrapping, mut end: Var) -> Var {
        let (list, span) = (self.vars[wrapping.by.results[0]].ty.clone(), wrapping.by.span);
        let mut others = wrapping.by.operands.clone();
        let missing = others.remove(wrapping.position);
        if wrapping.position == others.len() {
            for item in others {
                end = self.define_at(Form::Mut.of(&list), Prim::Push, [self.vars.pass(end), item], span);
            }
            return end;
        }
        let others = self.define_at(Repr::value(&list), Prim::Gap, others, span);
        let mut payload = vec![self.vars.pass(end), Operand::Take(others), Operand::index(wrapping.position)];
        let item = self.vars.repr_of(&missing).ty;
        if !is_list(&item) {
            return self.destination(&item, Way::Item, payload);
        }
        payload.push(Operand::Take(self.define(Repr::value(&item), Op::Build(Tag::Nil), [])));
        self.define(Form::Mut.of(&item), Prim::FillGap, payload)
    }
}

//! Rules 2 and 5 for closures: which are `un`, the copies that they capture, and how long they borrow.

use super::Writer;
use super::build::{copy, edit_block, free_variables, prepend, rename, rewrite, take, unit};
use crate::eta;
use crate::program::{Origin, Program, VarId};
use crate::term::{Ignored, Let, Pattern, PatternKind, Term, TermKind};
use crate::types::{Pretype, Pseudo, Qual, Type};
use std::collections::{BTreeSet, HashMap, HashSet};

/// The terms that can give a term's value.
fn results(term: &Term) -> Vec<&Term> {
    match &term.kind {
        TermKind::Block { result, .. } => results(result),
        TermKind::If { then, otherwise, .. } => [then, otherwise].into_iter().flat_map(|it| results(it)).collect(),
        TermKind::Match { arms, .. } => arms.iter().flat_map(|arm| results(&arm.body)).collect(),
        _ => vec![term],
    }
}

fn is_closure(term: &Term) -> bool {
    matches!(term.kind, TermKind::Closure { .. })
}

/// Those that are assigned or lent `mut` as a whole. One that is only declared `mut` counts if it is
/// marked `hi`, so that its closure stays `li` and hiding it is refused.
fn changed_variables(program: &Program, body: &Term) -> HashSet<VarId> {
    let mut changed = HashSet::new();
    body.walk(&mut |term| {
        if let TermKind::Assign { place, .. } | TermKind::Place(place) = &term.kind {
            changed.extend(place.var().filter(|_| place.steps.is_empty()));
        }
        if let Some(mention) = term.as_use().filter(|it| it.mark == Some(Pseudo::Hi) && program[it.var].mutable) {
            changed.insert(mention.var);
        }
    });
    changed
}

fn retype_results(term: &mut Term, ty: &Type) {
    term.ty = ty.clone();
    match &mut term.kind {
        TermKind::Block { result, .. } => retype_results(result, ty),
        TermKind::If { then, otherwise, .. } => [then, otherwise].into_iter().for_each(|it| retype_results(it, ty)),
        TermKind::Match { arms, .. } => arms.iter_mut().for_each(|arm| retype_results(&mut arm.body, ty)),
        _ => {}
    }
}

impl Writer<'_> {
    /// The variables that `let` binds to `li` closures that need consume nothing but copies.
    pub(super) fn shareable_closures(&self, body: &Term) -> HashSet<VarId> {
        let mut found = HashSet::new();
        self.find_shareable(body, &changed_variables(self.program, body), &mut found);
        found
    }

    fn find_shareable(&self, term: &Term, changed: &HashSet<VarId>, found: &mut HashSet<VarId>) {
        let TermKind::Block { lets, result } = &term.kind else {
            return term.children().into_iter().for_each(|child| self.find_shareable(child, changed, found));
        };
        for Let { pattern, value } in lets {
            self.find_shareable(value, changed, found);
            let is_shareable = |closure: &Term| {
                is_closure(closure)
                    && self.taken_by(closure).intersection(&free_variables(closure)).all(|it| found.contains(it))
            };
            if let PatternKind::Bind(var) = pattern.kind
                && value.ty.is_function()
                && value.ty.is_linear()
                && !changed.contains(&var)
                && results(value).into_iter().all(is_shareable)
            {
                found.insert(var);
            }
        }
        self.find_shareable(result, changed, found);
    }

    /// The variables that `term` gives away, in whole or in part.
    fn taken_by(&self, term: &Term) -> BTreeSet<VarId> {
        let mut taken = BTreeSet::new();
        term.walk(&mut |parent| {
            for (child, position) in parent.children().into_iter().zip(self.child_positions(parent)) {
                taken.extend(child.root().filter(|_| self.is_taken(child, position)).map(|root| root.var));
            }
        });
        taken
    }

    /// Makes the closure of this `let` `un`. Its mentions keep their type until `pass_as_linear`.
    pub(super) fn share(&mut self, Let { pattern, value }: &mut Let) {
        pattern.ty.qual = Qual::Un;
        retype_results(value, &pattern.ty);
        for var in pattern.variables() {
            self.program.variables[var.0].ty = pattern.ty.clone();
        }
    }

    /// Mends each mention of a closure that has become `un`.
    pub(super) fn pass_as_linear(&mut self, term: &mut Term) {
        if let TermKind::Call { callee, .. } = &mut term.kind {
            self.retype(callee);
        }
        if self.retype(term) {
            *term = eta::as_linear(take(term), &mut self.program.variables);
        }
        for child in term.children_mut() {
            self.pass_as_linear(child);
        }
    }

    fn retype(&self, term: &mut Term) -> bool {
        let is_linear_function = term.ty.is_function() && term.ty.is_linear();
        let shared = term.as_use().filter(|it| is_linear_function && !self.program[it.var].ty.is_linear());
        if let Some(mention) = shared {
            *term = self.mention(mention.var, term.span);
        }
        shared.is_some()
    }

    /// The owners that must outlive the closure that `term` gives, since it reads them and cannot own them.
    pub(super) fn borrowed_by(&self, term: &Term) -> BTreeSet<VarId> {
        let mut owners = BTreeSet::new();
        if term.ty.is_function() {
            let is_borrowed = |var: &VarId| !term.ty.is_linear() || self.program[*var].origin != Origin::Owned;
            let captured = results(term).into_iter().filter(|it| is_closure(it)).flat_map(free_variables);
            owners.extend(captured.filter(is_borrowed).filter_map(|var| self.program.owner(var)));
            let outer: HashSet<_> =
                free_variables(term).into_iter().filter_map(|var| self.program.owner(var)).collect();
            owners.retain(|owner| outer.contains(owner));
        }
        owners
    }

    pub(super) fn capture_copies(&mut self, body: &mut Term) {
        rewrite(body, &mut |term| {
            if is_closure(term) {
                self.copy_captures(term);
            }
        });
    }

    pub(super) fn confine_closures(&mut self, body: &mut Term) {
        rewrite(body, &mut |term| edit_block(term, |lets, result| self.confine(lets, result)));
    }

    /// Gives the closure a variable of its own for each value with `copy`, which `drops` copies if need be.
    fn copy_captures(&mut self, closure: &mut Term) {
        let span = closure.span;
        let mut before = Vec::new();
        let mut inside = Vec::new();
        let mut names = HashMap::new();
        for var in free_variables(closure) {
            let ty = self.program[var].ty.clone();
            let shared = ty.requalified(Qual::Un);
            if !self.has_copy(&ty) || !closure.ty.is_linear() && shared.mentions(&Type::is_linear) {
                continue;
            }
            let own = self.twin(var, ty.clone());
            names.insert(var, own);
            if closure.ty.is_linear() {
                before.push(Let { pattern: self.binder(own), value: self.mention(var, span) });
            } else {
                let captured = self.twin(var, shared.clone());
                before.push(Let { pattern: self.binder(captured), value: copy(self.mention(var, span), shared) });
                inside.push(Let { pattern: self.binder(own), value: copy(self.mention(captured, span), ty) });
            }
        }
        if let TermKind::Closure { body, .. } = &mut closure.kind {
            rename(body, &names);
            prepend(inside, body);
        }
        prepend(before, closure);
    }

    /// A `let` of a closure that borrows goes into a block of its own, with the statements up to its
    /// last use. By the escape rule, only after such a block can the owner be dropped or consumed.
    fn confine(&mut self, written: Vec<Let>, result: &mut Term) -> Vec<Let> {
        if written.iter().all(|each| self.borrowed_in(each).is_empty()) {
            return written;
        }
        let last_use = last_uses(&written, result);
        let count = written.len();
        let mut lets = Vec::new();
        let mut rest = written.into_iter().enumerate().peekable();
        while let Some((first, each)) = rest.next() {
            let mut owners = self.borrowed_in(&each);
            if owners.is_empty() {
                lets.push(each);
                continue;
            }
            let mut end = self.reach(&each, &last_use).max(first);
            let mut inside = vec![each];

            while let Some((_, each)) = rest.next_if(|(index, _)| *index <= end) {
                end = end.max(self.reach(&each, &last_use));
                owners.extend(self.borrowed_in(&each));
                inside.push(each);
            }
            let bound: HashSet<_> = inside.iter().flat_map(|each| each.pattern.variables()).collect();
            owners.retain(|owner| !bound.contains(owner));
            if end == count {
                prepend(inside, result);
                let reads = self.reads_after(owners, result);
                self.append(result, reads);
                break;
            }
            let is_needed = |var: &VarId| last_use.get(var).is_some_and(|index| *index > end);
            let needed = inside.iter().flat_map(|each| each.pattern.variables()).filter(is_needed).collect();
            let block = self.hand_out(inside, needed);
            let reads = self.reads_after(owners, &block.value);
            lets.push(block);
            lets.extend(reads);
        }
        lets
    }

    fn borrowed_in(&self, each: &Let) -> BTreeSet<VarId> {
        let mut owners = self.borrowed_by(&each.value);
        owners.extend(each.pattern.variables().iter().filter_map(|var| self.borrows.get(var)).flatten());
        owners
    }

    /// The last statement to use a variable of this one that cannot leave a block that hides something.
    fn reach(&self, each: &Let, last_use: &HashMap<VarId, usize>) -> usize {
        let stays = |var: &VarId| {
            self.program[*var].origin != Origin::Owned || self.program.may_hold_function(&self.program[*var].ty)
        };
        each.pattern
            .variables()
            .iter()
            .filter(|var| stays(var))
            .filter_map(|var| last_use.get(var).copied())
            .fold(0, usize::max)
    }

    /// `let (a, b) = { lets; (a, b) };`
    fn hand_out(&mut self, lets: Vec<Let>, needed: Vec<VarId>) -> Let {
        let span = lets[0].pattern.span.to(lets[lets.len() - 1].value.span);
        let types: Vec<_> = needed.iter().map(|var| self.program[*var].ty.clone()).collect();
        let qual = if types.iter().any(Type::is_linear) { Qual::Li } else { Qual::Un };
        let names: HashMap<_, _> =
            needed.iter().zip(&types).map(|(var, ty)| (*var, self.twin(*var, ty.clone()))).collect();
        let ty = Type::new(qual, Pretype::Tuple(types));
        let parts = needed.iter().map(|var| self.mention(*var, span)).collect();
        let mut value = Term { kind: TermKind::Tuple(parts), ty: ty.clone(), ..unit(span) };
        prepend(lets, &mut value);
        rename(&mut value, &names);
        if let TermKind::Block { lets, .. } = &mut value.kind {
            for each in lets.iter_mut() {
                rename_binders(&mut each.pattern, &names);
            }
        }
        let kind = PatternKind::Tuple(needed.into_iter().map(|var| self.binder(var)).collect());
        Let { pattern: Pattern { kind, ty, span }, value }
    }

    /// `let _ = hi x;` keeps `x` alive through `block`. If that gives `x` away, the splits say what is wrong.
    fn reads_after(&self, owners: BTreeSet<VarId>, block: &Term) -> Vec<Let> {
        let read = |owner: &VarId| {
            let mut value = self.mention(*owner, block.span);
            if let TermKind::Var(mention) = &mut value.kind {
                mention.mark = Some(Pseudo::Hi);
            }
            let kind = PatternKind::Ignore(Ignored::Underscore);
            Let { pattern: Pattern { kind, ty: value.ty.clone(), span: block.span }, value }
        };
        let is_droppable = |owner: &&VarId| self.program[**owner].origin == Origin::Owned;
        owners.difference(&self.taken_by(block)).filter(is_droppable).map(read).collect()
    }
}

/// For each variable, the position of the last statement that mentions it. The result comes after them all.
fn last_uses(lets: &[Let], result: &Term) -> HashMap<VarId, usize> {
    let mut last = HashMap::new();
    for (index, part) in lets.iter().map(|each| &each.value).chain([result]).enumerate() {
        part.walk(&mut |term| last.extend(term.as_use().map(|mention| (mention.var, index))));
    }
    last
}

fn rename_binders(pattern: &mut Pattern, names: &HashMap<VarId, VarId>) {
    if let PatternKind::Bind(var) | PatternKind::At(var, _) = &mut pattern.kind {
        *var = names.get(var).copied().unwrap_or(*var);
    }
    for part in pattern.children_mut() {
        rename_binders(part, names);
    }
}

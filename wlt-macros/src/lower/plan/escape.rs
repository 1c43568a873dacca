//! Finds the closures that need not be on the heap.
//!
//! A closure, a variable bound to one, or a function's parameter stays *inline* as long as it is only
//! called or passed to another inline parameter. Any other use makes it escape, and with it whatever
//! was passed to it and whatever it captures.

use super::{Tails, TermId, direct_call};
use crate::ir::Passing;
use std::collections::{HashMap, HashSet};
use wlt_core::program::{FunctionId, Program, VarId};
use wlt_core::term::{Param, PatternKind, Term, TermKind};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Holder {
    Variable(VarId),
    Closure(TermId),
}

pub struct Escapes {
    inline: HashSet<Holder>,
    passing: Vec<Vec<Passing>>,
}

impl Escapes {
    pub fn new(program: &Program, recursion: &[usize], tails: &Tails) -> Escapes {
        let mut flow = Flow {
            program,
            recursion,
            from: None,
            depths: HashMap::new(),
            around: Vec::new(),
            follows: HashMap::new(),
            escaping: Vec::new(),
        };
        for (id, function) in program.functions.iter().enumerate() {
            for var in function.params.iter().filter_map(candidate) {
                flow.depths.insert(Holder::Variable(var), 0);
                // The members of a cycle share one state type, which cannot name each one's closure.
                if tails.is_mutual(FunctionId(id)) && program[var].ty.is_linear() {
                    flow.escaping.push(Holder::Variable(var));
                }
            }
        }
        for (id, body) in program.bodies().enumerate() {
            flow.from = (id < program.functions.len()).then_some(FunctionId(id));
            flow.term(body, Sink::Escapes);
        }
        let borrowed = flow.borrowed(tails);
        let mut inline: HashSet<_> = flow.depths.into_keys().collect();
        while let Some(holder) = flow.escaping.pop() {
            inline.remove(&holder);
            flow.escaping.extend(flow.follows.remove(&holder).unwrap_or_default());
        }
        let passing = |function: &wlt_core::program::Function| {
            let of = |param| match candidate(param).filter(|var| inline.contains(&Holder::Variable(*var))) {
                None => Passing::Plain,
                Some(var) if borrowed.contains(&var) && !program[var].ty.is_linear() => Passing::Borrowed,
                Some(_) => Passing::Inline,
            };
            function.params.iter().map(of).collect()
        };
        Escapes { passing: program.functions.iter().map(passing).collect(), inline }
    }

    pub fn passing(&self, id: FunctionId) -> &[Passing] {
        &self.passing[id.0]
    }

    pub fn is_inline_variable(&self, var: VarId) -> bool {
        self.inline.contains(&Holder::Variable(var))
    }

    pub fn is_inline_closure(&self, closure: &Term) -> bool {
        self.inline.contains(&Holder::Closure(closure.into()))
    }
}

fn candidate(param: &Param) -> Option<VarId> {
    match param.pattern.kind {
        PatternKind::Bind(var) if param.pattern.ty.is_function() && !param.is_hidden() => Some(var),
        _ => None,
    }
}

/// Where a term's value goes.
#[derive(Clone, Copy)]
enum Sink {
    Called,
    Variable(VarId),
    Escapes,
}

struct Flow<'a> {
    program: &'a Program,
    recursion: &'a [usize],
    from: Option<FunctionId>,
    /// Every candidate, with how many closures are around its binder.
    depths: HashMap<Holder, usize>,
    around: Vec<Holder>,
    /// If the key escapes, so do these.
    follows: HashMap<Holder, Vec<Holder>>,
    escaping: Vec<Holder>,
}

impl Flow<'_> {
    /// The parameters of a cycle, and the variables that are passed on to them. An inline parameter
    /// may be unsized, and then cannot be made into the `&dyn Fn` that a cycle takes.
    fn borrowed(&self, tails: &Tails) -> HashSet<VarId> {
        let members = self.program.functions.iter().enumerate().filter(|(id, _)| tails.is_mutual(FunctionId(*id)));
        let mut pending: Vec<_> = members.flat_map(|(_, function)| &function.params).filter_map(candidate).collect();
        let mut borrowed = HashSet::new();
        while let Some(var) = pending.pop() {
            let sources = borrowed.insert(var).then(|| self.follows.get(&Holder::Variable(var))).flatten();
            pending.extend(sources.into_iter().flatten().filter_map(|source| match source {
                Holder::Variable(source) => Some(*source),
                Holder::Closure(_) => None,
            }));
        }
        borrowed
    }

    fn flows(&mut self, holder: Holder, sink: Sink) {
        match sink {
            Sink::Called => {}
            Sink::Variable(var) => self.follows.entry(Holder::Variable(var)).or_default().push(holder),
            Sink::Escapes => self.escaping.push(holder),
        }
    }

    fn term(&mut self, term: &Term, sink: Sink) {
        if let Some((id, _, args)) = direct_call(term) {
            return args.iter().enumerate().for_each(|(index, arg)| self.argument(id, index, arg));
        }
        match &term.kind {
            TermKind::Var(mention) => {
                let holder = Holder::Variable(mention.var);
                if let Some(&depth) = self.depths.get(&holder) {
                    self.flows(holder, sink);
                    self.around[depth..]
                        .iter()
                        .for_each(|closure| self.follows.entry(*closure).or_default().push(holder));
                }
            }
            TermKind::Closure { body, .. } => {
                let holder = Holder::Closure(term.into());
                self.depths.insert(holder, self.around.len());
                self.flows(holder, sink);
                self.around.push(holder);
                self.term(body, Sink::Escapes);
                self.around.pop();
            }
            TermKind::Call { callee, args } => {
                args.iter().for_each(|arg| self.term(arg, Sink::Escapes));
                self.term(callee, Sink::Called);
            }
            TermKind::Block { lets, result } => {
                for each in lets {
                    match (&each.pattern.kind, &each.value.kind) {
                        (PatternKind::Bind(var), TermKind::Closure { .. }) => {
                            self.depths.insert(Holder::Variable(*var), self.around.len());
                            self.term(&each.value, Sink::Variable(*var));
                        }
                        _ => self.term(&each.value, Sink::Escapes),
                    }
                }
                self.term(result, Sink::Escapes);
            }
            _ => term.children().into_iter().for_each(|child| self.term(child, Sink::Escapes)),
        }
    }

    fn argument(&mut self, callee: FunctionId, index: usize, arg: &Term) {
        let Some(param) = candidate(&self.program[callee].params[index]) else { return self.term(arg, Sink::Escapes) };
        self.term(arg, Sink::Variable(param));
        let Some(from) = self.from.filter(|from| self.recursion[from.0] == self.recursion[callee.0]) else { return };
        // A new closure at each level of a recursion would be a new Rust type at each level.
        let is_passed_on = |var: &VarId| match from == callee {
            true => *var == param,
            false => self.program[from].params.iter().any(|own| candidate(own) == Some(*var)),
        };
        match arg.as_use().map(|mention| mention.var).filter(is_passed_on) {
            Some(own) => self.flows(Holder::Variable(param), Sink::Variable(own)),
            None => self.escaping.push(Holder::Variable(param)),
        }
    }
}

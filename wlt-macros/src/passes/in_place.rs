//! The `#[in_place]` check. It reads the code as it will be emitted, from the entry that Rust calls,
//! so it cannot promise more than that code does, nor refuse what it does not do. No later pass adds an
//! allocation to a function that is [`covered`].

use crate::form::calls::Calls;
use crate::form::{Block, End, FnId, Form, Function, Label, Let, Module, Op, Prim, Role, Step, Stmt, Tag, Var};
use crate::layout::Link;
use std::collections::{HashMap, HashSet, VecDeque};
use wlt_core::diagnostic::{Code, Diagnostic};
use wlt_core::format::Sink;
use wlt_core::token::Span;
use wlt_core::types::{Pretype, Type};

#[derive(Clone, Copy, PartialEq)]
enum Allocation {
    Node,
    Argument,
    SharedNode,
    Cons,
    SharedCons,
    Array,
    ArrayCopy,
    ListCopy,
    Copy,
    Text,
    Growth,
    SharedChange,
    Closure,
    Future,
}

impl Allocation {
    fn what(self) -> &'static str {
        match self {
            Allocation::Node => "this constructor has no node to reuse",
            Allocation::Argument => "this call builds more nodes than there are to reuse",
            Allocation::SharedNode => "this constructor makes a shared node",
            Allocation::Cons => "this cons may make the list grow",
            Allocation::SharedCons => "this cons makes a node of an `un` list",
            Allocation::Array => "this makes a new array",
            Allocation::ArrayCopy => "this copies an array",
            Allocation::ListCopy => "this copies a hidden list for the extern operator",
            Allocation::Copy => "this copies a value that has memory of its own",
            Allocation::Text => "this makes a new `str`",
            Allocation::Growth => "this may make the array or the `str` grow",
            Allocation::SharedChange => "this change may first have to copy or box what it changes",
            Allocation::Closure => "this function value is kept on the heap",
            Allocation::Future => "this call needs a box for its future, as it is part of a recursion",
        }
    }

    fn repair(self) -> &'static str {
        match self {
            Allocation::Node | Allocation::Argument => {
                "first take apart a `li` node of the same type, on this path and in this function"
            }
            Allocation::SharedNode => "make the recursive fields `li`, so that a node can be reused",
            Allocation::Cons => {
                "a `list` stays in place only if elements go back on the tail that they came off, or in a map or a filter \
                 that keeps the element type and recurses on every path; otherwise declare a linked list as an `enum`"
            }
            Allocation::SharedCons => "use a `li` list",
            Allocation::Array => "take a `li` array as a parameter, and update it",
            Allocation::ArrayCopy => {
                "update a `li` array at its last use, and keep the result `li`; a hidden or `un` array is copied"
            }
            Allocation::Copy => "read the value where it is, or move it at its last use",
            Allocation::Text => "take the text as `hi str`, which a literal is lent as",
            Allocation::Growth => "take one that has its full length as a parameter, and assign to its elements",
            Allocation::SharedChange => "change only `li` values, and take a tree apart with a pattern",
            Allocation::ListCopy => "give the operator a list that this function owns",
            Allocation::Future => "make the recursive call the last one, or write a loop",
            Allocation::Closure => {
                "only call it, or pass it to a function that only calls it; do not store or return it"
            }
        }
    }
}

/// The entries of the functions that make the promise.
pub fn promises(module: &Module) -> Vec<FnId> {
    let has_promise = |it: &Function| it.role == Role::Entry && module.program[it.sources[0]].in_place.is_some();
    module.ids().filter(|id| has_promise(&module[*id])).collect()
}

/// For each function, whether a promise may count on what it allocates. An importer can make one about
/// a function that stays at home.
pub fn covered(module: &Module, calls: &Calls) -> Vec<bool> {
    let staying = module.prepared.staying.iter().map(|id| FnId(id.0));
    calls.reached_from(promises(module).into_iter().chain(staying)).iter().map(Option::is_some).collect()
}

pub fn run(module: &mut Module) {
    let promised = promises(module);
    if promised.is_empty() {
        return;
    }
    let calls = Calls::of(module);
    let allocations: Vec<_> = module.ids().map(|id| allocations(module, &calls, id)).collect();
    let owners = own_code(module, &calls, &promised);
    let nearest = nearest_allocations(module, &calls, &allocations, &owners);
    for (id, entry) in module.ids().filter_map(|id| Some((id, owners[id.0]?))) {
        let written = &module.program[module[entry].sources[0]];
        let name = &written.name.text;
        let mut errors = Vec::new();
        for (span, allocation) in &allocations[id.0] {
            let message = format!("`{name}` must not allocate, but {}", allocation.what());
            let error = Diagnostic::new(Code::NotInPlace, *span, message, allocation.repair());
            errors.push(error.with_note(written.in_place.unwrap_or_default(), "the promise is made here"));
        }
        for call in module[id].body.lets() {
            let Some((callee, (at, allocation))) = call.callee().and_then(|it| Some((it.id, nearest[it.id.0]?))) else {
                continue;
            };
            let callee = &module.program[module[callee].sources[0]].name.text;
            let message = format!("`{name}` must not allocate, but this call of `{callee}` may");
            let help = format!("where it allocates, {}", allocation.repair());
            errors.push(Diagnostic::new(Code::NotInPlace, call.span, message, help).with_note(at, allocation.what()));
        }
        module.errors.append(&mut errors);
    }
}

/// For each function that is part of one with a promise, that one's entry.
fn own_code(module: &Module, calls: &Calls, promised: &[FnId]) -> Vec<Option<FnId>> {
    let mut owners = vec![None; module.functions.len()];
    for &entry in promised {
        let mut pending = vec![entry];
        while let Some(id) = pending.pop() {
            if owners[id.0].is_none() {
                owners[id.0] = Some(entry);
                let is_own = |callee: &FnId| module[*callee].sources.contains(&module[entry].sources[0]);
                pending.extend(calls.callees(id).filter(is_own));
            }
        }
    }
    owners
}

/// For each other function, the nearest allocation that it reaches through others like it.
fn nearest_allocations(
    module: &Module,
    calls: &Calls,
    allocations: &[Vec<(Span, Allocation)>],
    owners: &[Option<FnId>],
) -> Vec<Option<(Span, Allocation)>> {
    let mut callers = vec![Vec::new(); owners.len()];
    let mut nearest = vec![None; owners.len()];
    for id in module.ids().filter(|id| owners[id.0].is_none()) {
        calls.callees(id).for_each(|callee| callers[callee.0].push(id.0));
        nearest[id.0] = allocations[id.0].first().copied();
    }
    let mut pending: VecDeque<_> = (0..owners.len()).filter(|id| nearest[*id].is_some()).collect();
    while let Some(callee) = pending.pop_front() {
        for &caller in &callers[callee] {
            if nearest[caller].is_none() {
                nearest[caller] = nearest[callee];
                pending.push_back(caller);
            }
        }
    }
    nearest
}

fn allocations(module: &Module, calls: &Calls, id: FnId) -> Vec<(Span, Allocation)> {
    let function = &module[id];
    let mut reader = Reader {
        module,
        function,
        room: HashMap::new(),
        empty: HashSet::new(),
        joins: HashMap::new(),
        found: Vec::new(),
    };
    reader.block(&function.body);
    for each in function.body.lets() {
        if each.callee().is_some_and(|it| module[it.id].is_boxed_future() && calls.in_one_group(id, it.id)) {
            reader.found.push((each.span, Allocation::Future));
        }
    }
    reader.found
}

struct Reader<'a> {
    module: &'a Module<'a>,
    function: &'a Function,
    /// How many more elements a list is sure to take without growing.
    room: HashMap<Var, usize>,
    /// The lists that are `[]`.
    empty: HashSet<Var>,
    joins: HashMap<Label, &'a [Var]>,
    found: Vec<(Span, Allocation)>,
}

impl<'a> Reader<'a> {
    fn room_in(&self, list: Option<Var>) -> usize {
        list.and_then(|list| self.room.get(&list)).copied().unwrap_or(0)
    }

    fn block(&mut self, block: &'a Block) {
        for stmt in &block.stmts {
            match stmt {
                Stmt::Let(each) => {
                    let allocation = self.statement(each);
                    self.found.extend(allocation.map(|allocation| (each.span, allocation)));
                }
                Stmt::Join { label, params, .. } => drop(self.joins.insert(*label, params)),
            }
            if let Some(inner) = stmt.block() {
                self.block(inner);
            }
        }
        if let End::Jump(label, args) = &block.end {
            for (param, arg) in self.joins.get(label).copied().unwrap_or_default().iter().zip(args) {
                let room = self.room_in(arg.var());
                self.room.entry(*param).and_modify(|least| *least = room.min(*least)).or_insert(room);
            }
        }
        block.end.blocks().into_iter().for_each(|inner| self.block(inner));
    }

    fn statement(&mut self, each: &Let) -> Option<Allocation> {
        let result = each.results.last().map(|result| &self.function.vars[*result]);
        let is_shared = result.is_some_and(|result| !result.ty.is_linear());
        let last = each.operands.len().saturating_sub(1);
        match &each.op {
            Op::Closure(_) if result?.form == Form::Value => Some(Allocation::Closure),
            Op::Build(Tag::Cons) | Op::Runtime(Prim::Gap | Prim::Push) if is_shared => Some(Allocation::SharedCons),
            Op::Build(Tag::Nil) => {
                self.empty.insert(each.results[0]);
                None
            }
            Op::Format(Sink::Str, _) => Some(Allocation::Text),
            Op::Clone if self.is_deep(&result?.ty) => Some(Allocation::Copy),
            Op::Place(steps) if result?.form == Form::Mut && self.passes_shared(each, steps) => {
                Some(Allocation::SharedChange)
            }
            Op::Alias if result?.form != Form::Slot => self.resize(each, 0, 0),
            Op::Unpack(Tag::Cons) | Op::Runtime(Prim::RingPop) => self.resize(each, 0, -1),
            Op::Build(Tag::Cons) | Op::Runtime(Prim::RingPrepend) => self.resize(each, last, last as isize),
            Op::Runtime(prim) => match prim {
                Prim::Gap => self.resize(each, last, last as isize + 1),
                Prim::RingPush => self.resize(each, 0, 1),
                Prim::RingClear => self.resize(each, 0, 0),
                Prim::Push => Some(Allocation::Cons),
                Prim::Join if !self.empty.contains(&each.operands[1].var()?) => Some(Allocation::Cons),
                Prim::Share | Prim::NewHole if is_shared => Some(Allocation::SharedNode),
                Prim::Box | Prim::NewHole => Some(Allocation::Node),
                Prim::BoxArgument => Some(Allocation::Argument),
                Prim::Array if each.operands.is_empty() => None,
                Prim::Array | Prim::Range | Prim::Repeat => Some(Allocation::Array),
                Prim::CopyArray | Prim::WholeArray => Some(Allocation::ArrayCopy),
                Prim::CopyText | Prim::WholeText => Some(Allocation::Text),
                Prim::CopyList => Some(Allocation::Copy),
                Prim::PushElement | Prim::PushChar | Prim::PushText => Some(Allocation::Growth),
                Prim::Unique => Some(Allocation::SharedChange),
                Prim::ShareArray | Prim::ShareText if self.found.last().is_some_and(|(span, _)| *span == each.span) => {
                    None
                }
                Prim::ShareArray => Some(Allocation::ArrayCopy),
                Prim::ShareText => Some(Allocation::Text),
                Prim::WholeList => Some(Allocation::ListCopy),
                _ => None,
            },
            _ => None,
        }
    }

    /// Whether a clone has to copy memory. What a Rust type's own `Clone` does is left out.
    fn is_deep(&self, ty: &Type) -> bool {
        let program = self.module.program;
        let has_memory = |part: &Type| match *part.pre {
            Pretype::Array(_) | Pretype::List(_) | Pretype::Str => true,
            Pretype::Data(id, _) => {
                program[id].fields().any(|it| self.module.layout.link(id, &it.ty) == Some(Link::Boxed))
            }
            Pretype::Param(index) => !self.function.generics[index].abilities.copy,
            _ => false,
        };
        ty.is_linear() && program.holds(ty, |part| part.is_linear() && has_memory(part))
    }

    /// Whether the way to a place leads through an `un` array or box, or a box that a leaf does not have.
    fn passes_shared(&self, place: &Let, steps: &[Step]) -> bool {
        let mut whole = self.function.vars.repr_of(&place.operands[0]).ty;
        steps.iter().any(|step| {
            let part = self.module.part(&whole, *step);
            let is_shared = match step {
                Step::Index(_) => !whole.is_linear(),
                Step::Field(_) if part.form != Form::Boxed => false,
                Step::Field(_) => !part.ty.is_linear() || self.module.layout.free_leaf(&part.ty).is_some(),
            };
            whole = part.ty;
            is_shared
        })
    }

    /// The last result is the list at this position, with so many more elements.
    fn resize(&mut self, each: &Let, list: usize, added: isize) -> Option<Allocation> {
        let left = self.room_in(each.operands[list].var()).checked_add_signed(-added);
        self.room.insert(*each.results.last()?, left.unwrap_or(0));
        left.is_none().then_some(Allocation::Cons)
    }
}

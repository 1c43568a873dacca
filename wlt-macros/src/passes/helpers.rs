//! How reuse crosses a call. A function such as `node(l, x, r)` needs boxes that only its caller
//! has. So it gets a copy that takes those parameters in boxes, and opens them as a pattern would.
//! No size limits this: it holds for every function that is not recursive.

use crate::form::calls::Calls;
use crate::form::{Block, End, FnId, Form, Function, Label, Let, Module, Operand, Prim, Repr, Role, Stmt, Var};
use std::collections::HashMap;
use wlt_core::program::FunctionId;
use wlt_core::token::Span;
use wlt_core::types::{Pretype, Type};

pub struct Helper {
    /// The copy.
    pub id: FnId,
    /// The positions of the parameters that it takes in boxes.
    pub boxed: Vec<usize>,
    /// Whether the original allocates so many on every path, so that the copy is never worse.
    pub always_needs_them: bool,
}

/// How many boxes the paths from some point allocate.
#[derive(Clone, Copy, Default)]
struct Demand {
    least: usize,
    most: usize,
}

pub fn is_candidate(module: &Module, calls: &Calls, id: FnId) -> bool {
    let function = &module[id];
    let may_be_boxed = |ty: &Type| ty.is_linear() && matches!(*ty.pre, Pretype::Data(..) | Pretype::Tuple(_));
    let has_node = function.param_reprs().iter().any(|param| param.form == Form::Value && may_be_boxed(&param.ty));
    let is_elsewhere =
        id.0 < module.program.linkage.first.functions && module.prepared.staying.contains(&FunctionId(id.0));
    function.role == Role::Worker && !is_elsewhere && has_node && !calls.is_recursive(id)
}

/// The type of each box that the statement allocates, or that the helper which it calls does.
fn allocated<'a>(function: &'a Function, helpers: &HashMap<FnId, Helper>, each: &Let) -> Vec<&'a Type> {
    let positions = match each.callee().and_then(|callee| helpers.get(&callee.id)) {
        Some(helper) => helper.boxed.as_slice(),
        None if each.is(Prim::Box) || each.is(Prim::BoxArgument) || each.is(Prim::BoxLeaf) => &[0],
        None => &[],
    };
    positions.iter().filter_map(|at| each.operands[*at].var()).map(|var| &function.vars[var].ty).collect()
}

impl Helper {
    /// For a function that has reused all that it can of its own.
    pub fn plan(function: &Function, copy: FnId, helpers: &HashMap<FnId, Helper>) -> Option<Helper> {
        let lets = function.body.lets();
        let allocating: Vec<_> = lets.iter().filter(|each| !each.is(Prim::BoxLeaf)).collect();
        let types: Vec<_> = allocating.iter().flat_map(|each| allocated(function, helpers, each)).collect();
        let param = |position: &usize| function.params[*position];
        let is_allocated = |repr: &Repr| repr.form == Form::Value && types.contains(&&repr.ty);
        let boxed: Vec<_> = (0..function.params.len()).filter(|at| is_allocated(&function.vars[param(at)])).collect();
        let is_counted = |ty: &&Type| boxed.iter().any(|at| function.vars[param(at)].ty == **ty);
        let count = |each: &Let| {
            let most = allocated(function, helpers, each).into_iter().filter(is_counted).count();
            let is_sure = each.callee().and_then(|it| helpers.get(&it.id)).is_none_or(|it| it.always_needs_them);
            Demand { least: if is_sure { most } else { 0 }, most }
        };
        let demand = demand(&function.body, &count, &mut HashMap::new());
        // If there are more than it needs, those that go straight into a node come first.
        let is_stored = |at: &usize| allocating.iter().any(|it| it.takes(param(at)) && count(it).most > 0);
        let mut chosen = boxed.clone();
        chosen.sort_by_key(|at| !is_stored(at));
        chosen.truncate(demand.most);
        chosen.sort_unstable();
        let always_needs_them = demand.least >= chosen.len();
        (!chosen.is_empty()).then_some(Helper { id: copy, boxed: chosen, always_needs_them })
    }
}

/// Has the function take these parameters in boxes, which it opens at once. Gives the spares.
pub fn take_boxes(copy: &mut Function, positions: &[usize]) -> Vec<Var> {
    let mut spares = Vec::new();
    for position in positions {
        let value = copy.params[*position];
        let ty = copy.vars[value].ty.clone();
        let (boxed, spare) = (copy.vars.add(Form::Boxed.of(&ty)), copy.vars.add(Form::Spare.of(&ty)));
        copy.params[*position] = boxed;
        copy.body.stmts.insert(0, Stmt::new([value, spare], Prim::Open, [Operand::Take(boxed)], Span::default()));
        spares.push(spare);
    }
    spares
}

fn demand(block: &Block, count: &impl Fn(&Let) -> Demand, joins: &mut HashMap<Label, Demand>) -> Demand {
    let either =
        |one: Demand, other: Demand| Demand { least: one.least.min(other.least), most: one.most.max(other.most) };
    let mut total = match &block.end {
        End::Jump(label, _) => joins.get(label).copied().unwrap_or_default(),
        // A path that panics wastes nothing.
        End::Unreachable => Demand { least: usize::MAX, most: 0 },
        end => end.blocks().into_iter().map(|inner| demand(inner, count, joins)).reduce(either).unwrap_or_default(),
    };
    for stmt in block.stmts.iter().rev() {
        total = match stmt {
            Stmt::Let(each) => {
                let own = count(each);
                Demand { least: total.least.saturating_add(own.least), most: total.most + own.most }
            }
            Stmt::Join { label, body, .. } => {
                joins.insert(*label, total);
                demand(body, count, joins)
            }
        };
    }
    total
}

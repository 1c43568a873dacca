//! Lends Rust a hidden list without a copy, unless it may be only a tail.

use crate::form::{FnId, Form, Module, Op, Prim, Var};
use crate::layout::is_copy;
use std::collections::{HashMap, HashSet};
use wlt_core::diagnostic::{Code, Diagnostic};

pub fn run(module: &mut Module) {
    let tails = possible_tails(module);
    for (id, function) in module.functions.iter_mut().enumerate() {
        function.body.rewrite_lets(&mut |each, _| {
            let Some(view) = each.operands.first().and_then(|it| it.var()).filter(|_| each.is(Prim::WholeList)) else {
                return;
            };
            if !tails.contains(&(FnId(id), view)) {
                each.op = Prim::Viewed.into();
                function.vars[each.results[0]].form = Form::Ref;
            } else if !function.vars[view].ty.parts().into_iter().all(is_copy) {
                let message = "an extern operator can be lent a whole list, but this hidden one may be only a tail";
                let help = "pass a list that this function owns, or wrap the list in a `struct` and lend that";
                module.errors.push(Diagnostic::new(Code::CannotLend, each.span, message, help));
            } else {
                let message =
                    "this hidden list may be only a tail, which is copied each time that the operator is lent it";
                let help = "lend the operator a list that this function owns, or read the tail with a `fn`";
                module.warnings.push(Diagnostic::new(Code::SilentCopy, each.span, message, help));
            }
        });
    }
}

fn possible_tails(module: &Module) -> HashSet<(FnId, Var)> {
    let mut pending = Vec::new();
    let mut passed_to = HashMap::<(FnId, Var), Vec<(FnId, Var)>>::new();
    for id in module.ids() {
        let is_view = |var: &Var| module[id].vars[*var].form == Form::View;
        module[id].body.each_let(&mut |each| {
            let (receiver, params) = match &each.op {
                Op::Call(callee) => (callee.id, &module[callee.id].params),
                Op::Closure(closure) => {
                    // Its callers are not known.
                    pending.extend(closure.params.iter().copied().filter(is_view).map(|param| (id, param)));
                    (id, &closure.captures)
                }
                _ => return pending.extend(each.results.iter().copied().filter(is_view).map(|tail| (id, tail))),
            };
            for (operand, param) in each.operands.iter().zip(params) {
                if let Some(view) = operand.var().filter(is_view) {
                    passed_to.entry((id, view)).or_default().push((receiver, *param));
                }
            }
        });
    }
    let mut found = HashSet::new();
    while let Some(view) = pending.pop() {
        found.insert(view);
        pending.extend(passed_to.remove(&view).unwrap_or_default());
    }
    found
}

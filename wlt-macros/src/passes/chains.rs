//! A loop can chain a million closures, each holding the last, and dropping the first drops them all.
//! So what a closure on the heap holds is dropped on a stack that can grow, if it may hold another.

use crate::form::{Form, Module, Op, Operand, Prim, Stmt};
use wlt_core::types::{Pretype, Type};

pub fn run(module: &mut Module) {
    // Nothing is known of what a Rust type holds.
    let may_be_link = |ty: &Type| matches!(*ty.pre, Pretype::Function(..) | Pretype::Param(_) | Pretype::Extern(..));
    for function in &mut module.functions {
        let vars = &mut function.vars;
        function.body.rewrite_lets(&mut |each, before| {
            let Op::Closure(closure) = &mut each.op else { return };
            let own = vars[each.results[0]].clone();
            for (operand, inner) in each.operands.iter_mut().zip(&mut closure.captures) {
                let repr = vars[*inner].clone();
                if own.form != Form::Value || repr.form != Form::Value || !module.program.holds(&repr.ty, may_be_link) {
                    continue;
                }
                let chained = vars.add(Form::Chained.of(&repr.ty));
                let value = std::mem::replace(operand, Operand::Take(chained));
                before.push(Stmt::new([chained], Prim::Chain, [value], each.span));
                if own.ty.is_linear() {
                    let value = std::mem::replace(inner, vars.copy(chained));
                    closure.body.stmts.insert(0, Stmt::new([value], Prim::Unchain, [Operand::Take(*inner)], each.span));
                } else {
                    vars[*inner].form = Form::Chained;
                }
            }
        });
    }
}

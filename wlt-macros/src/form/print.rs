//! The normal form as text, for the tests of the passes and for whoever works on them.

use super::{Block, Callee, End, FnId, Form, Function, Let, Module, Op, Operand, Role, Step, Stmt, Tag, Var};

pub fn module(module: &Module) -> String {
    module.ids().filter(|id| module[*id].role != Role::Unused).map(|id| function(module, id)).collect()
}

pub fn function(module: &Module, id: FnId) -> String {
    let function = &module[id];
    let mut printer = Printer { module, function, text: String::new(), depth: 0 };
    let guard = if function.is_guarded { "guarded " } else { "" };
    let kind = if function.role == Role::Entry { "entry" } else { "fn" };
    printer.line(&format!("{guard}{kind} {}({})", name(module, id), printer.binders(&function.params)));
    printer.nested(&function.body);
    printer.text
}

fn name(module: &Module, id: FnId) -> String {
    let written = module[id].sources.first().map_or("main", |source| module.program[*source].name.plain());
    format!("{written}#{}", id.0)
}

struct Printer<'a> {
    module: &'a Module<'a>,
    function: &'a Function,
    text: String,
    depth: usize,
}

impl Printer<'_> {
    fn line(&mut self, line: &str) {
        self.text += &format!("{}{line}\n", "  ".repeat(self.depth));
    }

    fn var(&self, var: Var) -> String {
        let name = self.function.vars.all[var.0].name.as_ref().map_or("t", |name| name.plain());
        format!("{name}{}", var.0)
    }

    fn binders(&self, vars: &[Var]) -> String {
        let binder = |var: &Var| match self.function.vars[*var].form {
            Form::Value => self.var(*var),
            Form::Choice(_) => format!("{}: Choice", self.var(*var)),
            form => format!("{}: {form:?}", self.var(*var)),
        };
        vars.iter().map(binder).collect::<Vec<_>>().join(", ")
    }

    fn operands(&self, operands: &[Operand]) -> String {
        let operand = |operand: &Operand| match operand {
            Operand::Unit => "()".to_owned(),
            Operand::Literal(literal, _) => literal.to_string(),
            Operand::Take(var) => self.var(*var),
            Operand::Lend(var, _) => format!("&{}", self.var(*var)),
        };
        operands.iter().map(operand).collect::<Vec<_>>().join(", ")
    }

    fn nested(&mut self, block: &Block) {
        self.depth += 1;
        for stmt in &block.stmts {
            match stmt {
                Stmt::Let(each) => self.statement(each),
                Stmt::Join { label, params, .. } => self.line(&format!("join j{}({})", label.0, self.binders(params))),
            }
            if let Some(inner) = stmt.block() {
                self.nested(inner);
            }
        }
        self.end(&block.end);
        self.depth -= 1;
    }

    fn statement(&mut self, each: &Let) {
        let called = |callee: &Callee| name(self.module, callee.id);
        let op = match &each.op {
            Op::Alias => "alias".to_owned(),
            Op::Clone => "clone".to_owned(),
            Op::Drop => "drop".to_owned(),
            Op::Arithmetic(op) => op.definition().name.to_owned(),
            Op::Runtime(prim) => format!("{prim:?}"),
            Op::Change(prim) => format!("change {prim:?}"),
            Op::Extern(id) => format!("extern {}", self.module.program[*id].name.plain()),
            Op::Call(callee) => called(callee),
            Op::Fold { level, is_backward: false, .. } => format!("fold forwards {}", called(level)),
            Op::Fold { level, .. } => format!("fold backwards {}", called(level)),
            Op::Map { round, .. } => format!("map {}", called(round)),
            Op::Apply => "apply".to_owned(),
            Op::Closure(it) => format!("closure [{}] |{}| ", self.binders(&it.captures), self.binders(&it.params)),
            Op::Erase => "erase".to_owned(),
            Op::Build(tag) => format!("build {}", tag_name(tag)),
            Op::Unpack(tag) => format!("unpack {}", tag_name(tag)),
            Op::Project(tag, position) => format!("project {}.{position}", tag_name(tag)),
            Op::Count(tally) => format!("count {} {:+} ", tally.created, tally.change),
            Op::Defer(tally) => format!("defer {} {:+} ", tally.created, tally.change),
            Op::Compare(op) => format!("compare {}", op.definition().name),
            Op::Text(text) => format!("text {text}"),
            Op::Format(sink, _) => format!("format {sink:?}"),
            Op::FormatOnto(_) => "format onto".to_owned(),
            Op::From => "from".to_owned(),
            Op::Assign => "assign".to_owned(),
            Op::Place(steps) => {
                let step = |step: &Step| if let Step::Field(at) = step { format!(".{at}") } else { "[]".to_owned() };
                format!("place{}", steps.iter().map(step).collect::<String>())
            }
            Op::Range { .. } => "range".to_owned(),
            Op::Elements => "elements".to_owned(),
            Op::Next => "next".to_owned(),
            Op::Item => "item".to_owned(),
            Op::CountCells(event, _) => format!("count {event:?}"),
        };
        let results = if each.results.is_empty() { String::new() } else { self.binders(&each.results) + " = " };
        self.line(&format!("{results}{op}({})", self.operands(&each.operands)));
    }

    fn end(&mut self, end: &End) {
        let operands = self.operands(end.operands());
        match end {
            End::Return(_) => self.line(&format!("return {operands}")),
            End::Jump(label, _) => self.line(&format!("jump j{}({operands})", label.0)),
            End::Unreachable => self.line("unreachable"),
            End::Loop { label, params, body, .. } => {
                self.line(&format!("loop j{}({}) = ({operands})", label.0, self.binders(params)));
                self.nested(body);
            }
            End::Case(_, arms) => {
                for arm in arms {
                    self.line(&format!("case {operands} is {}", tag_name(&arm.tag)));
                    self.nested(&arm.body);
                }
            }
        }
    }
}

fn tag_name(tag: &Tag) -> String {
    match tag {
        Tag::Variant(variant) => format!("V{variant}"),
        Tag::Literal(literal) => literal.to_string(),
        _ => format!("{tag:?}"),
    }
}

//! Ways to make the parts of the normal form, and to ask small things of them.

use super::{
    Block, Callee, Choice, ChoiceId, End, FnId, Form, Function, Inline, Label, Let, Module, Op, Operand, Prim, Repr,
    Role, Step, Stmt, Tag, Var, Variable, Vars,
};
use wlt_core::program::{Generic, Program, SpliceId};
use wlt_core::term::Literal;
use wlt_core::token::Span;
use wlt_core::types::{Pretype, Scalar, Type};

impl Module<'_> {
    pub fn ids(&self) -> impl Iterator<Item = FnId> + use<> {
        (0..self.functions.len()).map(FnId)
    }

    pub fn add(&mut self, function: Function) -> FnId {
        self.functions.push(function);
        FnId(self.functions.len() - 1)
    }

    pub fn add_choice(&mut self, choice: Choice) -> ChoiceId {
        self.choices.push(choice);
        ChoiceId(self.choices.len() - 1)
    }

    /// The splices, in the order in which they run and in which the block's result takes them.
    pub fn splices(program: &Program) -> Vec<SpliceId> {
        let mut splices: Vec<_> = (0..program.splices.len()).map(SpliceId).collect();
        splices.sort_by_key(|id| program[*id].rust);
        splices
    }

    pub fn awaits(&self, each: &Let) -> bool {
        match each.op {
            Op::Extern(id) => self.program[id].is_async,
            _ => each.callee().is_some_and(|callee| self[callee.id].is_async),
        }
    }

    /// How the part that a step leads to is stored.
    pub fn part(&self, whole: &Type, step: Step) -> Repr {
        match step {
            Step::Field(position) => self.layout.fields(self.program, whole, &Tag::Variant(0)).swap_remove(position),
            Step::Index(_) => Repr::value(whole.element().unwrap_or(whole)),
        }
    }

    /// How the fields of a tuple, a variant or a choice are stored.
    pub fn fields(&self, whole: &Repr, tag: &Tag) -> Vec<Repr> {
        match (whole.form, tag) {
            (Form::Choice(id), Tag::Variant(variant)) => self.choices[id.0].variants[*variant].clone(),
            _ => self.layout.fields(self.program, &whole.ty, tag),
        }
    }
}

impl std::ops::Index<FnId> for Module<'_> {
    type Output = Function;

    fn index(&self, id: FnId) -> &Function {
        &self.functions[id.0]
    }
}

impl std::ops::IndexMut<FnId> for Module<'_> {
    fn index_mut(&mut self, id: FnId) -> &mut Function {
        &mut self.functions[id.0]
    }
}

impl Function {
    /// A worker with nothing in it yet, which belongs to the same written functions.
    pub fn sibling(&self, output: Repr) -> Function {
        Function {
            role: Role::Worker,
            sources: self.sources.clone(),
            generics: self.generics.clone(),
            instances: self.instances.clone(),
            vars: Vars::default(),
            params: Vec::new(),
            output,
            body: End::Unreachable.into(),
            is_async: false,
            is_guarded: false,
            inline: Inline::Hint,
        }
    }

    /// An empty worker with the same signature, and the operands that pass its parameters on.
    pub fn stub(&self) -> (Function, Vec<Operand>) {
        let mut stub = self.sibling(self.output.clone());
        stub.params = self.param_reprs().into_iter().map(|repr| stub.vars.add(repr)).collect();
        let args = stub.params.iter().map(|param| stub.vars.pass(*param)).collect();
        (stub, args)
    }

    /// A stub that lends `copy` the parameter at `position` to change, and then returns that parameter.
    /// `more` gives any further arguments, and may write the statements that make them.
    pub fn lending_stub(
        &self,
        position: usize,
        copy: FnId,
        more: impl FnOnce(&mut Function) -> Vec<Operand>,
    ) -> Function {
        let (mut stub, mut args) = self.stub();
        let value = stub.params[position];
        args[position] = Operand::Lend(value, Form::Mut);
        args.extend(more(&mut stub));
        let call = Op::Call(Callee::with_own_types(copy, &self.generics));
        stub.body.stmts.push(Stmt::new([stub.vars.add(Repr::unit())], call, args, Span::default()));
        stub.body.end = End::Return(Operand::Take(value));
        stub
    }

    /// The parameters become those of the loop, and the function gets new ones.
    pub fn wrap_in_loop(&mut self, label: Label) {
        let params = std::mem::take(&mut self.params);
        self.params = params.iter().map(|param| self.vars.copy(*param)).collect();
        let args = self.params.iter().map(|param| self.vars.pass(*param)).collect();
        self.body = End::Loop { label, params, args, body: Box::new(self.body.take()) }.into();
    }

    pub fn is_boxed_future(&self) -> bool {
        self.is_async && self.is_guarded
    }

    pub fn param_reprs(&self) -> Vec<Repr> {
        self.params.iter().map(|param| self.vars[*param].clone()).collect()
    }

    /// Adds a parameter at the end.
    pub fn add_param(&mut self, repr: Repr) -> Var {
        let param = self.vars.add(repr);
        self.params.push(param);
        param
    }
}

impl Callee {
    /// A call that passes on the caller's own type parameters.
    pub fn with_own_types(id: FnId, generics: &[Generic]) -> Callee {
        let types = generics.iter().enumerate().map(|(at, generic)| Type::new(generic.qual, Pretype::Param(at)));
        Callee { id, types: types.collect() }
    }
}

impl Vars {
    pub fn add(&mut self, repr: Repr) -> Var {
        self.all.push(Variable { repr, name: None });
        Var(self.all.len() - 1)
    }

    /// A new variable that is like `var`.
    pub fn copy(&mut self, var: Var) -> Var {
        self.all.push(self.all[var.0].clone());
        Var(self.all.len() - 1)
    }

    pub fn label(&mut self) -> Label {
        self.labels += 1;
        Label(self.labels - 1)
    }

    /// The operand that hands `var` on as it is.
    pub fn pass(&self, var: Var) -> Operand {
        if self[var].is_loan() { Operand::Lend(var, self[var].form) } else { Operand::Take(var) }
    }

    /// A new loan of an element of a hidden list, and the statement that gives a pattern its `head` from that.
    pub fn element_for(&mut self, head: Var) -> (Var, Stmt) {
        let element = self.add(Form::Ref.of(&self[head].ty));
        let (op, form) = if self[head].is_loan() { (Op::Alias, self[head].form) } else { (Op::Clone, Form::Ref) };
        (element, Stmt::new([head], op, [Operand::Lend(element, form)], Span::default()))
    }

    /// The operand that only reads `var`.
    pub fn read(&self, var: Var) -> Operand {
        Operand::Lend(var, Form::of_loan(&self[var].ty))
    }

    pub fn repr_of(&self, operand: &Operand) -> Repr {
        match operand {
            Operand::Unit => Repr::unit(),
            Operand::Literal(_, scalar) => Repr::scalar(*scalar),
            Operand::Take(var) if self[*var].form == Form::Slot => Repr::value(&self[*var].ty),
            Operand::Take(var) => self[*var].clone(),
            Operand::Lend(var, form) => form.of(&self[*var].ty),
        }
    }
}

impl std::ops::Index<Var> for Vars {
    type Output = Repr;

    fn index(&self, var: Var) -> &Repr {
        &self.all[var.0].repr
    }
}

impl std::ops::IndexMut<Var> for Vars {
    fn index_mut(&mut self, var: Var) -> &mut Repr {
        &mut self.all[var.0].repr
    }
}

impl Let {
    pub fn new(results: impl Into<Vec<Var>>, op: impl Into<Op>, operands: impl Into<Vec<Operand>>, span: Span) -> Let {
        Let { results: results.into(), op: op.into(), operands: operands.into(), span, at: span }
    }

    pub fn is(&self, prim: Prim) -> bool {
        matches!(self.op, Op::Runtime(own) if own == prim)
    }

    pub fn callee(&self) -> Option<&Callee> {
        match &self.op {
            Op::Call(callee) | Op::Fold { level: callee, .. } | Op::Map { round: callee, .. } => Some(callee),
            _ => None,
        }
    }

    pub fn calls(&self, id: FnId) -> bool {
        self.callee().is_some_and(|callee| callee.id == id)
    }

    pub fn takes(&self, var: Var) -> bool {
        self.operands.contains(&Operand::Take(var))
    }
}

impl Stmt {
    pub fn new(results: impl Into<Vec<Var>>, op: impl Into<Op>, operands: impl Into<Vec<Operand>>, span: Span) -> Stmt {
        Stmt::Let(Let::new(results, op, operands, span))
    }

    pub fn as_let(&self) -> Option<&Let> {
        match self {
            Stmt::Let(each) => Some(each),
            Stmt::Join { .. } => None,
        }
    }

    pub fn is_count(&self) -> bool {
        matches!(self, Stmt::Let(Let { op: Op::Count(_), .. }))
    }

    /// The variables that it brings into scope.
    pub fn results(&self) -> &[Var] {
        match self {
            Stmt::Let(each) => &each.results,
            Stmt::Join { params, .. } => params,
        }
    }
}

impl Operand {
    pub fn var(&self) -> Option<Var> {
        match self {
            Operand::Take(var) | Operand::Lend(var, _) => Some(*var),
            Operand::Unit | Operand::Literal(..) => None,
        }
    }

    pub fn var_mut(&mut self) -> Option<&mut Var> {
        match self {
            Operand::Take(var) | Operand::Lend(var, _) => Some(var),
            Operand::Unit | Operand::Literal(..) => None,
        }
    }

    pub fn taken(&self) -> Option<Var> {
        match self {
            Operand::Take(var) => Some(*var),
            _ => None,
        }
    }

    pub fn index(value: usize) -> Operand {
        Operand::Literal(Literal::Integer { negative: false, magnitude: value as u128 }, Scalar::Usize)
    }
}

impl From<End> for Block {
    fn from(end: End) -> Block {
        Block { stmts: Vec::new(), end }
    }
}

impl From<Prim> for Op {
    fn from(prim: Prim) -> Op {
        Op::Runtime(prim)
    }
}

//! Visiting and rewriting blocks. Unless it says otherwise, a walk goes into closures too.

use super::{Block, End, FnId, Label, Let, Op, Operand, Stmt, Var, Vars};
use std::collections::HashMap;

/// The variable that `var` is, through any of the captures that [`Block::captured`] has found.
pub fn origin(captured: &HashMap<Var, Var>, mut var: Var) -> Var {
    while let Some(outer) = captured.get(&var) {
        var = *outer;
    }
    var
}

impl End {
    pub fn operands(&self) -> &[Operand] {
        match self {
            End::Return(operand) | End::Case(operand, _) => std::slice::from_ref(operand),
            End::Jump(_, args) | End::Loop { args, .. } => args,
            End::Unreachable => &[],
        }
    }

    pub fn operands_mut(&mut self) -> &mut [Operand] {
        match self {
            End::Return(operand) | End::Case(operand, _) => std::slice::from_mut(operand),
            End::Jump(_, args) | End::Loop { args, .. } => args,
            End::Unreachable => &mut [],
        }
    }

    pub fn blocks(&self) -> Vec<&Block> {
        match self {
            End::Case(_, arms) => arms.iter().map(|arm| &arm.body).collect(),
            End::Loop { body, .. } => vec![body],
            _ => Vec::new(),
        }
    }

    pub fn blocks_mut(&mut self) -> Vec<&mut Block> {
        match self {
            End::Case(_, arms) => arms.iter_mut().map(|arm| &mut arm.body).collect(),
            End::Loop { body, .. } => vec![body],
            _ => Vec::new(),
        }
    }
}

impl Stmt {
    /// The body of a join or a closure.
    pub fn block(&self) -> Option<&Block> {
        match self {
            Stmt::Join { body, .. } => Some(body),
            Stmt::Let(Let { op: Op::Closure(closure), .. }) => Some(&closure.body),
            Stmt::Let(_) => None,
        }
    }

    pub fn block_mut(&mut self) -> Option<&mut Block> {
        match self {
            Stmt::Join { body, .. } => Some(body),
            Stmt::Let(Let { op: Op::Closure(closure), .. }) => Some(&mut closure.body),
            Stmt::Let(_) => None,
        }
    }

    pub fn each_operand<'a>(&'a self, visit: &mut impl FnMut(&'a Operand)) {
        if let Stmt::Let(each) = self {
            each.operands.iter().for_each(&mut *visit);
        }
        if let Some(block) = self.block() {
            block.each_operand(visit);
        }
    }
}

impl Block {
    /// Leaves a block that is never reached in its place.
    pub fn take(&mut self) -> Block {
        std::mem::replace(self, End::Unreachable.into())
    }

    /// This block, and then those inside it.
    pub fn each_block<'a>(&'a self, visit: &mut impl FnMut(&'a Block)) {
        visit(self);
        for inner in self.stmts.iter().filter_map(Stmt::block).chain(self.end.blocks()) {
            inner.each_block(visit);
        }
    }

    /// The blocks inside, and then this one, so that what `visit` adds is not visited.
    pub fn each_block_mut(&mut self, visit: &mut impl FnMut(&mut Block)) {
        for inner in self.stmts.iter_mut().filter_map(Stmt::block_mut).chain(self.end.blocks_mut()) {
            inner.each_block_mut(visit);
        }
        visit(self);
    }

    /// The blocks that end a path through this one, which those of closures do not.
    pub fn each_exit<'a>(&'a self, visit: &mut impl FnMut(&'a Block)) {
        for stmt in &self.stmts {
            if let Stmt::Join { body, .. } = stmt {
                body.each_exit(visit);
            }
        }
        match self.end {
            End::Case(..) | End::Loop { .. } => self.end.blocks().into_iter().for_each(|inner| inner.each_exit(visit)),
            _ => visit(self),
        }
    }

    pub fn each_exit_mut(&mut self, visit: &mut impl FnMut(&mut Block)) {
        for stmt in &mut self.stmts {
            if let Stmt::Join { body, .. } = stmt {
                body.each_exit_mut(visit);
            }
        }
        match self.end {
            End::Case(..) | End::Loop { .. } => {
                self.end.blocks_mut().into_iter().for_each(|inner| inner.each_exit_mut(visit));
            }
            _ => visit(self),
        }
    }

    /// In the order of the text, so that a variable's definition comes before its uses.
    pub fn each_let<'a>(&'a self, visit: &mut impl FnMut(&'a Let)) {
        for stmt in &self.stmts {
            if let Stmt::Let(each) = stmt {
                visit(each);
            }
            if let Some(inner) = stmt.block() {
                inner.each_let(visit);
            }
        }
        self.end.blocks().into_iter().for_each(|inner| inner.each_let(visit));
    }

    pub fn lets(&self) -> Vec<&Let> {
        let mut all = Vec::new();
        self.each_let(&mut |each| all.push(each));
        all
    }

    /// How many statements call the function.
    pub fn calls_of(&self, id: FnId) -> usize {
        self.lets().into_iter().filter(|each| each.calls(id)).count()
    }

    /// The last statement, if that calls the function.
    pub fn last_call(&self, id: FnId) -> Option<&Let> {
        self.stmts.last()?.as_let().filter(|each| each.calls(id))
    }

    /// Lets `rewrite` change each statement, and put others in front of it.
    pub fn rewrite_lets(&mut self, rewrite: &mut impl FnMut(&mut Let, &mut Vec<Stmt>)) {
        for mut stmt in std::mem::take(&mut self.stmts) {
            if let Stmt::Let(each) = &mut stmt {
                rewrite(each, &mut self.stmts);
            }
            if let Some(inner) = stmt.block_mut() {
                inner.rewrite_lets(rewrite);
            }
            self.stmts.push(stmt);
        }
        self.end.blocks_mut().into_iter().for_each(|inner| inner.rewrite_lets(rewrite));
    }

    pub fn each_operand<'a>(&'a self, visit: &mut impl FnMut(&'a Operand)) {
        self.each_block(&mut |block| {
            let of_lets = block.stmts.iter().filter_map(Stmt::as_let).flat_map(|each| &each.operands);
            of_lets.chain(block.end.operands()).for_each(&mut *visit);
        });
    }

    /// Lets `rewrite` change each operand, and put statements in front of its user.
    pub fn rewrite_operands(&mut self, rewrite: &mut impl FnMut(&mut Operand, &mut Vec<Stmt>)) {
        self.each_block_mut(&mut |block| {
            for mut stmt in std::mem::take(&mut block.stmts) {
                if let Stmt::Let(each) = &mut stmt {
                    each.operands.iter_mut().for_each(|operand| rewrite(operand, &mut block.stmts));
                }
                block.stmts.push(stmt);
            }
            block.end.operands_mut().iter_mut().for_each(|operand| rewrite(operand, &mut block.stmts));
        });
    }

    /// Replaces variables where they are used, and not where they are defined.
    pub fn rename(&mut self, renamed: &HashMap<Var, Var>) {
        self.rewrite_operands(&mut |operand, _| {
            let Some(var) = operand.var_mut() else { return };
            while let Some(other) = renamed.get(var) {
                *var = *other;
            }
        });
    }

    /// How many operands mention each variable.
    pub fn uses(&self, vars: &Vars) -> Vec<usize> {
        let mut uses = vec![0; vars.all.len()];
        self.each_operand(&mut |operand| {
            if let Some(var) = operand.var() {
                uses[var.0] += 1;
            }
        });
        uses
    }

    /// For each variable that a closure has captured, the variable outside.
    pub fn captured(&self) -> HashMap<Var, Var> {
        let mut outer = HashMap::new();
        self.each_let(&mut |each| {
            if let Op::Closure(closure) = &each.op {
                for (inner, operand) in closure.captures.iter().zip(&each.operands) {
                    outer.extend(operand.var().map(|var| (*inner, var)));
                }
            }
        });
        outer
    }

    /// Renumbers the variables and labels, for a function that already has so many of each.
    pub fn shift(&mut self, vars: usize, labels: usize) {
        let shift_all = |all: &mut [Var]| all.iter_mut().for_each(|var| var.0 += vars);
        let shift_label = |label: &mut Label| label.0 += labels;
        self.rewrite_operands(&mut |operand, _| operand.var_mut().into_iter().for_each(|var| var.0 += vars));
        self.each_block_mut(&mut |block| {
            for stmt in &mut block.stmts {
                match stmt {
                    Stmt::Join { label, params, .. } => {
                        shift_label(label);
                        shift_all(params);
                    }
                    Stmt::Let(each) => {
                        shift_all(&mut each.results);
                        if let Op::Closure(closure) = &mut each.op {
                            shift_all(&mut closure.captures);
                            shift_all(&mut closure.params);
                        }
                    }
                }
            }
            match &mut block.end {
                End::Jump(label, _) => shift_label(label),
                End::Loop { label, params, .. } => {
                    shift_label(label);
                    shift_all(params);
                }
                _ => {}
            }
        });
    }
}

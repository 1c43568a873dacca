//! The names that variables are printed under.
//!
//! Terms refer to variables by number, and hygiene and desugaring can leave two of one name in scope
//! with both in use. A variable keeps its name unless, in print, it would capture a mention of
//! something else. The one that stands for `p.x` is printed as `p_x`.

use crate::operator::Notation;
use crate::program::{Program, VarId};
use crate::term::{Operator, Pattern, Term, TermKind};
use std::collections::{BTreeSet, HashMap, HashSet};
use std::iter;

/// The hole of an evaluation context, which prints as [`HOLE_TEXT`].
pub const HOLE: VarId = VarId(usize::MAX);
pub const HOLE_TEXT: char = '\0';
/// What the machine leaves in a place while that is lent `mut`.
pub const VACANT: VarId = VarId(usize::MAX - 1);
/// The machine's slots, which stand for variables that change, are numbered from here.
pub const FIRST_SLOT: VarId = VarId(usize::MAX / 2);

pub fn is_slot(var: VarId) -> bool {
    (FIRST_SLOT..VACANT).contains(&var)
}

#[derive(Clone, Debug)]
pub struct Names {
    variables: Vec<String>,
    /// For a block's own `drop`, `len` or their kin, where the text also has the built-in one.
    items: HashMap<String, String>,
}

impl Names {
    pub fn new(program: &Program) -> Names {
        let mut scopes = Scopes {
            program,
            in_scope: HashMap::new(),
            bound: Vec::new(),
            capturing: HashSet::new(),
            builtins: BTreeSet::new(),
        };
        for function in &program.functions {
            scopes.under(function.params.iter().map(|param| &param.pattern), [&function.body]);
        }
        if let Some(main) = &program.main {
            scopes.term(main);
        }

        let mut taken: HashSet<String> = (program.variables.iter().map(|variable| &variable.name))
            .chain(program.functions.iter().map(|function| &function.name))
            .chain(program.extern_ops.iter().map(|op| &op.name))
            .chain(program.consts.iter().map(|constant| &constant.name))
            .chain(program.data.iter().map(|data| &data.name))
            .map(|name| name.plain().to_owned())
            .collect();
        let mut names: Vec<String> = program.variables.iter().map(|variable| variable.name.text.clone()).collect();
        for (index, variable) in program.variables.iter().enumerate() {
            let is_field = variable.name.text.contains('.');
            let is_misnamed = is_field || variable.is_temporary && variable.name.text == "self";
            if is_misnamed || scopes.capturing.contains(&VarId(index)) {
                let stem = variable.name.text.replace("r#", "").replace('.', "_");
                let stem = if is_field && stem.starts_with('_') { format!("field{stem}") } else { stem };
                names[index] = unused(&stem, &mut taken);
            }
        }
        for splice in &program.splices {
            if let Some(var) = splice.var {
                names[var.0] = super::splice(program, splice);
            }
        }
        let mut items = HashMap::new();
        for name in scopes.builtins {
            let is_function = program.functions.iter().any(|it| it.owner.is_none() && it.name.plain() == name);
            if is_function || program.extern_ops.iter().any(|it| !it.is_method() && it.name.plain() == name) {
                items.insert(name.to_owned(), unused(name, &mut taken));
            }
        }
        Names { variables: names, items }
    }

    /// `path` is that of a function or an extern operator.
    pub(super) fn item(&self, path: String) -> String {
        self.items.get(&path).cloned().unwrap_or(path)
    }

    /// The machine numbers the names of its store on from the program's variables: `@1`, `@2`, ...
    pub fn of(&self, var: VarId) -> String {
        match (var, self.variables.get(var.0)) {
            (_, Some(name)) => name.clone(),
            (HOLE, _) => HOLE_TEXT.to_string(),
            (VACANT, _) => "_".to_owned(),
            _ if is_slot(var) => format!("${}", var.0 - FIRST_SLOT.0 + 1),
            _ => format!("@{}", var.0 - self.variables.len() + 1),
        }
    }
}

fn unused(stem: &str, taken: &mut HashSet<String>) -> String {
    let mut candidates = iter::once(stem.to_owned()).chain((2..).map(|suffix| format!("{stem}_{suffix}")));
    candidates.find(|name| taken.insert(name.clone())).unwrap_or_default()
}

struct Scopes<'a> {
    program: &'a Program,
    /// Innermost last.
    in_scope: HashMap<&'a str, Vec<VarId>>,
    bound: Vec<&'a str>,
    capturing: HashSet<VarId>,
    /// The built-in functions that the program uses.
    builtins: BTreeSet<&'static str>,
}

impl<'a> Scopes<'a> {
    fn term(&mut self, term: &'a Term) {
        let program = self.program;
        match &term.kind {
            TermKind::Closure { params, body } => {
                return self.under(params.iter().map(|param| &param.pattern), [&**body]);
            }
            TermKind::Match { scrutinee, arms, .. } => {
                self.term(scrutinee);
                return arms.iter().for_each(|arm| self.under([&arm.pattern], arm.guard.iter().chain([&arm.body])));
            }
            TermKind::For { pattern, source, body, .. } => {
                for part in source.terms() {
                    self.term(part);
                }
                return self.under([pattern], [&**body]);
            }
            TermKind::Block { lets, result } => {
                let outer = self.bound.len();
                for each in lets {
                    self.term(&each.value);
                    self.bind([&each.pattern]);
                }
                self.term(result);
                return self.leave(outer);
            }
            TermKind::Var(mention) if program.splices.iter().all(|splice| splice.var != Some(mention.var)) => {
                self.mention(program[mention.var].name.plain(), Some(mention.var));
            }
            TermKind::Function(function, _) => self.mention(program[*function].name.plain(), None),
            TermKind::Operator { operator: Operator::Extern(op), .. } => self.mention(program[*op].name.plain(), None),
            TermKind::Operator { operator: Operator::Builtin(op), .. } => {
                if matches!(op.definition().notation, Notation::Call | Notation::Method) {
                    self.builtin(op.definition().name);
                }
            }
            TermKind::Drop(_) => self.builtin("drop"),
            _ => {}
        }
        for child in term.children() {
            self.term(child);
        }
    }

    fn under(&mut self, patterns: impl IntoIterator<Item = &'a Pattern>, scope: impl IntoIterator<Item = &'a Term>) {
        let outer = self.bound.len();
        self.bind(patterns);
        for term in scope {
            self.term(term);
        }
        self.leave(outer);
    }

    fn bind(&mut self, patterns: impl IntoIterator<Item = &'a Pattern>) {
        let mut siblings = HashSet::new();
        for var in patterns.into_iter().flat_map(Pattern::variables) {
            let name = self.program[var].name.plain();
            if !siblings.insert(name) {
                self.capturing.insert(var);
            }
            self.in_scope.entry(name).or_default().push(var);
            self.bound.push(name);
        }
    }

    fn leave(&mut self, outer: usize) {
        for name in self.bound.drain(outer..) {
            self.in_scope.entry(name).or_default().pop();
        }
    }

    fn builtin(&mut self, name: &'static str) {
        self.builtins.insert(name);
        self.mention(name, None);
    }

    /// `meant` is `None` for an item, which any variable of its name would capture.
    fn mention(&mut self, name: &str, meant: Option<VarId>) {
        let inner_first = self.in_scope.get(name).into_iter().flatten().rev();
        self.capturing.extend(inner_first.take_while(|&&var| Some(var) != meant));
    }
}

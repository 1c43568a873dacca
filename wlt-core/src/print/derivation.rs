//! The typing derivation of Figure 4, as a tree with each conclusion above its premises.
//!
//! The checker keeps no contexts, only how each mention is read. They are rebuilt here from the top
//! down: at each rule, a `li` variable goes to the last part that mentions it. Under a pseudosplit
//! it is `hi` in the parts before that one, and under a plain split it is absent from them. A run
//! of statements is drawn as one rule with a premise for each, which keeps the tree shallow.

use super::{Names, Printer, Style};
use crate::program::{Origin, Program, VarId};
use crate::term::{Param, Pattern, PatternKind, Term, TermKind};
use crate::types::Pseudo;
use std::collections::{HashMap, HashSet};

/// A judgement longer than this breaks before its turnstile.
const WIDTH: usize = 110;

/// The paper's `Π`, without the `fn` items, which are in every context.
type Context = Vec<(VarId, Pseudo)>;

/// One part of a split: premises that share a context, as the branches of an `if` do.
type Part<'t> = Vec<Premise<'t>>;

struct Premise<'t> {
    /// What is bound for this premise alone.
    binds: Context,
    term: &'t Term,
    /// What is bound for the later parts.
    then_binds: Context,
}

pub fn derivation(program: &Program, names: &Names) -> Vec<String> {
    let mut tree = Tree { printer: Printer::new(program, names, Style::Outline), lines: Vec::new() };
    for function in &program.functions {
        tree.printer = tree.printer.within(&function.generics);
        tree.heading(&Printer { style: Style::Full, ..tree.printer }.prototype(function));
        tree.judge(&tree.params(&function.params), &function.body, "", "");
    }
    if let Some(main) = &program.main {
        tree.printer = tree.printer.within(&[]);
        tree.heading("the result");
        let spliced = program.splices.iter().filter_map(|splice| Some((splice.var?, splice.ty.qual.into())));
        tree.judge(&spliced.collect(), main, "", "");
    }
    tree.lines
}

struct Tree<'a> {
    printer: Printer<'a>,
    lines: Vec<String>,
}

impl Tree<'_> {
    fn heading(&mut self, text: &str) {
        if !self.lines.is_empty() {
            self.lines.push(String::new());
        }
        self.lines.push(text.to_owned());
    }

    /// `first` is drawn before the conclusion, and `rest` before every line under it.
    fn judge(&mut self, context: &Context, term: &Term, first: &str, rest: &str) {
        let parts = self.parts(term);
        let premises = self.split(context, &parts, !matches!(term.kind, TermKind::Operator { .. }));

        let hidden = term.read() == Pseudo::Hi;
        let (turnstile, subject) = match term.as_use() {
            Some(mention) if hidden => ('⊩', self.printer.names.of(mention.var)),
            _ => ('⊢', self.printer.term(term)),
        };
        let left = format!("{first}{:<5} {}", format!("({})", rule(term)), self.context(context));
        let right = format!("{turnstile} {subject} : {}", self.printer.pseudotype(hidden, &term.ty));
        if left.chars().count() + right.chars().count() < WIDTH || context.is_empty() {
            self.lines.push(format!("{left} {right}"));
        } else {
            let stem = if premises.is_empty() { ' ' } else { '│' };
            self.lines.extend([left, format!("{rest}{stem}     {right}")]);
        }

        for (index, (context, premise)) in premises.iter().enumerate() {
            let (branch, stem) = if index + 1 == premises.len() { ("└─ ", "   ") } else { ("├─ ", "│  ") };
            self.judge(context, premise, &format!("{rest}{branch}"), &format!("{rest}{stem}"));
        }
    }

    fn parts<'t>(&self, term: &'t Term) -> Vec<Part<'t>> {
        let under = |binds, term| Premise { binds, term, then_binds: Vec::new() };
        let plain = |term| under(Vec::new(), term);
        match &term.kind {
            TermKind::Closure { params, body } => vec![vec![under(self.params(params), body)]],
            TermKind::If { condition, then, otherwise, .. } => {
                vec![vec![plain(condition)], vec![plain(then), plain(otherwise)]]
            }
            TermKind::Match { scrutinee, arms, .. } => {
                vec![
                    vec![plain(scrutinee)],
                    arms.iter().map(|arm| under(self.bound(&arm.pattern), &arm.body)).collect(),
                ]
            }
            TermKind::Block { lets, result } => {
                let lets =
                    lets.iter().map(|each| Premise { then_binds: self.bound(&each.pattern), ..plain(&each.value) });
                lets.chain([plain(result)]).map(|premise| vec![premise]).collect()
            }
            _ => term.children().into_iter().map(|child| vec![plain(child)]).collect(),
        }
    }

    /// Each premise with its share of `context`.
    fn split<'t>(&self, context: &Context, parts: &[Part<'t>], pseudo: bool) -> Vec<(Context, &'t Term)> {
        let mentioned: Vec<HashSet<VarId>> = parts.iter().map(|part| self.mentioned(part)).collect();
        let last: HashMap<VarId, usize> =
            mentioned.iter().enumerate().flat_map(|(index, vars)| vars.iter().map(move |&var| (var, index))).collect();
        let (mut remaining, mut premises) = (context.clone(), Vec::new());
        for (index, part) in parts.iter().enumerate() {
            let mut share = Context::new();
            remaining.retain(|&(var, state)| {
                let is_owner = state == Pseudo::Li && last.get(&var) == Some(&index);
                if state != Pseudo::Li || is_owner {
                    share.push((var, state));
                } else if mentioned[index].contains(&var) || pseudo && self.printer.program[var].ty.is_base() {
                    share.push((var, Pseudo::Hi));
                }
                !is_owner
            });
            for premise in part {
                premises.push(([&share[..], &premise.binds].concat(), premise.term));
                remaining.extend(&premise.then_binds);
            }
        }
        premises
    }

    fn mentioned(&self, part: &Part<'_>) -> HashSet<VarId> {
        let mut vars = HashSet::new();
        for premise in part {
            premise.term.walk(&mut |term| {
                let Some(mention) = term.as_use() else { return };
                vars.insert(mention.var);
                if let (Origin::PartOf(owner), Pseudo::Hi) = (self.printer.program[mention.var].origin, mention.read) {
                    vars.insert(owner);
                }
            });
        }
        vars
    }

    fn params(&self, params: &[Param]) -> Context {
        params.iter().flat_map(|param| self.bound(&param.pattern)).collect()
    }

    fn bound(&self, pattern: &Pattern) -> Context {
        let state = |var: VarId| match &self.printer.program[var] {
            variable if variable.ty.is_linear() && variable.origin != Origin::Owned => Pseudo::Hi,
            variable => variable.ty.qual.into(),
        };
        pattern.variables().into_iter().map(|var| (var, state(var))).collect()
    }

    fn context(&self, context: &Context) -> String {
        let entry = |&(var, state): &(VarId, Pseudo)| {
            let ty = self.printer.pseudotype(state == Pseudo::Hi, &self.printer.program[var].ty);
            format!("{}: {ty}", self.printer.names.of(var))
        };
        if context.is_empty() { "·".to_owned() } else { context.iter().map(entry).collect::<Vec<_>>().join(", ") }
    }
}

fn rule(term: &Term) -> &'static str {
    match &term.kind {
        TermKind::Var(mention) if mention.read == Pseudo::Hi => "hi",
        TermKind::Var(_) | TermKind::Function(..) => "var",
        TermKind::Literal(_) | TermKind::Splice(_) | TermKind::Operator { .. } => "op",
        TermKind::Tuple(_) => "tup",
        TermKind::List { .. } | TermKind::Construct { .. } => "con",
        TermKind::Closure { .. } => "lam",
        TermKind::Call { .. } => "app",
        TermKind::Block { lets, .. } if matches!(lets[0].pattern.kind, PatternKind::Tuple(_)) => "spl",
        TermKind::Block { .. } => "let",
        TermKind::If { .. } => "if",
        TermKind::Match { .. } => "case",
        TermKind::Drop(_) => "drop",
        _ => "?",
    }
}

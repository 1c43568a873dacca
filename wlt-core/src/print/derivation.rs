//! The typing derivation of Figure 4, as a tree with each conclusion above its premises.
//!
//! The checker keeps no contexts, only how each mention is read. They are rebuilt here from the top
//! down: at each rule, a `li` variable goes to the part that consumes it. Under a pseudosplit it is
//! `hi` in the parts before that one, and under a plain split it is absent from them. It is there for
//! the later parts too if that one assigns it again, or consumes it only on its way to a jump. A run
//! of statements is drawn as one rule with a premise for each, which keeps the tree shallow.

use super::{Names, Printer, Style};
use crate::format::Sink;
use crate::program::{Origin, Program, VarId};
use crate::term::{Param, Pattern, PatternKind, Place, Term, TermKind};
use crate::types::{Mode, Pretype, Pseudo};
use std::collections::{BTreeSet, HashMap, HashSet};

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
    /// `Hi` for a guard, which only reads its context, and `Mut` for a place that is lent so.
    mode: Mode,
}

/// What one part does with the `li` variables around it.
#[derive(Default)]
struct Mentions {
    /// For each that it mentions, whether it needs the value that is there, or starts by assigning one.
    is_read_first: HashMap<VarId, bool>,
    /// Consumed or assigned, on some path.
    taken: BTreeSet<VarId>,
    /// Assigned after they were last consumed.
    renewed: HashSet<VarId>,
}

impl Mentions {
    fn enter(&mut self, program: &Program, term: &Term) {
        match &term.kind {
            TermKind::Var(mention) => {
                self.is_read_first.entry(mention.var).or_insert(true);
                if let (Origin::PartOf(owner), Pseudo::Hi) = (program[mention.var].origin, mention.read) {
                    self.is_read_first.entry(owner).or_insert(true);
                }
                if mention.read == Pseudo::Li {
                    self.taken.insert(mention.var);
                    self.renewed.remove(&mention.var);
                }
            }
            TermKind::Assign { place, value, .. } if place.steps.is_empty() => {
                self.enter(program, value);
                if let Some(var) =
                    place.var().filter(|&var| value.ty.is_linear() && program[var].origin == Origin::Owned)
                {
                    self.is_read_first.entry(var).or_insert(false);
                    self.taken.insert(var);
                    self.renewed.insert(var);
                }
            }
            _ => term.children().into_iter().for_each(|child| self.enter(program, child)),
        }
        for var in term.patterns().into_iter().flat_map(Pattern::variables) {
            self.taken.remove(&var);
        }
    }
}

/// For each part, those of the variables that it takes which are alive after it.
fn kept_after(parts: &[Mentions]) -> Vec<Vec<VarId>> {
    let mut is_read_next = HashMap::new();
    let mut kept = Vec::new();
    for part in parts.iter().rev() {
        let is_alive = |var: &VarId| is_read_next.get(var).copied().unwrap_or(part.renewed.contains(var));
        kept.push(part.taken.iter().copied().filter(is_alive).collect());
        is_read_next.extend(&part.is_read_first);
    }
    kept.reverse();
    kept
}

/// A root that is a variable belongs to the rule itself.
fn place_terms(place: &Place) -> impl Iterator<Item = &Term> {
    place.terms().into_iter().skip(usize::from(place.var().is_some()))
}

pub fn derivation(program: &Program, names: &Names) -> Vec<String> {
    let mut tree = Tree { printer: Printer::new(program, names, Style::Outline), lines: Vec::new() };
    for function in program.own_functions() {
        tree.printer = tree.printer.within(&function.generics);
        tree.heading(&Printer { style: Style::Full, ..tree.printer }.prototype(function));
        tree.judge(&tree.params(&function.params), &function.body, Mode::Owned, "", "");
    }
    if let Some(main) = &program.main {
        tree.printer = tree.printer.within(&[]);
        tree.heading("the result");
        let spliced = program.splices.iter().filter_map(|splice| Some((splice.var?, splice.ty.qual.into())));
        tree.judge(&spliced.collect(), main, Mode::Owned, "", "");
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
    fn judge(&mut self, context: &Context, term: &Term, mode: Mode, first: &str, rest: &str) {
        let parts = self.parts(term);
        let premises = self.split(context, &parts, !matches!(term.kind, TermKind::Operator { .. }));

        let hidden = term.read() == Pseudo::Hi;
        let (turnstile, subject) = match &term.kind {
            TermKind::Place(place) if mode == Mode::Mut => ('⊩', self.printer.place(place)),
            TermKind::Var(mention) if hidden => ('⊩', self.printer.names.of(mention.var)),
            _ if hidden => ('⊩', self.printer.term(term)),
            _ => ('⊢', self.printer.term(term)),
        };
        let left = format!("{first}{:<5} {}", format!("({})", rule(term)), self.context(context));
        let ty = if mode == Mode::Mut {
            self.printer.input(mode, &term.ty)
        } else {
            self.printer.pseudotype(hidden, &term.ty)
        };
        let right = format!("{turnstile} {subject} : {ty}");
        if left.chars().count() + right.chars().count() < WIDTH || context.is_empty() {
            self.lines.push(format!("{left} {right}"));
        } else {
            let stem = if premises.is_empty() { ' ' } else { '│' };
            self.lines.extend([left, format!("{rest}{stem}     {right}")]);
        }

        for (index, (context, premise, mode)) in premises.iter().enumerate() {
            let (branch, stem) = if index + 1 == premises.len() { ("└─ ", "   ") } else { ("├─ ", "│  ") };
            self.judge(context, premise, *mode, &format!("{rest}{branch}"), &format!("{rest}{stem}"));
        }
    }

    fn parts<'t>(&self, term: &'t Term) -> Vec<Part<'t>> {
        let under = |binds, term| Premise { binds, term, then_binds: Vec::new(), mode: Mode::Owned };
        let plain = |term| under(Vec::new(), term);
        match &term.kind {
            TermKind::Closure { params, body } => vec![vec![under(self.params(params), body)]],
            TermKind::If { condition, then, otherwise, .. } => {
                vec![vec![plain(condition)], vec![plain(then), plain(otherwise)]]
            }
            TermKind::Match { scrutinee, arms, .. } => {
                let mut branches = Vec::new();
                for arm in arms {
                    let bound = self.bound(&arm.pattern);
                    if let Some(guard) = &arm.guard {
                        branches.push(Premise { mode: Mode::Hi, ..under(bound.clone(), guard) });
                    }
                    branches.push(under(bound, &arm.body));
                }
                vec![vec![plain(scrutinee)], branches]
            }
            TermKind::For { pattern, source, body, .. } => {
                let source = source.terms().into_iter().map(|part| vec![plain(part)]);
                source.chain([vec![under(self.bound(pattern), body)]]).collect()
            }
            TermKind::Place(place) => place_terms(place).map(|part| vec![plain(part)]).collect(),
            TermKind::Assign { place, value, .. } => {
                [&**value].into_iter().chain(place_terms(place)).map(|part| vec![plain(part)]).collect()
            }
            TermKind::Block { lets, result } => {
                let lets =
                    lets.iter().map(|each| Premise { then_binds: self.bound(&each.pattern), ..plain(&each.value) });
                lets.chain([plain(result)]).map(|premise| vec![premise]).collect()
            }
            _ => {
                let part = |(index, child)| vec![Premise { mode: self.lending(term, index), ..plain(child) }];
                term.children().into_iter().enumerate().map(part).collect()
            }
        }
    }

    /// `Mut` if `term` lends its part at `index` so, and else `Owned`.
    fn lending(&self, term: &Term, index: usize) -> Mode {
        let mode = match &term.kind {
            TermKind::Operator { operator, .. } => Some(self.printer.program.operand_mode(*operator, index)),
            TermKind::Call { callee, .. } => match &*callee.ty.pre {
                Pretype::Function(inputs, _) => inputs.get(index).map(|input| input.mode),
                _ => None,
            },
            _ => None,
        };
        if mode == Some(Mode::Mut) { Mode::Mut } else { Mode::Owned }
    }

    /// Each premise with its share of `context`.
    fn split<'t>(&self, context: &Context, parts: &[Part<'t>], pseudo: bool) -> Vec<(Context, &'t Term, Mode)> {
        let mentions: Vec<Mentions> = parts.iter().map(|part| self.mentions(part)).collect();
        let mut remaining = context.clone();
        let mut premises = Vec::new();
        for ((part, mentions), kept) in parts.iter().zip(&mentions).zip(kept_after(&mentions)) {
            let mut share = Context::new();
            remaining.retain(|&(var, state)| {
                let is_owner = state == Pseudo::Li && mentions.taken.contains(&var);
                if state != Pseudo::Li || is_owner {
                    share.push((var, state));
                } else if mentions.is_read_first.contains_key(&var) || pseudo && self.printer.program[var].ty.is_base()
                {
                    share.push((var, Pseudo::Hi));
                }
                !is_owner
            });
            remaining.extend(kept.into_iter().map(|var| (var, Pseudo::Li)));
            for premise in part {
                let mut context = [&share[..], &premise.binds].concat();
                for (_, state) in &mut context {
                    if premise.mode == Mode::Hi && *state == Pseudo::Li {
                        *state = Pseudo::Hi;
                    }
                }
                premises.push((context, premise.term, premise.mode));
                remaining.extend(&premise.then_binds);
            }
        }
        premises
    }

    fn mentions(&self, part: &Part<'_>) -> Mentions {
        let mut mentions = Mentions::default();
        for premise in part {
            mentions.enter(self.printer.program, premise.term);
        }
        mentions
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
            let ty = match &self.printer.program[var] {
                variable if variable.origin == Origin::Mut => self.printer.input(Mode::Mut, &variable.ty),
                variable => self.printer.pseudotype(state == Pseudo::Hi, &variable.ty),
            };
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
        TermKind::Place(_) => "place",
        TermKind::Assign { .. } => "assign",
        TermKind::Loop { .. } => "loop",
        TermKind::For { .. } => "for",
        TermKind::Labelled { .. } => "label",
        TermKind::Jump { .. } => "jump",
        TermKind::Format { sink: Sink::Panic, .. } => "panic",
        TermKind::Format { .. } => "op",
        TermKind::Error(_) => "?",
    }
}

//! Types with unknowns, and their unification. Qualifiers and pretypes are unified apart, because
//! an operator fixes the pretype of an operand and leaves its qualifier free.

use crate::program::{DataId, ExternTypeId};
use crate::types::{self, Class, Mode, Pretype, Qual, Scalar, Type};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct QualId(usize);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct PreId(usize);

#[derive(Clone, Copy)]
pub struct Ty {
    pub qual: QualId,
    pub pre: PreId,
}

#[derive(Clone)]
pub enum Node {
    /// Any pretype, or any of a class.
    Unknown(Option<Class>),
    Scalar(Scalar),
    /// The qualifier of a scalar element means nothing.
    Array(Ty),
    Str,
    Extern(ExternTypeId, Vec<Ty>),
    Tuple(Vec<Ty>),
    List(Ty),
    Function(Vec<Input>, Ty),
    Data(DataId, Vec<Ty>),
    Param(usize),
    /// Agrees with everything.
    Error,
}

#[derive(Clone, Copy)]
pub struct Input {
    pub mode: Mode,
    pub ty: Ty,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Clash {
    Pretypes,
    /// Only qualifiers differ.
    Qualifiers,
}

/// A union-find forest that can take back its latest unions.
#[derive(Default)]
struct Forest {
    parents: Vec<usize>,
    sizes: Vec<usize>,
}

#[derive(Clone, Copy)]
struct Union {
    root: usize,
    child: usize,
}

impl Forest {
    fn add(&mut self) -> usize {
        self.parents.push(self.parents.len());
        self.sizes.push(1);
        self.parents.len() - 1
    }

    fn find(&self, mut at: usize) -> usize {
        while self.parents[at] != at {
            at = self.parents[at];
        }
        at
    }

    /// Joins two roots.
    fn join(&mut self, a: usize, b: usize) -> Union {
        let (root, child) = if self.sizes[a] >= self.sizes[b] { (a, b) } else { (b, a) };
        self.parents[child] = root;
        self.sizes[root] += self.sizes[child];
        Union { root, child }
    }

    fn undo(&mut self, Union { root, child }: Union) {
        self.parents[child] = child;
        self.sizes[root] -= self.sizes[child];
    }
}

/// A union, with what its root held before.
enum Undo {
    Qual(Union, Option<Qual>),
    Pre(Union, Node),
}

#[derive(Default)]
pub struct Table {
    qual_sets: Forest,
    quals: Vec<Option<Qual>>,
    pre_sets: Forest,
    nodes: Vec<Node>,
    /// Some type came from a mistake, perhaps one reported elsewhere.
    pub has_error: bool,
}

impl Table {
    pub fn new_qual(&mut self, known: Option<Qual>) -> QualId {
        self.quals.push(known);
        QualId(self.qual_sets.add())
    }

    pub fn new_pre(&mut self, node: Node) -> PreId {
        self.has_error |= matches!(node, Node::Error);
        self.nodes.push(node);
        PreId(self.pre_sets.add())
    }

    pub fn qual_root(&self, qual: QualId) -> QualId {
        QualId(self.qual_sets.find(qual.0))
    }

    pub fn root(&self, pre: PreId) -> PreId {
        PreId(self.pre_sets.find(pre.0))
    }

    pub fn qual(&self, qual: QualId) -> Option<Qual> {
        self.quals[self.qual_root(qual).0]
    }

    pub fn node(&self, pre: PreId) -> &Node {
        &self.nodes[self.root(pre).0]
    }

    pub fn is_error(&self, ty: Ty) -> bool {
        matches!(self.node(ty.pre), Node::Error)
    }

    /// Whether at most the class of its pretype is known.
    pub fn is_open(&self, ty: Ty) -> bool {
        matches!(self.node(ty.pre), Node::Unknown(_))
    }

    /// Whether nothing is known of its pretype.
    pub fn is_unknown(&self, ty: Ty) -> bool {
        matches!(self.node(ty.pre), Node::Unknown(None))
    }

    /// Whether it is certain to be a number, a bool or a char.
    pub fn is_scalar(&self, ty: Ty) -> bool {
        match self.node(ty.pre) {
            Node::Unknown(Some(class)) => Class::SCALAR.includes(*class),
            node => matches!(node, Node::Scalar(_)),
        }
    }

    /// Fixes a qualifier that is still open, and tells whether it is now `value`.
    pub fn settle(&mut self, qual: QualId, value: Qual) -> bool {
        let root = self.qual_root(qual).0;
        *self.quals[root].get_or_insert(value) == value
    }

    /// `args` stand for the type parameters; without any, those stand for themselves.
    pub fn import(&mut self, ty: &Type, args: &[Ty]) -> Ty {
        self.import_with(ty, args, None)
    }

    pub fn import_input(&mut self, input: &types::Input, args: &[Ty]) -> Input {
        Input { mode: input.mode, ty: self.import(&input.ty, args) }
    }

    /// With `linear`, if it is given, in place of each `li`.
    pub fn import_with(&mut self, ty: &Type, args: &[Ty], linear: Option<QualId>) -> Ty {
        let mut each = |types: &[Type]| types.iter().map(|ty| self.import_with(ty, args, linear)).collect();
        let node = match &*ty.pre {
            Pretype::Param(index) if *index < args.len() => return args[*index],
            Pretype::Param(index) => Node::Param(*index),
            Pretype::Scalar(scalar) => Node::Scalar(*scalar),
            Pretype::Str => Node::Str,
            Pretype::Extern(id, parts) => Node::Extern(*id, each(parts)),
            Pretype::Tuple(parts) => Node::Tuple(each(parts)),
            Pretype::Data(id, parts) => Node::Data(*id, each(parts)),
            Pretype::Array(element) => Node::Array(self.import(element, args)),
            Pretype::List(element) => Node::List(self.import(element, args)),
            Pretype::Function(inputs, output) => {
                let inputs = inputs.iter().map(|input| self.import_input(input, args)).collect();
                Node::Function(inputs, self.import(output, args))
            }
            Pretype::Error => Node::Error,
        };
        let qual = match linear {
            Some(qual) if ty.is_linear() => qual,
            _ => self.new_qual((!ty.is_error()).then_some(ty.qual)),
        };
        Ty { qual, pre: self.new_pre(node) }
    }

    /// Changes nothing when it fails, so that the message can show both types as they were.
    ///
    /// Nodes are joined before their parts, which ends the work on shared and on cyclic types. A
    /// cycle is found later, when the type is read out.
    pub fn unify(&mut self, a: Ty, b: Ty) -> Result<(), Clash> {
        let mut pending = vec![(a, b)];
        let mut trail = Vec::new();
        let mut clash = None;
        while let Some((a, b)) = pending.pop() {
            let excused = self.is_error(a) || self.is_error(b);
            if !self.join_quals(a.qual, b.qual, &mut trail) && !excused {
                clash = Some(Clash::Qualifiers);
            }
            let x = self.root(a.pre);
            let y = self.root(b.pre);
            if x == y || excused && !self.is_open(a) && !self.is_open(b) {
                continue;
            }
            let Some(node) = self.meet(x, y, &mut pending) else {
                clash = Some(Clash::Pretypes);
                break;
            };
            let joined = self.pre_sets.join(x.0, y.0);
            trail.push(Undo::Pre(joined, std::mem::replace(&mut self.nodes[joined.root], node)));
        }
        let Some(clash) = clash else { return Ok(()) };
        for undo in trail.into_iter().rev() {
            match undo {
                Undo::Qual(joined, old) => {
                    self.quals[joined.root] = old;
                    self.qual_sets.undo(joined);
                }
                Undo::Pre(joined, old) => {
                    self.nodes[joined.root] = old;
                    self.pre_sets.undo(joined);
                }
            }
        }
        Err(clash)
    }

    fn join_quals(&mut self, a: QualId, b: QualId, trail: &mut Vec<Undo>) -> bool {
        let a = self.qual_root(a).0;
        let b = self.qual_root(b).0;
        let x = self.quals[a];
        let y = self.quals[b];
        if a != b && (x.is_none() || y.is_none()) {
            let joined = self.qual_sets.join(a, b);
            trail.push(Undo::Qual(joined, std::mem::replace(&mut self.quals[joined.root], x.or(y))));
            return true;
        }
        x == y
    }

    /// What two nodes are together.
    fn meet(&self, x: PreId, y: PreId, pending: &mut Vec<(Ty, Ty)>) -> Option<Node> {
        let mut pairwise = |a: &[Ty], b: &[Ty]| {
            pending.extend(a.iter().copied().zip(b.iter().copied()));
            a.len() == b.len()
        };
        let x = self.node(x);
        let y = self.node(y);
        let agree = match (x, y) {
            (Node::Unknown(Some(a)), Node::Unknown(Some(b))) => return Some(Node::Unknown(Some(a.and(*b)?))),
            (Node::Unknown(None), known) | (known, Node::Unknown(None)) => return Some(known.clone()),
            (Node::Unknown(Some(class)), known) | (known, Node::Unknown(Some(class))) => {
                let fits = match known {
                    Node::Scalar(scalar) => class.includes(scalar.class()),
                    Node::Array(_) => class.includes(Class::ARRAY),
                    Node::Str => class.includes(Class::STR),
                    Node::Error => true,
                    _ => class.includes(Class::OTHER),
                };
                return fits.then(|| known.clone());
            }
            (Node::Scalar(a), Node::Scalar(b)) => a == b,
            (Node::Extern(first, a), Node::Extern(second, b)) => first == second && pairwise(a, b),
            (Node::Param(a), Node::Param(b)) => a == b,
            (Node::Str, Node::Str) => true,
            (Node::Array(a), Node::Array(b)) if self.is_scalar(*a) || self.is_scalar(*b) => {
                pairwise(&[*a], &[Ty { qual: a.qual, pre: b.pre }])
            }
            (Node::Array(a), Node::Array(b)) => pairwise(&[*a], &[*b]),
            (Node::Tuple(a), Node::Tuple(b)) => pairwise(a, b),
            (Node::List(a), Node::List(b)) => pairwise(&[*a], &[*b]),
            (Node::Data(first, a), Node::Data(second, b)) => first == second && pairwise(a, b),
            (Node::Function(a, first), Node::Function(b, second)) => {
                let same = |(a, b): (&Input, &Input)| a.mode == b.mode && pairwise(&[a.ty], &[b.ty]);
                a.len() == b.len() && a.iter().zip(b).all(same) && pairwise(&[*first], &[*second])
            }
            _ => false,
        };
        agree.then(|| x.clone())
    }
}

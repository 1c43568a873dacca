//! Types with unknowns, and their unification. Qualifiers and pretypes are unified apart, because
//! an operator fixes the pretype of an operand and leaves its qualifier free.

use crate::program::{DataId, ExternTypeId};
use crate::types::{Class, Pretype, Qual, Scalar, Type};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Q(usize);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct P(usize);

#[derive(Clone, Copy)]
pub struct Ty {
    pub qual: Q,
    pub pre: P,
}

#[derive(Clone)]
pub enum Node {
    /// Any pretype, or any of a class.
    Unknown(Option<Class>),
    Scalar(Scalar),
    Array(P),
    Extern(ExternTypeId),
    Tuple(Vec<Ty>),
    List(Ty),
    /// Each input with whether it is `hi`.
    Function(Vec<(bool, Ty)>, Ty),
    Data(DataId, Vec<Ty>),
    Param(usize),
    /// Agrees with everything.
    Error,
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

    /// Joins two roots. Gives the one that stays a root, then the other.
    fn join(&mut self, a: usize, b: usize) -> (usize, usize) {
        let (root, child) = if self.sizes[a] >= self.sizes[b] { (a, b) } else { (b, a) };
        self.parents[child] = root;
        self.sizes[root] += self.sizes[child];
        (root, child)
    }

    fn part(&mut self, (root, child): (usize, usize)) {
        self.parents[child] = child;
        self.sizes[root] -= self.sizes[child];
    }
}

enum Undo {
    Qual((usize, usize), Option<Qual>),
    Pre((usize, usize), Node),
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
    pub fn new_qual(&mut self, known: Option<Qual>) -> Q {
        self.quals.push(known);
        Q(self.qual_sets.add())
    }

    pub fn new_pre(&mut self, node: Node) -> P {
        self.has_error |= matches!(node, Node::Error);
        self.nodes.push(node);
        P(self.pre_sets.add())
    }

    pub fn qual_root(&self, qual: Q) -> Q {
        Q(self.qual_sets.find(qual.0))
    }

    pub fn root(&self, pre: P) -> P {
        P(self.pre_sets.find(pre.0))
    }

    pub fn qual(&self, qual: Q) -> Option<Qual> {
        self.quals[self.qual_root(qual).0]
    }

    pub fn node(&self, pre: P) -> &Node {
        &self.nodes[self.root(pre).0]
    }

    /// Fixes a qualifier that is still open, and tells whether it is now `value`.
    pub fn settle(&mut self, qual: Q, value: Qual) -> bool {
        let root = self.qual_root(qual).0;
        *self.quals[root].get_or_insert(value) == value
    }

    /// `args` stand for the type parameters; without any, those stand for themselves.
    pub fn import(&mut self, ty: &Type, args: &[Ty]) -> Ty {
        let mut each = |types: &[Type]| types.iter().map(|ty| self.import(ty, args)).collect();
        let node = match &*ty.pre {
            Pretype::Param(index) if *index < args.len() => return args[*index],
            Pretype::Param(index) => Node::Param(*index),
            Pretype::Scalar(scalar) => Node::Scalar(*scalar),
            Pretype::Extern(id) => Node::Extern(*id),
            Pretype::Tuple(parts) => Node::Tuple(each(parts)),
            Pretype::Data(id, parts) => Node::Data(*id, each(parts)),
            Pretype::Array(element) => Node::Array(self.import(element, args).pre),
            Pretype::List(element) => Node::List(self.import(element, args)),
            Pretype::Function(inputs, output) => {
                let inputs = inputs.iter().map(|input| (input.is_hidden(), self.import(&input.ty, args))).collect();
                Node::Function(inputs, self.import(output, args))
            }
            Pretype::Str | Pretype::Error => Node::Error,
        };
        Ty { qual: self.new_qual((!ty.is_error()).then_some(ty.qual)), pre: self.new_pre(node) }
    }

    /// Changes nothing when it fails, so that the message can show both types as they were.
    ///
    /// Nodes are joined before their parts, which ends the work on shared and on cyclic types. A
    /// cycle is found later, when the type is read out.
    pub fn unify(&mut self, a: Ty, b: Ty) -> Result<(), Clash> {
        let (mut pending, mut trail, mut clash) = (vec![(a, b)], Vec::new(), None);
        while let Some((a, b)) = pending.pop() {
            let excused = [a, b].iter().any(|ty| matches!(self.node(ty.pre), Node::Error));
            if !self.join_quals(a.qual, b.qual, &mut trail) && !excused {
                clash = Some(Clash::Qualifiers);
            }
            let (x, y) = (self.root(a.pre), self.root(b.pre));
            if x == y || excused && ![x, y].iter().any(|pre| matches!(self.node(*pre), Node::Unknown(_))) {
                continue;
            }
            let Some(node) = self.meet(x, y, a.qual, &mut pending) else {
                clash = Some(Clash::Pretypes);
                break;
            };
            let joined = self.pre_sets.join(x.0, y.0);
            trail.push(Undo::Pre(joined, std::mem::replace(&mut self.nodes[joined.0], node)));
        }
        let Some(clash) = clash else { return Ok(()) };
        for undo in trail.into_iter().rev() {
            match undo {
                Undo::Qual(joined, old) => (self.quals[joined.0], ()) = (old, self.qual_sets.part(joined)),
                Undo::Pre(joined, old) => (self.nodes[joined.0], ()) = (old, self.pre_sets.part(joined)),
            }
        }
        Err(clash)
    }

    fn join_quals(&mut self, a: Q, b: Q, trail: &mut Vec<Undo>) -> bool {
        let (a, b) = (self.qual_root(a).0, self.qual_root(b).0);
        let (x, y) = (self.quals[a], self.quals[b]);
        if a != b && (x.is_none() || y.is_none()) {
            let joined = self.qual_sets.join(a, b);
            trail.push(Undo::Qual(joined, std::mem::replace(&mut self.quals[joined.0], x.or(y))));
            return true;
        }
        x == y
    }

    /// What two nodes are together. `qual` is a qualifier to pair with array elements, which have none.
    fn meet(&self, x: P, y: P, qual: Q, pending: &mut Vec<(Ty, Ty)>) -> Option<Node> {
        let mut pairwise = |a: &[Ty], b: &[Ty]| {
            pending.extend(a.iter().copied().zip(b.iter().copied()));
            a.len() == b.len()
        };
        let (x, y) = (self.node(x), self.node(y));
        let agree = match (x, y) {
            (Node::Unknown(Some(a)), Node::Unknown(Some(b))) => return Some(Node::Unknown(Some(a.and(*b)?))),
            (Node::Unknown(None), known) | (known, Node::Unknown(None)) => return Some(known.clone()),
            (Node::Unknown(Some(class)), known) | (known, Node::Unknown(Some(class))) => {
                let fits = match known {
                    Node::Scalar(scalar) => class.includes(scalar.class()),
                    Node::Array(_) => class.includes(Class::ARRAY),
                    _ => matches!(known, Node::Error),
                };
                return fits.then(|| known.clone());
            }
            (Node::Scalar(a), Node::Scalar(b)) => a == b,
            (Node::Extern(a), Node::Extern(b)) => a == b,
            (Node::Param(a), Node::Param(b)) => a == b,
            (Node::Array(a), Node::Array(b)) => pairwise(&[Ty { qual, pre: *a }], &[Ty { qual, pre: *b }]),
            (Node::Tuple(a), Node::Tuple(b)) => pairwise(a, b),
            (Node::List(a), Node::List(b)) => pairwise(&[*a], &[*b]),
            (Node::Data(first, a), Node::Data(second, b)) => first == second && pairwise(a, b),
            (Node::Function(a, first), Node::Function(b, second)) => {
                let same = |(a, b): (&(bool, Ty), &(bool, Ty))| a.0 == b.0 && pairwise(&[a.1], &[b.1]);
                a.len() == b.len() && a.iter().zip(b).all(same) && pairwise(&[*first], &[*second])
            }
            _ => false,
        };
        agree.then(|| x.clone())
    }
}

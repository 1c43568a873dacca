//! The types of generated programs, and the items that all of them share.

use super::text::either;
use fastrand::Rng;

pub const ITEMS: &str = "
#[derive(«Debug, »Clone, Copy)]
pub struct Point { x: int, y: int }
#[derive(«Debug, »Clone)]
pub struct Record { count: int, cells: ‹array›«Vec<int>», name: ‹str›«String», at: Point }
#[derive(«Debug, »Clone)]
pub enum Shape { Empty, Dot(Point), Row(int, ‹array›«Vec<int>»), Word(‹str›«String») }
const LIMIT: int = 1009;
impl Point {
fn shift(&mut self, by: int) { self.x += by; self.y -= 1; }
fn sum(&self) -> int { self.x + self.y }
}
fn checked(n: int) -> Result<int, int> { if n % 5 == 0 { Err(n) } else { Ok(n + 1) } }
";

/// What plain Rust needs beside the program, once for a crate.
pub const RUST_PRELUDE: &str = "
#[allow(non_camel_case_types)]
type int = i64;
fn cons(head: int, mut tail: Vec<int>) -> Vec<int> { tail.insert(0, head); tail }
pub struct Last;
impl<T> std::ops::Index<Last> for Vec<T> {
    type Output = T;
    fn index(&self, _: Last) -> &T { self.last().unwrap() }
}
impl<T> std::ops::IndexMut<Last> for Vec<T> {
    fn index_mut(&mut self, _: Last) -> &mut T { self.last_mut().unwrap() }
}
macro_rules! attempt {
    ($label:lifetime, $tried:expr) => { match $tried { Ok(value) => value, Err(error) => break $label Err(error) } };
}
";

#[derive(Clone, Debug, PartialEq)]
pub enum Ty {
    Int,
    Bool,
    Char,
    Str,
    Point,
    Record,
    Shape,
    List,
    /// Never shorter than two, so that indices 0 and 1 are safe.
    Array(Box<Ty>),
    Option(Box<Ty>),
    Pair(Box<Ty>, Box<Ty>),
}

/// One step of a place.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Step {
    Field(&'static str),
    Index,
}

impl Ty {
    pub fn random(rng: &mut Rng, depth: usize) -> Ty {
        let part = |rng: &mut Rng| Box::new(Ty::random(rng, depth - 1));
        match rng.u8(..if depth == 0 { 12 } else { 21 }) {
            0..=3 => Ty::Int,
            4 => Ty::Bool,
            5 => Ty::Char,
            6 | 7 => Ty::Str,
            8 => Ty::Point,
            9 => Ty::Record,
            10 => Ty::Shape,
            11 => Ty::List,
            12..=17 => Ty::Array(part(rng)),
            18 | 19 => Ty::Option(part(rng)),
            _ => Ty::Pair(part(rng), part(rng)),
        }
    }

    pub fn ints() -> Ty {
        Ty::Array(Box::new(Ty::Int))
    }

    pub fn is_copy(&self) -> bool {
        match self {
            Ty::Int | Ty::Bool | Ty::Char | Ty::Point => true,
            Ty::Option(inner) => inner.is_copy(),
            Ty::Pair(first, second) => first.is_copy() && second.is_copy(),
            _ => false,
        }
    }

    pub fn parts(&self) -> Vec<(Step, Ty)> {
        let field = |name, ty| (Step::Field(name), ty);
        match self {
            Ty::Point => vec![field("x", Ty::Int), field("y", Ty::Int)],
            Ty::Record => {
                vec![
                    field("count", Ty::Int),
                    field("cells", Ty::ints()),
                    field("name", Ty::Str),
                    field("at", Ty::Point),
                ]
            }
            Ty::Array(element) => vec![(Step::Index, (**element).clone())],
            Ty::Pair(first, second) => vec![field("0", (**first).clone()), field("1", (**second).clone())],
            _ => Vec::new(),
        }
    }

    pub fn text(&self) -> String {
        match self {
            Ty::Int => "int".to_owned(),
            Ty::Bool => "bool".to_owned(),
            Ty::Char => "char".to_owned(),
            Ty::Str => either("str", "String"),
            Ty::Point | Ty::Record | Ty::Shape => format!("{self:?}"),
            Ty::List => either("list<int>", "Vec<int>"),
            Ty::Array(element) => format!("‹array›«Vec»<{}>", element.text()),
            Ty::Option(inner) => format!("Option<{}>", inner.text()),
            Ty::Pair(first, second) => format!("({}, {})", first.text(), second.text()),
        }
    }
}

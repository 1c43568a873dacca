//! Programs that take a tree or a list apart and build another from the pieces.
//!
//! These are the functions that `#[in_place]` is for, and those with calls under constructors: maps, filters,
//! rotations and reversals, through helpers and closures. A body builds a node only for an element that it has, so
//! most bodies can reuse every node. A near miss builds one more, or copies an array. Nothing here says which
//! qualify: the macro decides, and is then held to its word.
//!
//! Each program has `input()`, and `work(tree, k)`, which is the one to make the promise.

mod body;
mod shape;

use super::Generated;
use super::rng::Rng;
use body::Piece;
use shape::{Element, Shape, Sort, Variant};

/// The start of `work`, for the attribute to go before.
pub const WORK: &str = "pub fn work(";

/// A function of the recursive group. It descends into a value of its sort, and gives another.
#[derive(Clone)]
struct Pass {
    name: &'static str,
    sort: Sort,
    has_accumulator: bool,
}

struct Rebuilder {
    rng: Rng,
    shape: Shape,
    has_externs: bool,
    /// Whether every function takes `g`, a closure for the elements.
    has_closure: bool,
    is_near_miss: bool,
    /// What the body at hand may call, on parts of its argument.
    passes: Vec<Pass>,
    /// The variant that `node` takes the fields of, once that is written.
    node_helper: Option<usize>,
    has_fix_helper: bool,
    /// The `un int`s in scope.
    tags: Vec<String>,
    /// How many more branches the body at hand may have.
    branches_left: usize,
    names: usize,
    items: Vec<String>,
}

pub fn generate(seed: u64) -> Generated {
    let mut rng = Rng(seed);
    let shape = Shape::random(&mut rng);
    let mut rebuilder = Rebuilder {
        has_externs: shape.element == Element::Resource || rng.percent(40),
        has_closure: rng.percent(25),
        is_near_miss: rng.percent(20),
        items: shape.declarations.clone(),
        rng,
        shape,
        passes: Vec::new(),
        node_helper: None,
        has_fix_helper: false,
        tags: vec!["k".to_owned()],
        branches_left: 0,
        names: 0,
    };
    rebuilder.write_input();
    rebuilder.write_helpers();
    rebuilder.write_passes();
    rebuilder.write_work();
    rebuilder.write_what_is_called();
    let result_type = rebuilder.shape.type_of(Sort::Tree).to_owned();
    let result = "work(input(), 2)".to_owned();
    let mut generated = Generated { items: rebuilder.items.join("\n"), result_type, result };
    if rebuilder.has_externs {
        generated.declare_externs();
    }
    generated
}

impl Rebuilder {
    fn write_input(&mut self) {
        let variants = self.shape.variants(Sort::Tree);
        let mut body = self.grown(&variants[1]);
        if let Some(other) = variants.get(2) {
            body = format!("if k % 2 == 0 {{ {body} }} else {{ {} }}", self.grown(other));
        }
        let (ty, leaf) = (self.shape.type_of(Sort::Tree).to_owned(), self.grown(&variants[0]));
        let size = if variants.iter().any(|variant| variant.children() > 1) { 4 } else { 6 };
        self.items.push(format!("fn grow(k: un int) -> {ty} {{ if k <= 0 {{ {leaf} }} else {{ {body} }} }}"));
        self.items.push(format!("pub fn input() -> {ty} {{ grow({size}) }}"));
    }

    /// A variant whose first child is one level lower, and whose others are two.
    fn grown(&mut self, variant: &Variant) -> String {
        let (mut fields, mut levels) = (Vec::new(), 0);
        for &field in &variant.fields {
            levels += usize::from(field.is_child());
            fields.push(match field {
                Sort::Element => self.new_element(),
                Sort::Tag => "k".to_owned(),
                Sort::Tree => format!("grow(k - {levels})"),
                Sort::Link => self.grown_link(),
            });
        }
        variant.write(&fields)
    }

    fn grown_link(&mut self) -> String {
        let variants = self.shape.variants(Sort::Link);
        let full = variants.last().expect("the tree has links");
        let field = |field: &Sort| match field {
            Sort::Tree => "grow(k - 1)".to_owned(),
            Sort::Link => "[]".to_owned(),
            _ => "k".to_owned(),
        };
        let text = full.write(&full.fields.iter().map(field).collect::<Vec<_>>());
        if variants.len() == 1 {
            return text;
        }
        format!("if k == 1 {{ {} }} else {{ {text} }}", self.grown(&variants[0]))
    }

    /// `fix` rearranges the top of a tree, and `node` builds one from a node's fields.
    fn write_helpers(&mut self) {
        if self.rng.percent(20) {
            let tree = self.piece(Sort::Tree);
            self.branches_left = 1;
            let body = self.open(Sort::Tree, &tree, Vec::new());
            self.write_function("fix", &[tree], Sort::Tree, &body);
            self.has_fix_helper = true;
        }
        if self.rng.percent(25) {
            let variants = self.shape.variants(Sort::Tree);
            let index = 1 + self.rng.below(variants.len() - 1);
            let params: Vec<Piece> = variants[index].fields.iter().map(|&field| self.piece(field)).collect();
            self.branches_left = self.rng.one_of(&[0, 0, 1, 2]);
            let body = self.with_fields(Sort::Tree, params.clone(), Vec::new());
            self.write_function("node", &params, Sort::Tree, &body);
            self.node_helper = Some(index);
        }
    }

    fn write_passes(&mut self) {
        self.passes.push(Pass { name: "pass", sort: Sort::Tree, has_accumulator: self.rng.percent(20) });
        if self.shape.has_links() {
            self.passes.push(Pass { name: "pass_link", sort: Sort::Link, has_accumulator: false });
        }
        if self.rng.percent(20) {
            self.passes.push(Pass { name: "pass_again", sort: Sort::Tree, has_accumulator: self.rng.percent(20) });
        }
        for pass in self.passes.clone() {
            let mut params = vec![Piece { is_smaller: true, ..self.piece(pass.sort) }];
            if pass.has_accumulator {
                params.push(self.piece(Sort::Tree));
            }
            self.branches_left = self.rng.one_of(&[0, 1, 1, 2, 2, 3]);
            let body = self.open(pass.sort, &params[0], params[1..].to_vec());
            self.write_function(pass.name, &params, pass.sort, &body);
        }
    }

    fn write_work(&mut self) {
        let pass = self.passes[0].clone();
        let mut args = vec!["tree".to_owned()];
        if pass.has_accumulator {
            args.push(self.assemble(Sort::Tree, Vec::new()));
        }
        args.push("k".to_owned());
        if self.has_closure {
            args.push(format!("|x| {}", self.changed("x")));
        }
        let ty = self.shape.type_of(Sort::Tree);
        self.items.push(format!("{WORK}tree: {ty}, k: un int) -> {ty} {{ pass({}) }}", args.join(", ")));
    }

    /// The fixed items that the bodies turned out to need.
    fn write_what_is_called(&mut self) {
        let text = self.items.concat();
        if text.contains("discard_") {
            self.write_discard(Sort::Tree);
            if self.shape.has_links() {
                self.write_discard(Sort::Link);
            }
        }
        if text.contains("fill(") {
            let body = "if i < 0 { a } else { let x = a[i] + i + 1; fill(a[i <- x], i - 1) }";
            self.items.push(format!("fn fill(a: array, i: un int) -> array {{ {body} }}"));
        }
    }

    /// Closes every resource in a value of this sort.
    fn write_discard(&mut self, sort: Sort) {
        let mut arms = Vec::new();
        for variant in self.shape.variants(sort) {
            let fields: Vec<Piece> = variant.fields.iter().map(|&field| self.piece(field)).collect();
            let statements: String = fields.iter().map(|field| self.discard(field)).collect();
            arms.push(format!("{} => {{ {statements} }}", variant.write(&body::names(&fields))));
        }
        let (name, ty) = (body::discarder(sort), self.shape.type_of(sort));
        self.items.push(format!("fn {name}(whole: {ty}) {{ match whole {{ {} }} }}", arms.join(", ")));
    }

    fn write_function(&mut self, name: &str, params: &[Piece], output: Sort, body: &str) {
        let declare = |param: &Piece| format!("{}: {}", param.name, self.shape.type_of(param.sort));
        let mut params: Vec<String> = params.iter().map(declare).collect();
        params.push("k: un int".to_owned());
        if self.has_closure {
            params.push(format!("g: un fn({0}) -> {0}", self.shape.type_of(Sort::Element)));
        }
        self.items.push(format!("fn {name}({}) -> {} {{ {body} }}", params.join(", "), self.shape.type_of(output)));
    }
}

//! The types of a rebuilding program: a tree or a list, what links it to its children, and its elements.

use crate::generate::rng::Rng;

#[derive(Clone, Copy, PartialEq)]
pub enum Sort {
    Tree,
    /// What a tree holds a child in, if not directly: an `Option`, a `Result`, a tuple, a list or a second type.
    Link,
    Element,
    /// An `un int`.
    Tag,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Element {
    Int,
    Array,
    Resource,
}

#[derive(Clone)]
pub struct Variant {
    /// Its text as an expression or a pattern, with `$` for each field.
    template: String,
    pub fields: Vec<Sort>,
}

pub struct Shape {
    pub element: Element,
    pub declarations: Vec<String>,
    tree_type: String,
    link_type: String,
    /// The first is a leaf, and the others have children.
    tree: Vec<Variant>,
    /// The last holds a tree.
    link: Vec<Variant>,
}

impl Sort {
    pub fn is_child(self) -> bool {
        matches!(self, Sort::Tree | Sort::Link)
    }
}

impl Variant {
    fn new(template: &str, fields: &[Sort]) -> Variant {
        Variant { template: template.to_owned(), fields: fields.to_vec() }
    }

    fn named(path: &str, fields: &[Sort]) -> Variant {
        if fields.is_empty() {
            return Variant::new(path, fields);
        }
        Variant::new(&format!("{path}({})", vec!["$"; fields.len()].join(", ")), fields)
    }

    pub fn write(&self, fields: &[String]) -> String {
        fields.iter().fold(self.template.clone(), |text, field| text.replacen('$', field, 1))
    }

    pub fn children(&self) -> usize {
        self.fields.iter().filter(|field| field.is_child()).count()
    }
}

impl Shape {
    pub fn random(rng: &mut Rng) -> Shape {
        let mut shape = Shape {
            element: rng.one_of(&[Element::Int, Element::Int, Element::Array, Element::Resource, Element::Resource]),
            declarations: Vec::new(),
            tree_type: "Tree".to_owned(),
            link_type: String::new(),
            tree: Vec::new(),
            link: Vec::new(),
        };
        if rng.percent(18) {
            shape.tree_type = format!("list<{}>", shape.type_of(Sort::Element));
            shape.tree = vec![Variant::new("[]", &[]), Variant::new("[$, ..$]", &[Sort::Element, Sort::Tree])];
            return shape;
        }
        let has_links = rng.percent(50);
        if has_links {
            shape.choose_link(rng);
        }
        let leaf: &[Sort] = if rng.percent(85) { &[] } else { &[Sort::Tag] };
        shape.tree.push(Variant::named("Tree::Leaf", leaf));
        for name in ["Tree::Node", "Tree::Other"].into_iter().take(rng.one_of(&[1, 1, 1, 2])) {
            let mut fields = vec![if has_links { Sort::Link } else { Sort::Tree }];
            for (field, chance) in [(Sort::Element, 100), (Sort::Tree, 50), (Sort::Tag, 25)] {
                if rng.percent(chance) {
                    fields.insert(rng.below(fields.len() + 1), field);
                }
            }
            shape.tree.push(Variant::named(name, &fields));
        }
        let is_generic = !has_links && rng.percent(30);
        shape.declare_tree(is_generic);
        shape
    }

    fn choose_link(&mut self, rng: &mut Rng) {
        use Sort::{Link, Tag, Tree};
        let (ty, variants) = match rng.below(8) {
            0 | 1 => ("Option<Tree>", vec![Variant::new("None", &[]), Variant::new("Some($)", &[Tree])]),
            2 | 5 => ("Result<Tree, un int>", vec![Variant::new("Err($)", &[Tag]), Variant::new("Ok($)", &[Tree])]),
            3 if rng.percent(50) => ("(un int, Tree)", vec![Variant::new("($, $)", &[Tag, Tree])]),
            3 => ("(Tree, un int)", vec![Variant::new("($, $)", &[Tree, Tag])]),
            4 => ("list<Tree>", vec![Variant::new("[]", &[]), Variant::new("[$, ..$]", &[Tree, Link])]),
            _ => {
                self.declarations.push("pub enum Link { Stop, Next(Tree, un int) }".to_owned());
                ("Link", vec![Variant::named("Link::Stop", &[]), Variant::named("Link::Next", &[Tree, Tag])])
            }
        };
        self.link_type = ty.to_owned();
        self.link = variants;
    }

    fn declare_tree(&mut self, is_generic: bool) {
        let head = if is_generic { "Tree<T>" } else { "Tree" };
        let mut variants = Vec::new();
        for variant in &self.tree {
            let type_of = |&field: &Sort| match field {
                Sort::Element if is_generic => "T".to_owned(),
                Sort::Tree => head.to_owned(),
                _ => self.type_of(field).to_owned(),
            };
            let types: Vec<String> = variant.fields.iter().map(type_of).collect();
            variants.push(variant.write(&types).replace("Tree::", ""));
        }
        self.declarations.push(format!("pub enum {head} {{ {} }}", variants.join(", ")));
        if is_generic {
            self.tree_type = format!("Tree<{}>", self.type_of(Sort::Element));
        }
    }

    pub fn type_of(&self, sort: Sort) -> &str {
        match (sort, self.element) {
            (Sort::Tree, _) => &self.tree_type,
            (Sort::Link, _) => &self.link_type,
            (Sort::Tag, _) => "un int",
            (Sort::Element, Element::Int) => "int",
            (Sort::Element, Element::Array) => "array",
            (Sort::Element, Element::Resource) => "Res",
        }
    }

    pub fn variants(&self, sort: Sort) -> Vec<Variant> {
        if sort == Sort::Tree { self.tree.clone() } else { self.link.clone() }
    }

    pub fn has_links(&self) -> bool {
        !self.link.is_empty()
    }
}

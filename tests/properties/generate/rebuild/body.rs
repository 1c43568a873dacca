//! Bodies. Each rule is given the pieces that it must consume, and the sort of the value to make of them.

use super::Rebuilder;
use super::shape::{Element, Sort};

/// A variable in scope.
#[derive(Clone)]
pub struct Piece {
    pub name: String,
    pub sort: Sort,
    /// Whether it comes from the argument that the function descends into, so that a recursive call on it ends.
    pub is_smaller: bool,
}

pub fn names(pieces: &[Piece]) -> Vec<String> {
    pieces.iter().map(|piece| piece.name.clone()).collect()
}

pub fn discarder(sort: Sort) -> &'static str {
    if sort == Sort::Tree { "discard_tree" } else { "discard_link" }
}

impl Rebuilder {
    pub fn piece(&mut self, sort: Sort) -> Piece {
        self.names += 1;
        Piece { name: format!("x{}", self.names), sort, is_smaller: false }
    }

    /// Takes one of the pieces that are `wanted` out of `pieces`.
    fn take(&mut self, pieces: &mut Vec<Piece>, wanted: impl Fn(&Piece) -> bool) -> Option<Piece> {
        let position = self.rng.pick((0..pieces.len()).filter(|&at| wanted(&pieces[at])))?;
        Some(pieces.remove(position))
    }

    /// A `match` on `whole`, whose arms have its fields beside the `others`.
    pub fn open(&mut self, sort: Sort, whole: &Piece, others: Vec<Piece>) -> String {
        let mut arms = Vec::new();
        for variant in self.shape.variants(whole.sort) {
            let field = |&sort: &Sort| Piece { is_smaller: whole.is_smaller, ..self.piece(sort) };
            let fields: Vec<Piece> = variant.fields.iter().map(field).collect();
            let pattern = variant.write(&names(&fields));
            arms.push(format!("{pattern} => {}", self.with_fields(sort, fields, others.clone())));
        }
        format!("match {} {{ {} }}", whole.name, arms.join(", "))
    }

    pub fn with_fields(&mut self, sort: Sort, fields: Vec<Piece>, others: Vec<Piece>) -> String {
        let (tags, mut pieces): (Vec<Piece>, Vec<Piece>) = fields.into_iter().partition(|it| it.sort == Sort::Tag);
        pieces.extend(others);
        let outer_tags = self.tags.len();
        self.tags.extend(names(&tags));
        let text = self.value(sort, pieces);
        self.tags.truncate(outer_tags);
        text
    }

    /// Any context around a value. It serves for whole bodies and for the fields of constructors alike.
    fn value(&mut self, sort: Sort, mut pieces: Vec<Piece>) -> String {
        if pieces.is_empty() {
            return self.assemble(sort, pieces);
        }
        if self.branches_left > 0 && self.rng.percent(45) {
            self.branches_left -= 1;
            return self.branch(sort, pieces);
        }
        match self.rng.below(30) {
            0 | 1 => {
                let Some(child) = self.take(&mut pieces, |piece| piece.is_smaller && piece.sort.is_child()) else {
                    return self.assemble(sort, pieces);
                };
                let result = self.piece(child.sort);
                let statement = self.binding(&result, vec![child]);
                pieces.push(result);
                format!("{{ {statement} {} }}", self.value(sort, pieces))
            }
            2 => {
                let result = self.piece(sort);
                format!("{{ {} {} }}", self.binding(&result, pieces), result.name)
            }
            3 if self.has_externs => format!("{{ note({}); {} }}", self.tag(), self.assemble(sort, pieces)),
            _ => self.assemble(sort, pieces),
        }
    }

    fn binding(&mut self, result: &Piece, pieces: Vec<Piece>) -> String {
        let value = self.assemble(result.sort, pieces);
        let (name, ty) = (&result.name, self.shape.type_of(result.sort));
        if self.rng.percent(25) {
            return format!("let ({name}, _): ({ty}, un int) = ({value}, k);");
        }
        format!("let {name}: {ty} = {value};")
    }

    fn branch(&mut self, sort: Sort, mut pieces: Vec<Piece>) -> String {
        if self.rng.percent(45)
            && let Some(child) = self.take(&mut pieces, |piece| piece.sort.is_child())
        {
            return self.open(sort, &child, pieces);
        }
        let number = self.reading(&pieces);
        let first = self.value(sort, pieces.clone());
        // A filter.
        let mut statement = String::new();
        if self.rng.percent(40)
            && let Some(element) = self.take(&mut pieces, |piece| piece.sort == Sort::Element)
        {
            statement = self.discard(&element);
        }
        let second = self.value(sort, pieces);
        match self.rng.percent(70) {
            true => format!("if {number} % 2 == 0 {{ {first} }} else {{ {statement} {second} }}"),
            false => format!("match un ({number} % 3) {{ 1 => {{ {statement} {second} }}, _ => {first} }}"),
        }
    }

    /// A number that consumes nothing.
    fn reading(&mut self, pieces: &[Piece]) -> String {
        let Some(Piece { name, .. }) = self.rng.pick(pieces.iter().filter(|piece| piece.sort == Sort::Element)) else {
            return self.tag();
        };
        match self.shape.element {
            Element::Int => name.clone(),
            Element::Array => format!("{name}[0]"),
            Element::Resource => format!("peek({name})"),
        }
    }

    /// A piece as it is, a call or a constructor.
    pub fn assemble(&mut self, sort: Sort, mut pieces: Vec<Piece>) -> String {
        if let Some(call) = self.recursive_call(sort, &pieces) {
            return call;
        }
        let variants = self.shape.variants(sort);
        let has_element = pieces.iter().any(|piece| piece.sort == Sort::Element);
        let is_wasteful = self.is_near_miss && !pieces.is_empty() && self.rng.percent(15);
        match &pieces[..] {
            [] => self.construct(sort, 0, pieces),
            _ if is_wasteful || has_element => {
                let index =
                    if sort == Sort::Tree { 1 + self.rng.below(variants.len() - 1) } else { variants.len() - 1 };
                self.construct(sort, index, pieces)
            }
            [only] if only.sort == sort => only.name.clone(),
            _ if sort == Sort::Link => self.construct(sort, variants.len() - 1, pieces),
            [only] => self.open(sort, &only.clone(), Vec::new()),
            _ => {
                let surplus = pieces.remove(self.rng.below(pieces.len()));
                format!("{{ {} {} }}", self.discard(&surplus), self.assemble(sort, pieces))
            }
        }
    }

    fn recursive_call(&mut self, sort: Sort, pieces: &[Piece]) -> Option<String> {
        let pass = self.rng.pick(self.passes.iter().filter(|pass| pass.sort == sort))?.clone();
        let mut others = pieces.to_vec();
        let smaller = self.take(&mut others, |piece| piece.is_smaller && piece.sort == sort)?;
        if !(others.is_empty() || pass.has_accumulator) || self.rng.percent(12) {
            return None;
        }
        let mut args = vec![smaller.name];
        if pass.has_accumulator {
            args.push(self.value(Sort::Tree, others));
        }
        Some(self.call(pass.name, args))
    }

    fn call(&mut self, name: &str, mut args: Vec<String>) -> String {
        args.push(self.rng.one_of(&["k", "k + 1"]).to_owned());
        if self.has_closure {
            let closure = if self.rng.percent(88) { "g".to_owned() } else { format!("|x| g({})", self.changed("x")) };
            args.push(closure);
        }
        format!("{name}({})", args.join(", "))
    }

    fn construct(&mut self, sort: Sort, index: usize, mut pieces: Vec<Piece>) -> String {
        let variant = self.shape.variants(sort).swap_remove(index);
        let has_element = variant.fields.contains(&Sort::Element);
        let element = if has_element { self.take(&mut pieces, |piece| piece.sort == Sort::Element) } else { None };
        let children: Vec<Sort> = variant.fields.iter().copied().filter(|field| field.is_child()).collect();
        let mut shares = self.deal(pieces, &children, sort).into_iter();
        let mut fields = Vec::new();
        for &field in &variant.fields {
            fields.push(match (field, &element) {
                (Sort::Tag, _) => self.tag(),
                (Sort::Element, Some(element)) => self.element(&element.name),
                (Sort::Element, None) => self.new_element(),
                _ => self.value(field, shares.next().expect("each child has a share")),
            });
        }
        let is_node = sort == Sort::Tree && index > 0;
        if is_node && self.node_helper == Some(index) && self.rng.percent(70) {
            return self.call("node", fields);
        }
        if is_node && self.has_fix_helper && self.rng.percent(60) {
            return self.call("fix", vec![variant.write(&fields)]);
        }
        variant.write(&fields)
    }

    /// Shares the pieces among children, so that few have more subtrees than their elements can join.
    fn deal(&mut self, mut pieces: Vec<Piece>, children: &[Sort], parent: Sort) -> Vec<Vec<Piece>> {
        let mut shares = vec![Vec::new(); children.len()];
        if children.is_empty() {
            return shares;
        }
        // The head of a list of trees takes something, or the list could go on for ever.
        if parent == Sort::Link && !pieces.is_empty() {
            let head = self.take(&mut pieces, |piece| piece.sort != Sort::Link).unwrap_or_else(|| pieces.remove(0));
            shares[0].push(head);
        }
        while let Some(element) = self.take(&mut pieces, |piece| piece.sort == Sort::Element) {
            shares[self.rng.below(children.len())].push(element);
        }
        while let Some(piece) = self.take(&mut pieces, |_| true) {
            let has_room = |at: &usize| {
                let subtrees = shares[*at].iter().filter(|it| it.sort.is_child()).count();
                subtrees <= shares[*at].len() - subtrees
            };
            let roomy: Vec<usize> = (0..children.len()).filter(has_room).collect();
            let fitting = self.rng.pick(roomy.iter().copied().filter(|&at| children[at] == piece.sort));
            let at = fitting.or_else(|| self.rng.pick(roomy)).unwrap_or(0);
            shares[at].push(piece);
        }
        shares
    }

    fn tag(&mut self) -> String {
        let tag = self.rng.pick(&self.tags).expect("`k` is in scope").clone();
        if self.has_externs && self.rng.percent(25) { format!("say({tag})") } else { tag }
    }

    fn element(&mut self, name: &str) -> String {
        match self.rng.below(10) {
            0..6 if self.has_closure => format!("g({name})"),
            0..5 => self.changed(name),
            _ => name.to_owned(),
        }
    }

    pub fn changed(&mut self, name: &str) -> String {
        match self.shape.element {
            Element::Int => format!("{name} + {}", self.tag()),
            Element::Resource => format!("renew({name}, {})", self.tag()),
            Element::Array if self.is_near_miss && self.rng.percent(50) => {
                let copy = self.rng.one_of(&["id($)", "$[1 <- k]"]).replace('$', name);
                format!("{{ let copy = {copy}; drop({name}); copy }}")
            }
            Element::Array if self.rng.percent(30) => format!("fill({name}, 1)"),
            Element::Array => format!("{name}[1 <- {}]", self.tag()),
        }
    }

    pub fn new_element(&mut self) -> String {
        match self.shape.element {
            Element::Int => format!("{} * 3", self.tag()),
            Element::Array => format!("array![k, {}]", self.tag()),
            Element::Resource => format!("open({})", self.tag()),
        }
    }

    /// A statement that consumes the piece.
    pub fn discard(&self, piece: &Piece) -> String {
        let name = &piece.name;
        match piece.sort {
            Sort::Tag => String::new(),
            _ if self.shape.element != Element::Resource => format!("drop({name});"),
            Sort::Element => format!("note(close({name}));"),
            sort => format!("{}({name});", discarder(sort)),
        }
    }
}

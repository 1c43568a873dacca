//! Random types and data declarations.

use super::Generator;
use super::effect::{is_resource, resource};
use wlt_core::program::DataId;
use wlt_core::types::{Input, Mode, Pretype, Qual, Scalar, Type};

pub struct Data {
    pub name: String,
    pub is_struct: bool,
    generics: usize,
    /// The first is never recursive.
    pub variants: Vec<Variant>,
}

pub struct Variant {
    pub name: String,
    pub has_labels: bool,
    pub fields: Vec<Type>,
}

pub fn scalar(qual: Qual, scalar: Scalar) -> Type {
    Type::new(qual, Pretype::Scalar(scalar))
}

pub fn int(qual: Qual) -> Type {
    scalar(qual, Scalar::I64)
}

pub fn param(qual: Qual, index: usize) -> Type {
    Type::new(qual, Pretype::Param(index))
}

pub fn owned(ty: Type) -> Input {
    Input { mode: Mode::Owned, ty }
}

pub fn hidden(ty: Type) -> Input {
    Input { mode: Mode::Hi, ty }
}

/// The numbers and `bool`. Text is left to the tests of everyday code.
pub fn scalars() -> Vec<Scalar> {
    Scalar::ALL.iter().copied().filter(|scalar| *scalar != Scalar::Char).collect()
}

pub fn has_param(ty: &Type) -> bool {
    ty.mentions(&|part| matches!(*part.pre, Pretype::Param(_)))
}

pub fn builtin_data() -> Vec<Data> {
    let variant = |name: &str, field: Option<usize>| Variant {
        name: name.to_owned(),
        has_labels: false,
        fields: field.map(|index| param(Qual::Li, index)).into_iter().collect(),
    };
    let data = |name: &str, generics, variants| Data { name: name.to_owned(), is_struct: false, generics, variants };
    vec![
        data("Option", 1, vec![variant("None", None), variant("Some", Some(0))]),
        data("Result", 2, vec![variant("Ok", Some(0)), variant("Err", Some(1))]),
    ]
}

impl Generator {
    pub fn qual(&mut self) -> Qual {
        if self.rng.percent(72) { Qual::Li } else { Qual::Un }
    }

    pub fn scalar(&mut self) -> Scalar {
        match self.rng.below(10) {
            0..6 => Scalar::I64,
            6 => Scalar::Bool,
            _ => self.rng.one_of(&scalars()),
        }
    }

    pub fn ty(&mut self, depth: usize) -> Type {
        // Types that recur let values be passed on whole, where fresh ones would be taken apart.
        if let Some(ty) = self.rng.pick(&self.palette).filter(|_| depth > 0 && self.rng.percent(45)) {
            return ty.clone();
        }
        let qual = self.qual();
        self.qualified(qual, depth)
    }

    /// Chooses the types that this program favours, once its data types are declared.
    pub fn mix_palette(&mut self) {
        let theme = self.rng.below(4);
        for _ in 0..2 + self.rng.below(2) {
            let (qual, simple) = (self.qual(), self.ty(0));
            let earlier = self.palette.last().unwrap_or(&simple).clone();
            let ty = match theme {
                0 => {
                    let output = if self.rng.percent(35) { earlier.clone() } else { simple };
                    let lent = self.rng.percent(20).then(|| hidden(int(Qual::Li)));
                    Type::new(qual, Pretype::Function([owned(earlier)].into_iter().chain(lent).collect(), output))
                }
                1 => Type::new(if earlier.is_linear() { Qual::Li } else { qual }, Pretype::List(earlier)),
                2 => (0..20)
                    .map(|_| self.qualified(qual, 1))
                    .collect::<Vec<_>>()
                    .into_iter()
                    .find(|ty| self.is_tree(ty))
                    .unwrap_or(simple),
                _ => self.qualified(qual, 1),
            };
            self.palette.push(ty);
        }
    }

    pub fn is_tree(&self, ty: &Type) -> bool {
        matches!(*ty.pre, Pretype::Data(..)) && self.is_recursive(ty)
    }

    fn qualified(&mut self, qual: Qual, depth: usize) -> Type {
        let part =
            |this: &mut Self| if qual == Qual::Un { this.qualified(qual, depth - 1) } else { this.ty(depth - 1) };
        let params = self.generics.iter().enumerate().filter(|(_, bound)| **bound == qual);
        if let Some((index, _)) = self.rng.pick(params).filter(|_| self.rng.percent(35)) {
            return param(qual, index);
        }
        if qual == Qual::Li && self.wants_extern(if depth == 0 { 50 } else { 15 }) {
            return resource();
        }
        let pre = match self.rng.below(if depth == 0 { 6 } else { 19 }) {
            0..5 => Pretype::Scalar(self.scalar()),
            5 | 6 => Pretype::array_of(self.scalar()),
            7 if self.rng.percent(30) => return Type::unit(),
            7..9 => Pretype::Tuple((0..self.rng.one_of(&[1, 2, 2, 2, 2, 3, 3])).map(|_| part(self)).collect()),
            9..11 => Pretype::List(part(self)),
            11..14 => {
                let inputs = (0..self.rng.one_of(&[0, 1, 1, 1, 2])).map(|_| self.input(depth - 1)).collect();
                Pretype::Function(inputs, self.ty(depth - 1))
            }
            _ => {
                // The largest of several draws favours declared types over `Option` and `Result`.
                let id = DataId((0..3).map(|_| self.rng.below(self.data.len())).max().unwrap_or(0));
                let ty =
                    Type::new(qual, Pretype::Data(id, (0..self.data[id.0].generics).map(|_| part(self)).collect()));
                let is_valid = (qual == Qual::Li || !self.variants(&ty).iter().flatten().any(Type::is_linear))
                    && (id.is_builtin() || !self.lends_params || !ty.parts().into_iter().any(Type::is_function));
                return if is_valid { ty } else { self.qualified(qual, depth) };
            }
        };
        Type::new(qual, pre)
    }

    pub fn input(&mut self, depth: usize) -> Input {
        let ty = self.ty(depth);
        let is_lent = self.may_lend(&ty) && self.rng.percent(if ty.is_linear() { 20 } else { 3 });
        if is_lent { hidden(ty) } else { owned(ty) }
    }

    pub fn may_lend(&self, ty: &Type) -> bool {
        !ty.is_function() && (self.lends_params || !matches!(*ty.pre, Pretype::Param(_)))
    }

    /// Adds an `enum` or a `struct`, which may mention itself and the earlier ones.
    pub fn declare_data(&mut self) {
        let (id, is_struct, qual) = (DataId(self.data.len()), self.rng.percent(30), self.qual());
        self.generics = vec![Qual::Li; usize::from(qual == Qual::Li && self.rng.percent(40))];
        let args: Vec<Type> = self.generics.iter().map(|&bound| param(bound, 0)).collect();
        let itself = Type::new(qual, Pretype::Data(id, args.clone()));
        let is_recursive = self.rng.percent(65);
        let mut variants = Vec::new();
        for index in 0..if is_struct { 1 } else { 2 + self.rng.below(2) } {
            let field = |this: &mut Self| if qual == Qual::Un { this.qualified(qual, 1) } else { this.ty(1) };
            let mut fields: Vec<Type> = (0..self.rng.below(3)).map(|_| field(self)).collect();
            if index == usize::from(!is_struct) {
                fields.extend(args.iter().cloned());
            }
            if is_recursive && (is_struct || index == 1) {
                for _ in 0..1 + self.rng.below(2) {
                    let link = match self.rng.below(if is_struct { 2 } else { 12 }) {
                        0 => Type::new(qual, Pretype::Data(DataId::OPTION, vec![itself.clone()])),
                        1 => Type::new(qual, Pretype::List(itself.clone())),
                        2 => Type::new(qual, Pretype::Tuple(vec![int(qual), itself.clone()])),
                        _ => itself.clone(),
                    };
                    // A call in the last field is one that can be a jump.
                    let position = if self.rng.percent(50) { fields.len() } else { self.rng.below(fields.len() + 1) };
                    fields.insert(position, link);
                }
            }
            let name = if is_struct { format!("D{}", id.0) } else { format!("V{index}") };
            variants.push(Variant { name, has_labels: !fields.is_empty() && self.rng.percent(40), fields });
        }
        self.data.push(Data { name: format!("D{}", id.0), is_struct, generics: args.len(), variants });

        let data = &self.data[id.0];
        let fields = |it: &Variant| it.write("", it.fields.iter().map(|ty| self.show(ty)).enumerate().collect());
        let head = format!("{}{}", data.name, self.generics_text());
        let marked = if qual == Qual::Un { "un " } else { "" };
        self.items.push(match &data.variants[..] {
            [only] => format!("pub {marked}struct {head}{}{}", fields(only), if only.has_labels { "" } else { ";" }),
            all => {
                let all: Vec<String> = all.iter().map(|it| it.name.clone() + &fields(it)).collect();
                format!("pub {marked}enum {head} {{ {} }}", all.join(", "))
            }
        });
        self.generics.clear();
    }

    /// The field types of each way to build a `ty`. A list is its `[]` and its cons.
    pub fn variants(&self, ty: &Type) -> Vec<Vec<Type>> {
        match &*ty.pre {
            Pretype::Tuple(parts) => vec![parts.clone()],
            Pretype::List(element) => vec![Vec::new(), vec![element.clone(), ty.clone()]],
            Pretype::Data(id, args) => {
                let fields = |variant: &Variant| variant.fields.iter().map(|field| field.instantiate(args)).collect();
                self.data[id.0].variants.iter().map(fields).collect()
            }
            _ => Vec::new(),
        }
    }

    pub fn has_labels(&self, ty: &Type, variant: usize) -> bool {
        matches!(*ty.pre, Pretype::Data(id, _) if self.data[id.0].variants[variant].has_labels)
    }

    /// What may follow a `.`, with its type.
    pub fn fields(&self, ty: &Type) -> Vec<(String, Type)> {
        let [fields] = &self.variants(ty)[..] else { return Vec::new() };
        let prefix = if self.has_labels(ty, 0) { "k" } else { "" };
        fields.iter().enumerate().map(|(index, ty)| (format!("{prefix}{index}"), ty.clone())).collect()
    }

    pub fn is_recursive(&self, ty: &Type) -> bool {
        self.variants(ty).iter().flatten().any(|field| field.mentions(&|part| part.pre == ty.pre))
    }

    pub fn may_hold_function(&self, ty: &Type) -> bool {
        has_param(ty) || self.holds(ty, Type::is_function, self.data.len())
    }

    pub fn may_drop(&self, ty: &Type) -> bool {
        !self.may_hold_function(ty) && !self.holds(ty, is_resource, self.data.len())
    }

    /// Looks into the data types before `limit`, which is where those that a field mentions are.
    fn holds(&self, ty: &Type, wanted: fn(&Type) -> bool, limit: usize) -> bool {
        ty.mentions(&|part| match *part.pre {
            Pretype::Data(DataId(id), _) if id < limit => {
                self.data[id].variants.iter().flat_map(|it| &it.fields).any(|field| self.holds(field, wanted, id))
            }
            _ => wanted(part),
        })
    }
}

//! The names that imported items go by in messages and in print.

use super::{Items, TypeName, ValueName};
use crate::import::{Leaf, Use};
use crate::program::{DataId, ExternTypeId, Header, Name, Program};
use std::collections::HashSet;

impl Items<'_> {
    /// Gives imported items the names that this block knows them by.
    pub fn adopt_names(&mut self) {
        let mut named = HashSet::new();
        for binding in &self.imported.values {
            let local = binding.local.text.clone();
            match binding.meaning {
                ValueName::Function(id) => self.program.functions[id.0].name.text = local,
                ValueName::Extern(id) if !self.program[id].is_method() => {
                    self.program.extern_ops[id.0].name.text = local
                }
                _ => {}
            }
        }
        for binding in &self.imported.types {
            if let Some(name) = type_name(&mut self.program, binding.meaning) {
                name.text.clone_from(&binding.local.text);
                named.insert(binding.meaning);
            }
        }
        self.program.linkage.uses.clone_from(&self.block.uses);
        let first = self.program.linkage.first;
        let data = (DataId::BUILTINS..first.data).map(|id| TypeName::Data(DataId(id)));
        let externs = (0..first.extern_types).map(|id| TypeName::Extern(ExternTypeId(id)));
        let mut taken: HashSet<String> = self.types.keys().cloned().collect();
        for ty in data.chain(externs).filter(|ty| !named.contains(ty)) {
            self.name_unnamed(ty, &mut taken);
        }
    }

    /// A type that the block meets without importing it keeps its name, unless another has it.
    fn name_unnamed(&mut self, ty: TypeName, taken: &mut HashSet<String>) {
        let offers = &self.imported.offers;
        let route = self.imported.modules.iter().find_map(|(module, library)| {
            let (offered, _) = offers[*library].types.public().find(|(_, it)| *it == ty)?;
            Some((module.clone(), offered.to_owned()))
        });
        let Some(name) = type_name(&mut self.program, ty) else { return };
        let stem = name.plain().to_owned();
        let mut suffixes = 2..;
        while !taken.insert(name.plain().to_owned()) {
            name.text = format!("{stem}_{}", suffixes.next().unwrap_or_default());
        }
        if let Some((module, offered)) = route {
            let leaf = Leaf::Named { name: Name { text: offered, span: name.span }, local: name.clone() };
            self.program.linkage.uses.push(Use { header: Header::default(), module, of_enum: None, leaf });
        }
    }
}

fn type_name(program: &mut Program, ty: TypeName) -> Option<&mut Name> {
    match ty {
        TypeName::Data(id) => Some(&mut program.data[id.0].name),
        TypeName::Extern(id) => Some(&mut program.extern_types[id.0].name),
        TypeName::Alias(_) => None,
    }
}

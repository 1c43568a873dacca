//! Places: a variable followed by fields and indices.

use super::text::either;
use super::ty::{Step, Ty};
use super::{Generator, Rights};

/// A place whose indices are still to be written.
#[derive(Clone)]
pub struct Path {
    /// The position of its variable.
    pub root: usize,
    pub steps: Vec<Step>,
    pub ty: Ty,
}

impl Generator {
    pub(super) fn path(&mut self, rights: Rights, fits: impl Fn(&Ty) -> bool) -> Option<Path> {
        let mut pending = Vec::new();
        for (root, variable) in self.variables.iter().enumerate() {
            if variable.rights >= rights && !variable.is_moved {
                pending.push(Path { root, steps: Vec::new(), ty: variable.ty.clone() });
            }
        }
        let mut found = Vec::new();
        while let Some(path) = pending.pop() {
            for (step, ty) in path.ty.parts() {
                pending.push(Path { root: path.root, steps: [&path.steps[..], &[step]].concat(), ty });
            }
            if fits(&path.ty) {
                found.push(path);
            }
        }
        self.pick(found)
    }

    /// A place to read.
    pub(super) fn place(&mut self, path: &Path) -> String {
        self.place_with(path, Rights::Read)
    }

    /// A place to change. Rust has borrowed its variable by the time that an index runs.
    pub(super) fn target(&mut self, path: &Path) -> String {
        self.place_with(path, Rights::None)
    }

    fn place_with(&mut self, path: &Path, rights_of_indices: Rights) -> String {
        let mut text = self.variables[path.root].text.clone();
        let mut is_fixed = true;
        for step in &path.steps {
            match step {
                Step::Field(name) => text += &format!(".{name}"),
                Step::Index if is_fixed && self.percent(20) => {
                    text = format!("{text}[{}]", either(&format!("len({text}) - 1"), "Last"));
                }
                Step::Index => {
                    let index = self.limited(&[path.root], rights_of_indices, Self::index);
                    is_fixed &= index.len() == 1;
                    text += &format!("[{index}]");
                }
            }
        }
        text
    }

    /// 0 or 1.
    pub(super) fn index(&mut self) -> String {
        if self.percent(55) {
            return self.one_of(&["0", "1"]).to_owned();
        }
        format!("({} & 1)« as usize»", self.int())
    }

    /// A variable that is not used again.
    pub(super) fn take(&mut self, ty: &Ty) -> Option<String> {
        let can_move = |at: &usize| {
            let variable = &self.variables[*at];
            variable.rights == Rights::Move && !variable.is_moved && variable.ty == *ty
        };
        let candidates = (0..self.variables.len()).filter(can_move).collect();
        let at = self.pick(candidates)?;
        self.variables[at].is_moved = true;
        Some(self.variables[at].text.clone())
    }
}

pub fn length(place: &str) -> String {
    either(&format!("len({place})"), &format!("({place}.len() as int)"))
}

pub fn copy(place: &str) -> String {
    either(&format!("id({place})"), &format!("{place}.clone()"))
}

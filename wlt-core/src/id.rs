//! Positions in the lists of a program, by which types and terms refer to its items and variables.

macro_rules! ids {
    ($($id:ident),*) => {$(
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $id(pub usize);
    )*};
}

ids!(FunctionId, DataId, ExternTypeId, ExternOpId, SpliceId, VarId);

impl DataId {
    /// `None`, then `Some`.
    pub const OPTION: DataId = DataId(0);
    /// `Ok`, then `Err`.
    pub const RESULT: DataId = DataId(1);
    pub const BUILTINS: usize = 2;

    pub fn is_builtin(self) -> bool {
        self <= DataId::RESULT
    }

    pub(crate) fn variant(self, index: usize) -> VariantId {
        VariantId { data: self, index }
    }
}

/// A variant of an enum, or the only one of a struct.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct VariantId {
    pub data: DataId,
    pub index: usize,
}

//! The functions of the runtime's `generated` module that statements call.

use super::Form;

pub struct Signature {
    pub name: &'static str,
    /// Whether any number of values come first, which Rust gets as one array.
    pub has_items: bool,
    pub operands: &'static [Form],
    pub results: &'static [Form],
}

macro_rules! prims {
    ($($(#[$doc:meta])* $prim:ident $name:literal $($items:ident)? ($($operand:ident),*) -> ($($result:ident),*);)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Prim { $($(#[$doc])* $prim,)* }

        impl Prim {
            pub fn signature(self) -> Signature {
                match self {
                    $(Prim::$prim => Signature {
                        name: $name,
                        has_items: !stringify!($($items)?).is_empty(),
                        operands: &[$(Form::$operand),*],
                        results: &[$(Form::$result),*],
                    },)*
                }
            }
        }
    };
}

prims! {
    Len "len" (Slice) -> (Value);
    Get "get" (Slice, Value) -> (Value);
    Update "update" (Value, Value, Value) -> (Value);
    Range "range" (Value) -> (Value);
    Repeat "repeat" (Value, Value) -> (Value);
    Array "array" items () -> (Value);
    CopyArray "copy" (Slice) -> (Value);
    ShareArray "share_array" (Value) -> (Value);

    RestOfArray "rest_of_array" (Drain) -> (Slice);
    PushElement "push_element" (Mut, Value) -> (Value);
    Pop "pop" (Mut) -> (Value);
    Swap "swap" (Mut, Value, Value) -> (Value);
    Reverse "reverse" (Mut) -> (Value);

    TextLen "text_len" (Slice) -> (Value);
    CopyText "copy_text" (Slice) -> (Value);
    ShareText "share_text" (Value) -> (Value);
    RestOfText "rest_of_text" (Iter) -> (Slice);
    PushChar "push_char" (Mut, Value) -> (Value);
    PushText "push_text" (Mut, Slice) -> (Value);

    Write "write" (Mut, Value) -> ();
    Replace "replace" (Mut, Value) -> (Value);
    /// Copies an `un` array or `str` if it is shared, so that it can be changed.
    Unique "unique" (Mut) -> (Mut);

    Prepend "prepend" items (Value) -> (Value);
    Uncons "uncons" (Value) -> (Value, Value);
    CopyList "copy_list" (View) -> (Value);
    /// Copies the list if it is only a tail.
    WholeList "whole" (View) -> (Kept);
    /// Like the next, a copy for an operator that takes `&T`.
    WholeText "whole_text" (Slice) -> (Kept);
    WholeArray "whole_array" (Slice) -> (Kept);
    /// The list is known to be whole.
    Viewed "viewed" (View) -> (Ref);

    Box "boxed" (Value) -> (Boxed);
    /// For a helper that takes its argument in a box.
    BoxArgument "boxed" (Value) -> (Boxed);
    /// The value is a leaf that takes no memory.
    BoxLeaf "boxed" (Value) -> (Boxed);
    Open "unbox" (Boxed) -> (Value, Spare);
    Refill "refill" (Spare, Value) -> (Boxed);
    Share "share" (Value) -> (Boxed);
    Unshare "unshare" (Boxed) -> (Value);

    Lent "lent" (Ref) -> (Either);
    Given "given" (Value) -> (Either);
    /// Clones what is only lent.
    Own "own" (Either) -> (Value);

    Keep "keep" (Value) -> (Kept);
    Reclaim "reclaim" (Kept) -> (Value);
    Downgrade "downgrade" (Kept) -> (Weak);
    Upgrade "upgrade" (Weak) -> (Kept);
    Chain "chain" (Value) -> (Chained);
    Unchain "unchain" (Chained) -> (Value);

    NoRoot "no_root" () -> (Root);
    /// A root that still has the value which the result is made from.
    OldRoot "old_root" (Value) -> (Root);
    EmptyRoot "empty_root" (RootHole) -> (Value);
    TakeRoot "take_root" (Root) -> (Value);
    FillRoot "fill_root" (RootHole, Value) -> (Mut);
    /// A field to fill later, in new memory.
    NewHole "empty_link" () -> (Boxed);
    /// The same, in a spare box.
    SpareHole "vacant" (Spare) -> (Boxed);
    /// Takes the old value out of a field that is yet to be filled.
    EmptyHole "empty_hole" (Hole) -> (Value);
    /// For a node, whose own hole comes next.
    FillHole "fill_hole" (Hole, Value) -> (Mut);
    /// For the last value, which may be a leaf.
    CloseHole "close_hole" (Hole, Value) -> ();
    /// Adds an element at the end of a list, and gives the new end.
    Push "push_end" (Mut, Value) -> (Mut);
    Append "append" (Mut, Value) -> ();
    /// A cons that leaves room for one more element.
    Gap "prepend_with_gap" items (Value) -> (Value);
    /// Appends a list with a gap, and puts the last operand in it at the index before that.
    FillGap "fill_gap" (Mut, Value, Value, Value) -> (Mut);

    /// These take a list and the index of one of its tails.
    RestAt "rest_at" (Ref, Value) -> (View);
    ItemAt "item_at" (Mut, Value) -> (Mut);
    WriteAt "write_at" (Mut, Value, Value) -> ();
    InsertAt "insert_at" items (Mut, Value) -> ();
    RemoveAt "remove_at" (Mut, Value) -> ();

    /// For as many more elements as the second list has.
    MakeRoom "make_room" (Mut, View) -> ();
    NewRing "ring" (Value) -> (Ring);
    NewCursor "cursor" (Value) -> (Cursor);
    RingPop "ring_pop" (Ring) -> (Value, Ring);
    RingPush "ring_push" (Ring, Value) -> (Ring);
    RingPrepend "ring_prepend" items (Ring) -> (Ring);
    RingClear "ring_clear" (Ring) -> (Ring);
    /// What has been pushed, and then the rest.
    RingClose "ring_close" (Ring) -> (Value);
    Join "join" (Value, Value) -> (Value);

    Flatten "flatten" (Value) -> (Drain);
    DrainPop "drain_pop" (Drain) -> (Value, Drain);
    Halves "halves" (View) -> (Halves);
    HalfPop "half_pop" (Halves) -> (Ref, Halves);
    HasSecondHalf "has_second_half" (Halves) -> (Value);
    SecondHalf "second_half" (Halves) -> (Halves);

    NoSum "no_sum" () -> (Sum);
    AddTerm "add_term" (Mut, Value) -> ();
    /// Also gives two numbers to add, which overflow if the sum has.
    EndSum "end_sum" (Mut, Value) -> (Value, Value, Value);
    Least "least" () -> (Value);
    Greatest "greatest" () -> (Value);

    NothingDeferred "nothing_deferred" () -> (Deferred);
    Settle "settle" (Deferred) -> ();
    /// Comes before the call of a closure, which can then tell that the caller is not Rust.
    Calling "calling" () -> ();
}

impl Prim {
    /// Whether it can panic, and so must be called from the user's token.
    pub fn is_fallible(self) -> bool {
        matches!(self, Prim::Get | Prim::Update | Prim::Range | Prim::Repeat | Prim::Swap)
    }

    pub fn takes_store(self) -> bool {
        matches!(self, Prim::Settle | Prim::Calling)
    }
}

//! A map over a binary tree, in the tree's own memory.

wlt::wl! {
    #![implicit]

    #[derive(Clone, PartialEq)]
    pub enum Tree<T> {
        Leaf,
        Node(Tree<T>, T, Tree<T>),
    }

    #[in_place]
    pub fn map<T>(tree: Tree<T>, f: un fn(T) -> T) -> Tree<T> {
        match tree {
            Tree::Leaf => Tree::Leaf,
            Tree::Node(left, x, right) => Tree::Node(map(left, f), f(x), map(right, f)),
        }
    }

    /// A search tree of the keys, in the shape that their order gives it.
    pub fn from_keys(keys: hi array) -> Tree<int> {
        let mut tree = Tree::Leaf;
        for key in keys { tree = insert(tree, key); }
        tree
    }

    fn insert(tree: Tree<int>, key: int) -> Tree<int> {
        match tree {
            Tree::Leaf => Tree::Node(Tree::Leaf, key, Tree::Leaf),
            Tree::Node(left, x, right) if key < x => Tree::Node(insert(left, key), x, right),
            Tree::Node(left, x, right) => Tree::Node(left, x, insert(right, key)),
        }
    }
}

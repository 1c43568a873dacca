//! An ordered map, as a search tree that is not balanced.

wlt::wl! {
    #![export]
    #![implicit]

    pub enum Map<K, V> { Leaf, Node(Map<K, V>, K, V, Map<K, V>) }

    pub fn insert<K: Ord + drop, V: drop>(map: Map<K, V>, key: K, value: V) -> Map<K, V> {
        match map {
            Map::Leaf => Map::Node(Map::Leaf, key, value, Map::Leaf),
            Map::Node(l, k, v, r) if key < k => Map::Node(insert(l, key, value), k, v, r),
            Map::Node(l, k, v, r) if key > k => Map::Node(l, k, v, insert(r, key, value)),
            Map::Node(l, k, _, r) => Map::Node(l, k, value, r),
        }
    }

    pub fn get<K: Ord, V: copy>(map: hi Map<K, V>, key: hi K) -> Option<V> {
        match map {
            Map::Leaf => None,
            Map::Node(l, k, _, _) if key < k => get(l, key),
            Map::Node(_, k, _, r) if key > k => get(r, key),
            Map::Node(_, _, v, _) => Some(v),
        }
    }

    /// In the order of the keys.
    pub fn fold<K, V, A>(map: hi Map<K, V>, so_far: A, step: un fn(A, hi K, hi V) -> A) -> A {
        match map {
            Map::Leaf => so_far,
            Map::Node(l, k, v, r) => fold(r, step(fold(l, so_far, step), k, v), step),
        }
    }
}

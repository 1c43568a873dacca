//! Classic algorithms that run in place. Each module holds one.

mod arrays;
mod linked;
mod queue;
mod red_black;
#[cfg(test)]
mod tests;
mod tree;

use queue::Queue;

fn main() {
    let keys = vec![5, 3, 8, 1, 9, 2];

    let sorted = arrays::quicksort(keys.clone());
    println!("quicksort:     {sorted:?}, with 8 at {:?}", arrays::binary_search(&sorted, 8));

    let descending = linked::merge_sort(keys.clone().into(), |a, b| a > b);
    println!("merge sort:    {:?}", Vec::from(descending));

    let set = red_black::insert_all(red_black::Set::Leaf, keys.clone().into());
    let sum = red_black::fold(&set, 0, |sum, key| sum + key);
    println!("red-black set: sum {sum}, contains 4: {}", red_black::contains(&set, 4));

    let queue = keys.iter().copied().fold(Queue::empty(), Queue::push);
    println!("queue:         {:?}", queue.pop());

    let tree = tree::from_keys(&keys[..3]);
    println!("tree map:      {:?}", tree::map(tree, |x| x * 10));
}

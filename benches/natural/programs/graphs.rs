//! A breadth-first search over adjacency arrays, and connected components by union-find.

use super::{Side, Suite, first, random};

mod wl {
    wlt::wl! {
        #![implicit]

        /// A node that cannot be reached gets -1.
        pub fn distances(neighbours: hi array<array>, start: int) -> array {
            let mut distance = array![-1; len(neighbours)];
            distance[start] = 0;
            let mut queue = array![start];
            let mut head = 0;
            while head < len(queue) {
                let node = queue[head];
                head += 1;
                for next in neighbours[node] {
                    if distance[next] < 0 {
                        distance[next] = distance[node] + 1;
                        queue.push(next);
                    }
                }
            }
            distance
        }

        fn root(parent: mut array, mut node: int) -> int {
            while parent[node] != node {
                parent[node] = parent[parent[node]];
                node = parent[node];
            }
            node
        }

        pub fn components(nodes: int, edges: hi array<(int, int)>) -> int {
            let mut parent = range(nodes);
            let mut count = nodes;
            for (from, to) in edges {
                let a = root(parent, from);
                let b = root(parent, to);
                if a != b {
                    parent[a] = b;
                    count -= 1;
                }
            }
            count
        }
    }
}

fn distances(neighbours: &[Vec<usize>], start: usize) -> Vec<i64> {
    let mut distance = vec![-1; neighbours.len()];
    distance[start] = 0;
    let mut queue = vec![start];
    let mut head = 0;
    while let Some(&node) = queue.get(head) {
        head += 1;
        for &next in &neighbours[node] {
            if distance[next] < 0 {
                distance[next] = distance[node] + 1;
                queue.push(next);
            }
        }
    }
    distance
}

fn root(parent: &mut [usize], mut node: usize) -> usize {
    while parent[node] != node {
        parent[node] = parent[parent[node]];
        node = parent[node];
    }
    node
}

fn components(nodes: usize, edges: &[(usize, usize)]) -> i64 {
    let mut parent: Vec<usize> = (0..nodes).collect();
    let mut count = nodes as i64;
    for &(from, to) in edges {
        let a = root(&mut parent, from);
        let b = root(&mut parent, to);
        if a != b {
            parent[a] = b;
            count -= 1;
        }
    }
    count
}

const NODES: usize = 20_000;

/// `name` gives a node the type that its side indexes with.
fn edges<T>(name: fn(i64) -> T) -> Vec<(T, T)> {
    random(4 * NODES, NODES as i64).chunks(2).map(|ends| (name(ends[0]), name(ends[1]))).collect()
}

fn neighbours<T: Clone>(name: fn(i64) -> T) -> Vec<Vec<T>> {
    let mut neighbours = vec![Vec::new(); NODES];
    for (from, to) in edges(|node| node) {
        neighbours[from as usize].push(name(to));
        neighbours[to as usize].push(name(from));
    }
    neighbours
}

pub fn run(suite: &mut impl Suite) {
    suite.compare(
        "graph: breadth first",
        Side {
            input: &|| neighbours(|node| node),
            run: |graph| (wl::distances(&graph, 0), graph),
            numbers: |(distances, _)| distances,
        },
        Side {
            input: &|| neighbours(|node| node as usize),
            run: |graph| (distances(&graph, 0), graph),
            numbers: |(distances, _)| distances,
        },
    );
    suite.compare(
        "graph: union-find",
        Side {
            input: &|| (NODES as i64, edges(|node| node)),
            run: |(nodes, edges)| (wl::components(nodes, &edges), edges),
            numbers: first,
        },
        Side {
            input: &|| (NODES, edges(|node| node as usize)),
            run: |(nodes, edges)| (components(nodes, &edges), edges),
            numbers: first,
        },
    );
}

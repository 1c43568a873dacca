//! Strongly connected components, which find recursion among functions and among types.

/// Numbers each node's component. An edge never leads to a component with a higher number.
pub fn components(edges: &[Vec<usize>]) -> Vec<usize> {
    const UNSET: usize = usize::MAX;
    let mut component = vec![UNSET; edges.len()];
    let mut order = vec![UNSET; edges.len()];
    let mut low = vec![0; edges.len()];
    let mut open = Vec::new();
    let mut visited = 0;
    let mut found = 0;
    // Tarjan's algorithm on an explicit stack: a call chain may be thousands of functions long.
    for root in 0..edges.len() {
        let mut path = if order[root] == UNSET { vec![(root, 0)] } else { Vec::new() };
        while let Some((node, next)) = path.pop() {
            if next == 0 {
                order[node] = visited;
                low[node] = visited;
                visited += 1;
                open.push(node);
            }
            if let Some(&target) = edges[node].get(next) {
                path.push((node, next + 1));
                if order[target] == UNSET {
                    path.push((target, 0));
                } else if component[target] == UNSET {
                    low[node] = low[node].min(order[target]);
                }
                continue;
            }
            if low[node] == order[node] {
                while let Some(member) = open.pop() {
                    component[member] = found;
                    if member == node {
                        break;
                    }
                }
                found += 1;
            }
            if let Some(&(parent, _)) = path.last() {
                low[parent] = low[parent].min(low[node]);
            }
        }
    }
    component
}

#[cfg(test)]
mod tests {
    #[test]
    fn cycles_share_a_number_and_callees_come_first() {
        let edges = [vec![1], vec![2], vec![1, 3], vec![], vec![4, 0]];
        assert_eq!(super::components(&edges), [2, 1, 1, 0, 3]);
    }
}

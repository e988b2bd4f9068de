//! A preorder as a graph of its equivalence classes, with no edge that a longer path implies.

use finowl_model::budget::{Budget, Undecided};
use finowl_model::ontology::{Id, strong_components};
use finowl_model::theory::Lists;

/// A set of equivalent entities in a [`Hierarchy`]. Nodes are numbered densely, and but for the
/// bottom each comes after its parents.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Node(pub u32);

impl Node {
    pub const TOP: Self = Self(0);
    pub const BOTTOM: Self = Self(1);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

const ABSENT: Node = Node(u32::MAX);

/// The named classes, roles or data properties, ordered by subsumption. Leaves have
/// [`Node::BOTTOM`] as their child, and roots have [`Node::TOP`] as their parent.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hierarchy<T> {
    node_of: Vec<Node>,
    members: Lists<T>,
    parents: Lists<Node>,
    children: Lists<Node>,
}

/// Where a class expression stands in the class hierarchy.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Place {
    pub equivalent: Option<Node>,
    /// The direct strict superclasses.
    pub parents: Vec<Node>,
    /// The direct strict subclasses.
    pub children: Vec<Node>,
}

impl<T: Id> Hierarchy<T> {
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = Node> + Clone + use<T> {
        (0..self.members.keys() as u32).map(Node)
    }

    /// `None` for an entity that has no name, or got it after the hierarchy was made.
    pub fn node(&self, entity: T) -> Option<Node> {
        self.node_of.get(entity.index()).copied().filter(|&node| node != ABSENT)
    }

    /// In the order of their numbers, and never empty.
    pub fn members(&self, node: Node) -> &[T] {
        self.members.get(node.index())
    }

    pub fn parents(&self, node: Node) -> &[Node] {
        self.parents.get(node.index())
    }

    pub fn children(&self, node: Node) -> &[Node] {
        self.children.get(node.index())
    }

    /// These nodes and all above them. For the strict ancestors of a node, pass its parents.
    pub fn upwards(&self, from: &[Node]) -> Vec<Node> {
        reach(&self.parents, from)
    }

    /// These nodes and all below them.
    pub fn downwards(&self, from: &[Node]) -> Vec<Node> {
        reach(&self.children, from)
    }

    /// The sorted nodes among these that have none of the others below them; of none, the top.
    pub fn lowest(&self, nodes: &[Node]) -> Vec<Node> {
        extremes(&self.parents, nodes, Node::TOP)
    }

    /// The sorted nodes among these that have none of the others above them; of none, the bottom.
    pub fn highest(&self, nodes: &[Node]) -> Vec<Node> {
        extremes(&self.children, nodes, Node::BOTTOM)
    }

    pub fn is_below(&self, sub: Node, sup: Node) -> bool {
        sub == Node::BOTTOM || self.upwards(&[sub]).contains(&sup)
    }
}

fn extremes(edges: &Lists<Node>, nodes: &[Node], fallback: Node) -> Vec<Node> {
    let next: Vec<Node> = nodes.iter().flat_map(|node| edges.get(node.index())).copied().collect();
    let mut beyond = reach(edges, &next);
    beyond.sort_unstable();
    let mut kept: Vec<Node> =
        nodes.iter().copied().filter(|n| beyond.binary_search(n).is_err()).collect();
    kept.sort_unstable();
    kept.dedup();
    if kept.is_empty() { vec![fallback] } else { kept }
}

fn reach(edges: &Lists<Node>, from: &[Node]) -> Vec<Node> {
    let mut seen = rustc_hash::FxHashSet::default();
    let mut found: Vec<Node> = from.iter().copied().filter(|&node| seen.insert(node)).collect();
    let mut next = 0;
    while let Some(&node) = found.get(next) {
        found.extend(edges.get(node.index()).iter().filter(|&&other| seen.insert(other)));
        next += 1;
    }
    found
}

impl<T: Id> Hierarchy<T> {
    /// Reduces a graph whose reachability is the preorder. `above.get(n)` lists entities above
    /// entity `n`, as few or as many as the caller has; only `shown` entities may occur in it.
    ///
    /// Nodes are finished parents first. Each takes its candidates from the lowest up and keeps
    /// those that no kept one reaches, so a chain or a tree costs no walk at all.
    pub(crate) fn reduce(
        above: &Lists<u32>,
        shown: impl Fn(T) -> bool,
        [top, bottom]: [T; 2],
        budget: &Budget,
    ) -> Result<Self, Undecided> {
        let (top, bottom) = (top.index(), bottom.index());
        let component = strong_components(above.keys(), |n| {
            let all = above.get(n).iter().map(|&other| other as usize);
            all.filter(move |&other| n != bottom && other != bottom).chain([top])
        });
        let count = component.iter().max().map_or(0, |&last| last as usize + 1);
        let entities = (0..above.keys()).filter(|&n| shown(T::from_index(n)));
        let by_component =
            Lists::new(count, entities.map(|n| (component[n] as usize, T::from_index(n))));

        let mut node_of = vec![ABSENT; above.keys()];
        let (mut members, mut parents) = (Lists::default(), Lists::<Node>::default());
        let is_empty = |entity: &T| {
            entity.index() == bottom || above.get(entity.index()).contains(&(bottom as u32))
        };
        let mut empty = Vec::new();
        let mut order = Vec::new();
        for group in (0..count).map(|c| by_component.get(c)).filter(|group| !group.is_empty()) {
            let below_empty = |entity: &T| {
                above.get(entity.index()).iter().any(|&n| node_of[n as usize] == Node::BOTTOM)
            };
            let node = if order.is_empty() {
                Node::TOP
            } else if group.iter().any(|entity| is_empty(entity) || below_empty(entity)) {
                empty.extend_from_slice(group);
                Node::BOTTOM
            } else {
                Node(order.len() as u32 + 1)
            };
            group.iter().for_each(|entity| node_of[entity.index()] = node);
            if node != Node::BOTTOM {
                order.push(group);
            }
        }
        empty.sort_unstable_by_key(|entity| entity.index());
        members.push(order[0].iter().copied());
        members.push(empty);
        parents.push([]);
        parents.push([]);

        let mut reached = vec![ABSENT; order.len() + 1];
        let mut first_child = reached.clone();
        let (mut candidates, mut kept, mut stack) = (Vec::new(), Vec::new(), Vec::new());
        for (group, node) in order[1..].iter().zip((2..).map(Node)) {
            if node.0 % 256 == 0 {
                budget.check()?;
            }
            members.push(group.iter().copied());
            let all = group.iter().flat_map(|entity| above.get(entity.index()));
            candidates.clear();
            candidates.extend(all.map(|&n| node_of[n as usize]));
            candidates.retain(|&other| other != node && other != Node::TOP);
            // The lowest candidate goes first: it often reaches all others, and spares the sort.
            while let Some(&lowest) = candidates.iter().max() {
                // No node before this one has a candidate above it.
                let first =
                    candidates.iter().map(|c| first_child[c.index()]).fold(ABSENT, Node::min);
                if kept.len() == 8 {
                    candidates.sort_unstable();
                }
                let mut keep = |parent: Node| {
                    if std::mem::replace(&mut reached[parent.index()], node) == node {
                        return;
                    }
                    kept.push(parent);
                    stack.push(parent);
                    while let Some(next) = stack.pop() {
                        for &up in if next < first { &[] } else { parents.get(next.index()) } {
                            if std::mem::replace(&mut reached[up.index()], node) != node {
                                stack.push(up);
                            }
                        }
                    }
                };
                if candidates.is_sorted() {
                    candidates.drain(..).rev().for_each(&mut keep);
                } else {
                    keep(lowest);
                    candidates.retain(|other| reached[other.index()] != node);
                }
            }
            if kept.is_empty() {
                kept.push(Node::TOP);
            }
            kept.iter().for_each(|up| first_child[up.index()] = node.min(first_child[up.index()]));
            kept.reverse();
            parents.push(kept.drain(..));
        }

        let mut is_leaf = vec![true; members.keys()];
        is_leaf[Node::BOTTOM.index()] = false;
        parents.pairs().for_each(|(_, parent)| is_leaf[parent.index()] = false);
        let leaves = (0..members.keys()).filter(|&n| is_leaf[n]).map(|n| (1, Node(n as u32)));
        let parents = Lists::new(members.keys(), parents.pairs().chain(leaves));
        let reversed = parents.pairs().map(|(child, parent)| (parent.index(), Node(child as u32)));
        let children = Lists::new(members.keys(), reversed);
        Ok(Self { node_of, members, parents, children })
    }
}

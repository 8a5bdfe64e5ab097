//! The layout's promises, checked on seeded graphs by sampling the curves finely.

use horae_layout::{Arrangement, Edge, Graph, Layout, Node, NodeId, Point, Size};

const ROOM: Size = Size::new(600.0, 400.0);

/// Knuth's linear congruential generator.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % bound
    }
}

/// A connected graph with up to `extra` more edges than a tree has, all of them labelled.
fn automaton(seed: u64, states: usize, extra: usize, pin: impl Fn(usize) -> Option<Point>) -> Graph {
    let mut random = Random(seed);
    let mut graph = Graph::default();
    for state in 0..states {
        let mut node = Node::rounded(Size::new([36.0, 36.0, 70.0][random.below(3)], 36.0), 18.0);
        (node.initial, node.position) = (state == 0, pin(state));
        graph.add_node(node);
    }
    let mut ends: Vec<_> = (1..states).map(|state| (random.below(state), state)).collect();
    ends.extend((0..extra).map(|_| (random.below(states), random.below(states))));
    ends.sort_unstable();
    ends.dedup();
    for (from, to) in ends {
        let label = Size::new(12.0 + random.below(90) as f64, 18.0);
        graph.add_edge(Edge::new(NodeId(from), NodeId(to)).labelled(label));
    }
    graph
}

fn assert_nothing_is_covered(graph: &Graph, layout: &Layout) {
    let labels: Vec<_> = layout.edges.iter().filter_map(|route| route.label).collect();
    let boxes: Vec<_> = layout.nodes.iter().chain(&labels).collect();
    for (index, rect) in boxes.iter().enumerate() {
        assert!(boxes[..index].iter().all(|other| !other.overlaps(**rect)), "{rect:?} is covered");
        assert!(layout.bounds.contains(rect.top_left()) && layout.bounds.contains(rect.bottom_right()));
    }
    for (edge, route) in graph.edges().iter().zip(&layout.edges) {
        let (tail, tip) = (route.arrow.at(0.0), route.arrow.head()[0]);
        assert!(layout.nodes[edge.from.0].grown(1.0).contains(tail), "{edge:?} starts adrift");
        assert!(layout.nodes[edge.to.0].grown(3.0).contains(tip), "{edge:?} ends adrift");
        for point in (0..=100).map(|step| route.arrow.at(f64::from(step) / 100.0)) {
            assert!(layout.bounds.contains(point));
            assert!(!labels.iter().any(|label| label.contains(point)), "{edge:?} covers a label");
            let mut covered = (0..layout.nodes.len()).filter(|&node| layout.nodes[node].contains(point));
            assert!(covered.all(|node| node == edge.from.0 || node == edge.to.0), "{edge:?} covers a node");
        }
    }
}

#[test]
fn nothing_covers_a_node_or_a_label_in_any_arrangement() {
    for arrangement in [Arrangement::Compact, Arrangement::Hierarchy, Arrangement::Ring] {
        for seed in 0..36 {
            let states = 1 + seed as usize % 12;
            let graph = automaton(seed, states, 2 * states, |_| None);
            assert_nothing_is_covered(&graph, &graph.lay_out(arrangement, ROOM));
        }
    }
}

#[test]
fn nothing_is_covered_in_a_large_dense_graph() {
    for (seed, states) in [(1, 30), (2, 60)] {
        let graph = automaton(seed, states, 3 * states, |_| None);
        assert_nothing_is_covered(&graph, &graph.lay_out(Arrangement::Compact, ROOM));
    }
}

#[test]
fn small_automata_keep_every_label() {
    for seed in 0..60 {
        let states = 1 + seed as usize % 5;
        let layout = automaton(seed, states, 2 * states, |_| None).lay_out(Arrangement::Compact, ROOM);
        assert!(layout.edges.iter().all(|route| route.label.is_some()), "seed {seed}");
    }
}

#[test]
fn pinned_nodes_stay_and_the_rest_goes_round_them() {
    for seed in 0..20 {
        let pin = |state: usize| {
            let position = Point::new((state % 4) as f64 * 130.0, (state / 4) as f64 * 90.0);
            (seed % 2 == 0 || state < 6).then_some(position)
        };
        let graph = automaton(seed, 12, 10, pin);
        let layout = graph.lay_out(Arrangement::Compact, ROOM);
        assert_nothing_is_covered(&graph, &layout);
        for (state, rect) in layout.nodes.iter().enumerate() {
            assert!(pin(state).is_none_or(|position| position == rect.center));
        }
    }
}

#[test]
fn a_bend_is_kept_as_given() {
    let mut graph = Graph::default();
    let [left, right] = [0.0, 200.0].map(|x| graph.add_node(Node::circle(36.0).at(Point::new(x, 0.0))));
    graph.add_edge(Edge::new(left, right).bent(50.0));
    graph.add_edge(Edge::new(left, left).bent(std::f64::consts::FRAC_PI_2));
    let layout = graph.lay_out(Arrangement::Compact, ROOM);
    assert!((layout.edges[0].arrow.at(0.5).y + 50.0).abs() < 1.0);
    assert!(layout.edges[1].arrow.at(0.5).y > 30.0);
}

#[test]
fn edges_between_the_same_nodes_run_apart() {
    let mut graph = Graph::default();
    let [a, b] = [(); 2].map(|()| graph.add_node(Node::circle(36.0)));
    for (from, to) in [(a, b), (b, a), (a, b)] {
        graph.add_edge(Edge::new(from, to));
    }
    let layout = graph.lay_out(Arrangement::Compact, ROOM);
    let middle = |edge: usize| layout.edges[edge % 3].arrow.at(0.5);
    assert!((0..3).all(|edge| middle(edge).distance(middle(edge + 1)) > 8.0));
}

#[test]
fn a_hierarchy_points_downwards() {
    let mut graph = Graph::default();
    let nodes = [(); 4].map(|()| graph.add_node(Node::circle(36.0)));
    let ends = [(3, 1), (3, 0), (1, 0), (0, 2), (3, 2)];
    for (from, to) in ends {
        graph.add_edge(Edge::new(nodes[from], nodes[to]));
    }
    let layout = graph.lay_out(Arrangement::Hierarchy, ROOM);
    assert!(ends.iter().all(|&(from, to)| layout.nodes[from].center.y < layout.nodes[to].center.y));
}

#[test]
fn an_empty_graph_and_nodes_on_one_spot_are_still_drawn() {
    assert!(Graph::default().lay_out(Arrangement::Compact, ROOM).nodes.is_empty());
    let graph = automaton(1, 4, 8, |_| Some(Point::default()));
    let layout = graph.lay_out(Arrangement::Compact, ROOM);
    assert_eq!(layout.edges.len(), graph.edges().len());
    assert!(layout.edges.iter().all(|route| !route.arrow.line_path().contains("NaN")));
}

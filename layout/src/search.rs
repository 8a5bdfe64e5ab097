//! Tries a few placements, each with more and more room, and keeps the one that reads best.

use crate::placement::{Plan, Spread, layers_by_dependency, layers_by_distance};
use crate::routing::{Loops, route};
use crate::{Arrangement, Graph, Layout, Size};

const SPREADS: [Spread; 5] = [Spread(1.0, 1.0), Spread(1.1, 1.9), Spread(1.4, 3.0), Spread(1.9, 4.6), Spread(2.6, 7.0)];

pub(crate) fn best_layout(graph: &Graph, arrangement: Arrangement, room: Size) -> Layout {
    // An attempt costs about the square of the number of edges, so larger graphs get fewer.
    let (spreads, orders): (&[Spread], &[Loops]) = match graph.edges.len() {
        _ if graph.nodes.iter().all(|node| node.position.is_some()) => (&SPREADS[..1], &[Loops::First, Loops::Last]),
        0..=16 => (&SPREADS, &[Loops::First, Loops::Last]),
        17..=40 => (&SPREADS[1..4], &[Loops::First]),
        _ => (&SPREADS[1..2], &[Loops::First]),
    };
    let mut best = (Layout::default(), f64::INFINITY);
    for plan in plans(graph, arrangement, room) {
        for &spread in spreads {
            let positions = plan.positions(graph, spread);
            let mut flawless = false;
            for &loops in orders {
                let (layout, untidiness) = route(graph, &positions, loops);
                let wanted = graph.edges.iter().filter(|edge| edge.label.is_some()).count();
                let lost = wanted - layout.edges.iter().filter(|edge| edge.label.is_some()).count();
                let untidiness = untidiness / graph.edges.len().max(1) as f64;
                let shrinking = (1.0 / layout.bounds.size.scale_to_fit(room)).max(0.8);
                // Halving the size of the text is as bad as losing a label.
                let flaws = lost as f64 + shrinking.log2() + untidiness.min(120.0) / 80.0;
                flawless |= lost == 0 && untidiness < 15.0;
                if flaws < best.1 || best.0.nodes.is_empty() {
                    best = (layout, flaws);
                }
            }
            if flawless {
                break;
            }
        }
    }
    best.0
}

fn plans(graph: &Graph, arrangement: Arrangement, room: Size) -> Vec<Plan> {
    let pinned = graph.nodes.iter().all(|node| node.position.is_some());
    match arrangement {
        Arrangement::Hierarchy => vec![Plan::Rows(layers_by_dependency(graph))],
        Arrangement::Compact if !pinned => {
            // A column too tall for the shape of the room goes on in the next.
            let tallest = (graph.nodes.len() as f64 * 1.5 * room.height / room.width).sqrt();
            let tallest = (tallest.round() as usize).max(1);
            let layers = layers_by_distance(graph);
            let columns = layers.iter().flat_map(|layer| layer.chunks(tallest));
            let mut plans = vec![Plan::Columns(columns.map(<[usize]>::to_vec).collect())];
            if graph.edges.len() <= 40 {
                plans.push(Plan::Columns(layers_by_dependency(graph)));
                plans.dedup();
            }
            if (3..=12).contains(&graph.nodes.len()) {
                plans.push(Plan::Ring);
            }
            plans
        }
        Arrangement::Compact | Arrangement::Ring => vec![Plan::Ring],
    }
}

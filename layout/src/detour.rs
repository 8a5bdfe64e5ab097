//! The way round for an edge that no single arc can carry.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::{Point, Rect};

/// The corners of a short path that enters no obstacle and turns `berth` away from their corners.
///
/// A* on the visibility graph. A step is tested against the obstacles only when it is taken from
/// the queue, as most never are.
pub(crate) fn corners(from: Point, to: Point, obstacles: &[Rect], berth: f64) -> Option<Vec<Point>> {
    const START: usize = 0;
    const GOAL: usize = 1;
    let turns = obstacles.iter().flat_map(|obstacle| obstacle.grown(berth).corners());
    let points: Vec<Point> = [from, to].into_iter().chain(turns).collect();
    let mut reached: Vec<Option<(usize, f64)>> = vec![None; points.len()];
    let mut queue = BinaryHeap::from([Reverse((0, START, START))]);
    while let Some(Reverse((_, here, previous))) = queue.pop() {
        let blocks = |obstacle: &Rect| obstacle.meets_segment(points[previous], points[here]);
        if reached[here].is_some() || obstacles.iter().any(blocks) {
            continue;
        }
        if here == GOAL {
            let back = std::iter::successors(Some(previous), |&point| Some(reached[point]?.0));
            let mut path: Vec<_> = back.take_while(|&point| point != START).map(|point| points[point]).collect();
            path.reverse();
            return Some(path);
        }
        let so_far = reached[previous].map_or(0.0, |(_, length)| length);
        let length = so_far + points[previous].distance(points[here]);
        reached[here] = Some((previous, length));
        queue.extend((0..points.len()).filter(|&next| reached[next].is_none()).map(|next| {
            let estimate = length + points[here].distance(points[next]) + HASTE * points[next].distance(to);
            Reverse((estimate as u64, next, here))
        }));
    }
    None
}

/// Overrating the distance left trades a slightly longer path for far fewer steps.
const HASTE: f64 = 1.5;

//! The subset construction, on symbolic guards.

use std::collections::BTreeMap;
use std::error::Error;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::Hoa;
use crate::Id;
use crate::logic::{Bdd, Node, TooComplex, Verdict};
use crate::model::{Automaton, Drawing, Edge, MAX_DRAWN_STATES, State, StateId};

/// States of the file, in increasing order.
type Subset = Vec<usize>;

/// A deterministic file keeps its names and its shape. Any other is minimized.
pub(super) fn determinize(hoa: &Hoa, bdd: &mut Bdd) -> Result<Drawing, Box<dyn Error>> {
    let mut subsets = IndexSet::<Subset, FxBuildHasher>::default();
    subsets.insert(settled(hoa, hoa.starts.clone()));
    let (mut states, mut names) = (Vec::new(), FxHashSet::default());
    while let Some(subset) = subsets.get_index(states.len()).cloned() {
        let verdict = subset.first().map_or(Verdict::False, |&state| hoa.states[state].verdict);
        let steps = if verdict.is_final() { Vec::new() } else { steps(hoa, &subset, bdd)? };
        let edge = |(guard, next)| Edge { guard, to: StateId::new(subsets.insert_full(settled(hoa, next)).0) };
        let edges = steps.into_iter().map(edge).collect();
        if subsets.len() > MAX_DRAWN_STATES {
            return Err(format!("determinizing gives more than {MAX_DRAWN_STATES} states, which is the limit").into());
        }
        let own = name(hoa, &subset);
        let name = if names.contains(&own) { format!("{own} ({})", states.len()) } else { own };
        let name =
            std::iter::successors(Some(name), |name| Some(format!("{name}'"))).find(|name| names.insert(name.clone()));
        states.push(State { name: name.unwrap_or_default(), verdict, edges });
    }
    let automaton = Automaton::new(hoa.propositions.clone(), bdd, states, StateId::new(0))?;
    if subsets.iter().any(|subset| subset.len() > 1) {
        return Ok(Drawing::from_automaton(&crate::synthesis::minimize(&automaton)?)?);
    }
    let mut drawing = Drawing::from_automaton(&automaton)?;
    let mut numbers = FxHashMap::default();
    for (state, subset) in drawing.states.iter_mut().zip(&subsets) {
        state.position = subset.first().and_then(|&number| hoa.states[number].position);
        numbers.insert(state.name.clone(), subset.first().copied());
    }
    let bends: FxHashMap<_, _> = hoa.bends.iter().map(|&(from, to, bend)| ((Some(from), Some(to)), bend)).collect();
    for transition in &mut drawing.transitions {
        transition.bend = bends.get(&(numbers[&transition.from], numbers[&transition.to])).copied();
    }
    Ok(drawing)
}

/// `subset` without the states that cannot matter, so that all have one verdict.
fn settled(hoa: &Hoa, mut subset: Subset) -> Subset {
    subset.sort_unstable();
    subset.dedup();
    let with = |verdict| subset.iter().copied().filter(move |&state| hoa.states[state].verdict == verdict);
    let open: Subset = with(Verdict::Inconclusive).collect();
    match with(Verdict::True).next() {
        Some(state) => vec![state],
        None if open.is_empty() && hoa.has_verdicts => with(Verdict::False).take(1).collect(),
        None => open,
    }
}

/// The events, in classes by the states that they lead to from `subset`.
fn steps(hoa: &Hoa, subset: &[usize], bdd: &mut Bdd) -> Result<Vec<(Node, Subset)>, TooComplex> {
    let mut guards = BTreeMap::new();
    for edge in subset.iter().flat_map(|&state| &hoa.states[state].edges) {
        bdd.spend(1)?;
        let guard = guards.entry(edge.to).or_insert(Node::FALSE);
        *guard = bdd.or(*guard, edge.guard)?;
    }
    let (mut classes, mut covered) = (Vec::<(Node, Subset)>::new(), Node::FALSE);
    for (to, guard) in guards {
        let alone = bdd.minus(guard, covered)?;
        // A guard that overlaps none splits no class, so a deterministic state costs no more than its size.
        for position in 0..if alone == guard { 0 } else { classes.len() } {
            let (events, targets) = &classes[position];
            bdd.spend(targets.len())?;
            let (inside, outside) = (bdd.and(*events, guard)?, bdd.minus(*events, guard)?);
            if inside != Node::FALSE {
                if outside != Node::FALSE {
                    classes.push((outside, targets.clone()));
                }
                classes[position].0 = inside;
                classes[position].1.push(to);
            }
        }
        classes.extend((alone != Node::FALSE).then(|| (alone, vec![to])));
        covered = bdd.or(covered, guard)?;
    }
    if covered != Node::TRUE {
        classes.push((bdd.not(covered)?, Subset::new()));
    }
    Ok(classes)
}

fn name(hoa: &Hoa, subset: &[usize]) -> String {
    let Some(&state) = subset.first() else { return "sink".to_owned() };
    hoa.states[state].name.clone().filter(|name| !name.is_empty()).unwrap_or_else(|| format!("q{state}"))
}

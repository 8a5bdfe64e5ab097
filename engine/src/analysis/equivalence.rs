//! Whether two specifications give the same verdict on every trace.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};
use serde::{Deserialize, Serialize};

use super::unrolling::Unrolling;
use super::{Cyclic, MonitorNetwork, Witness, evaluate};
use crate::logic::{Node, TooComplex, Verdict};
use crate::model::{Automaton, StateId};

const MAX_STEPS: usize = 2_000_000;

/// What comparing two specifications found.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Equivalence {
    /// They agree on every trace.
    Equivalent,
    /// They agree on every trace of at most `length` rounds. Longer ones were not tried: they were
    /// not asked for, or, if `limited`, the work passed its limit.
    UpTo { length: usize, limited: bool },
    /// A shortest trace that tells them apart, and the verdict of each on it.
    Different { trace: Witness, verdicts: [Verdict; 2] },
}

/// Compares the verdicts of two specifications, whose propositions are matched by name, on traces
/// in which all is observed. The answer is exact unless a root refers to other monitors; then it
/// covers traces of up to `max_length` rounds.
pub fn compare(first: &MonitorNetwork, second: &MonitorNetwork, max_length: usize) -> Result<Equivalence, Cyclic> {
    let networks = [first, second];
    networks.iter().try_for_each(|network| network.require_acyclic())?;
    let mut unrolling = Unrolling::new(&networks, MAX_STEPS);
    let mut agreed = 0;
    let exact = networks.iter().all(|network| network.member(network.root()).children.is_empty());
    let difference = match exact {
        true => in_product(&mut unrolling, networks, &mut agreed),
        false => by_length(&mut unrolling, networks, max_length, &mut agreed),
    };
    Ok(match difference {
        Ok(Some(trace)) => {
            let [first, second] = networks.map(|network| evaluate(network, &trace.to_trace(network.system())));
            Equivalence::Different { verdicts: [first?, second?], trace }
        }
        Ok(None) if exact => Equivalence::Equivalent,
        result => Equivalence::UpTo { length: agreed, limited: result.is_err() },
    })
}

/// Tries each length in turn, and keeps in `agreed` the last that had no difference.
fn by_length(
    unrolling: &mut Unrolling,
    [first, second]: [&MonitorNetwork; 2],
    max_length: usize,
    agreed: &mut usize,
) -> Result<Option<Witness>, TooComplex> {
    for length in 0..=max_length {
        let (ours, theirs) = (unrolling.verdict(first, length)?, unrolling.verdict(second, length)?);
        let bdd = &mut unrolling.bdd;
        let (holds, fails) = (bdd.equivalent(ours.holds, theirs.holds)?, bdd.equivalent(ours.fails, theirs.fails)?);
        let different = bdd.and(holds, fails).and_then(|same| bdd.not(same))?;
        if let Some(witness) = unrolling.witness(different, length) {
            return Ok(Some(witness));
        }
        *agreed = length;
    }
    Ok(None)
}

/// How a pair of states was first reached.
#[derive(Clone, Copy)]
struct Arrival {
    from: usize,
    event: Node,
    depth: usize,
}

/// Searches the product of two automata breadth first.
fn in_product(
    unrolling: &mut Unrolling,
    networks: [&MonitorNetwork; 2],
    agreed: &mut usize,
) -> Result<Option<Witness>, TooComplex> {
    let [ours, theirs] = networks.map(|network| &**network.member(network.root()).machine.automaton());
    let mut on_common_variables = |automaton: &Automaton| -> Result<FxHashMap<Node, Node>, TooComplex> {
        let truths = automaton.alphabet().iter().map(|name| unrolling.atom(0, name)).collect::<Result<Vec<_>, _>>()?;
        unrolling.possible_guards(automaton, &truths)
    };
    let differ = |(p, q): (StateId, StateId)| ours.verdict(p) != theirs.verdict(q);
    let start = (ours.initial(), theirs.initial());
    if differ(start) {
        return Ok(Some(Witness::default()));
    }
    let (our_guards, their_guards) = (on_common_variables(ours)?, on_common_variables(theirs)?);

    let mut pairs = IndexMap::<_, _, FxBuildHasher>::default();
    pairs.insert(start, Arrival { from: 0, event: Node::TRUE, depth: 0 });
    let mut from = 0;
    while let Some((&(p, q), &Arrival { depth, .. })) = pairs.get_index(from) {
        *agreed = depth;
        for (our, their) in ours.edges(p).iter().flat_map(|our| theirs.edges(q).iter().map(move |their| (our, their))) {
            unrolling.bdd.spend(1)?;
            let event = unrolling.bdd.and(our_guards[&our.guard], their_guards[&their.guard])?;
            let arrival = Arrival { from, event, depth: depth + 1 };
            if event != Node::FALSE && differ((our.to, their.to)) {
                let path = std::iter::successors(Some(arrival), |arrival| Some(pairs[arrival.from]));
                let events = path.take(arrival.depth).filter_map(|arrival| unrolling.witness(arrival.event, 1));
                let mut rounds: Vec<_> = events.flat_map(|event| event.rounds).collect();
                rounds.reverse();
                return Ok(Some(Witness { rounds }));
            }
            if event != Node::FALSE {
                pairs.entry((our.to, their.to)).or_insert(arrival);
            }
        }
        from += 1;
    }
    Ok(None)
}

//! The runs whose growth is measured. Each repeats one event, and stays undecided.

use horae_engine::logic::Formula;
use horae_engine::model::{Decentralized, Event, NamedMonitor, Property, Settings, Specification, System, Topology};

const COMPONENTS: [usize; 4] = [32, 64, 128, 256];
const MONITORS: [usize; 3] = [256, 512, 1024];

pub struct Case {
    pub subject: &'static str,
    /// The components or monitors, in a series that doubles them.
    pub size: Option<usize>,
    pub system: System,
    pub specification: Specification,
    pub settings: Settings,
    pub event: Event,
    pub rounds: u64,
}

/// The cases of a series follow each other, from the smallest.
pub fn all() -> Vec<Case> {
    let mut cases = Vec::new();
    for algorithm in ["orch", "migr", "migrr", "lean"] {
        cases.extend(COMPONENTS.map(|count| conjunction(algorithm, count)));
    }
    for algorithm in ["orch", "migr", "migrr", "lean"] {
        cases.extend(COMPONENTS.map(|count| slow_line(algorithm, count)));
    }
    cases.extend(MONITORS.map(tree));
    for algorithm in ["central", "chor"] {
        let nested = ["G(a -> m1)", "G(b -> m2)", "G c"];
        cases.extend([
            waiting(algorithm, "one child", &["G(a -> m1)", "G b"], &[]),
            waiting(algorithm, "one child, b unobserved", &["G(a -> m1)", "G b"], &["b"]),
            waiting(algorithm, "one child, a unobserved", &["G(a -> m1)", "G b"], &["a"]),
            waiting(algorithm, "nested children", &nested, &[]),
            waiting(algorithm, "nested children, b and c unobserved", &nested, &["b", "c"]),
        ]);
    }
    cases
}

/// 1,000 rounds in which every proposition holds.
fn case(subject: &'static str, algorithm: &str, system: System, specification: Specification) -> Case {
    let event = system.propositions().map(|proposition| (proposition, true)).collect();
    let settings = Settings::for_algorithm(algorithm);
    Case { subject, size: None, system, specification, settings, event, rounds: 1000 }
}

/// A component for each proposition.
fn system_of(propositions: &[String]) -> System {
    System::new(propositions.iter().map(|name| (name.to_uppercase(), [name.clone()]))).expect("the system is valid")
}

fn formula(text: &str) -> Formula {
    Formula::parse(text).expect("the formula is well formed")
}

/// The monitors `m0`, `m1`…, of which the first is the root.
fn network(formulas: impl IntoIterator<Item = impl AsRef<str>>) -> Specification {
    let properties = formulas.into_iter().map(|text| Property::Formula(formula(text.as_ref())));
    let monitors = properties.enumerate().map(|(index, it)| NamedMonitor::new(format!("m{index}"), it)).collect();
    Specification::Decentralized(Decentralized { root: "m0".to_owned(), monitors })
}

/// `G(p1 & … & pn)`, a component each.
fn conjunction(algorithm: &str, count: usize) -> Case {
    let names = Vec::from_iter((1..=count).map(|index| format!("p{index}")));
    let specification = formula(&format!("G({})", names.join(" & "))).into();
    Case { size: Some(count), ..case("conjunction", algorithm, system_of(&names), specification) }
}

/// One event on a line of slow links: nearly all the rounds are spent waiting for messages.
fn slow_line(algorithm: &str, count: usize) -> Case {
    let mut case = Case { subject: "slow line", rounds: 1, ..conjunction(algorithm, count) };
    let links = Topology::Line.links(&case.system);
    case.system = case.system.with_links(links).expect("a line is valid");
    case.settings.delay = 10_000;
    case
}

/// A root above a binary tree of monitors, each of which decides an instance in every round.
fn tree(count: usize) -> Case {
    let monitor = |index| match 2 * index {
        0 => "G m1".to_owned(),
        child if child < count => format!("m{child} & m{}", child + 1),
        _ => "a".to_owned(),
    };
    Case {
        size: Some(count),
        ..case("tree", "central", system_of(&["a".to_owned()]), network((0..count).map(monitor)))
    }
}

/// A root that waits on its child for the whole of a long trace.
fn waiting(algorithm: &str, subject: &'static str, formulas: &[&str], unobserved: &[&str]) -> Case {
    let mut case = case(subject, algorithm, system_of(&["a", "b", "c"].map(str::to_owned)), network(formulas));
    unobserved.iter().filter_map(|name| case.system.find_proposition(name)).for_each(|it| case.event.set(it, None));
    Case { rounds: 3_000_000, ..case }
}

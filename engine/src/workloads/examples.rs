//! The catalogue of built-in examples.

use super::chiron::{ChironProperty, PROPERTIES};
use super::synthetic;
use crate::logic::Formula;
use crate::model::{ChironRecipe, Fault, Scenario, System, Trace};

/// An entry of the catalogue.
#[derive(Clone, Debug)]
pub struct Example {
    /// Its name in links and on the command line. It never changes.
    pub id: String,
    /// The heading that it is listed under.
    pub group: &'static str,
    /// The name of its scenario.
    pub title: String,
    /// What it shows.
    pub description: String,
    content: Content,
}

#[derive(Clone, Copy, Debug)]
enum Content {
    Small(&'static Small),
    Chiron(&'static ChironProperty, Option<Fault>),
    Random { components: u32 },
}

/// An example that is written out in full.
#[derive(Debug)]
struct Small {
    id: &'static str,
    title: &'static str,
    description: &'static str,
    formula: &'static str,
    components: &'static [(&'static str, &'static [&'static str])],
    /// A word a round, and in it a digit for each proposition.
    trace: &'static str,
    algorithm: Option<&'static str>,
}

static SMALL: &[Small] = &[
    Small {
        id: "until",
        title: "Three components, one verdict",
        description: "a must hold until b and c hold together. No component can tell alone, so the monitors must talk.",
        formula: "a U (b & c)",
        components: &[("A", &["a"]), ("B", &["b"]), ("C", &["c"])],
        trace: "110 100 101 110 011 010 100 001",
        algorithm: None,
    },
    Small {
        id: "eventually-or",
        title: "Eventually a or b",
        description: "The paper's running example. Either component can see success alone, but not that it is yet to come.",
        formula: "F(a | b)",
        components: &[("A", &["a"]), ("B", &["b"])],
        trace: "00 00 01 00 10",
        algorithm: None,
    },
    Small {
        id: "eventually-and",
        title: "Eventually a and b",
        description: "Each component sees its own proposition hold, and must ask whether the other's held in that round.",
        formula: "F(a & b)",
        components: &[("A", &["a"]), ("B", &["b"])],
        trace: "10 01 00 11 10 00",
        algorithm: None,
    },
    Small {
        id: "chor-incomplete",
        title: "Where choreography never knows",
        description: "Without a1, b0 must both always hold and once fail: false at round 1. Choreography gives the two \
            halves to different monitors, and neither ever decides.",
        formula: "a0 & (a1 | G b0) & (a1 | F !b0)",
        components: &[("A", &["a0", "a1"]), ("B", &["b0"])],
        trace: "101 101 101 101 101 101",
        algorithm: Some("chor"),
    },
];

/// Every built-in example, group after group. The first is the one to start with.
pub fn examples() -> Vec<Example> {
    let entry = |id, group, (title, description), content| Example { id, group, title, description, content };
    let small = SMALL.iter().map(|small| {
        let heading = (small.title.to_owned(), small.description.to_owned());
        entry(small.id.to_owned(), "First steps", heading, Content::Small(small))
    });
    let good = PROPERTIES.iter().map(|property| {
        entry(format!("chiron-{}", property.id), "Chiron", property.heading(None), Content::Chiron(property, None))
    });
    let faulty = PROPERTIES.iter().filter(|property| property.fault.is_some()).map(|property| {
        let (id, fault) = (format!("chiron-{}-fault", property.id), property.fault);
        entry(id, "Chiron with a fault", property.heading(fault), Content::Chiron(property, fault))
    });
    let random = (3..=6).map(|components| {
        entry(format!("random-{components}"), "Random", synthetic::heading(components), Content::Random { components })
    });
    small.chain(good).chain(faulty).chain(random).collect()
}

/// The example called `id`.
pub fn find_example(id: &str) -> Option<Example> {
    examples().into_iter().find(|example| example.id == id)
}

impl Example {
    /// Whether the seed changes its scenario.
    pub fn is_seeded(&self) -> bool {
        !matches!(self.content, Content::Small(_))
    }

    /// The example, ready to run.
    pub fn scenario(&self, seed: u32) -> Scenario {
        match self.content {
            Content::Small(small) => small.scenario(),
            Content::Chiron(property, fault) => {
                property.scenario(ChironRecipe { seed, fault, ..ChironRecipe::default() })
            }
            Content::Random { components } => {
                synthetic::random_scenario(components, seed).expect("a few components are within the limits")
            }
        }
    }
}

impl Small {
    fn scenario(&self) -> Scenario {
        let components = self.components.iter().map(|&(name, propositions)| (name, propositions.iter().copied()));
        let system = System::new(components).expect("an example's names are distinct");
        let event = |word: &str| system.propositions().zip(word.chars().map(|digit| digit == '1')).collect();
        let trace: Trace = self.trace.split(' ').map(event).collect();
        let formula = Formula::parse(self.formula).expect("an example's formula is well formed");
        let mut scenario = Scenario::new(system, formula, trace).titled(self.title, self.description);
        scenario.settings.algorithm = self.algorithm.map(str::to_owned);
        scenario
    }
}

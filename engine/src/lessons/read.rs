//! From a file to its lesson. Nothing is synthesized here, so reading is always quick.

use std::collections::BTreeMap;
use std::rc::Rc;

use serde::Deserialize;
use serde::de::IgnoredAny;
use toml::Spanned;

use super::construction::Reporting;
use super::task::Task;
use super::{Lesson, MAX_LESSON_BYTES, Part, Step, View};
use crate::algorithms::ALGORITHMS;
use crate::formats::{Document, FormatError, ScenarioFile, choose, quoted, read_text};
use crate::logic::Verdict;
use crate::model::{Round, Scenario};
use crate::simulation::Metrics;
use crate::workloads::find_example;

const VERSION: i64 = 1;
const MAX_STEPS: usize = 50;

type Text = Spanned<String>;
type Scenarios = BTreeMap<String, Rc<Scenario>>;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    #[serde(rename = "version")]
    _version: IgnoredAny,
    title: String,
    #[serde(default)]
    summary: String,
    #[serde(default)]
    scenarios: BTreeMap<Text, ScenarioFile>,
    steps: Vec<FileStep>,
    task: FileTask,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct FileStep {
    text: Text,
    scenario: Option<Text>,
    algorithm: Option<Text>,
    round: Option<u64>,
    #[serde(default)]
    view: View,
    point: Option<Spanned<Part>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct FileTask {
    kind: Spanned<Kind>,
    #[serde(default)]
    hint: String,
    #[serde(default)]
    moral: String,
    round: Option<u64>,
    observers: Option<Vec<Text>>,
    verdict: Option<bool>,
    reported: Option<Reporting>,
    formula: Option<Text>,
    metric: Option<Text>,
    among: Option<Vec<Text>>,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Kind {
    State,
    Destination,
    Trace,
    Monitor,
    Placement,
    Algorithm,
}

impl Lesson {
    /// Reads a lesson. Whether its task can be solved is for [`Lesson::form`] to say.
    pub fn read(source: &[u8]) -> Result<Self, FormatError> {
        let too_large = || FormatError::new(1, format!("a lesson has at most {} KB", MAX_LESSON_BYTES >> 10));
        let text = Some(read_text(source)?).filter(|text| text.len() <= MAX_LESSON_BYTES).ok_or_else(too_large)?;
        let document = Document(&text);
        document.check_version("a", "lesson", VERSION)?;
        let file: File = document.parse()?;
        if let Some(extra) = file.steps.get(MAX_STEPS) {
            return Err(document.error(extra.text.span(), format!("a lesson has at most {MAX_STEPS} steps")));
        }
        let mut scenarios = Scenarios::new();
        for (name, written) in file.scenarios {
            // What is wrong with a scenario as a whole is placed on line 1, which here is not its own.
            let place =
                |error: FormatError| if error.line == 1 { document.error(name.span(), error.cause) } else { error };
            scenarios.insert(name.get_ref().clone(), Rc::new(document.scenario(written).map_err(place)?));
        }
        let mut steps = Vec::new();
        for written in file.steps {
            steps.push(step(&document, written, steps.last(), &mut scenarios)?);
        }
        let last = steps.last().ok_or_else(|| FormatError::new(1, "a lesson needs a step, to pose its task"))?;
        let task = task(&document, &file.task, last)?;
        let task_line = document.error(file.task.kind.span(), "").line;
        let FileTask { hint, moral, .. } = file.task;
        Ok(Self { title: file.title, summary: file.summary, steps, hint, moral, text, task, task_line })
    }
}

/// A step that names no scenario goes on with that of the one `before`, with its algorithm and round.
fn step(
    document: &Document,
    written: FileStep,
    before: Option<&Step>,
    scenarios: &mut Scenarios,
) -> Result<Step, FormatError> {
    let (scenario, algorithm, round) = match (&written.scenario, before) {
        (Some(name), _) => (named_scenario(document, name, scenarios)?, None, Round::START),
        (None, Some(before)) => (before.scenario.clone(), before.algorithm.clone(), before.round),
        (None, None) => return Err(document.error(written.text.span(), "the first step needs a `scenario`")),
    };
    if let Some(point) = written.point.as_ref().filter(|point| point.get_ref().view() != written.view) {
        let view = format!("{:?}", point.get_ref().view()).to_lowercase();
        return Err(document.error(point.span(), format!("this part is shown only with `view = \"{view}\"`")));
    }
    Ok(Step {
        text: written.text.into_inner(),
        round: written.round.map_or(round, Round),
        view: written.view,
        point: written.point.map(Spanned::into_inner),
        scenario,
        algorithm: written.algorithm.map(|name| named_algorithm(document, &name)).transpose()?.or(algorithm),
    })
}

fn named_scenario(document: &Document, name: &Text, scenarios: &mut Scenarios) -> Result<Rc<Scenario>, FormatError> {
    let id = name.get_ref();
    if !scenarios.contains_key(id) {
        let cause = || format!("{} is neither among the lesson's `scenarios` nor the id of an example", quoted(id));
        let example = find_example(id).ok_or_else(|| document.error(name.span(), cause()))?;
        scenarios.insert(id.clone(), Rc::new(example.scenario(0)));
    }
    Ok(scenarios[id].clone())
}

fn named_algorithm(document: &Document, name: &Text) -> Result<String, FormatError> {
    let known: Vec<_> = ALGORITHMS.iter().map(|algorithm| algorithm.name()).collect();
    position_among(document, "algorithm", name, &known).map(|position| known[position].to_owned())
}

fn position_among(document: &Document, noun: &str, name: &Text, known: &[&str]) -> Result<usize, FormatError> {
    let chosen = choose(noun, name.get_ref(), known).map_err(|cause| document.error(name.span(), cause))?;
    Ok(known.iter().take_while(|&&other| other != chosen).count())
}

fn task(document: &Document, written: &FileTask, step: &Step) -> Result<Task, FormatError> {
    let (kind, system) = (*written.kind.get_ref(), &step.scenario.system);
    let keys = [
        ("round", written.round.is_some(), Kind::State),
        ("observers", written.observers.is_some(), Kind::State),
        ("verdict", written.verdict.is_some(), Kind::Trace),
        ("reported", written.reported.is_some(), Kind::Trace),
        ("formula", written.formula.is_some(), Kind::Monitor),
        ("metric", written.metric.is_some(), Kind::Algorithm),
        ("among", written.among.is_some(), Kind::Algorithm),
    ];
    if let Some((key, ..)) = keys.iter().find(|&&(_, given, owner)| given && owner != kind) {
        return Err(document.error(written.kind.span(), format!("a task of this kind takes no `{key}`")));
    }
    let missing = |key| document.error(written.kind.span(), format!("a task of this kind needs `{key}`"));
    Ok(match kind {
        Kind::State => {
            let mut observers: Vec<_> = system.components().collect();
            if let Some(names) = &written.observers {
                let known: Vec<_> = system.components().map(|id| system.component_name(id)).collect();
                let find = |name| position_among(document, "component", name, &known).map(|index| observers[index]);
                observers = names.iter().map(find).collect::<Result<_, _>>()?;
            }
            Task::State { round: Round(written.round.ok_or_else(|| missing("round"))?), observers }
        }
        Kind::Destination => Task::Destination,
        Kind::Trace => {
            Task::Trace { verdict: Verdict::from(written.verdict == Some(true)), reported: written.reported }
        }
        Kind::Monitor => {
            let text = written.formula.as_ref().ok_or_else(|| missing("formula"))?;
            Task::Monitor(document.formula(text, &system.proposition_names())?)
        }
        Kind::Placement => Task::Placement,
        Kind::Algorithm => {
            let headings: Vec<_> = Metrics::headings().collect();
            let keys: Vec<_> = headings.iter().map(|heading| heading.key).collect();
            let metric = written.metric.as_ref().ok_or_else(|| missing("metric"))?;
            let among = written.among.as_ref().filter(|among| !among.is_empty()).ok_or_else(|| missing("among"))?;
            Task::Algorithm {
                metric: headings[position_among(document, "metric", metric, &keys)?],
                among: among.iter().map(|name| named_algorithm(document, name)).collect::<Result<_, _>>()?,
            }
        }
    })
}

//! What scenarios, experiment plans and lessons share: names in any case, and plain words for a wrong type.

use horae_engine::formats::{CsvOptions, FormatError, open_file, read_experiment};
use horae_engine::lessons::Lesson;
use horae_engine::model::Scenario;

/// Each has a key a line, and the names that may change case between `<` and `>`.
const SCENARIO: &str = "version = 1
name = 'Name'
description = 'Text'
root = 'M'
links = [['A', 'B']]
[components]
A = ['a']
B = ['b']
[settings]
algorithm = '<chor>'
delay = 2
main = 'A'
active = 1
compact = true
jitter = 1
duplicates = 1
seed = 1
[[settings.incidents]]
algorithm = '<chor>'
message = 0
departs = 1
effect = '<drop>'
[[monitors]]
name = 'M'
component = 'A'
[monitors.automaton]
initial = 'Q'
transitions = [{ from = 'Q', to = 'Q', guard = 'a' }]
[[monitors.automaton.states]]
name = 'Q'
verdict = '<true>'
position = [1, 2]
[trace]
edits = [{ round = 1, proposition = 'a', value = true }]
[trace.random]
seed = 1
rounds = 2
distribution = '<beta1>'";

const PLAN: &str = "version = 1
name = 'Name'
algorithms = ['<migr>', { name = '<orch>' }]
topologies = ['<one-way-ring>']
delays = [1]
seeds = [1]
[[specifications]]
group = 'Group'
examples = ['<chiron-1>']
[[traces]]
count = 1
[traces.chiron]
events = 3
lively = true
fault = '<wrong-order>'";

const LESSON: &str = "version = 1
title = 'Title'
[[steps]]
text = 'Text'
scenario = '<until>'
algorithm = '<migr>'
round = 1
view = '<run>'
point = '<ehe>'
[task]
kind = '<algorithm>'
metric = '<delay_mean>'
among = ['<orch>', '<migr>']";

fn scenario(text: &str) -> Result<Scenario, FormatError> {
    open_file(text.as_bytes(), None, &CsvOptions::default()).map(|opened| opened.scenario)
}

/// What was read, as text to compare.
fn read(kind: &str, text: &str) -> Result<String, FormatError> {
    Ok(match kind {
        SCENARIO => format!("{:?}", scenario(text)?),
        PLAN => format!("{:?}", read_experiment(text.as_bytes(), |_| Err(String::new()))?),
        _ => format!(
            "{:?}",
            Lesson::read(text.as_bytes())?.steps.iter().map(|it| (it.view, it.point)).collect::<Vec<_>>()
        ),
    })
}

#[test]
fn a_name_in_another_case_is_stored_in_its_usual_spelling() {
    for text in [SCENARIO, PLAN, LESSON] {
        let parts = text.split(['<', '>']).enumerate();
        let capitals: String = parts.map(|(at, it)| if at % 2 == 1 { it.to_uppercase() } else { it.into() }).collect();
        assert_eq!(read(text, &capitals).unwrap(), read(text, &text.replace(['<', '>'], "")).unwrap());
    }
}

#[test]
fn a_wrong_type_under_any_key_gets_its_line_and_plain_words() {
    const JARGON: [&str; 10] = ["i64", "u32", "u64", "f64", "struct", "sequence", "invalid", "newtype", "enum", "map"];
    for kind in [SCENARIO, PLAN, LESSON] {
        let text = kind.replace(['<', '>'], "");
        for (at, key) in text.lines().enumerate().filter_map(|(at, line)| Some((at, line.split_once(" = ")?.0))) {
            let mut refused = 0;
            for value in ["'two'", "1.5", "-1", "true", "[[]]", "[1.5]", "{ x = 1 }", "2020-01-01"] {
                let (mut lines, changed): (Vec<_>, _) = (text.lines().collect(), format!("{key} = {value}"));
                lines[at] = &changed;
                let Err(error) = read(kind, &lines.join("\n")) else { continue };
                refused += 1;
                let mut words = error.cause.split(|character: char| !character.is_alphanumeric());
                assert!(!words.any(|word| JARGON.contains(&word)), "{changed}: {error}");
                assert_eq!(error.line, at as u64 + 1, "{changed}: {error}");
            }
            assert!(refused >= 7, "{key}");
        }
    }
}

#[test]
fn a_list_in_place_of_a_table_is_refused() {
    for (kind, entry) in [
        (SCENARIO, "trace = []"),
        (SCENARIO, "automaton = []"),
        (SCENARIO, "settings = []"),
        (SCENARIO, "automaton.states = [['q']]"),
        (SCENARIO, "settings.incidents = [['orch', 0, 1, 'drop']]"),
        (PLAN, "traces = [[]]"),
        (LESSON, "scenarios.mine = []"),
    ] {
        let error = read(kind, &format!("version = 1\n{entry}")).unwrap_err();
        assert!(error.line == 2 && error.cause.ends_with("must be a table, not a list"), "{entry}: {error}");
    }
}

#[test]
fn a_scenario_is_recognized_with_quoted_keys() {
    assert_eq!(scenario("\"version\" = 1\n'formula' = 'a'"), scenario("version = 1\nformula = 'a'"));
}

#[test]
fn an_unknown_algorithm_gets_its_line() {
    let error = scenario("version = 1\nformula = 'a'\n[settings]\nalgorithm = 'mig'").unwrap_err().to_string();
    assert!(error.starts_with("line 4, column 13: there is no algorithm called `mig`; choose among"), "{error}");
}

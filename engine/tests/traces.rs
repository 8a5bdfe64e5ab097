//! Traces in JSON Lines and in DecentMon's notation, and files told by their content.

mod support;

use horae_engine::formats::{
    Blank, CsvOptions, FileKind, FormatError, Remedy, TraceFile, TraceFormat, open_file, read_scenario, write_trace,
};
use horae_engine::logic::Formula;
use horae_engine::model::{Property, Scenario, Specification, System, Trace};
use proptest::prelude::*;
use support::{seeded, system, trace};

const DOOR: &str = include_str!("../../examples/door.toml");

fn read_with(text: &str, formula: &str, options: CsvOptions) -> Result<(System, Trace), FormatError> {
    let mut file = TraceFile::open(text.as_bytes(), options)?;
    let specification = file.parse_formula(formula).unwrap().into();
    let events = file.events(&specification, None)?;
    Ok((events.system().clone(), events.into_trace()?))
}

fn read(text: &str, formula: &str) -> Result<(System, Trace), FormatError> {
    read_with(text, formula, CsvOptions::default())
}

fn on_door(text: &str) -> Result<Scenario, FormatError> {
    let door = read_scenario(DOOR.as_bytes()).unwrap();
    open_file(text.as_bytes(), Some(&door), &CsvOptions::default()).map(|opened| opened.scenario)
}

#[test]
fn every_notation_gives_the_same_trace() {
    let clean = system("a | b");
    for text in [
        "{\"A.a\": true, \"B.b\": false}\n{\"B.b\": true, \"A.a\": false}",
        "\u{FEFF}\r\n{\"round\": 0, \"A\": {\"a\": 1}, \"B\": {\"B\": 0.0}}\r\n\r\n{\"round\": 1, \"A.a\": \"no\", \"B.B\": 1}\r\n",
        "{a| } ; { |b}",
        "\n {A|};\r\n{|b};\r\n",
        "round,A.a,B.b\n-,bool,[0/1]\n1,1,0\n2,0,1\n",
    ] {
        assert_eq!(read(text, "a U b"), Ok((clean.clone(), trace(&clean, "10 01"))), "{text}");
    }
}

#[test]
fn what_is_ambiguous_is_refused_with_its_line_and_cause() {
    for (text, line, cause) in [
        ("{\"a\": 1, \"b\": 0}\n{\"a\": 1}", 2, "no key `b`"),
        ("{\"a\": 1, \"b\": 0}\n{\"a\": 1, \"b\": 7}", 2, "`7` is not a value"),
        ("{\"a\": 1, \"b\": 0}\n{\"a\": 1, \"b\": 0, \"c\": 1}", 2, "`c` is not in the first round"),
        ("{\"a\": 1, \"b\": 0}\n{\"a\": 1, \"b\": 0, \"a\": 0}", 2, "twice"),
        ("{\"a\": 1, \"b\": 0}\n{\"a\": 1,", 2, "ends before"),
        ("{\"a\": 1}", 1, "no key for proposition `b`"),
        ("{a|b}\n{b|}", 2, "`b` is in group 1"),
        ("# A title\n{a|b}\n{|b}", 2, "starts with its first round"),
        ("{a|b}\n{A|}", 2, "another case"),
        ("{a|b}\n{a}", 2, "2, not 1"),
        ("{a|b}\n{a| ; {|b}", 2, "no closing brace"),
        ("{a|} ; {a|}", 1, "`b` is left blank"),
        ("A.a,B.b\nvolts,lamps\n1,0\n", 2, "under the header of line 1"),
    ] {
        let error = read(text, "a U b").unwrap_err();
        assert!(error.line == line && error.cause.contains(cause), "{text}: {error}");
    }
}

#[test]
fn a_misspelt_name_is_not_taken_as_false() {
    let declared = on_door("{open|} ; {opne|ring}").unwrap_err();
    assert_eq!((declared.column, declared.remedy), (Some(12), Some(Remedy::IgnoreColumn("opne".into()))));
    assert!(read("{open|ring} ; {opne|}", "open U ring").unwrap_err().cause.contains("slip for `open`"));
    assert!(read("{door1,door2|ring}", "door1 U ring").is_ok());
}

#[test]
fn json_lines_may_hold_only_changes_once_blanks_have_a_meaning() {
    let mut options = CsvOptions::default();
    options.blank = Some(Blank::Previous);
    let (system, events) = read_with("{\"a\": 1, \"b\": null}\n{\"b\": 0}\n{}", "a U b", options).unwrap();
    assert_eq!(events, trace(&system, "1? 10 10"));
}

#[test]
fn decentmon_cannot_be_written_with_an_unobserved_proposition() {
    let system = system("a | b");
    let events = trace(&system, "10 0?").events().to_vec();
    let error = write_trace(TraceFormat::DecentMon, &system, events, Vec::new()).unwrap_err();
    assert!(error.to_string().contains("`b` is unobserved in round 2"), "{error}");
}

#[test]
fn a_file_replaces_only_its_own_part_of_the_scenario() {
    let door = on_door(DOOR).unwrap();
    let traced = on_door("{open|} ; {|ring}").unwrap();
    assert_eq!((&traced.specification, &traced.system), (&door.specification, &door.system));
    assert_eq!(traced.trace, trace(&door.system, "10 01").into());

    let hoa = "/* c */ HOA: v1 Start: 0 AP: 2 \"open\" \"lock\" Acceptance: 0 t --BODY-- State: 0 [!0|1] 0 --END--";
    let specified = on_door(hoa).unwrap();
    assert!(
        matches!(&specified.specification, Specification::Centralized(Property::Automaton(it)) if it.states.len() == 2)
    );
    assert_eq!((specified.system.proposition_names(), &specified.trace), (vec!["open", "ring", "lock"], &door.trace));
    let kinds = [DOOR, hoa, "sep=;\na;b", "formula = 'a'"].map(|text| FileKind::of(text.as_bytes()));
    assert_eq!(kinds, [FileKind::Scenario, FileKind::Automaton, FileKind::Trace, FileKind::Scenario]);
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_written_trace_reads_back(rows in prop::collection::vec("[01]{3}", 1..12)) {
        let system = system("a0 a1 | b");
        let events = trace(&system, &rows.join(" "));
        for format in [TraceFormat::Csv, TraceFormat::JsonLines, TraceFormat::DecentMon] {
            let mut bytes = Vec::new();
            write_trace(format, &system, events.events().to_vec(), &mut bytes).unwrap();
            let file = TraceFile::open(&bytes[..], CsvOptions::default()).unwrap();
            let read = file.events(&Formula::Constant(true).into(), Some(&system)).unwrap().into_trace();
            prop_assert_eq!(read.as_ref(), Ok(&events));
        }
    }

    #[test]
    fn any_braces_give_a_trace_or_an_error_on_one_of_their_lines(
        text in r#"\{(\{|\}|\||;|,|:|\n| |"a":|"b"|a|b|é|1|null|\[|\]){0,24}"#
    ) {
        if let Err(error) = read(&text, "a U b") {
            prop_assert!((1..=text.lines().count() as u64).contains(&error.line), "{}", error);
        }
    }
}

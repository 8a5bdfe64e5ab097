//! Scenario files and trace tables, clean and as people really save them.

mod support;

use horae_engine::formats::{Blank, CsvOptions, FormatError, TraceFile, read_scenario, write_csv, write_scenario};
use horae_engine::model::{Round, Scenario, Specification, System, Trace};
use horae_engine::workloads::{examples, find_example};
use proptest::prelude::*;
use support::{seeded, system, trace};

const COMPATIBILITY: &str = include_str!("../../examples/compatibility.toml");
const DOOR: &str = include_str!("../../examples/door.toml");
const CLEAN: &str = "round,A.a,B.b\n1,1,0\n2,0,?\n";

fn table(bytes: &[u8], formula: &str, options: CsvOptions) -> Result<(System, Trace), FormatError> {
    let mut table = TraceFile::open(bytes, options)?;
    let specification = table.parse_formula(formula).unwrap().into();
    let events = table.events(&specification, None)?;
    Ok((events.system().clone(), events.into_trace()?))
}

fn read(bytes: &[u8]) -> Result<(System, Trace), FormatError> {
    table(bytes, "a U b", CsvOptions::default())
}

fn scenario(text: &str) -> Scenario {
    read_scenario(text.as_bytes()).unwrap_or_else(|error| panic!("{error}\n{text}"))
}

#[test]
fn untidy_tables_read_as_the_clean_one() {
    let utf16 = |bytes: fn(u16) -> [u8; 2]| format!("\u{FEFF}{CLEAN}").encode_utf16().flat_map(bytes).collect();
    let texts = [
        CLEAN,
        "\u{FEFF}A.a;B.b\r\n1,0;0,0\r\n0;?",
        "sep=|\rA.a|B.b\rTRUE|f\rOff|?\r",
        "My run, on Monday\n,,\n\nRound\tA.A\tB.B\n0\tyes\tNo\n\t\t\n1\t0.0\t?\n",
        ",time (s),A.a,B.b,\n0,0.5,1.0,0.0,\n1,0.7,0.0,?,\n",
        " \"A.a\" , \"B.b\" \n \"on\" , 0 \n 0 , ? \n\n",
        "# A.a,B.b\n1.000e+00,0.000e+00\n0.000e+00,?\n",
        "time,A.a,B.b\n\"two\nlines\",1,0\nlater,0,?\n",
    ];
    let encoded = [utf16(u16::to_le_bytes), utf16(u16::to_be_bytes), [b"Caf\xe9\n", CLEAN.as_bytes()].concat()];
    let clean = system("a | b");
    for bytes in texts.map(|text| text.as_bytes().to_vec()).into_iter().chain(encoded) {
        assert_eq!(read(&bytes), Ok((clean.clone(), trace(&clean, "10 0?"))), "{}", String::from_utf8_lossy(&bytes));
    }
}

#[test]
fn an_ambiguous_table_is_refused_with_place_and_cause() {
    for (text, message) in [
        ("a,b\n1,0\n1,\n", "line 3, column 2: the cell for `b` is blank"),
        ("a,b\n7,7\n1,0\n", "line 2, column 1: `7` is not a value for `a`"),
        ("a,b\n1\n", "line 2, column 2: the row ends before its cell for `b`"),
        ("a,b\n1,0,1\n", "line 2, column 3: `1` has no heading"),
        ("round,a,b\n1,1,0\n\n3,1,0\n", "line 4, column 1: expected round 2, found `3`"),
        ("A.a,B.a,b\n1,1,0\n", "line 1, column 2: proposition `a` has two owners, `A` and `B`"),
        ("a,b,a\n1,1,0\n", "line 1, column 3: proposition `a` is already in column 1"),
        ("a,c\n1,0\n", "line 1: the header has no column for proposition `b`"),
        ("a,b\n1,0\n\"1,0\n", "line 3: a quote opens on this line and is never closed"),
        ("1,0\n0,1\n", "line 1: the trace has no header"),
        ("", "line 1: the trace is empty"),
    ] {
        let error = read(text.as_bytes()).unwrap_err().to_string();
        assert!(error.starts_with(message), "{text:?}: {error}");
    }
}

#[test]
fn options_settle_what_is_ambiguous() {
    for (blank, expected) in [(Blank::False, "11? 00?"), (Blank::Unobserved, "11? 0??"), (Blank::Previous, "11? 01?")] {
        let mut options = CsvOptions::default();
        (options.blank, options.allow_missing, options.ignored) = (Some(blank), true, vec!["note".into()]);
        let (system, read) = table(b"note,a,b\nstart,1,1\nend,0,\n", "a & b & c", options).unwrap();
        assert_eq!(read, trace(&system, expected));
    }
}

#[test]
fn headings_decide_how_a_formula_is_read() {
    for header in ["Fire,x", "fire,x"] {
        let (system, _) = table(format!("{header}\n1,0\n").as_bytes(), "Fire & X x", CsvOptions::default()).unwrap();
        assert_eq!(system.proposition_names(), ["Fire", "x"]);
    }
}

#[test]
fn awkward_names_stay_text_and_come_back() {
    let system = System::new([("=1+1", vec!["a,\"b\"", "round"]), ("x.y", vec!["<img>", "p.q"])]).unwrap();
    let events = trace(&system, "10?1 0110");
    let mut csv = Vec::new();
    write_csv(&system, events.events().iter().copied(), &mut csv).unwrap();
    assert!(csv.starts_with(b"round,\"'=1+1.a,\"\"b\"\"\",'=1+1.round,"));
    let original = Scenario::new(system, support::formula("F \"p.q\""), events);
    assert_eq!(scenario(&write_scenario(&original)), original);
}

#[test]
fn every_scenario_comes_back_from_its_file() {
    let mut edited = find_example("chiron-2-fault").unwrap().scenario(u32::MAX);
    let term = edited.system.find_proposition("term").unwrap();
    edited.set_cell(Round(7), term, None);
    edited.set_cell(Round(3), term, Some(true));
    (edited.settings.jitter, edited.settings.main) = (3, Some("Main".into()));
    let unfinished = scenario(&format!("{COMPATIBILITY}[[monitors]]\nname = 'm3'\ncomponent = 'c1'\nautomaton = {{}}"));
    let built_in = examples().into_iter().map(|example| example.scenario(3));
    for original in built_in.chain([edited, unfinished, scenario(COMPATIBILITY), scenario(DOOR)]) {
        assert_eq!(scenario(&write_scenario(&original)), original);
    }
}

#[test]
fn the_example_files_say_what_they_should() {
    let compatibility = scenario(COMPATIBILITY);
    let Specification::Decentralized(network) = &compatibility.specification else { panic!("it has monitors") };
    assert_eq!((network.root.as_str(), network.monitors.len()), ("m1", 3));
    assert_eq!(compatibility.system.links().unwrap().len(), 3);

    let door = scenario(DOOR);
    assert_eq!(door.system.proposition_names(), ["open", "ring"]);
    assert_eq!(door.system.links().unwrap()[1].delay, Some(2));
    assert_eq!(door.trace, trace(&door.system, "00 1? 01 10 00").into());
}

#[test]
fn quoted_and_dotted_keys_are_read_like_any_other() {
    let read = scenario(
        "\"version\" = 1\n'formula' = 'a'\ntrace.random.\"rounds\" = 3\n[components]\n\"Z.\\u00e9\" = ['a']\nA = []",
    );
    let names: Vec<_> = read.system.components().map(|id| read.system.component_name(id)).collect();
    assert_eq!(names, ["Z.é", "A"]);
    assert_eq!(horae_engine::workloads::events_of(&read).count(), 3);
}

#[test]
fn a_bad_scenario_is_refused_with_place_and_cause() {
    for (text, message) in [
        ("formula = 'a'", "line 1: a scenario starts with `version = 1`"),
        ("version = 2\nnovelty = 1", "line 1, column 11: the scenario has version 2"),
        ("version = '1'", "line 1, column 11: `version` must be a whole number, not text"),
        (
            "version = 1\nformula = 'a'\n[settings]\n'delay' = 'two'",
            "line 4, column 11: `delay` must be a whole number, not text",
        ),
        (
            "version = 1\nformula = 'a'\n[[settings]]\ndelay = 2",
            "line 3, column 1: `settings` must be a table, not a list",
        ),
        ("version = 1\n[components]\n\"Front door\" = 'a'", "line 3, column 16: `Front door` must be a list, not text"),
        ("version = 1\n[trace]\nrandom = [100]", "line 3, column 10: `random` must be a table, not a list"),
        ("version = 1\n[[trace]]\ncsv = 'a'", "line 2, column 1: `trace` must be a table, not a list"),
        (
            "version = 1\n[[automaton.states]]\nposition = [1, 2, 3]",
            "line 3, column 12: `position` must be a list of 2, not",
        ),
        ("version = 1\nfromula = 'a'", "line 2, column 1: unknown field `fromula`"),
        ("version = 1\nformula = 'a & )'", "line 2, column 16: expected"),
        ("version = 1\nformula = 'a'\nlinks = [['a', 'z']]", "line 3, column 10: there is no component called `z`"),
        ("version = 1\nformula = 'a'\nlinks = [['a', 'a', 'a']]", "line 3, column 10: a link is"),
        ("version = 1\nformula = 'a'\n[components]\nB = ['a']\nA = ['a']", "line 5, column 6: proposition a has two"),
        ("version = 1\nformula = 'a'\n[trace]\ncsv = '''\na\n1\n7\n'''", "line 7, column 1: `7` is not a value"),
        ("version = 1\nformula = 'a'\n[settings]\ndelai = 2", "line 4, column 1: unknown field `delai`"),
    ] {
        let error = read_scenario(text.as_bytes()).unwrap_err().to_string();
        assert!(error.starts_with(message), "{text:?}: {error}");
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_damaged_scenario_is_refused_or_comes_back(at in 0..DOOR.len(), damage in "[\\[\\]\"',.=\n0-9aé?]{0,3}") {
        let text = format!("{}{damage}{}", &DOOR[..at], &DOOR[at + 1..]);
        match read_scenario(text.as_bytes()) {
            Ok(read) => prop_assert_eq!(scenario(&write_scenario(&read)), read),
            Err(error) => prop_assert!(error.line <= text.lines().count() as u64 + 1),
        }
    }

    #[test]
    fn any_table_gives_a_row_a_line_at_most_or_a_placed_error(text in "(a,b\n)?[ab01?,;.\"é \t\r\n]{0,40}") {
        let lines = text.split(['\r', '\n']).count() as u64;
        match read(text.as_bytes()) {
            Ok((_, trace)) => prop_assert!(trace.end().0 < lines),
            Err(error) => prop_assert!((1..=lines).contains(&error.line)),
        }
    }
}

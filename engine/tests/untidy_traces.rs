//! Traces with empty rows, remarks, missing values and other layouts.

mod support;

use horae_engine::formats::{Blank, CsvOptions, FormatError, Remark, Remedy, TraceFile, cell_round, open_files};
use horae_engine::model::{Scenario, System, Trace};
use support::{formula, system, trace};

fn options(blank: Option<Blank>) -> CsvOptions {
    let mut options = CsvOptions::default();
    options.blank = blank;
    options
}

fn read_with(text: &str, formula: &str, options: CsvOptions) -> Result<(System, Trace), FormatError> {
    let mut file = TraceFile::open(text.as_bytes(), options)?.reading_ahead();
    let specification = file.parse_formula(formula).unwrap().into();
    let events = file.events(&specification, None)?;
    Ok((events.system().clone(), events.into_trace()?))
}

fn read(text: &str) -> Result<(System, Trace), FormatError> {
    read_with(text, "a U b", options(None))
}

#[test]
fn an_empty_row_between_rows_is_a_round_once_blanks_have_a_meaning() {
    for (text, formula, rounds) in [
        ("a,b\n1,0\n,\n0,1\n,\n,\n", "a U b", "10 10 01"),
        ("a\tb\n1\t0\n\n\t\n\t\n0\t1", "a U b", "10 10 10 01"),
        ("round,a,b\n1,1,0\n,,\n3,0,1\n,,\n4,1,1", "a U b", "10 10 01 11"),
        ("a\n1\n\n0\n\n", "a", "1 1 0"),
        ("a\r\r\n1\r\r\n\"\"\r\r\n0\r\r\n", "a", "1 1 0"),
        ("{\"a\": 1}\n\n{}\n{\"a\": 0}", "a", "1 1 0"),
    ] {
        let (system, found) = read_with(text, formula, options(Some(Blank::Previous))).unwrap();
        assert_eq!(found, trace(&system, rounds), "{text:?}");
    }
}

#[test]
fn an_empty_row_is_skipped_with_a_word_while_blanks_have_no_meaning() {
    for (text, line) in [("a,b\n1,0\n,\n0,1\n,\n", 3), ("a\tb\n1\t0\n\n\t\n\t\n0\t1", 4), ("a\n1\n\n0\n\n", 3)] {
        let opened = open_files(&[("t.csv", text.as_bytes())], None, &options(None)).unwrap();
        assert_eq!(horae_engine::workloads::trace_of(&opened.scenario).unwrap().events().len(), 2, "{text:?}");
        assert_eq!(opened.remarks, [Remark::EmptyRowSkipped(line)], "{text:?}");
    }
    assert_eq!(read("round,a,b\n1,1,0\n,,\n3,0,1").unwrap_err().line, 4);
    assert_eq!(read_with("{\"a\": 1}\n{}", "a", options(None)).unwrap_err().remedy, Some(Remedy::Blank));
}

#[test]
fn a_first_round_with_no_value_is_not_lost() {
    for text in ["a,b\n,\n1,0", "a,b\nN/A,n/a\n1,0", "a,b\nNA,NaN\n1,0", "a,b\nnull,#N/A\n1,0"] {
        let (system, found) = read_with(text, "a U b", options(Some(Blank::Unobserved))).unwrap();
        assert_eq!(found, trace(&system, "?? 10"), "{text:?}");
    }
    assert_eq!(read_with("{}\n{\"a\": 1}", "a", options(Some(Blank::False))).unwrap_err().line, 2);
}

#[test]
fn a_key_that_comes_late_keeps_its_component() {
    let clean = system("a | b");
    let found = read_with("{\"A.a\": 1}\n{\"B.b\": 1}", "a U b", options(Some(Blank::False)));
    assert_eq!(found, Ok((clean.clone(), trace(&clean, "10 01"))));
}

#[test]
fn other_layouts_read_as_the_clean_table() {
    let clean = system("a | b");
    for text in [
        "level,who,note,A.a,B.b\ninfo,Ann,start,1,0\n,,,0,?\n",
        "#A.a,B.b\n1,0\n0,NA\n,\n",
        "note,A.a,spare,B.b,volts\n,1,,0,1.5\n\"late, again\",0,,?,2.5\n",
        r#"[{"A.a": 1, "B.b": 0}, {"A.a": 0, "B.b": NaN, "note": "a \" } NaN"}]"#,
        "[\n  {\n    \"A\": {\"a\": 1},\n    \"B.b\": 0\n  },\n  {\"A.a\": 0, \"B.b\": null}\n]\n",
        "{\n  \"A.a\": 1, \"B.b\": 0\n}\n{\n  \"A.a\": 0, \"B.b\": \"N/A\"\n}\n",
    ] {
        assert_eq!(read(text), Ok((clean.clone(), trace(&clean, "10 0?"))), "{text}");
    }
    assert_eq!(read_with("#a\n1", "\"#a\"", options(None)).unwrap().0.proposition_names(), ["#a"]);
}

#[test]
fn an_array_on_one_line_may_be_longer_than_a_line() {
    let rounds = r#"{"a": true, "b": false, "é": "}"},"#.repeat(40_000);
    assert_eq!(read(&format!(r#"[{rounds}{{"a": 0, "b": 1}}]"#)).unwrap().1.events().len(), 40_001);
    let error = read(&format!("\n[{rounds}7]")).unwrap_err();
    assert_eq!((error.line, error.column), (2, Some(rounds.chars().count() + 2)));
    assert_eq!(read(&"{a|b};".repeat(20_000)).unwrap().1.events().len(), 20_000);
}

#[test]
fn damaged_json_is_refused_with_its_place() {
    let deep = |levels| format!("{{\"a\": 1, \"b\": 0, \"c\": {}1{}", "{\"c\":".repeat(levels - 1), "}".repeat(levels));
    assert!(read(&deep(127)).is_ok());
    assert!(read(&deep(128)).unwrap_err().cause.contains("more than 127 deep, which is the limit"));
    for (text, message) in [
        ("[{\"a\": 1, \"b\": 0},\n", "line 1: the file ends before the `]`"),
        ("[{\"a\": 1, \"b\": 0}\n{\"a\": 1}]", "line 2, column 1: expected `,` or `]`"),
        ("[{\"a\": 1, \"b\": 0}] x", "line 1, column 20: there is more text"),
        ("[\n{\"a\": 1,\n \"b\": x}]", "line 3, column 7: in this JSON"),
        ("[[1, 0]]", "line 1, column 2: a round is an object"),
    ] {
        let error = read(text).unwrap_err().to_string();
        assert!(error.starts_with(message), "{text:?}: {error}");
    }
}

#[test]
fn no_remedy_leads_to_a_run_that_observes_nothing() {
    let mut ignoring = options(None);
    ignoring.ignored = vec!["a".into()];
    assert_eq!(read("a,b\n7,0").unwrap_err().remedy, None);
    assert_eq!(read("c,d\n1,0").unwrap_err().remedy, None);
    assert_eq!(read_with("a,b\n7,0", "a U b", ignoring).unwrap_err().remedy, None);
    assert_eq!(read("a,c\n1,0").unwrap_err().remedy, Some(Remedy::AllowMissing));
    assert_eq!(read("a,b,c\n1,0,1\n1,0,7").unwrap_err().remedy, Some(Remedy::IgnoreColumn("c".into())));
}

#[test]
fn opening_remarks_on_columns_passed_over_and_on_a_trace_that_observes_nothing() {
    let current = Scenario::new(system("a | b"), formula("a U b"), Trace::default());
    let open = |text: &str| open_files(&[("t", text.as_bytes())], Some(&current), &options(None)).unwrap();
    assert_eq!(open("a,b,note\n1,0,\n1,1,hi").remarks, [Remark::PassedOver(vec!["note".into()])]);
    assert_eq!(open("a,b\n?,?").remarks, [Remark::NothingObserved]);
    assert_eq!(open("c,d\n1,0").remedy, None);
}

#[test]
fn a_huge_name_is_cut_short_in_an_error() {
    let name = "n".repeat(100_000);
    let scenario = format!("version = 1\n{name} = 1");
    for text in [format!("a,b,{name},{name}\n1,0,1,1"), scenario] {
        let error = open_files(&[("t", text.as_bytes())], None, &options(None)).unwrap_err();
        assert!(error.to_string().len() < 700);
    }
}

#[test]
fn a_round_number_may_have_groups_of_three_digits_but_no_fraction() {
    assert_eq!(["2.0", "1,200", "1 200", "1.2"].map(cell_round), [Some(2), Some(1200), Some(1200), None]);
}

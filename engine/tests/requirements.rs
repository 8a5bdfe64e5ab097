//! The named requirements of a scenario: in files, in links and through edits.

mod support;

use horae_engine::editing::Edit;
use horae_engine::formats::{CsvOptions, Permalink, open_file, read_scenario, write_scenario};
use horae_engine::model::{Round, Scenario};
use support::formula;

const FILE: &str = r#"version = 1
[requirements]
safe = "G !a"
"comes soon" = "F[0:3] b"
"#;

fn read(text: &str) -> Scenario {
    read_scenario(text.as_bytes()).unwrap()
}

fn listed(scenario: &Scenario) -> Vec<String> {
    scenario.requirements().iter().map(|it| format!("{}: {}", it.name, it.formula)).collect()
}

#[test]
fn the_specification_is_their_conjunction_in_the_order_written() {
    assert_eq!(listed(&read(FILE)), ["safe: G !a", "comes soon: F[0:3] b"]);
    assert_eq!(read(FILE).specification, read("version = 1\nformula = 'G !a & F[0:3] b'").specification);
}

#[test]
fn files_links_and_workers_keep_them() {
    let scenario = read(FILE);
    let link = Permalink::new(scenario.clone(), "run", Round(0)).to_fragment().unwrap();
    let copies = [
        read(&write_scenario(&scenario)),
        Permalink::from_fragment(&link).unwrap().unwrap().scenario,
        serde_json::from_str(&serde_json::to_string(&scenario).unwrap()).unwrap(),
    ];
    assert!(copies.iter().all(|copy| *copy == scenario && listed(copy) == listed(&scenario)));
}

#[test]
fn renaming_a_proposition_renames_it_in_them() {
    let scenario = read(FILE);
    let rename = Edit::RenameProposition(scenario.system.find_proposition("b").unwrap(), "bell".into());
    assert_eq!(listed(&rename.apply(&scenario).unwrap()), ["safe: G !a", "comes soon: F[0:3] bell"]);
}

#[test]
fn a_log_with_another_period_recounts_their_bounds() {
    let file = |period| {
        format!("version = 1\nrequirements = {{ r = 'G(t > 5 -> F[0:4s] b)', s = 'F b' }}\ntrace.period = '{period}'")
    };
    let mut options = CsvOptions::default();
    options.period = "2s".parse().ok();
    let opened =
        open_file(b"time,t,b\n08:00:00,7,0\n08:00:09,3,1\n", Some(&read(&file("1s"))), &options).unwrap().scenario;
    assert_eq!(opened.requirements(), read(&file("2s")).requirements());
    assert_eq!(read(&write_scenario(&opened)).requirements(), opened.requirements());
    assert_eq!(listed(&opened).len(), 2);
}

#[test]
fn another_specification_replaces_them() {
    let mut scenario = read(FILE);
    scenario.specification = formula("F a").into();
    assert!(scenario.requirements().is_empty());
    assert_eq!(read(&write_scenario(&scenario)), scenario);
}

#[test]
fn a_faulty_table_is_refused_with_its_line() {
    let many: String = (0..600).map(|number| format!("r{number} = 'a'\n")).collect();
    for (text, line, cause) in [
        ("formula = 'a'\n[requirements]\nr = 'b'", 4, "has no `formula`"),
        ("[requirements]\nr = 'b'\ns = 'a &'", 4, ""),
        ("[requirements]\n'' = 'b'", 3, "needs a name"),
        ("[requirements]", 1, "needs a `formula`"),
        (&format!("[requirements]\n{many}"), 3, "too many"),
    ] {
        let error = read_scenario(format!("version = 1\n{text}").as_bytes()).unwrap_err();
        assert!(error.line == line && error.to_string().contains(cause), "{error}");
    }
}

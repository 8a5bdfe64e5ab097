//! The code imports in one direction only: see `docs/architecture.md`.

mod graph;

use std::{fs, path::Path};

use graph::Imports;

/// Each may import only from those before it.
const APP: [&str; 8] = ["platform", "ui", "session", "documents", "widgets", "views", "learn", "shell"];

#[test]
fn the_app_imports_one_way() {
    let imports = read("../app/src");
    let faults = [against_order(&imports, &APP), between_views(&imports), mutual(&imports)].concat();
    assert!(faults.is_empty(), "in app/src:\n{}", faults.join("\n"));
}

#[test]
fn the_engine_imports_in_the_order_of_its_table() {
    let page = fs::read_to_string("../docs/architecture.md").unwrap();
    let table = page.lines().skip_while(|line| *line != "## The engine").skip_while(|line| !line.starts_with("| `"));
    // The table lists the public modules, which all use the private `id`.
    let order: Vec<_> = ["id"].into_iter().chain(table.map_while(|row| row.split('`').nth(1))).collect();
    let faults = against_order(&read("../engine/src"), &order);
    assert!(faults.is_empty(), "in engine/src, whose order is {order:?}:\n{}", faults.join("\n"));
}

fn read(folder: &str) -> Imports {
    graph::imports(&|file| fs::read_to_string(Path::new(folder).join(file)).ok())
}

fn faults(imports: &Imports, reason: &str, is_wrong: impl Fn(&[String], &[String]) -> bool) -> Vec<String> {
    let wrong = imports.iter().filter(|((from, to), _)| is_wrong(from, to));
    wrong.map(|((from, _), item)| format!("{} imports {item}: {reason}", from.join("::"))).collect()
}

fn against_order(imports: &Imports, order: &[&str]) -> Vec<String> {
    let rank = |module: &[String]| order.iter().position(|name| *name == module[0]);
    faults(imports, "that does not come before it", |from, to| {
        from[0] != to[0] && rank(from).zip(rank(to)).is_none_or(|(from, to)| from < to)
    })
}

fn between_views(imports: &Imports) -> Vec<String> {
    faults(imports, "that is another view", |from, to| match (from, to) {
        ([top, one, ..], [same, other, ..]) => top == "views" && same == top && one != other,
        _ => false,
    })
}

fn mutual(imports: &Imports) -> Vec<String> {
    faults(imports, "that file imports it too", |from, to| {
        !from.starts_with(to) && !to.starts_with(from) && imports.contains_key(&(to.to_vec(), from.to_vec()))
    })
}

/// The imports of a crate with these files. Any other file is empty.
fn example(files: &[(&str, &str)]) -> Imports {
    graph::imports(&|name| Some(files.iter().find(|file| file.0 == name).map_or("", |file| file.1).to_owned()))
}

#[test]
fn every_way_to_name_a_later_module_is_a_fault() {
    let faults = |low| against_order(&example(&[("lib.rs", "mod low; mod high;"), ("low.rs", low)]), &["low", "high"]);
    for low in [
        "use crate::{high::{A as B}};",
        "fn f() -> super::high::A {}",
        "fn f() { view! { <p>{crate::high::A}</p> } }",
        "mod inner { use super::super::high::A; }",
    ] {
        assert_eq!(faults(low), ["low imports high::A: that does not come before it"], "{low}");
    }
    for low in ["use other::high::A;", "#[doc(hidden)] pub use crate::high::A;", "/// [`crate::high::A`]\nfn f() {}"] {
        assert_eq!(faults(low), [""; 0], "{low}");
    }
}

#[test]
fn an_earlier_module_may_be_imported_if_it_has_a_place_in_the_order() {
    let imports = example(&[("lib.rs", "mod low; mod high;"), ("high.rs", "use crate::low::*;")]);
    assert!(against_order(&imports, &["low", "high"]).is_empty());
    assert_eq!(against_order(&imports, &["high"]).len(), 1);
}

#[test]
fn an_import_through_a_parent_counts_for_the_file_that_defines_the_item() {
    let imports = example(&[
        ("lib.rs", "mod views;"),
        ("views.rs", "mod run; mod edit; pub use run::Run; pub use self::edit::Edit as Editor; struct Shared;"),
        ("views/run.rs", "use super::{Editor, Shared};"),
        ("views/edit.rs", "use crate::views; type Edit = views::Run;"),
    ]);
    let expected = ["views::edit imports views::run::Run", "views::run imports views::edit::Edit"];
    assert_eq!(mutual(&imports), expected.map(|it| format!("{it}: that file imports it too")));
    assert_eq!(between_views(&imports), expected.map(|it| format!("{it}: that is another view")));
}

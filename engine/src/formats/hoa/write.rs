//! Writes a monitor as HOA. A false state has no transition, so other tools see the words that never get there.

use rustc_hash::FxHashMap;

use crate::Id;
use crate::logic::{Expr, Verdict};
use crate::model::{Automaton, Drawing, DrawingError};

/// `automaton` is what `drawing` shows.
pub(in crate::formats) fn write(drawing: &Drawing, automaton: &Automaton) -> Result<String, DrawingError> {
    let with = |verdict| {
        let states = automaton.states().filter(|&state| automaton.verdict(state) == verdict);
        states.map(|state| format!(" {}", state.index())).collect::<String>()
    };
    let propositions: String = automaton.alphabet().iter().map(|name| format!(" {}", string(name))).collect();
    let mut lines = vec![
        "HOA: v1".to_owned(),
        "tool: \"Horae\"".to_owned(),
        format!("States: {}", automaton.states().len()),
        format!("Start: {}", automaton.initial().index()),
        format!("AP: {}{propositions}", automaton.alphabet().len()),
        "acc-name: all\nAcceptance: 0 t".to_owned(),
        "properties: trans-labels explicit-labels deterministic".to_owned(),
        format!("horae-true:{}", with(Verdict::True)),
        format!("horae-false:{}", with(Verdict::False)),
    ];
    lines.extend(shape(drawing));
    lines.push("--BODY--".to_owned());
    for state in automaton.states() {
        lines.push(format!("State: {} {}", state.index(), string(automaton.name(state))));
        for target in automaton.targets(state).filter(|_| automaton.verdict(state) != Verdict::False) {
            let [from, to] = [state, target].map(|state| automaton.name(state).to_owned());
            let label = match automaton.guard(state, target).ok_or(DrawingError::LongGuard { from, to })? {
                Expr::Constant(_) => "t".to_owned(),
                guard => guard.map(&|variable| variable.index()).to_string(),
            };
            lines.push(format!("[{label}] {}", target.index()));
        }
    }
    Ok(lines.join("\n") + "\n--END--\n")
}

/// The headers for positions and bends. HOA has only whole numbers, so these are in quotes.
fn shape(drawing: &Drawing) -> impl Iterator<Item = String> {
    let numbers: FxHashMap<_, _> = drawing.states.iter().map(|state| &state.name).zip(0_usize..).collect();
    let placed = drawing.states.iter().enumerate().filter_map(|(number, state)| Some((number, state.position?)));
    let positions: String = placed.map(|(number, [x, y])| format!(" {number} \"{x}\" \"{y}\"")).collect();
    let bends = drawing.transitions.iter().filter_map(|transition| {
        Some(format!(" {} {} \"{}\"", numbers.get(&transition.from)?, numbers.get(&transition.to)?, transition.bend?))
    });
    let headers = [("horae-positions", positions), ("horae-bends", bends.collect())];
    headers.into_iter().filter(|(_, values)| !values.is_empty()).map(|(header, values)| format!("{header}:{values}"))
}

fn string(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

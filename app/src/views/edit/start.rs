//! The ways to start a scenario: blank, from a formula, or from a specification pattern.

use horae_engine::logic::Temporal;
use horae_engine::model::{Property, Specification};
use horae_engine::workloads::patterns::{DEADLINE_PATTERNS, Extent, PATTERNS};
use horae_engine::workloads::scenario_for_temporal;
use leptos::html::Button;
use leptos::prelude::*;

use super::draft::Draft;
use super::job::DrawingJob;
use super::shown_job::ShownJob;
use crate::session::{Document, DocumentId, Section};
use crate::ui::controls::{Menu, NumberField, field_error, pressable, select};
use crate::ui::{FormulaView, Icon, IconView};
use crate::widgets::formula_field::TypedFormula;

const SOURCES: [&str; 3] = ["Blank", "From a formula", "From a pattern"];
const PLACEHOLDERS: [&str; 6] = ["p", "s", "t", "z", "q", "r"];
/// A blank canvas gets the system and the trace that this formula would.
const BLANK: &str = "a & b";

pub fn menu(draft: Draft) -> AnyView {
    let (source, refusal, opener) = (RwSignal::new(0), RwSignal::new(None::<String>), NodeRef::<Button>::new());
    let typed = TypedFormula::local(String::new(), Signal::default());
    let (pattern, pattern_form) = pattern();
    let formula = Memo::new(move |_| if source.get() == 1 { typed.formula() } else { pattern.get() });
    Effect::watch(move || formula.track(), move |(), _, _| refusal.set(None), false);

    let open = move |formula: Temporal, property: Option<Property>| match scenario_for_temporal(formula, None, 0) {
        Ok(mut scenario) => {
            scenario.specification = property.map_or(scenario.specification, Specification::Centralized);
            draft.session.update(|state| {
                state.open(Document::own(DocumentId::fresh(), scenario));
                state.show(Section::Specification);
            });
            if let Ok(Some(_)) = document().query_selector("#start:popover-open") {
                opener.get_untracked().inspect(|button| button.click());
            }
        }
        Err(error) => refusal.set(Some(error.to_string())),
    };
    let blank = move |_| drop(Temporal::parse(BLANK).map(|it| open(it, Some(Property::Automaton(Default::default())))));
    let keep = move |_| formula.get().into_iter().for_each(|formula| open(formula, None));
    let drawing = ShownJob::on_request(
        move || formula.get().map(DrawingJob::Synthesize),
        move |drawing| formula.get().map_or((), |formula| open(formula, Some(Property::Automaton(drawing)))),
    );
    let tab =
        move |(index, title): (usize, &str)| pressable(title, move || source.get() == index, move || source.set(index));
    let tabs = SOURCES.into_iter().enumerate().map(tab);
    let lacks_formula = move || formula.read().is_none();
    view! {
        <button class="button" popovertarget="start" node_ref=opener><IconView icon=Icon::Plus />"New"</button>
        <Menu id="start" label="New scenario">
            <div class="edit-form edit-start">
                <div class="segmented" role="group" aria-label="Start">{tabs.collect_view()}</div>
                <div class="edit-form" hidden=move || source.get() != 0>
                    <p class="field-hint">"An empty canvas, two components that observe a and b, and a short random trace."</p>
                    <button class="button primary" on:click=blank>"Start blank"</button>
                </div>
                <div class="edit-form" hidden=move || source.get() != 1>{typed.field("Formula to start from", "G(request -> F grant)")}</div>
                <div class="edit-form" hidden=move || source.get() != 2>{pattern_form}</div>
                <div class="edit-form" hidden=move || source.get() == 0>
                    {move || formula.get().map(|formula| view! { <p class="formula-preview" data-testid="start-formula"><FormulaView formula /></p> })}
                    <div class="edit-start-actions">
                        <button class="button" disabled=lacks_formula on:click=keep>"Keep as a formula"</button>
                        <button class="button primary" disabled=lacks_formula on:click=move |_| drawing.start()>"Draw its monitor"</button>
                    </div>
                </div>
                {drawing.report()}
                {move || refusal.get().map(|reason| field_error(&reason))}
            </div>
        </Menu>
    }
    .into_any()
}

/// The formula of a pattern, unless a placeholder does not parse, and the form that decides it.
fn pattern() -> (Memo<Option<Temporal>>, AnyView) {
    let [kind, extent] = [0_usize; 2].map(RwSignal::new);
    let fillings = PLACEHOLDERS.map(|name| (name, TypedFormula::local(String::new(), Signal::default())));
    let rounds = RwSignal::new(5_u32);
    // The patterns with a deadline are listed after the others.
    let deadline = move || DEADLINE_PATTERNS.get(kind.get().checked_sub(PATTERNS.len())?);
    let has_deadline = Memo::new(move |_| deadline().is_some());
    let filled = move |filling: &dyn Fn(&str) -> Option<Temporal>| match deadline() {
        Some(pattern) => pattern.formula(rounds.get(), &filling),
        None => PATTERNS[kind.get()].temporal(Extent::ALL[extent.get()], &filling),
    };
    let used = Memo::new(move |_| {
        let bare = filled(&|_| None);
        PLACEHOLDERS.map(|name| bare.propositions().contains(&name))
    });
    let formula = Memo::new(move |_| {
        let is_broken = |((_, typed), used): (&(&str, TypedFormula), bool)| used && typed.error().is_some();
        let filling = |name: &str| fillings.iter().find(|it| it.0 == name)?.1.formula();
        (!fillings.iter().zip(used.get()).any(is_broken)).then(|| filled(&filling))
    });
    let fields = fillings.into_iter().enumerate().map(|(index, (name, typed))| {
        view! { <div class="edit-placeholder" hidden=move || !used.read()[index]><i class="math">{name}</i> {typed.field(name, name)}</div> }
    });
    let kinds =
        PATTERNS.iter().map(|it| (it.name, it.meaning)).chain(DEADLINE_PATTERNS.iter().map(|it| (it.name, it.meaning)));
    let kinds = Signal::stored(kinds.map(|(name, meaning)| format!("{name}: {meaning}")).collect());
    let extents = Signal::stored(Extent::ALL.map(|it| it.meaning().to_owned()).to_vec());
    let form = view! {
        {select("Pattern".into(), kinds, kind.into(), move |index| kind.set(index))}
        {move || match has_deadline.get() {
            true => view! { <NumberField label="Deadline n, in rounds" range=Signal::stored(1..=9_000) value=rounds.into() set=Callback::new(move |it| rounds.set(it)) /> }.into_any(),
            false => select("Scope".into(), extents, extent.into(), move |index| extent.set(index)).into_any(),
        }}
        {fields.collect_view()}
        <p class="field-hint">"The patterns of Dwyer, Avrunin and Corbett, and some with a deadline. Fill each letter with a name or a condition."</p>
    };
    (formula, form.into_any())
}

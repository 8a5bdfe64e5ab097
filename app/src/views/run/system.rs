//! The System panel: the components in two columns, and the messages in the channel between them.

mod card;
mod floor;
mod letters;
mod links;
mod traffic;

use horae_engine::Id;
use horae_engine::model::ComponentId;
use leptos::prelude::*;

use crate::session::Session;
use crate::ui::glossary::terms;
use crate::ui::signals::change;
use crate::ui::{Notation, use_element_size};
use card::ComponentCard;
use floor::Floor;
use letters::OpenedMessages;
use links::Links;
use traffic::Traffic;

#[component]
pub(super) fn SystemPanel() -> impl IntoView {
    let player = Session::current().player;
    let stage = NodeRef::new();
    let room = use_element_size(stage);
    let count = Memo::new(move |_| player.run.read().scenario.system.components().len());
    let floor = Memo::new(move |_| room.get().map(|room| Floor::new(room, count.get())));
    let notation = Notation::current();
    let longest_name = Memo::new(move |_| {
        let run = player.run.read();
        let names = run
            .deployment()
            .propositions_read()
            .iter()
            .map(|id| notation.name(run.scenario.system.proposition_name(id)));
        names.map(|name| name.width()).fold(0.0, f64::max)
    });
    let opened = RwSignal::new(None);
    // What was opened belongs to one frame.
    Effect::new(move || {
        player.frame.track();
        change(opened, None);
    });
    let is_open = Memo::new(move |_| opened.read().is_some());
    let summary = move || match player.frame.read().in_flight.len() {
        0 => String::new(),
        1 => "1 message in flight: click to open it".to_owned(),
        count => format!("{count} messages in flight: click to open one"),
    };
    view! {
        <section class="panel system" aria-labelledby="system-title" data-testid="system">
            <header class="panel-header">
                <h2 class="panel-title" id="system-title">{terms::SYSTEM.view()}</h2>
                <p class="system-summary">{summary}</p>
            </header>
            <div class="panel-body">
                <div class="system-stage" style=move || format!("--rows: {}", count.get().div_ceil(2)) node_ref=stage>
                    <Links floor />
                    <For each=move || ComponentId::all(count.get()) key=|&id| id let:id>
                        <ComponentCard id floor longest_name />
                    </For>
                    <Traffic floor opened />
                </div>
            </div>
            {move || is_open.get().then(|| view! { <OpenedMessages opened /> })}
        </section>
    }
}

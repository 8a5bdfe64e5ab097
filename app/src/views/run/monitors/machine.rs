//! A monitor's automaton, lit by its EHE, in its card and enlarged.

use std::rc::Rc;

use horae_engine::model::{Automaton, MonitorId, Round};
use leptos::html::Dialog;
use leptos::prelude::*;

use super::stage::Stage;
use super::subject::ShownMonitors;
use crate::ui::{AutomatonView, Icon, IconView, Lighting, Name};

#[component]
pub(super) fn MachineView(
    monitors: ShownMonitors,
    id: Signal<MonitorId>,
    instance: Signal<Option<Round>>,
) -> impl IntoView {
    let automaton: Signal<Option<Rc<Automaton>>, LocalStorage> = Signal::derive_local(move || {
        monitors.placed(id.get(), |_, placement| Some(placement.machine.as_ref()?.automaton().clone())).flatten()
    });
    let lighting = Signal::derive(move || {
        let lighting = monitors.about(id.get(), |it| {
            let table = it.table(instance.get())?;
            let settled = table.known.is_some_and(|(round, _)| round == *table.rounds.end());
            let possible = if settled { Vec::new() } else { table.possible.clone() };
            Some(Lighting { known: table.known.map(|(_, state)| state), possible })
        });
        lighting.flatten().unwrap_or_default()
    });
    let dialog = NodeRef::<Dialog>::new();
    let enlarged = RwSignal::new(false);
    let enlarge = move |_| enlarged.set(dialog.get().is_some_and(|dialog| dialog.show_modal().is_ok()));
    let name =
        move || monitors.placed(id.get(), |_, placement| placement.name.clone()).map(|name| view! { <Name name /> });
    view! {
        <div class="monitor-machine" class:monitor-still=move || monitors.stage.get() == Stage::Still>
            <AutomatonView automaton lighting />
            <button
                class="button quiet icon-only small monitor-enlarge"
                aria-label="Enlarge the automaton"
                title="Enlarge the automaton"
                on:click=enlarge
            >
                <IconView icon=Icon::Expand />
            </button>
            <dialog class="dialog machine-dialog" aria-label="Automaton" node_ref=dialog on:close=move |_: web_sys::Event| enlarged.set(false)>
                <form class="dialog-header" method="dialog">
                    <h2>"The automaton of " {move || enlarged.get().then(name)}</h2>
                    <button class="button quiet icon-only" aria-label="Close">
                        <IconView icon=Icon::Close />
                    </button>
                </form>
                <Show when=move || enlarged.get()>
                    <AutomatonView automaton lighting />
                </Show>
            </dialog>
        </div>
    }
}

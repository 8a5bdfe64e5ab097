//! The Monitors panel: one monitor in full, the others that hold an EHE beside it, and the rest
//! in a line below.

mod card;
mod entry;
mod excerpt;
mod machine;
mod memory;
mod stage;
mod status;
mod subject;
mod table;

use horae_engine::Id;
use horae_engine::algorithms::Role;
use horae_engine::model::MonitorId;
use leptos::prelude::*;

use super::setup::Setup;
use crate::session::Session;
use crate::ui::glossary::terms;
use crate::ui::signals::Tied;
use crate::ui::use_element_size;
use card::{CompactCard, FullCard, MonitorChip, SideCard};
use stage::{Stage, use_stage};
use subject::ShownMonitors;
pub(super) use subject::Subject;

/// With more side cards than this, some are out of view, so the header lists them.
const SIDE_CARDS_IN_VIEW: usize = 2;
/// The least that one takes with its gap, in sixteenths of a rem, as `card.css` sets it.
const SIDE_CARD_HEIGHT: f64 = 162.0;
const SIDE_CARD_HEADING: f64 = 30.0;

#[component]
pub(super) fn MonitorsPanel() -> impl IntoView {
    let player = Session::current().player;
    let stage = use_stage(Memo::new(move |_| player.frame.with(|frame| (frame.round, frame.phase))));
    let monitors = ShownMonitors { player, stage: stage.into() };

    let chosen = Tied::to(Setup::follow(Session::current()));
    let choose = Callback::new(move |id| chosen.set(id));
    let lead = Memo::new(move |last: Option<&MonitorId>| {
        let chosen = chosen.get().filter(|&id| monitors.about(id, |it| it.deserves_a_card()) == Some(true));
        let root = monitors.select(|it| it.placement.role == Role::Root);
        let holders = monitors.select(|it| it.deserves_a_card());
        // While a migrating EHE is in flight nobody holds it, and the last holder stays in view.
        let last = last.copied().filter(|&id| monitors.about(id, |it| it.placement.machine.is_some()) == Some(true));
        chosen.or(root.first().copied()).or(holders.first().copied()).or(last).unwrap_or(MonitorId::new(0))
    });
    let beside = Memo::new(move |_| monitors.select(|it| it.id != lead.get() && it.deserves_a_card()));
    let below = Memo::new(move |_| monitors.select(|it| it.id != lead.get() && !it.deserves_a_card()));

    view! {
        <section class="panel monitors" aria-labelledby="monitors-title" data-testid="monitors">
            <header class="panel-header">
                <h2 class="panel-title" id="monitors-title">{terms::MONITOR.on("Monitors")}</h2>
                <Show when=move || { beside.read().len() > SIDE_CARDS_IN_VIEW } fallback=Legend>
                    <div class="monitors-index" role="group" aria-label="Monitor shown in full">
                        <For each=move || monitors.select(|it| it.deserves_a_card()) key=|&id| id let:id>
                            <MonitorChip monitors id lead choose />
                        </For>
                    </div>
                </Show>
            </header>
            <div class="panel-body monitors-body" class:monitors-several=move || !beside.read().is_empty()>
                <FullCard monitors id=lead.into() />
                <SideCards monitors ids=beside choose />
                <div class="monitors-below">
                    // By place, so that the cards stay when a migrating EHE changes hands.
                    <For each=move || 0..below.read().len() key=|&place| place let:place>
                        <CompactCard monitors id=Signal::derive(move || below.read().get(place).copied().unwrap_or(MonitorId::new(0))) />
                    </For>
                </div>
            </div>
        </section>
    }
}

/// A column that scrolls. Of a card that is out of view, only the name is drawn.
#[component]
fn SideCards(monitors: ShownMonitors, ids: Memo<Vec<MonitorId>>, choose: Callback<MonitorId>) -> impl IntoView {
    // The eye can follow the rewriting of one table.
    let monitors = ShownMonitors { stage: Signal::stored(Stage::Still), ..monitors };
    let column = NodeRef::new();
    let room = use_element_size(column);
    // In cards.
    let top = RwSignal::new(0.0);
    let scrolled = move |_| {
        let Some(column) = column.get() else { return };
        let passed = f64::from(column.scroll_top()) / f64::from(column.scroll_height());
        top.set(passed * ids.read().len() as f64);
    };
    let in_view = move |id| {
        let height = room.get().map_or(SIDE_CARDS_IN_VIEW as f64, |room| room.height / SIDE_CARD_HEIGHT);
        let end = (top.get() + height - SIDE_CARD_HEADING / SIDE_CARD_HEIGHT).ceil();
        ids.read().iter().take(end as usize).skip(top.get() as usize).any(|&other| other == id)
    };
    view! {
        <div class="monitors-beside" node_ref=column on:scroll=scrolled>
            <For each=move || ids.get() key=|&id| id let:id>
                <SideCard monitors id choose in_view=Memo::new(move |_| in_view(id)) />
            </For>
        </div>
    }
}

#[component]
fn Legend() -> impl IntoView {
    view! {
        <ul class="monitors-legend" aria-hidden="true">
            <li><i class="legend-known" />"last known"</li>
            <li><i class="legend-possible" />"possible now"</li>
            <li><i class="legend-changed" />"new this round"</li>
        </ul>
    }
}

//! The Run view: one scenario, round by round.

mod algorithms;
mod formula;
mod keys;
mod metrics;
mod monitors;
mod narration;
mod obstacle;
mod settings;
mod system;
mod timeline;
mod transport;
mod verdicts;

use leptos::prelude::*;

use crate::session::Session;
use algorithms::AlgorithmSwitch;
use formula::FormulaField;
use metrics::MetricsPanel;
use monitors::MonitorsPanel;
use narration::Narration;
use obstacle::Obstacle;
use settings::SettingsMenu;
use system::SystemPanel;
use timeline::TimelinePanel;
use transport::Transport;
use verdicts::Verdicts;

#[component]
pub fn RunView() -> impl IntoView {
    let session = Session::current();
    let runs = Memo::new(move |_| session.obstacle().is_none());
    view! {
        <div class="run">
            <div class="run-setup">
                <FormulaField />
                <div class="run-algorithm">
                    <AlgorithmSwitch />
                    <SettingsMenu />
                </div>
                {move || runs.get().then(|| view! { <Verdicts /> })}
            </div>
            {move || if runs.get() { view! { <Panels /> }.into_any() } else { view! { <Obstacle /> }.into_any() }}
        </div>
    }
}

#[component]
fn Panels() -> impl IntoView {
    let player = Session::current().player;
    keys::listen(player);
    on_cleanup(move || player.pause());
    let deployment = Signal::derive_local(move || player.run.read().deployment().clone());
    view! {
        <SystemPanel />
        <MonitorsPanel frame=player.frame deployment />
        <div class="run-controls">
            <Narration />
            <Transport />
        </div>
        <div class="run-history">
            <TimelinePanel />
            <MetricsPanel />
        </div>
    }
}

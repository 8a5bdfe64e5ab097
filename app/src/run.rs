//! The Run view: one scenario, round by round.

mod algorithms;
mod formula;
mod keys;
mod metrics;
mod monitors;
mod narration;
mod settings;
mod system;
mod timeline;
mod transport;
mod verdicts;
mod wording;

use leptos::prelude::*;

use crate::session::Session;
use algorithms::AlgorithmSwitch;
use formula::FormulaField;
use metrics::MetricsPanel;
use monitors::MonitorsPanel;
use narration::Narration;
use settings::SettingsMenu;
use system::SystemPanel;
use timeline::TimelinePanel;
use transport::Transport;
use verdicts::Verdicts;

#[component]
pub fn RunView() -> impl IntoView {
    let player = Session::current().player;
    keys::listen(player);
    on_cleanup(move || player.pause());
    let deployment = Signal::derive_local(move || player.run.read().deployment().clone());
    view! {
        <div class="run">
            <div class="run-setup">
                <FormulaField />
                <div class="run-algorithm">
                    <AlgorithmSwitch />
                    <SettingsMenu />
                </div>
                <Verdicts />
            </div>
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
        </div>
    }
}

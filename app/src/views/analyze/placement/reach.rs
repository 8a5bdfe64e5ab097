//! The paper's two reachability tables.

use horae_engine::analysis::Obstacle;
use horae_engine::model::ComponentId;
use leptos::prelude::*;

use super::state::Placement;
use crate::ui::{Math, MathView};

/// A longer row ends in a count.
const MOST_LISTED: usize = 16;

pub(super) fn of_monitors(placement: Placement) -> AnyView {
    let demands = &placement.monitors.read_value().demands;
    let rows = demands.monitors().zip(demands.reach()).map(|(monitor, reached)| {
        let reached = set(reached.into_iter().map(|other| placement.monitor_name(other)).collect());
        row(placement, placement.monitor_name(monitor), reached, move |it| it.sender == monitor)
    });
    table("Reach of the monitors", ["Monitor", "must reach"], rows.collect_view().into_any())
}

pub(super) fn of_components(placement: Placement) -> AnyView {
    let rows = move || {
        let routes = placement.routes.read();
        let row = |from: ComponentId| {
            let reached = routes.components().filter(|&to| routes.reaches(from, to));
            let reached: Vec<_> = reached.map(|to| placement.component_name(to)).collect();
            let is_all = reached.len() == routes.components().len() && reached.len() > 4;
            let reached = if is_all { Math::plain("every component") } else { set(reached) };
            row(placement, placement.component_name(from), reached, move |obstacle| obstacle.from == from)
        };
        routes.components().map(row).collect_view()
    };
    table("Reach of the components", ["Component", "reaches"], rows.into_any())
}

fn set(mut names: Vec<Math>) -> Math {
    if names.len() > MOST_LISTED {
        let others = names.drain(MOST_LISTED - 1..).count();
        names.push(Math::plain(format!("{others} others")));
    }
    names.into_iter().reduce(|all, next| all.then(Math::plain(", ")).then(next)).unwrap_or_default()
}

fn row(
    placement: Placement,
    name: Math,
    reached: Math,
    is_blamed: impl Fn(Obstacle) -> bool + Send + 'static,
) -> AnyView {
    view! {
        <tr data-blamed=move || placement.obstacle.get().is_some_and(&is_blamed)>
            <th scope="row"><MathView math=name /></th>
            <td><MathView math=reached /></td>
        </tr>
    }
    .into_any()
}

fn table(label: &'static str, [subject, verb]: [&'static str; 2], rows: AnyView) -> AnyView {
    view! {
        <div class="placement-reach" tabindex="0" role="group" aria-label=label>
            <table class="table">
                <thead><tr><th>{subject}</th><th>{verb}</th></tr></thead>
                <tbody>{rows}</tbody>
            </table>
        </div>
    }
    .into_any()
}

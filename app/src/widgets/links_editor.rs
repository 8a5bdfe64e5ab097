//! The editor of a system's links: a topology, or each link and its delay.

use std::collections::BTreeSet;

use horae_engine::Id;
use horae_engine::model::{ComponentId, Link, MAX_DELAY, System, Topology};
use leptos::prelude::*;

use crate::ui::controls::select;
use crate::ui::{Icon, IconView, component_class};

/// With more links than this, only those of the chosen sender are listed.
const MOST_LISTED: usize = 60;

/// The links of `system`, spelled out where everyone reaches everyone.
pub fn links_of(system: &System) -> Vec<Link> {
    let from = |from| system.components().filter(move |&to| to != from).map(move |to| Link { from, to, delay: None });
    system.links().map_or_else(|| system.components().flat_map(from).collect(), <[Link]>::to_vec)
}

fn topology_of(system: &System) -> Option<Topology> {
    let ends = |links: &[Link]| {
        let mut ends: Vec<_> = links.iter().map(|link| (link.from, link.to)).collect();
        ends.sort_unstable();
        ends
    };
    let own = system.links().map(ends);
    Topology::ALL.iter().copied().find(|topology| topology.links(system).as_deref().map(ends) == own)
}

#[derive(Clone, Copy)]
struct Editor {
    system: Signal<System>,
    delay: Signal<u32>,
    set: Callback<System>,
}

impl Editor {
    fn replace(self, links: Option<Vec<Link>>) {
        if let Ok(system) = self.system.get_untracked().with_links(links) {
            self.set.run(system);
        }
    }

    fn edit(self, edit: impl FnOnce(&mut Vec<Link>)) {
        let mut links = links_of(&self.system.read_untracked());
        edit(&mut links);
        self.replace(Some(links));
    }
}

#[component]
pub fn LinksEditor(
    #[prop(into)] system: Signal<System>,
    /// What a link with no delay of its own takes.
    #[prop(into)]
    delay: Signal<u32>,
    /// Gets the same components with other links.
    set: Callback<System>,
) -> impl IntoView {
    let editor = Editor { system, delay, set };
    let names = Memo::new(move |_| {
        system.with(|system| system.components().map(|id| system.component_name(id).to_owned()).collect::<Vec<_>>())
    });
    let form = move || form(editor, &names.read());
    view! { <div class="link-editor" role="group" aria-label="Links">{topologies(editor)} {form}</div> }.into_any()
}

fn topologies(editor: Editor) -> AnyView {
    let current = Memo::new(move |_| topology_of(&editor.system.read()));
    let pick = move |event: web_sys::Event| {
        if let Some(topology) = Topology::ALL.iter().find(|topology| topology.name() == event_target_value(&event)) {
            editor.replace(editor.system.with_untracked(|system| topology.links(system)));
        }
    };
    let options = Topology::ALL.iter().map(|&topology| {
        let title = topology.name().replace("-ring", " ring");
        view! { <option value=topology.name() prop:selected=move || current.get() == Some(topology)>{title}</option> }
    });
    view! {
        <label class="link-editor-topology">
            <span class="field-label">"Topology"</span>
            <select class="input" on:change=pick>
                <option disabled hidden prop:selected=move || current.get().is_none()>"custom"</option>
                {options.collect_view()}
            </select>
        </label>
    }
    .into_any()
}

fn form(editor: Editor, names: &[String]) -> AnyView {
    let [from, to] = [0, names.len() - 1].map(|index| RwSignal::new(ComponentId::new(index)));
    let links = Memo::new(move |_| links_of(&editor.system.read()));
    let end = |label: &'static str, end: RwSignal<ComponentId>| {
        let chosen = Signal::derive(move || end.get().index());
        select(label.into(), names.to_vec().into(), chosen, move |index| end.set(ComponentId::new(index)))
    };
    let objection = move || match (from.get(), to.get()) {
        (from, to) if from == to => Some("A component needs no link to itself"),
        ends => links.read().iter().any(|link| (link.from, link.to) == ends).then_some("This link exists"),
    };
    let add = move |_| editor.edit(|links| links.push(Link { from: from.get(), to: to.get(), delay: None }));
    let crowded = move || links.read().len() > MOST_LISTED;
    let listed = move || {
        let ends = BTreeSet::from_iter(links.read().iter().map(|link| (link.from, link.to)));
        Vec::from_iter(ends.into_iter().filter(|ends| !crowded() || ends.0 == from.get()))
    };
    let note = move || match links.read().len() {
        0 => "No component is linked to another.".to_owned(),
        count if crowded() => format!("Of {count} links, these leave the component chosen above."),
        _ => String::new(),
    };
    let (ends, names) = ((end("Link from", from), end("Link to", to)), names.to_vec());
    view! {
        <div class="link-editor-new">
            {ends.0} "→" {ends.1}
            <button
                class="button small icon-only"
                aria-label="Add the link"
                title=move || objection().unwrap_or("Add the link")
                disabled=move || objection().is_some()
                on:click=add
            >
                <IconView icon=Icon::Plus />
            </button>
        </div>
        <p class="field-hint">{note}</p>
        <ul>
            <For each=listed key=|&ends| ends children=move |ends| row(editor, links, &names, ends) />
        </ul>
    }
    .into_any()
}

fn row(editor: Editor, links: Memo<Vec<Link>>, names: &[String], ends: (ComponentId, ComponentId)) -> AnyView {
    let is_this = move |link: &Link| (link.from, link.to) == ends;
    let title = format!("the link from {} to {}", names[ends.0.index()], names[ends.1.index()]);
    let name = |id: ComponentId| view! { <b class=component_class(id)>{names[id.index()].clone()}</b> };
    let own = move || links.read().iter().copied().find(is_this).and_then(|link| link.delay);
    let text = |delay: Option<u32>| delay.map(|delay| delay.to_string()).unwrap_or_default();
    let set_delay = move |event: web_sys::Event| {
        let input = event_target::<web_sys::HtmlInputElement>(&event);
        let typed = Some(input.value_as_number()).filter(|typed| typed.is_finite());
        let delay = typed.map(|typed| (typed.round() as u32).clamp(1, MAX_DELAY));
        input.set_value(&text(delay));
        editor.edit(|links| links.iter_mut().filter(|link| is_this(link)).for_each(|link| link.delay = delay));
    };
    view! {
        <li>
            <span>{name(ends.0)} " → " {name(ends.1)}</span>
            <small class="muted" aria-hidden="true">"delay"</small>
            <input
                class="input numeric"
                type="number"
                min=1
                max=MAX_DELAY
                aria-label=format!("Delay of {title}")
                title="Its delay, in rounds"
                placeholder=move || editor.delay.get().to_string()
                prop:value=move || text(own())
                on:change=set_delay
            />
            <button
                class="button small quiet icon-only"
                aria-label=format!("Remove {title}")
                on:click=move |_| editor.edit(|links| links.retain(|link| !is_this(link)))
            >
                <IconView icon=Icon::Close />
            </button>
        </li>
    }
    .into_any()
}

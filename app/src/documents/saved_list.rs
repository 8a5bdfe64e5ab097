//! The user's scenarios, the latest first.

use horae_engine::model::Scenario;
use js_sys::Date;
use leptos::html::Input;
use leptos::prelude::*;
use wasm_bindgen::JsValue;

use super::autosave::Autosave;
use super::entries::{self, Entry, copy_of, download_entry, title};
use crate::platform::download::download;
use crate::platform::storage::local_storage;
use crate::session::DocumentId;
use crate::ui::notices::Notice;
use crate::ui::{Icon, IconView};

#[derive(Clone, PartialEq)]
struct Row {
    id: DocumentId,
    name: String,
    detail: String,
    modified: f64,
}

fn row_of(id: DocumentId) -> Option<Row> {
    Some(match Entry::parse(&entries::get(id)?) {
        Ok(Entry { name, summary, modified, .. }) => {
            Row { id, name: title(&name).to_owned(), detail: format!("{} · {summary}", moment(modified)), modified }
        }
        Err(detail) => Row { id, name: "Unreadable scenario".to_owned(), detail, modified: 0.0 },
    })
}

/// The time if it is today, and else the day.
fn moment(milliseconds: f64) -> String {
    let date = Date::new(&milliseconds.into());
    if date.to_date_string() == Date::new_0().to_date_string() {
        format!("{:02}:{:02}", date.get_hours(), date.get_minutes())
    } else {
        date.to_locale_date_string("default", &JsValue::UNDEFINED).into()
    }
}

impl Autosave {
    fn put(self, id: DocumentId, stored: &str) {
        if let Err(cause) = entries::put(id, stored) {
            let (notice, stored) = (Notice::alert("That could not be saved.", cause), Entry::parse(stored).ok());
            self.session.notices.post(match stored {
                Some(entry) => notice.offering("Download", move || download(&entry.name, "toml", &entry.toml)),
                None => notice,
            });
        }
        self.catch_up();
    }

    fn duplicate(self, id: DocumentId) {
        self.rewrite(id, DocumentId::fresh(), copy_of);
    }

    fn rewrite(self, from: DocumentId, to: DocumentId, edit: impl FnOnce(Scenario) -> Scenario) {
        let Some(stored) = entries::get(from) else { return };
        match entries::scenario_in(&stored) {
            Ok(scenario) => {
                let mut entry = Entry::of(&edit(scenario));
                if let (true, Ok(old)) = (from == to, Entry::parse(&stored)) {
                    // A renamed row keeps its place.
                    entry.modified = old.modified;
                }
                self.put(to, &entry.to_json());
            }
            Err(reason) => self.refuse(from, &reason),
        }
    }

    fn rename(self, id: DocumentId, name: String) {
        self.rewrite(id, id, |mut scenario| {
            scenario.name = name;
            scenario
        });
    }

    fn restore(self, id: DocumentId, stored: &str) {
        // Work on it since its deletion may have taken its key again.
        self.put(if entries::get(id).is_some() { DocumentId::fresh() } else { id }, stored);
    }
}

#[derive(Clone)]
struct Deleted {
    row: Row,
    stored: String,
}

#[derive(Clone, Copy)]
struct List {
    autosave: Autosave,
    menu: &'static str,
    rows: Memo<Vec<Row>>,
    renaming: RwSignal<Option<DocumentId>>,
    /// They keep their place in the list, where they can be brought back.
    deleted: RwSignal<Vec<Deleted>>,
}

impl List {
    fn is_deleted(self, id: DocumentId) -> bool {
        self.deleted.read().iter().any(|it| it.row.id == id) && entries::get(id).is_none()
    }

    fn delete_or_restore(self, id: DocumentId) {
        let earlier = self.deleted.write().extract_if(.., |it| it.row.id == id).last();
        if let (Some(row), Some(stored)) = (row_of(id), entries::get(id)) {
            self.deleted.write().push(Deleted { row, stored });
            entries::remove(id);
            self.autosave.catch_up();
        } else if let Some(Deleted { stored, .. }) = earlier {
            self.autosave.restore(id, &stored);
        }
    }

    fn row(self, id: DocumentId) -> AnyView {
        let Self { autosave, renaming, .. } = self;
        let row = Memo::new(move |_| self.rows.read().iter().find(|row| row.id == id).cloned());
        let name = move || row.get().map(|row| row.name).unwrap_or_default();
        let gone = Memo::new(move |_| {
            autosave.list_changed.track();
            self.is_deleted(id)
        });
        let detail = move || if gone.get() { Some("Deleted".to_owned()) } else { row.get().map(|row| row.detail) };
        let action = move |verb: &'static str, icon: Icon, act: fn(Self, DocumentId)| {
            let label = move || format!("{verb} {}", name());
            view! {
                <button class="button quiet icon-only" title=verb aria-label=label disabled=gone on:click=move |_| act(self, id)>
                    <IconView icon />
                </button>
            }
        };
        let removal =
            move || if gone.get() { format!("Undo deleting {}", name()) } else { format!("Delete {}", name()) };
        view! {
            <li data-testid="saved">
                {move || (renaming.get() == Some(id)).then(|| self.name_field(id, untrack(name)))}
                <button
                    class="menu-item"
                    popovertarget=self.menu
                    disabled=gone
                    aria-current=move || (autosave.session.document.read().id == id).to_string()
                    on:click=move |_| autosave.open(id)
                >
                    <b>{name}</b>
                    <span>{detail}</span>
                </button>
                {action("Rename", Icon::Edit, |list, id| list.renaming.set(Some(id)))}
                {action("Duplicate", Icon::Copy, |list, id| list.autosave.duplicate(id))}
                {action("Download", Icon::Download, |_, id| download_entry(id))}
                <button class="button quiet saved-removal" title=removal aria-label=removal on:click=move |_| self.delete_or_restore(id)>
                    {move || if gone.get() { "Undo".into_any() } else { view! { <IconView icon=Icon::Trash /> }.into_any() }}
                </button>
            </li>
        }
        .into_any()
    }

    fn name_field(self, id: DocumentId, name: String) -> AnyView {
        let field = NodeRef::<Input>::new();
        field.on_load(|field| {
            field.focus().ok();
            field.select();
        });
        let finish = move |event: web_sys::FocusEvent| {
            if self.renaming.get_untracked() == Some(id) {
                self.renaming.set(None);
                let name = event_target_value(&event);
                if !name.trim().is_empty() {
                    self.autosave.rename(id, name.trim().to_owned());
                }
            }
        };
        let leave = move |event: web_sys::KeyboardEvent| {
            match event.key().as_str() {
                "Escape" => self.renaming.set(None),
                "Enter" => {}
                _ => return,
            }
            event.prevent_default();
            let opener = event_target::<web_sys::Element>(&event).next_element_sibling();
            opener.and_then(|opener| wasm_bindgen::JsCast::unchecked_into::<web_sys::HtmlElement>(opener).focus().ok());
        };
        view! { <input class="input" aria-label="Name" node_ref=field value=name on:blur=finish on:keydown=leave /> }
            .into_any()
    }
}

/// The list, inside the popover called `menu`.
#[component]
pub fn SavedList(autosave: Autosave, menu: &'static str) -> impl IntoView {
    let deleted = RwSignal::new(Vec::<Deleted>::new());
    let rows = Memo::new(move |_| {
        autosave.list_changed.track();
        let mut rows: Vec<_> = entries::ids().into_iter().filter_map(row_of).collect();
        rows.extend(deleted.read().iter().filter(|it| entries::get(it.row.id).is_none()).map(|it| it.row.clone()));
        rows.sort_by(|a, b| b.modified.total_cmp(&a.modified).then(a.id.cmp(&b.id)));
        rows
    });
    let list = List { autosave, menu, rows, renaming: RwSignal::new(None), deleted };
    let hint = move || match (local_storage(), rows.read().is_empty()) {
        (None, _) => "This browser forbids storage. Export your work to keep it.",
        (_, true) => "Whatever you change is saved here, in this browser.",
        (_, false) => "Saved in this browser as you work.",
    };
    let ids = move || rows.read().iter().map(|row| row.id).collect::<Vec<_>>();
    view! {
        <section class="saved">
            <h2>"Your scenarios"</h2>
            <p class="field-hint">{hint}</p>
            <ul><For each=ids key=|id| *id children=move |id| list.row(id) /></ul>
        </section>
    }
}

//! The list of lessons, and the way to a lecturer's own.

use std::rc::Rc;

use horae_engine::lessons::{BUILT_IN, MAX_LESSON_BYTES};
use js_sys::Uint8Array;
use leptos::html::Input;
use leptos::prelude::*;
use leptos::task::spawn_local;
use wasm_bindgen_futures::JsFuture;
use web_sys::{File, HtmlInputElement};

use super::lessons::KeyedLesson;
use super::{Lessons, action, close_button};
use crate::ui::{Icon, IconView};

pub(super) fn view(lessons: Lessons) -> AnyView {
    let progress = lessons.progress.get();
    let all = BUILT_IN.iter().filter_map(|it| KeyedLesson::built_in(it.0)).map(Rc::new).chain(lessons.own.get());
    let rows = all.enumerate().map(|(index, keyed)| {
        let mark = progress.of(&keyed.key).cloned().unwrap_or_default();
        let (title, summary) = (keyed.lesson.title.clone(), keyed.lesson.summary.clone());
        let badge = match mark.solved {
            true => view! { <IconView icon=Icon::Check /><span class="visually-hidden">"Solved:"</span> }.into_any(),
            false => (index + 1).to_string().into_any(),
        };
        let step = if mark.solved { 0 } else { mark.step };
        let begin = move |_| lessons.stage(&keyed, step);
        view! {
            <li>
                <button class="menu-item" on:click=begin>
                    <span class="lesson-badge numeric" class:lesson-solved=mark.solved>{badge}</span>
                    <span><b>{title}</b> <small class="muted">{summary}</small></span>
                </button>
            </li>
        }
    });
    let picker = NodeRef::<Input>::new();
    let picked = move |event: web_sys::Event| {
        let input: HtmlInputElement = event_target(&event);
        if let Some(file) = input.files().and_then(|files| files.get(0)) {
            spawn_local(load(lessons, file));
        }
        // Else the same file, once mended, could not be picked again.
        input.set_value("");
    };
    view! {
        <aside class="panel lesson lesson-contents" aria-label="Lessons">
            <header class="lesson-bar"><h2 class="panel-title">"Lessons"</h2> {close_button(lessons)}</header>
            <ol class="lesson-body">{rows.collect_view()}</ol>
            <footer class="lesson-bar">
                {action("button small", "Open a lesson file…", move || _ = picker.get().map(|it| it.click()))}
                <input type="file" hidden node_ref=picker on:change=picked />
            </footer>
        </aside>
    }
    .into_any()
}

async fn load(lessons: Lessons, file: File) {
    if file.size() > MAX_LESSON_BYTES as f64 {
        return lessons.refuse(format!("a lesson has at most {} KB", MAX_LESSON_BYTES >> 10));
    }
    match JsFuture::from(file.array_buffer()).await {
        Ok(buffer) => lessons.load(&Uint8Array::new(&buffer).to_vec()),
        Err(_) => lessons.refuse("the browser could not read the file"),
    }
}

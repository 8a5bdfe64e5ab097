//! Learn: a lesson beside the live views, which its steps drive.

mod answer;
mod contents;
mod job;
mod lessons;
mod places;
mod pointer;
mod progress;
mod task;

use std::rc::Rc;

use horae_engine::lessons::BUILT_IN;
use leptos::prelude::*;

use crate::ui::wording::prose;
use crate::ui::{Icon, IconView};
pub use job::{CheckJob, PoseJob};
use lessons::KeyedLesson;
pub use lessons::Lessons;
use task::Attempt;

/// It stands among the views, though it opens beside them.
pub fn button(lessons: Lessons) -> AnyView {
    let toggle = move |_| if lessons.is_open.get_untracked() { lessons.close() } else { lessons.list() };
    view! { <button class="learn-button" aria-expanded=move || lessons.is_open.get().to_string() on:click=toggle>"Learn"</button> }
        .into_any()
}

/// The lesson that is open, or the list of them.
pub fn panel(lessons: Lessons) -> AnyView {
    let content = move || match lessons.current.get() {
        Some(current) => untrack(|| lesson(lessons, current)),
        None => untrack(|| contents::view(lessons)),
    };
    (move || lessons.is_open.get().then_some(content)).into_any()
}

fn close_button(lessons: Lessons) -> AnyView {
    view! {
        <button class="button small quiet icon-only" aria-label="Close the lessons" on:click=move |_| lessons.close()>
            <IconView icon=Icon::Close />
        </button>
    }
    .into_any()
}

fn action(class: &'static str, label: &'static str, act: impl Fn() + 'static) -> AnyView {
    view! { <button class=class on:click=move |_| act()>{label}</button> }.into_any()
}

fn paragraphs(text: &str) -> AnyView {
    let text = text.replace('\r', "");
    text.split("\n\n").map(|text| view! { <p>{prose(text)}</p> }).collect_view().into_any()
}

fn lesson(lessons: Lessons, current: Rc<KeyedLesson>) -> AnyView {
    let (count, title) = (current.lesson.steps.len(), current.lesson.title.clone());
    let following = BUILT_IN.iter().skip_while(|it| it.0 != current.key).nth(1).map(|it| it.0);
    let current = StoredValue::new_local(current);
    let step = Memo::new(move |_| lessons.step.get().min(count - 1));
    let at_task = Memo::new(move |_| step.get() + 1 == count);
    let attempt = Attempt::new(lessons, current, at_task);
    pointer::follow(lessons, move || current.read_value().lesson.steps[step.get_untracked()].point);
    let body = NodeRef::<leptos::html::Div>::new();
    Effect::new(move || step.with(|_| body.get().into_iter().for_each(|body| body.set_scroll_top(0))));
    // Each way into a lesson removes the button that had the focus.
    let heading = NodeRef::<leptos::html::H2>::new();
    Effect::new(move || _ = heading.get().map(|heading| heading.focus()));
    let onward = move || match (at_task.get(), following) {
        (false, _) => "Next",
        (true, Some(_)) => "Next lesson",
        (true, None) => "Finish",
    };
    let go_on = move |click: web_sys::MouseEvent| match (at_task.get_untracked(), following) {
        // The second click of a double one must not leave the task, or the lesson, that the first has just opened.
        (at_task, _) if click.detail() > 1 && (at_task || step.get_untracked() == 0) => {}
        (false, _) => lessons.turn(1),
        (true, Some(id)) => lessons.begin_built_in(id),
        (true, None) => lessons.list(),
    };
    view! {
        <aside class="panel lesson" aria-label="Lesson" data-hides=move || at_task.get().then(|| attempt.hidden_part()).flatten()>
            <header class="lesson-bar">
                {action("button small quiet", "All lessons", move || lessons.list())}
                <button
                    class="button small quiet icon-only"
                    aria-label="Reset this step"
                    title="Reset this step. Changes made in a lesson are not saved."
                    on:click=move |_| lessons.turn(0)
                >
                    <IconView icon=Icon::Undo />
                </button>
                <button
                    class="button small quiet icon-only"
                    aria-label="Link to this lesson"
                    title="Link to this lesson"
                    on:click=move |_| lessons.share()
                >
                    <IconView icon=Icon::Share />
                </button>
                {close_button(lessons)}
            </header>
            <div class="lesson-body" node_ref=body tabindex="0" role="group" aria-label="Step">
                <h2 tabindex="-1" node_ref=heading>{title}</h2>
                <div class="lesson-text" aria-live="polite">
                    {move || paragraphs(&current.read_value().lesson.steps[step.get()].text)}
                </div>
                {attempt.failure()}
                {move || at_task.get().then(|| untrack(|| attempt.view()))}
            </div>
            <footer class="lesson-bar">
                <button class="button" disabled=move || step.get() == 0 on:click=move |_| lessons.turn(-1)>"Previous"</button>
                <span class="muted numeric" data-testid="lesson-step">{move || format!("{} / {count}", step.get() + 1)}</span>
                <button class="button" class:primary=move || !at_task.get() || attempt.is_solved() on:click=go_on>{onward}</button>
            </footer>
        </aside>
        {move || (at_task.get() && attempt.is_drawing()).then(|| untrack(|| attempt.canvas()))}
    }
    .into_any()
}

//! The whole of a piece of mathematics, shown beside the pointer where there is room only for part.

use leptos::prelude::*;
use web_sys::MouseEvent;

use super::{Math, MathView};

#[derive(Clone, Debug, PartialEq)]
pub struct Hint {
    math: Math,
    /// Where the pointer is, in pixels from the window's top left corner.
    pointer: (f64, f64),
}

impl Hint {
    pub fn at(event: &MouseEvent, math: Math) -> Self {
        Self { math, pointer: (f64::from(event.client_x()), f64::from(event.client_y())) }
    }

    /// The hint slides from the pointer's right to its left as the pointer crosses the window,
    /// and so never leaves it.
    fn placement(&self) -> String {
        let extent = |length: Result<wasm_bindgen::JsValue, _>| length.ok().and_then(|length| length.as_f64());
        let (x, y) = self.pointer;
        let across = 100.0 * x / extent(window().inner_width()).unwrap_or(1.0);
        let low = y > extent(window().inner_height()).unwrap_or(0.0) / 2.0;
        let down = if low { "calc(-100% - 1rem)" } else { "1.25rem" };
        format!("left: {x}px; top: {y}px; translate: -{across:.0}% {down}")
    }
}

#[component]
pub fn HintView(#[prop(into)] hint: Signal<Option<Hint>>) -> impl IntoView {
    move || {
        hint.get().map(|hint| {
            let placement = hint.placement();
            view! {
                <div class="popover hint" role="tooltip" style=placement>
                    <MathView math=hint.math />
                </div>
            }
        })
    }
}

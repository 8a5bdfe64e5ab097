//! The size of an element, as a signal.

use horae_layout::Size;
use leptos::html::Div;
use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use web_sys::{ResizeObserver, ResizeObserverEntry};

/// The size of `element`'s content in sixteenths of a rem, which are pixels unless the page's type
/// is enlarged. `None` until the browser has laid it out.
pub fn use_element_size(element: NodeRef<Div>) -> Signal<Option<Size>> {
    let size = RwSignal::new(None);
    let resized = Closure::<dyn Fn(js_sys::Array)>::new(move |entries: js_sys::Array| {
        let rect = entries.get(0).unchecked_into::<ResizeObserverEntry>().content_rect();
        let scale = 16.0 / root_font_size().unwrap_or(16.0);
        size.try_set(Some(Size::new(rect.width() * scale, rect.height() * scale)));
    });
    let observer = ResizeObserver::new(resized.as_ref().unchecked_ref()).ok();
    let watch = StoredValue::new_local(observer.map(|observer| Watch { observer, _resized: resized }));
    Effect::new(move || {
        if let (Some(element), Some(watch)) = (element.get(), &*watch.read_value()) {
            watch.observer.observe(&element);
        }
    });
    size.into()
}

fn root_font_size() -> Option<f64> {
    let style = window().get_computed_style(&document().document_element()?).ok()??;
    style.get_property_value("font-size").ok()?.strip_suffix("px")?.parse().ok()
}

/// An observer that stops before its callback is freed.
struct Watch {
    observer: ResizeObserver,
    _resized: Closure<dyn Fn(js_sys::Array)>,
}

impl Drop for Watch {
    fn drop(&mut self) {
        self.observer.disconnect();
    }
}

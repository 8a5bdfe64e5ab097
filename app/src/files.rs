//! Files in and out of the page.

mod download;

use leptos::prelude::*;

use crate::controls::{Menu, MenuButton};
use crate::draw::Icon;
use crate::storage::{Keeper, SavedList};
pub use download::{download, download_scenario};

const MENU: &str = "open";

#[component]
pub fn OpenMenu(keeper: Keeper) -> impl IntoView {
    view! {
        <MenuButton menu=MENU label="Open" icon=Icon::Folder />
        <Menu id=MENU label="Open"><SavedList keeper menu=MENU /></Menu>
    }
}

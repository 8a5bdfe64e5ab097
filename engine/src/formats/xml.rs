//! Text inside XML.

/// `text` as the content of an XML or HTML element, or as an attribute between double quotes.
/// A control character becomes a space, as XML has no way to write most of them.
pub fn escape_xml(text: &str) -> String {
    let text = text.replace(is_unwritable, " ");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

pub(super) fn is_unwritable(character: char) -> bool {
    character.is_control() || matches!(character, '\u{FFFE}' | '\u{FFFF}')
}

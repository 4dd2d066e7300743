//! Writing text so that it stays text in XML.

fn is_forbidden(c: char) -> bool {
    matches!(c, '\0'..='\u{8}' | '\u{b}' | '\u{c}' | '\u{e}'..='\u{1f}' | '\u{fffe}' | '\u{ffff}')
}

/// Drops what XML cannot hold. Word's line break between two words becomes a space.
pub fn clean(text: &mut String) {
    if text.contains(is_forbidden) {
        let is_word = |c: char| c.is_alphanumeric() && !crate::words::is_unspaced(c);
        let parts_words = |at: usize| text[..at].ends_with(is_word) && text[at + 1..].starts_with(is_word);
        let kept =
            text.char_indices().map(|(at, c)| if matches!(c, '\u{b}' | '\u{c}') && parts_words(at) { ' ' } else { c });
        *text = kept.filter(|&c| !is_forbidden(c)).collect();
    }
}

pub fn escape(text: &str) -> String {
    let mut escaped = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('\r', "&#13;");
    clean(&mut escaped);
    escaped
}

pub fn escape_attribute(text: &str) -> String {
    escape(text).replace('"', "&quot;").replace('\'', "&#39;").replace('\n', "&#10;").replace('\t', "&#9;")
}

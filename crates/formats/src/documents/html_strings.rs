//! HTML in a string of another format. Nothing declares it, so what looks like a tag must also act like one:
//! `<b>` before a `</b>` is markup, and `<file>` in a line of usage is text.

use std::collections::HashSet;
use std::ops::Range;
use std::sync::LazyLock;

use regex::Regex;

use super::inline::{Inline, Native};
use super::markup::pattern;

/// Elements that need neither an end tag nor an attribute.
const BARE: [&str; 5] = ["br", "hr", "wbr", "p", "li"];
const BLOCKS: &str = "blockquote dd div dl dt h1 h2 h3 h4 h5 h6 hr li ol p section table tbody td th thead tr ul";

#[derive(Clone, Copy, PartialEq)]
enum MarkupKind {
    Start,
    End,
    Lone,
}

pub(super) struct Markup {
    pub(super) bytes: Range<usize>,
    /// In lower case. A number names a component of i18next.
    pub(super) name: String,
    kind: MarkupKind,
}

pub(super) fn find(text: &str) -> Vec<Markup> {
    static TAG: LazyLock<Regex> = LazyLock::new(|| {
        let whole = r"(?is:<!--.*?-->|<script[\s>].*?</script>|<style[\s>].*?</style>)";
        let attributes = r#"(?:\s+[\w:@.-]+(?:\s*=\s*(?:"[^"]*"|'[^']*'|[^\s"'<>]+))?)*"#;
        pattern(&format!(
            r"{whole}|<(/)?([A-Za-z][A-Za-z0-9:_-]*|[0-9]+)({attributes})\s*>|<([A-Za-z0-9:_-]+){attributes}\s*/>"
        ))
    });
    if !text.contains('<') {
        return Vec::new();
    }
    let mut candidates = Vec::new();
    for found in TAG.captures_iter(text) {
        let name = found.get(2).or(found.get(4)).map_or(String::new(), |name| name.as_str().to_lowercase());
        let kind = match (found.get(1), found.get(2)) {
            (Some(_), _) => MarkupKind::End,
            (None, Some(_)) if !found[0].ends_with("/>") => MarkupKind::Start,
            _ => MarkupKind::Lone,
        };
        let has_value = found.get(3).is_some_and(|attributes| attributes.as_str().contains('='));
        candidates.push((Markup { bytes: found.get_match().range(), name, kind }, has_value));
    }
    let ended: HashSet<String> =
        candidates.iter().filter(|(tag, _)| tag.kind == MarkupKind::End).map(|(tag, _)| tag.name.clone()).collect();
    candidates.retain(|(tag, has_value)| {
        tag.kind != MarkupKind::Start || *has_value || ended.contains(&tag.name) || BARE.contains(&tag.name.as_str())
    });
    candidates.into_iter().map(|(tag, _)| tag).collect()
}

impl Markup {
    pub(super) fn is_block(&self) -> bool {
        BLOCKS.split(' ').any(|name| name == self.name)
    }

    pub(super) fn add_to(&self, inline: &mut Inline, identity: &str, native: Native) {
        match self.kind {
            MarkupKind::Start => inline.open(&self.name, identity, native),
            MarkupKind::End => return inline.close(&self.name, native),
            MarkupKind::Lone => inline.alone(identity, "", native),
        }
        inline.describe(&self.name, self.name != "a", None);
    }
}

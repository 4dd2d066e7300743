//! A heading's address comes from its text. A translated heading keeps its old address as an anchor, since links to
//! it may stand in files that we never see.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::LazyLock;

use pulldown_cmark::{BrokenLink, CowStr, Event, Parser};
use regex::Regex;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::super::markup::{pattern, templates};
use super::super::pass::Pass;
use super::OPTIONS;

/// A heading's address as GitHub makes it.
fn slug(heading: &str) -> String {
    let line = format!("# {}", heading.replace(['\r', '\n'], " "));
    let any_reference = |_: BrokenLink| Some((CowStr::Borrowed(""), CowStr::Borrowed("")));
    let mut text = String::new();
    for event in Parser::new_with_broken_link_callback(&line, OPTIONS, Some(any_reference)) {
        if let Event::Text(own) | Event::Code(own) = event {
            text += &own;
        }
    }
    let is_kept = |&c: &char| c.is_alphanumeric() || is_combining_mark(c) || " -_".contains(c);
    text.trim().to_lowercase().chars().filter(is_kept).collect::<String>().replace(' ', "-")
}

/// Headings with the same address are numbered from the second on.
fn addresses(headings: impl Iterator<Item = String>) -> Vec<String> {
    let mut seen = HashMap::<String, usize>::new();
    let number = |heading: String| {
        let slug = slug(&heading);
        let count = seen.entry(slug.clone()).or_default();
        *count += 1;
        if *count == 1 { slug } else { format!("{slug}-{}", *count - 1) }
    };
    headings.map(number).collect()
}

/// What all generators keep of an address. They differ in punctuation and accents.
fn letters(address: &str) -> String {
    address.nfd().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

pub(super) fn keep(pass: &mut Pass, headings: &[Range<usize>]) {
    static FRAGMENT: LazyLock<Regex> = LazyLock::new(|| pattern(r#"(?:\]\(<?|\]:\s*|href=["'])#([\w.:%-]+)"#));
    static OWN_ADDRESS: LazyLock<Regex> = LazyLock::new(|| pattern(r"^[ \t#]*\{:?[^{}\n]*#[^{}\n]+\}"));
    let source = pass.source;
    if !pass.has_changes_in(0..source.len()) {
        return;
    }
    let has_own_address = |heading: &Range<usize>| OWN_ADDRESS.is_match(&source[heading.end..]);
    // Hugo leaves out HTML, and reads attribute lists.
    let takes_attributes = source.contains("{{<") || headings.iter().any(has_own_address);
    let linked: HashMap<String, &str> = FRAGMENT
        .captures_iter(source)
        .filter_map(|found| found.get(1))
        .map(|own| (letters(own.as_str()), own.as_str()))
        .collect();
    let old = addresses(headings.iter().map(|heading| source[heading.clone()].to_owned()));
    let new = addresses(headings.iter().map(|heading| pass.current(heading.clone())));
    let body = templates::front_matter(source).map_or(0, |token| token.bytes.end);
    for (at, heading) in headings.iter().enumerate() {
        let link = linked.get(&letters(&old[at])).copied();
        // A link that finds no anchor leads to the top of the page, where its title is.
        let is_title = source.get(body..heading.start).is_some_and(|before| ["", "#"].contains(&before.trim()));
        if old[at] == new[at] || old[at].is_empty() || has_own_address(heading) || (is_title && link.is_none()) {
            continue;
        }
        let mut wanted = vec![old[at].as_str()];
        wanted.extend(link.filter(|link| !old.iter().any(|own| own == link)));
        let ends_line = source[heading.end..].lines().next().is_none_or(|rest| rest.trim().is_empty());
        let anchors = match wanted[..] {
            [.., address] if takes_attributes && ends_line => format!(" {{#{address}}}"),
            _ => wanted.iter().map(|address| format!("<a id=\"{address}\"></a>")).collect(),
        };
        pass.replace(heading.end..heading.end, anchors);
    }
}

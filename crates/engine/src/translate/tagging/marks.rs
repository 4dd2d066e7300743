//! The tags and line breaks of a source, as they nest.

use std::ops::Range;

use reibun_text::tags::{Role, Stripped, Tag};

/// Deeper pairs are placed as two lone tags.
const MOST_DEPTH: usize = 32;

/// A tag, or a line break, which must be placed like one.
pub(super) struct Mark<'a> {
    pub(super) text: String,
    pub(super) tag: Option<Tag<'a>>,
    /// In the source without tags.
    pub(super) bytes: Range<usize>,
    /// Whether a space stands before it, and after it.
    pub(super) spaces: [bool; 2],
    /// For a pair: its end, and the marks inside.
    pub(super) content: Option<(String, Vec<Mark<'a>>)>,
}

/// The marks of a source as a forest.
pub(super) fn marks<'a>(text: &str, stripped: &Stripped<'a>, with_breaks: bool) -> Vec<Mark<'a>> {
    let mut flat: Vec<Mark> = Vec::new();
    for removed in &stripped.tags {
        let written = removed.tag.to_string();
        let spaces = [
            text[..removed.in_text.start].ends_with(' '),
            text[removed.in_text.start + written.len()..].starts_with(' '),
        ];
        flat.push(Mark {
            text: written,
            tag: Some(removed.tag),
            bytes: removed.in_plain.clone(),
            spaces,
            content: None,
        });
    }
    let plain = &stripped.plain;
    for (at, _) in plain.match_indices(['\n', '\t']) {
        if !with_breaks || plain[..at].ends_with(['\n', '\t']) {
            continue;
        }
        let end = plain.len() - plain[at..].trim_start_matches(['\n', '\t']).len();
        flat.push(Mark {
            text: plain[at..end].to_owned(),
            tag: None,
            bytes: at..end,
            spaces: [true; 2],
            content: None,
        });
    }
    flat.sort_by_key(|mark| (mark.bytes.start, !mark.bytes.is_empty()));
    let (mut forest, mut open) = (Vec::<Mark>::new(), Vec::<(u32, usize)>::new());
    for mark in flat {
        match mark.tag.map(|tag| (tag.role, tag.number, open.iter().rposition(|(number, _)| *number == tag.number))) {
            Some((Role::Close, _, Some(depth))) => {
                let inside = forest.split_off(open[depth].1 + 1);
                open.truncate(depth);
                if let Some(pair) = forest.last_mut() {
                    (pair.bytes.end, pair.content) = (mark.bytes.end, Some((mark.text, inside)));
                }
                continue;
            }
            Some((Role::Open, number, _)) if open.len() < MOST_DEPTH => open.push((number, forest.len())),
            _ => {}
        }
        forest.push(mark);
    }
    forest
}

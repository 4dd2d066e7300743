//! What is shown of a subject that several people changed without having seen each other's change.

use super::change::{Held, heads};
use super::content::{Content, EntryContent, PairContent, SegmentContent};
use super::work::RivalKind;

pub(super) struct Shown<'a> {
    pub(super) content: Content,
    /// The change that most of it comes from.
    pub(super) lead: &'a Held,
}

/// Anything wins over a deletion.
pub(super) fn shown<'a>(history: impl IntoIterator<Item = &'a Held>) -> Option<Shown<'a>> {
    let mut rivals: Vec<(&Held, &Content)> =
        heads(history).into_iter().filter_map(|held| Some((held, held.change.content.as_ref()?))).collect();
    if rivals.len() > 1 {
        rivals.sort_by_cached_key(|&(held, content)| (rank(held, content), &held.change.time, held.change.version));
    }
    let (lead, content) = rivals.pop()?;
    let mut content = content.clone();
    for (held, rival) in rivals.into_iter().rev() {
        match (&mut content, rival) {
            (Content::Pair(own), Content::Pair(rival)) => join_pairs(own, rival),
            (Content::Segment(own), Content::Segment(rival)) => join_segments(own, rival, &held.change.author),
            (Content::Entry(own), Content::Entry(rival)) => join_entries(own, rival),
            _ => {}
        }
    }
    Some(Shown { content, lead })
}

pub(super) fn content_of<'a>(history: impl IntoIterator<Item = &'a Held>) -> Option<Content> {
    shown(history).map(|shown| shown.content)
}

/// The rival of the highest rank leads, and of equal ones the later.
fn rank(held: &Held, content: &Content) -> ([bool; 3], Option<i64>) {
    let own = if held.is_own { held.sequence } else { None };
    match content {
        Content::Pair(pair) => ([pair.confirmed; 3], pair.changed),
        Content::Entry(_) | Content::Import { .. } | Content::Word(_) | Content::Verdict(_) => ([false; 3], None),
        Content::Segment(segment) => {
            let work = segment.work();
            ([held.is_own && work.locked, work.is_written(), !work.target.is_empty()], own)
        }
        Content::Document { is_removed, .. } => ([!is_removed; 3], own),
        // Format 1 does not tell a correction made here from one that the other copy began with.
        Content::Trees { .. } if held.change.version.origin.is_of_old_row() => ([false; 3], None),
        Content::Trees { .. } | Content::Cuts { .. } | Content::Review { .. } => ([false; 3], own),
    }
}

fn join_pairs(own: &mut PairContent, rival: &PairContent) {
    own.details = own.details.take().or_else(|| rival.details.clone());
    if own.usage_text.is_empty() {
        own.usage_text.clone_from(&rival.usage_text);
    }
    own.context = own.context.or(rival.context);
    own.import = own.import.or(rival.import);
    own.changed = own.changed.max(rival.changed);
}

/// Nobody's words are lost: the lines that only the rival has go below.
fn join_entries(own: &mut EntryContent, rival: &EntryContent) {
    for (text, other) in [(&mut own.definition, &rival.definition), (&mut own.note, &rival.note)] {
        let added = other.lines().filter(|line| !text.contains(line));
        *text = text.lines().chain(added).collect::<Vec<_>>().join("\n");
    }
}

fn join_segments(own: &mut SegmentContent, rival: &SegmentContent, author: &str) {
    let (work, other) = (own.work(), rival.work());
    if work.target == other.target && other.state > work.state {
        (own.state, own.pair) = (rival.state.clone(), rival.pair);
    }
    own.keep_beside(rival, RivalKind::Colleague, author);
    own.locked |= rival.locked;
}

//! Puts a source's inline tags into a translation.

mod evidence;
mod marks;
mod placer;
mod precedents;
mod span;
#[cfg(test)]
mod tests;

use reibun_text::tags::{self, Stripped};

use super::Engine;
use super::proposal::{Flag, Kind, Proposal};
use crate::translate::warning::Warning;
use evidence::Evidence;
use marks::marks;
use placer::Placer;

/// Past this many tags, the links are not consulted.
const MOST_TAGS: usize = 200;

/// Turns a proposal for a source without its tags into one for the source with them.
pub(super) fn place_tags(engine: &Engine, source: &str, stripped: &Stripped, proposal: &mut Proposal) {
    tag_text(engine, source, stripped, proposal);
    for bytes in proposal.source_ranges() {
        *bytes = stripped.locate(bytes.clone());
    }
}

fn tag_text(engine: &Engine, source: &str, stripped: &Stripped, proposal: &mut Proposal) {
    if let Some((pair, _)) = proposal.main_example.clone()
        && let Some(stored) = pair.tagged_target(source.trim())
        && proposal.is_recalled()
        && tags::mend(source, "", stored).repairs.is_empty()
    {
        return proposal.recall_as(stored.to_owned());
    }
    if matches!(proposal.kind, Kind::Draft | Kind::Mended) && tags::find(&proposal.text).next().is_some() {
        return;
    }
    // A stored text has its own placeholders and line breaks, in the order and number that its author wanted.
    let has_markup = stripped.tags.iter().any(|removed| !removed.tag.is_placeholder());
    let with_breaks =
        !proposal.is_recalled() && !proposal.text.contains(['\n', '\t']) && source.trim().contains(['\n', '\t']);
    if !with_breaks && (stripped.tags.is_empty() || proposal.is_recalled() && !has_markup) {
        return;
    }
    let marks = marks(source, stripped, with_breaks);
    let evidence = Evidence::gather(engine, &stripped.plain, proposal, stripped.tags.len() <= MOST_TAGS);
    let (placer, mut doubts) = (Placer { evidence, keeps_letters: proposal.is_recalled() }, Vec::new());
    let changes = placer.place(&marks, &(0..stripped.plain.len()), 0..proposal.text.len(), &mut doubts);
    for [source, target] in doubts {
        let warning = Warning::DoubtfulTags(stripped.plain[source.clone()].trim().to_owned());
        let target = Vec::from_iter((!target.is_empty()).then_some(target));
        proposal.flags.push(Flag { warning, source: vec![source], target });
    }
    // Each change's old bytes, and its new ones.
    let (mut text, mut copied, mut moves) = (String::new(), 0, Vec::new());
    for (bytes, new) in changes {
        text += proposal.text.get(copied..bytes.start).unwrap_or_default();
        copied = copied.max(bytes.end);
        moves.push((bytes.start..copied, text.len()..text.len() + new.len()));
        text += &new;
    }
    text += &proposal.text[copied..];
    for bytes in proposal.target_ranges() {
        let moved = |at: usize, passed: usize| {
            moves[..passed].last().map_or(at, |(old, new)| new.end + at.saturating_sub(old.end))
        };
        let passed = moves.partition_point(|(old, _)| old.end <= bytes.start);
        let start = moves.get(passed).map_or(usize::MAX, |(_, new)| new.start).min(moved(bytes.start, passed));
        *bytes = start..moved(bytes.end, moves.partition_point(|(old, _)| old.start < bytes.end)).max(start);
    }
    for piece in &mut proposal.pieces {
        // Swapping such a piece would take its tags along.
        if piece.target.iter().any(|bytes| text.get(bytes.clone()).is_none_or(|own| own.contains(['‹', '›']))) {
            piece.alternatives.clear();
        }
    }
    proposal.text = text;
}

//! Markup that a source has as plain text. It is taken out before the sentence is translated, and put back after.

mod access_key;
mod choices;
mod elements;
#[cfg(test)]
mod tests;

use std::ops::Range;

use reibun_text::words::overlap;

use super::Engine;
use super::proposal::Proposal;

/// Makes the proposals for a text without markup, the best first.
type Translate<'a> = &'a dyn Fn(&str) -> Vec<Proposal>;

pub(super) fn around(engine: &Engine, source: &str, translate: Translate) -> Vec<Proposal> {
    let of_label = |text: &str| access_key::around(engine.profiles(), text, translate);
    let of_branch = |text: &str| elements::around(engine, text, &of_label);
    choices::around(source, 0, &of_branch)
}

/// A source with some of its bytes replaced, and the way back.
struct Rewritten {
    text: String,
    /// Where each replacement ends in `text`, and where what it replaced ends in the source.
    ends: Vec<[usize; 2]>,
}

impl Rewritten {
    /// The replacements are in order, and do not overlap.
    fn new(source: &str, replacements: impl IntoIterator<Item = (Range<usize>, String)>) -> Self {
        let (mut text, mut ends, mut done) = (String::new(), Vec::new(), 0);
        for (bytes, new) in replacements {
            text.extend([&source[done..bytes.start], &new]);
            ends.push([text.len(), bytes.end]);
            done = bytes.end;
        }
        Self { text: text + &source[done..], ends }
    }

    /// Makes a proposal for the rewritten text name bytes of the source.
    fn locate(&self, proposal: &mut Proposal) {
        let in_source = |at: usize| {
            let passed = &self.ends[..self.ends.partition_point(|&[own, _]| own <= at)];
            passed.last().map_or(at, |[own, original]| original + at - own)
        };
        proposal.source_ranges().for_each(|bytes| *bytes = in_source(bytes.start)..in_source(bytes.end));
    }
}

/// Changes the text of a proposal, and keeps its pieces and flags on their words.
fn splice(proposal: &mut Proposal, old: Range<usize>, new: &str) {
    // Swapping a piece would take the markup in it along.
    let is_touched = |bytes: &Range<usize>| overlap(bytes, &old);
    for piece in proposal.pieces.iter_mut().filter(|piece| piece.target.iter().any(is_touched)) {
        piece.alternatives.clear();
    }
    proposal.text.replace_range(old.clone(), new);
    let moved = |at: usize| at.max(old.end) - old.len() + new.len();
    for bytes in proposal.target_ranges() {
        let start = if bytes.start >= old.end { moved(bytes.start) } else { bytes.start.min(old.start) };
        let end = if bytes.end > old.start { moved(bytes.end) } else { bytes.end };
        *bytes = start..end.max(start);
    }
}

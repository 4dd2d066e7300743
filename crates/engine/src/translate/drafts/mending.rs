//! From a segment and its draft to proposals: the draft with what a person has decided, and the draft as it came.

use std::ops::Range;

use reibun_memory::similarity::differences;
use reibun_text::TARGET;
use reibun_text::tags::{self, Stripped};

use super::Draft;
use super::review::{Review, Wish};
use crate::translate::Engine;
use crate::translate::proposal::{Concern, Flag, Kind, Origin, Piece, Proposal};
use crate::translate::suggestion::{Suggestion, rewritten, visible};

/// A draft with its own tags if they are those of the source, and otherwise with none.
fn usable_text(draft: &Draft, tagged_source: &str) -> String {
    let has_own_tags =
        tags::find(&draft.text).next().is_some() && tags::faults(tagged_source, "", &draft.text).is_empty();
    if has_own_tags { draft.text.trim().to_owned() } else { Stripped::new(&draft.text).plain.trim().to_owned() }
}

impl Engine {
    /// The bytes of a translation that differ from the draft of its source.
    pub fn changes_to_draft(&self, source: &str, translation: &str) -> Vec<Range<usize>> {
        let Some(draft) = self.drafts.get(source) else { return Vec::new() };
        let [_, changed] = differences([&draft.text, translation], self.profiles()[TARGET].spaced);
        changed
    }
}

/// The mended draft, if anything is changed, then the untouched one. They have no confidence yet.
/// `source` is `tagged_source` composed and without its tags.
pub(in crate::translate) fn proposals(
    engine: &Engine,
    source: &str,
    tagged_source: &str,
    draft: &Draft,
) -> Vec<Proposal> {
    let text = usable_text(draft, tagged_source);
    let Review { changes, flags, .. } = Review::new(engine, source, &text, Wish::Decided);
    let whole = Range { start: 0, end: source.len() };
    let mut untouched = Proposal { flags, ..Proposal::bare(text.clone(), Kind::Draft, 0.0) };
    untouched.pieces.push(Piece::bare(Origin::Draft, vec![whole.clone()], runs_between(&text, &[])));
    if changes.is_empty() {
        return vec![untouched];
    }
    let mut mended = mended(&text, &changes, whole);
    mended.flags = Review::new(engine, source, &mended.text, Wish::Flags).flags;
    // A term that was declined may be in a form which the glossary does not know again.
    let is_put_in = |flag: &Flag| changes.iter().any(|own| own.origin == Origin::Term && own.source == flag.source);
    mended.flags.retain(|flag| flag.concern() != Concern::Term || !is_put_in(flag));
    vec![mended, untouched]
}

fn mended(draft: &str, changes: &[Suggestion], source: Range<usize>) -> Proposal {
    let mut rewrites: Vec<_> = changes
        .iter()
        .enumerate()
        .flat_map(|(at, own)| own.rewrites.iter().map(move |rewrite| (at, rewrite)))
        .collect();
    rewrites.sort_by_key(|(_, rewrite)| (rewrite.bytes.start, rewrite.bytes.end));
    let (text, places) = rewritten(draft, rewrites.iter().map(|(_, rewrite)| *rewrite));
    let piece = |(number, change): (usize, &Suggestion)| {
        let own = rewrites.iter().zip(&places).filter(|((at, _), _)| *at == number);
        let target = own.map(|(_, bytes)| visible(&text, &trimmed(&text, bytes.clone()))).collect();
        let mut piece =
            Piece { example: change.example.clone(), ..Piece::bare(change.origin, change.source.clone(), target) };
        if let [only] = &change.rewrites[..]
            && change.origin != Origin::Typography
        {
            piece.alternatives.extend(Some(draft[only.bytes.clone()].trim().to_owned()).filter(|old| !old.is_empty()));
        }
        piece
    };
    let mut pieces: Vec<Piece> = changes.iter().enumerate().map(piece).collect();
    let (changed, translated): (Vec<_>, Vec<_>) =
        pieces.iter().map(|piece| (piece.target.clone(), piece.source.clone())).unzip();
    let rest = gaps(source, &translated.concat()).collect();
    pieces.push(Piece::bare(Origin::Draft, rest, runs_between(&text, &changed.concat())));
    pieces.sort_by_key(|piece| piece.target.first().map(|bytes| bytes.start));
    Proposal { pieces, ..Proposal::bare(text, Kind::Mended, 0.0) }
}

fn trimmed(text: &str, bytes: Range<usize>) -> Range<usize> {
    let own = &text[bytes.clone()];
    let start = bytes.end - own.trim_start().len();
    if own.trim().is_empty() { bytes } else { start..start + own.trim().len() }
}

/// The parts of `whole` that none of some ranges has.
fn gaps(whole: Range<usize>, taken: &[Range<usize>]) -> impl Iterator<Item = Range<usize>> + use<> {
    let (mut taken, mut done) = (taken.to_vec(), whole.start);
    taken.sort_by_key(|bytes| bytes.start);
    let all = taken.into_iter().chain(Some(whole.end..whole.end));
    all.map(move |bytes| {
        let gap = done..bytes.start.max(done);
        done = done.max(bytes.end);
        gap
    })
    .filter(|gap| !gap.is_empty())
}

fn runs_between(text: &str, taken: &[Range<usize>]) -> Vec<Range<usize>> {
    let runs = gaps(0..text.len(), taken).filter(|bytes| !text[bytes.clone()].trim().is_empty());
    runs.map(|bytes| trimmed(text, bytes)).collect()
}

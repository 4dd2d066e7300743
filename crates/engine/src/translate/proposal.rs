//! A proposed translation and its explanation.

use std::ops::Range;
use std::sync::Arc;

use serde::Serialize;

use reibun_memory::pairs::{Doubt, Pair, PairId, Place};
use reibun_memory::provenance::Provenance;
use reibun_memory::similarity::composed;
use reibun_memory::store::{Basis, BasisKind};
use reibun_text::spelling::capitalise;
use reibun_text::tags;

use super::suggestion::Suggestion;
use super::warning::Warning;

#[derive(Clone, Copy, PartialEq, Eq, Debug, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    /// The memory has this very source, and leaves no doubt of its translation.
    Exact,
    /// The translation of a similar source, or a doubtful one of the same, unchanged.
    Fuzzy,
    /// The translation of a similar source, with the differences translated anew.
    Repaired,
    /// Built from pieces of several examples.
    Composed,
    /// A machine's draft, untouched.
    Draft,
    /// A machine's draft, with the terms, the corrections and the typography that a person has decided on.
    Mended,
}

/// Where the words of a piece come from.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Origin {
    Example,
    /// What a repair left of its example.
    Kept,
    /// An example of another form of the word.
    Inflected,
    Synonym,
    /// Examples of the word's parts.
    Compound,
    Term,
    Dictionary,
    /// The dictionary and the rules that were induced from the memory.
    Induced,
    Transliterated,
    /// A number, code, name or mark.
    Copied,
    Untranslated,
    /// What is left of a machine's draft.
    Draft,
    /// What the translator made of these words in an earlier draft.
    Correction,
    /// A mark or a space, as the project always writes it.
    Typography,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Concern {
    /// The source negates and the proposal does not, or the other way round.
    Negation,
    /// A number or a code is lost, new or changed.
    Number,
    /// Half, twice, all or only.
    Quantity,
    Opposite,
    /// The text as a whole is no translation.
    Unusable,
    /// It has what belongs to no translation, or breaks off.
    Debris,
    /// A term is missing, or a forbidden translation is there.
    Term,
    /// Source words that nothing translates.
    Omitted,
    /// Source words that stand in the proposal as they are, since nothing translates them.
    Unknown,
    /// Words of a repaired example that may translate what this source lacks.
    Unaccounted,
    /// Tags that may hold the wrong words.
    Tag,
}

impl Concern {
    /// Whether the meaning may have changed. Such a proposal is not filled in unseen.
    pub fn is_warning(self) -> bool {
        self <= Self::Debris
    }
}

/// Something to check in a proposal.
#[derive(Clone, Debug)]
pub struct Flag {
    pub warning: Warning,
    /// Bytes of the segment's source and of the proposal's text. Either may be none.
    pub source: Vec<Range<usize>>,
    pub target: Vec<Range<usize>>,
}

impl From<Warning> for Flag {
    fn from(warning: Warning) -> Self {
        Self { warning, source: Vec::new(), target: Vec::new() }
    }
}

impl Flag {
    pub fn concern(&self) -> Concern {
        self.warning.concern()
    }
}

impl Origin {
    /// Whether a translator should look twice.
    pub fn is_guess(self) -> bool {
        matches!(self, Self::Inflected | Self::Synonym | Self::Compound | Self::Dictionary | Self::Transliterated)
    }
}

#[derive(Clone, Debug)]
pub struct Piece {
    /// Bytes of the segment's source.
    pub source: Vec<Range<usize>>,
    /// Bytes of the proposal's text; none where the source words need no translation.
    pub target: Vec<Range<usize>>,
    pub origin: Origin,
    pub example: Option<Arc<Pair>>,
    /// The bytes of the example's source and target that were used; none for a whole match.
    pub in_example: [Vec<Range<usize>>; 2],
    /// The paper's score is the sum of these two: the matching nodes, and the similarity of those outside.
    pub size: usize,
    pub outside_similarity: f32,
    /// Other translations of the same source words.
    pub alternatives: Vec<String>,
    /// The induced rule that shaped or placed it.
    pub rule: Option<Arc<str>>,
}

impl Piece {
    /// One that comes from no example.
    pub(super) fn bare(origin: Origin, source: Vec<Range<usize>>, target: Vec<Range<usize>>) -> Self {
        Self {
            source,
            target,
            origin,
            example: None,
            in_example: Default::default(),
            size: 0,
            outside_similarity: 0.0,
            alternatives: Vec::new(),
            rule: None,
        }
    }

    pub fn score(&self) -> f32 {
        self.size as f32 + self.outside_similarity
    }
}

/// The parts of `text` that the ranges name, with an ellipsis for each gap.
pub fn excerpt(text: &str, ranges: &[Range<usize>]) -> String {
    ranges.iter().filter_map(|bytes| text.get(bytes.clone())).collect::<Vec<_>>().join(" … ")
}

#[derive(Clone, Debug)]
pub struct Proposal {
    pub text: String,
    pub kind: Kind,
    /// The share of the text that can probably be kept, from 0 to 1.
    pub confidence: f32,
    /// The example that gave the most, with the match percentage of its source.
    pub main_example: Option<(Arc<Pair>, u8)>,
    /// That of a match's example, once the store has been asked.
    pub provenance: Option<Provenance>,
    /// Whether an exact match also followed the same segment.
    pub same_context: bool,
    /// Whether it is a person's translation of these very words, even if not an exact match.
    pub same_words: bool,
    pub pieces: Vec<Piece>,
    /// The gravest first.
    pub flags: Vec<Flag>,
    /// In reading order, once they have been asked for.
    pub suggestions: Vec<Suggestion>,
}

impl Proposal {
    /// One with no example and no explanation.
    pub fn bare(text: String, kind: Kind, confidence: f32) -> Self {
        Self {
            text,
            kind,
            confidence,
            main_example: None,
            provenance: None,
            same_context: false,
            same_words: false,
            pieces: Vec::new(),
            flags: Vec::new(),
            suggestions: Vec::new(),
        }
    }

    /// All that names bytes of its text.
    pub(super) fn target_ranges(&mut self) -> impl Iterator<Item = &mut Range<usize>> {
        let of_pieces = self.pieces.iter_mut().flat_map(|piece| &mut piece.target);
        of_pieces.chain(self.flags.iter_mut().flat_map(|flag| &mut flag.target))
    }

    /// All that names bytes of the source.
    pub(super) fn source_ranges(&mut self) -> impl Iterator<Item = &mut Range<usize>> {
        let of_pieces = self.pieces.iter_mut().flat_map(|piece| &mut piece.source);
        of_pieces.chain(self.flags.iter_mut().flat_map(|flag| &mut flag.source))
    }

    /// Whether its text is a pair's target, of which no letter may change.
    pub fn is_recalled(&self) -> bool {
        matches!(self.kind, Kind::Exact | Kind::Fuzzy)
    }

    pub fn is_drafted(&self) -> bool {
        matches!(self.kind, Kind::Draft | Kind::Mended)
    }

    /// What a segment that takes it notes of where its text came from.
    pub fn basis(&self) -> Basis {
        let kind = match self.kind {
            Kind::Exact if self.same_context => BasisKind::Context,
            Kind::Exact => BasisKind::Exact,
            Kind::Fuzzy => BasisKind::Fuzzy,
            Kind::Repaired => BasisKind::Repaired,
            Kind::Composed => BasisKind::Composed,
            Kind::Draft => BasisKind::Draft,
            Kind::Mended => BasisKind::Mended,
        };
        let is_match = self.is_recalled() || self.kind == Kind::Repaired;
        let percent = self.main_example.as_ref().filter(|_| is_match).map(|(_, percent)| *percent);
        Basis { kind, percent, is_edited: false }
    }

    pub fn draws_on(&self, pair: PairId) -> bool {
        self.pieces.iter().filter_map(|piece| piece.example.as_ref()).any(|example| example.id == pair)
    }

    /// The share of its text that is still in the source's language.
    pub fn untranslated_share(&self) -> f32 {
        let untranslated = self.pieces.iter().filter(|piece| piece.origin == Origin::Untranslated);
        untranslated.flat_map(|piece| &piece.target).map(Range::len).sum::<usize>() as f32
            / self.text.len().max(1) as f32
    }

    /// Gives a recalled proposal another form of its pair's target.
    pub(super) fn recall_as(&mut self, text: String) {
        self.pieces.iter_mut().flat_map(|piece| &mut piece.target).for_each(|bytes| *bytes = 0..text.len());
        self.flags.iter_mut().for_each(|flag| flag.target.clear());
        self.text = text;
    }

    /// Why it is not exact, although its pair has all the words of the source for which it was proposed.
    pub fn doubt(&self, source: &str, place: Place) -> Option<Doubt> {
        let (pair, _) = self.main_example.as_ref()?;
        if self.kind != Kind::Fuzzy {
            return None;
        }
        let has_same_letters = composed(&pair.source) == composed(&tags::plain(source.trim()));
        Doubt::of(pair, source.trim(), place).or(has_same_letters.then_some(if pair.penalty > 0 {
            Doubt::Penalty
        } else {
            Doubt::Rival
        }))
    }

    /// Puts one of a piece's alternatives in its place, and offers the old words in turn.
    pub fn swap(&mut self, piece: usize, alternative: usize) {
        let Some(Piece { target, alternatives, example, .. }) = self.pieces.get_mut(piece) else { return };
        let ([place], Some(slot)) = (&target[..], alternatives.get_mut(alternative)) else { return };
        let (place, old) = (place.clone(), self.text[place.clone()].to_owned());
        let new = std::mem::replace(slot, old);
        let new = if place.start == 0 && self.text.starts_with(char::is_uppercase) { capitalise(&new) } else { new };
        *example = None;
        self.suggestions.clear();
        self.text.replace_range(place.clone(), &new);
        let moved = |at: usize| if at >= place.end { at + new.len() - place.len() } else { at };
        for flag in &mut self.flags {
            flag.target.retain(|bytes| bytes.end <= place.start || place.end <= bytes.start);
        }
        self.flags.retain(|flag| flag.concern() != Concern::Unknown || !flag.target.is_empty());
        self.target_ranges().for_each(|bytes| *bytes = moved(bytes.start)..moved(bytes.end));
    }

    /// The paper's score of all its pieces.
    pub fn score(&self) -> f32 {
        self.pieces.iter().map(Piece::score).sum()
    }
}

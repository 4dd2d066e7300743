//! Holds any translation against the terms, the corrections, the typography and the memory.

use std::sync::Arc;

use reibun_language::syntax::tree::Token;
use reibun_memory::analysis;
use reibun_memory::similarity::composed;
use reibun_memory::verdicts::Rewording;
use reibun_text::tags::{self, Stripped};
use reibun_text::vocabulary::Vocabulary;
use reibun_text::words::overlap;
use reibun_text::{SOURCE, TARGET};

use super::corrections::History;
use super::lessons::Lesson;
use super::mend::Mend;
use super::sentence::Sentence;
use super::{omissions, terms, twin, usage};
use crate::translate::Engine;
use crate::translate::proposal::{Flag, Kind, Origin, Proposal};
use crate::translate::query::Query;
use crate::translate::stretches::stretches;
use crate::translate::suggestion::{Rewrite, Suggestion};
use crate::translate::typography::Restyling;

/// A longer text is left as it is.
const MOST_BYTES: usize = 20_000;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Wish {
    /// No changes.
    Flags,
    /// Only the changes that a person has decided on.
    Decided,
    /// Those, and the changes that are worth suggesting.
    All,
}

pub(super) struct Review<'a> {
    engine: &'a Engine,
    source: &'a str,
    text: &'a str,
    stripped: Stripped<'a>,
    /// None overlaps another.
    pub(super) changes: Vec<Suggestion>,
    /// The terms that it lacks, and the words that it seems to leave out. They name only bytes of the source.
    pub(super) flags: Vec<Flag>,
}

impl<'a> Review<'a> {
    /// The source is composed and has no tags. The translation may have some.
    pub(super) fn new(engine: &'a Engine, source: &'a str, text: &'a str, wish: Wish) -> Self {
        let mut review =
            Self { engine, source, text, stripped: Stripped::new(text), changes: Vec::new(), flags: Vec::new() };
        let plain = review.stripped.plain.clone();
        // The analysers read composed text, and the rewrites count bytes of the text as it is.
        if plain.len().max(source.len()) > MOST_BYTES || composed(&plain) != plain {
            return review;
        }
        let mut offers: Vec<(bool, Suggestion)> = Vec::new();
        for [tokens, words] in sentence_pairs(engine, source, &plain) {
            let mut vocabulary = Vocabulary::over(&engine.vocabulary);
            let query = Query::new(engine, &tokens, &mut vocabulary);
            let sentence = Sentence::new(&query, engine.linker(), &words, &mut vocabulary);
            review.flags.extend(
                terms::flags(&sentence, &vocabulary).into_iter().chain(omissions::flags(&sentence, &vocabulary)),
            );
            let mends = if wish == Wish::Flags {
                Vec::new()
            } else {
                mends(&sentence, &engine.drafts.lessons, wish, &mut vocabulary)
            };
            offers.extend(
                (wish == Wish::All)
                    .then(|| twin::suggestion(&sentence, &plain, &vocabulary))
                    .flatten()
                    .map(|own| (false, own)),
            );
            offers.extend(mends.iter().map(|mend| (mend.is_decided, mend.suggestion(&sentence, &vocabulary))));
        }
        if wish != Wish::Flags {
            let restylings = engine.models.typography.restylings(source, &plain, engine.profiles());
            offers.extend(restylings.into_iter().map(|own| (own.is_decided, restyled(own, &plain))));
        }
        offers.sort_by_key(|(is_decided, _)| !is_decided);
        for (_, offer) in offers.into_iter().filter(|(is_decided, _)| *is_decided || wish == Wish::All) {
            review.consider(offer);
        }
        if wish == Wish::All {
            review.join_repetitions();
        }
        review.changes.sort_by_key(|change| change.rewrites[0].bytes.start);
        review
    }

    /// Makes one suggestion of those for the same words, so that taking it leaves the text consistent.
    fn join_repetitions(&mut self) {
        for mut change in std::mem::take(&mut self.changes) {
            match self.changes.iter_mut().find(|own| own.wording == change.wording && own.origin == change.origin) {
                Some(first) => {
                    first.source.append(&mut change.source);
                    first.rewrites.append(&mut change.rewrites);
                    first.rewrites.sort_by_key(|own| (own.bytes.start, own.bytes.end));
                }
                None => self.changes.push(change),
            }
        }
    }

    /// Takes a change of the text without its tags, unless it crosses a tag or another change, or harms the meaning.
    fn consider(&mut self, mut change: Suggestion) {
        let is_in_label = |own: &Rewrite| {
            self.stripped.tags.iter().any(|tag| overlap(&tag.in_plain, &own.bytes) && !tag.in_plain.is_empty())
        };
        if change.rewrites.is_empty() || change.rewrites.iter().any(is_in_label) {
            return;
        }
        change.rewrites.sort_by_key(|own| (own.bytes.start, own.bytes.end));
        change.rewrites.iter_mut().for_each(|own| own.bytes = self.stripped.locate(own.bytes.clone()));
        let earlier = self.changes.iter().flat_map(|other| other.rewrites.iter().map(|own| own.bytes.clone()));
        let mut taken = earlier.chain(tags::find(self.text).map(|(bytes, _)| bytes));
        if taken.any(|bytes| change.rewrites.iter().any(|own| overlap(&own.bytes, &bytes))) {
            return;
        }
        let (engine, new) = (self.engine, change.taken_in(self.text));
        let is_dismissed = change.origin != Origin::Term && engine.verdicts.dismiss(self.source, &change.wording);
        let faults = |text: &str| {
            engine.meaning_check().check(self.source, text).len() + engine.term_finder().faults(self.source, text).len()
        };
        if new != self.text && !is_dismissed && faults(&new) <= faults(self.text) {
            self.changes.push(change);
        }
    }
}

/// In the order of their rights: terms, corrections, and what the memory suggests.
fn mends(sentence: &Sentence, lessons: &[Arc<Lesson>], wish: Wish, vocabulary: &mut Vocabulary) -> Vec<Mend> {
    let mut mends = terms::mends(sentence, vocabulary);
    mends.extend(History::new(sentence, lessons, vocabulary).corrections(vocabulary));
    if wish == Wish::All {
        mends.extend(usage::mends(sentence, vocabulary));
    }
    mends
}

fn restyled(Restyling { rewrites, times, .. }: Restyling, plain: &str) -> Suggestion {
    let (old, new) =
        rewrites.first().map(|(bytes, new)| (plain[bytes.clone()].to_owned(), new.to_string())).unwrap_or_default();
    let rewrites = rewrites.into_iter().map(|(bytes, text)| Rewrite { bytes, text: text.into() }).collect();
    Suggestion {
        source: Vec::new(),
        rewrites,
        origin: Origin::Typography,
        example: None,
        times: Some(times),
        wording: Rewording { old, new },
    }
}

/// Sentence by sentence where both have as many, and otherwise as one.
fn sentence_pairs(engine: &Engine, source: &str, text: &str) -> Vec<[Vec<Token>; 2]> {
    let (sources, targets) = (stretches(&engine.analysers[SOURCE], source), stretches(&engine.analysers[TARGET], text));
    match sources.len() == targets.len() {
        true => sources.into_iter().zip(targets).map(Into::into).collect(),
        false => analysis::parse([source, text], &engine.analysers),
    }
}

impl Engine {
    /// For a translation of a source, whoever wrote it. Both may have tags.
    pub fn suggest(&self, source: &str, translation: &str) -> Vec<Suggestion> {
        let stripped = Stripped::new(source);
        let plain = composed(&stripped.plain);
        let mut suggestions = Review::new(self, &plain, translation, Wish::All).changes;
        suggestions.retain(|own| !self.verdicts.dismiss(&plain, &own.wording));
        for own in &mut suggestions {
            own.source = if plain == stripped.plain {
                own.source.drain(..).map(|bytes| stripped.locate(bytes)).collect()
            } else {
                Vec::new()
            };
        }
        suggestions
    }

    /// Gives the proposals from a draft their suggestions. The others are in the memory's words already.
    pub fn add_suggestions(&self, source: &str, proposals: &mut [Proposal]) {
        for proposal in proposals.iter_mut().filter(|proposal| proposal.is_drafted()) {
            let decided =
                proposal.pieces.iter().filter(|piece| piece.origin != Origin::Draft && proposal.kind == Kind::Mended);
            let decided: Vec<_> = decided.flat_map(|piece| &piece.target).collect();
            let undoes = |own: &Suggestion| {
                own.places(&proposal.text).any(|bytes| decided.iter().any(|other| overlap(&bytes, other)))
            };
            proposal.suggestions =
                self.suggest(source, &proposal.text).into_iter().filter(|own| !undoes(own)).collect();
        }
    }
}

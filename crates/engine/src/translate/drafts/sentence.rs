//! One sentence of a draft, linked to its source like any example.

use std::ops::Range;

use reibun_language::align::{Link, Reason, SentencePair};
use reibun_language::syntax::tree::Token;
use reibun_language::syntax::word::{self, Word};
use reibun_text::vocabulary::Vocabulary;

use crate::learn::surface::Placed;
use crate::translate::Linker;
use crate::translate::query::{Cover, Query, cover};

/// A link by statistics or by the trees alone is borne out if the memory translates its source word so this often.
const BORNE_OUT: f32 = 0.1;

pub(super) struct Sentence<'a> {
    pub(super) query: &'a Query<'a>,
    /// Their bytes count in the whole draft without its tags.
    pub(super) words: Vec<Placed>,
    /// For each word, the source words that it translates.
    pub(super) sources: Vec<Cover>,
    /// The links, and the candidates that were too weak to become one.
    pub(super) candidate_links: Vec<Link>,
}

impl<'a> Sentence<'a> {
    pub(super) fn new(query: &'a Query<'a>, linker: Linker, tokens: &[Token], vocabulary: &mut Vocabulary) -> Self {
        let mut pair = SentencePair::new(query.words.clone(), word::intern(tokens, vocabulary));
        linker.link(std::slice::from_mut(&mut pair), vocabulary);
        let place = |(at, &word): (usize, &Word)| Placed::verbatim(word, pair.sources_of(at).next(), true);
        Self {
            query,
            words: pair.target.iter().enumerate().map(place).collect(),
            sources: (0..pair.target.len()).map(|at| cover(pair.sources_of(at))).collect(),
            candidate_links: [pair.links, pair.weak_links].concat(),
        }
    }

    pub(super) fn word(&self, at: usize) -> &Word {
        &self.words[at].word
    }

    pub(super) fn plain_words(&self) -> Vec<Word> {
        self.words.iter().map(|placed| placed.word).collect()
    }

    pub(super) fn sources_of(&self, words: impl IntoIterator<Item = usize>) -> Cover {
        words.into_iter().fold(0, |all, at| all | self.sources[at])
    }

    /// The source's content words.
    pub(super) fn source_content(&self) -> Cover {
        cover((0..self.query.words.len()).filter(|&at| self.query.words[at].is_content()))
    }

    /// Whether more than its place speaks for a link.
    pub(super) fn is_borne_out(&self, link: &Link) -> bool {
        let (source, target) = (&self.query.words[link.source()], self.word(link.target()));
        !matches!(link.reason, Reason::Statistics | Reason::Root | Reason::NounPhrase | Reason::Parent)
            || self.query.models.links.translation_probabilities(source, target)[1] > BORNE_OUT
    }

    /// Whether a hyphen or a slash makes some words part of a longer name.
    pub(super) fn is_in_name(&self, words: &Range<usize>, vocabulary: &Vocabulary) -> bool {
        let joins = |at: usize| {
            let Some([mark, next]) = self.words.get(at..).and_then(|rest| rest.first_chunk()) else { return false };
            ["-", "/"].contains(&&vocabulary[mark.word.form]) && !mark.word.space_before && !next.word.space_before
        };
        self.query.target_profile.spaced && (joins(words.start.wrapping_sub(1)) || joins(words.end))
    }

    /// Of a run of one word or more.
    pub(super) fn bytes(&self, words: Range<usize>, vocabulary: &Vocabulary) -> Range<usize> {
        self.word(words.start).bytes(vocabulary).start..self.word(words.end - 1).bytes(vocabulary).end
    }
}

//! How the dictionary's entries are written for people, and how such a name is found again in running text.
//!
//! A lemmatiser spoils the forms that its treebank lacks: the imperative "pulse" becomes "pul". So a lemma is trusted only
//! if the memory has it as a word.

use std::ops::Range;

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use reibun_language::lexicon::NamedEntry;
use reibun_language::syntax::word::Word;
use reibun_text::spelling::{Case, fold};
use reibun_text::vocabulary::{Vocabulary, WordId};
use reibun_text::words::{WordKind, is_unspaced};

use super::Lesson;
use super::dictionary::{MOST_WORDS, spell_as};

/// Where a lemma is in doubt, two words are forms of each other if they begin with the same letters, and differ in no more.
const SHORTEST_STEM: usize = 3;
const LONGEST_ENDING: usize = 3;

/// For each side, the lemmas that are words.
#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Headwords([FxHashSet<WordId>; 2]);

impl Headwords {
    pub(super) fn learn(lessons: &[Lesson], vocabulary: &Vocabulary) -> Self {
        let shows_lemma = |word: &&Word| {
            word.key == word.lemma
                || word.kind != WordKind::Word
                || (word.case == Case::Upper && fold(&vocabulary[word.form]) == vocabulary[word.lemma])
                // Such a lemma is no guess, but comes from the dictionary that cut the text.
                || vocabulary[word.lemma].starts_with(is_unspaced)
        };
        let words = |side: usize| lessons.iter().flat_map(move |lesson| &lesson.words[side]);
        Self([0, 1].map(|side| words(side).filter(shows_lemma).map(|word| word.lemma).collect()))
    }

    /// Each word as its lemma, or as it stands where that is no word.
    pub(crate) fn spell(&self, side: usize, words: &[Word], vocabulary: &Vocabulary) -> String {
        spell_as(words, |word| if self.0[side].contains(&word.lemma) { word.lemma } else { word.key }, vocabulary)
    }

    /// Whether an entry's name stands for this source and this translation, in whatever inflection.
    pub(crate) fn names(&self, entry: &NamedEntry, unit: [&[Word]; 2], vocabulary: &Vocabulary) -> bool {
        [0, 1].into_iter().all(|side| self.is_spelt(side, &entry.sides[side], unit[side], vocabulary))
    }

    /// The runs of `words` that one side of an entry's name stands for.
    pub(crate) fn find(
        &self,
        entry: &NamedEntry,
        side: usize,
        words: &[Word],
        vocabulary: &Vocabulary,
    ) -> impl Iterator<Item = Range<usize>> {
        let runs = |start: usize| (start + 1..=words.len().min(start + MOST_WORDS)).map(move |end| start..end);
        let is_named =
            move |run: &Range<usize>| self.is_spelt(side, &entry.sides[side], &words[run.clone()], vocabulary);
        (0..words.len()).flat_map(runs).filter(is_named)
    }

    fn is_spelt(&self, side: usize, text: &str, words: &[Word], vocabulary: &Vocabulary) -> bool {
        let text = text.trim_start();
        let Some((word, others)) = words.split_first() else { return text.is_empty() };
        let other_form = text.split(' ').next().filter(|listed| self.may_be_form(side, listed, word, vocabulary));
        let spellings = [word.lemma, word.key].map(|id| vocabulary[id].trim_start()).into_iter().chain(other_form);
        spellings.filter_map(|own| text.strip_prefix(own)).any(|rest| self.is_spelt(side, rest, others, vocabulary))
    }

    /// Two lemmas that are both words are two words, however alike.
    fn may_be_form(&self, side: usize, listed: &str, word: &Word, vocabulary: &Vocabulary) -> bool {
        let is_lemma = |id: WordId| self.0[side].contains(&id);
        let is_alike = |own: &str| {
            let shared = listed.chars().zip(own.chars()).take_while(|(a, b)| a == b).count();
            shared >= SHORTEST_STEM && shared + LONGEST_ENDING >= listed.chars().count().max(own.chars().count())
        };
        (is_alike(&vocabulary[word.key]) || is_alike(&vocabulary[word.lemma]))
            && !(is_lemma(word.lemma) && vocabulary.get(listed).is_some_and(is_lemma))
    }
}

//! The words and phrases of a source that the memory, the terms and the dictionaries can translate, each by itself.

use std::ops::Range;

use reibun_language::syntax::tags::Upos;
use reibun_language::syntax::word::{Word, spell};
use reibun_memory::similarity::composed;
use reibun_text::spelling::Case;
use reibun_text::vocabulary::Vocabulary;
use reibun_text::words::WordKind;
use reibun_text::{SOURCE, tags};

use super::Engine;
use super::best::likeliest_part;
use super::part::Part;
use super::proposal::Origin;
use super::query::{Query, cover};
use super::stretches::stretches;

const LONGEST_PHRASE: usize = 4;
/// Nobody looks through the words of more.
const MOST_SENTENCES: usize = 8;

#[derive(Clone, PartialEq, Debug, serde::Serialize)]
pub struct KnownPhrase {
    pub source: String,
    pub target: String,
    pub origin: Origin,
}

impl Engine {
    /// In reading order, and each once.
    pub fn known_phrases(&self, source: &str) -> Vec<KnownPhrase> {
        let mut known: Vec<KnownPhrase> = Vec::new();
        for tokens in stretches(&self.analysers[SOURCE], &composed(&tags::plain(source))).iter().take(MOST_SENTENCES) {
            let mut vocabulary = Vocabulary::over(&self.vocabulary);
            let (query, mut start) = (Query::new(self, tokens, &mut vocabulary), 0);
            while start < query.words.len() {
                let found = runs_from(&query, start)
                    .into_iter()
                    .find_map(|words| phrase(&query, words.clone(), &mut vocabulary).map(|phrase| (words.end, phrase)));
                start = found.as_ref().map_or(start + 1, |(end, _)| *end);
                let is_new =
                    |new: &KnownPhrase| known.iter().all(|own| own.source.to_lowercase() != new.source.to_lowercase());
                known.extend(found.map(|(_, phrase)| phrase).filter(is_new));
            }
        }
        known
    }
}

fn is_lexical(word: &Word) -> bool {
    !word.function && word.kind == WordKind::Word
}

/// The runs of words that could be listed, the longest first. A term is listed whole, and by itself.
fn runs_from(query: &Query, start: usize) -> Vec<Range<usize>> {
    let next_term = query.terms.iter().map(|term| term.words.clone()).find(|words| words.start >= start);
    let limit = match next_term {
        Some(term) if term.start == start => return vec![term],
        Some(term) => term.start,
        None => query.words.len(),
    };
    let words = query.words[start..limit].iter().take(LONGEST_PHRASE).take_while(|word| word.kind == WordKind::Word);
    let runs = (start + 1..=start + words.count()).rev().map(|end| start..end);
    runs.filter(|run| is_lexical(&query.words[start]) && is_lexical(&query.words[run.end - 1])).collect()
}

fn phrase(query: &Query, words: Range<usize>, vocabulary: &mut Vocabulary) -> Option<KnownPhrase> {
    let part = likeliest_part(query, cover(words.clone()), vocabulary);
    let origin = if query.terms.iter().any(|term| term.words == words) { Origin::Term } else { part.origin };
    let is_known = match origin {
        Origin::Term => true,
        Origin::Example | Origin::Inflected | Origin::Dictionary => part.target().any(is_lexical),
        _ => false,
    };
    let (source, target) = (spell(&query.words[words], vocabulary), text_of(query, &part, vocabulary));
    // An ending such as "'s" is cut off as a word.
    (is_known && source.starts_with(char::is_alphanumeric) && source.to_lowercase() != target.to_lowercase())
        .then_some(KnownPhrase { source, target, origin })
}

/// As it would stand inside a sentence: a word of an example may owe its capital to its place there.
fn text_of(query: &Query, part: &Part, vocabulary: &mut Vocabulary) -> String {
    let mut words: Vec<Word> = part.target().copied().collect();
    if part.example.is_some() {
        let has_capital_nouns = query.target_profile.capital_nouns;
        for word in words.iter_mut().filter(|word| word.case == Case::Title) {
            let usual = query.rules.paradigms.word(word.key).unwrap_or(*word);
            let keeps_capital = usual.upos == Upos::Propn || (has_capital_nouns && word.upos.is_nominal());
            if !keeps_capital {
                word.form = vocabulary.intern(&vocabulary[word.form].to_lowercase());
            }
        }
    }
    spell(&words, vocabulary)
}

//! The user's terms in a segment, and whether a translation uses them.

use super::Engine;
use crate::formats::records::{Entry, EntryKind};
use crate::lexicon::Glossary;
use crate::syntax::word::{self, Word};
use crate::text::tags;
use crate::text::vocabulary::Vocabulary;

#[derive(Clone, Debug)]
pub(crate) struct FoundTerm {
    /// The headword is the term as the source has it.
    pub(crate) entry: Entry,
    /// The squashed headword under which it is listed.
    pub(crate) key: String,
    /// Whether the translation has it, in any inflection.
    pub(crate) used: bool,
}

impl Engine {
    /// The forbidden translations that are used, and the terms of which no translation is.
    pub(crate) fn term_faults(&self, source: &str, translation: &str) -> Vec<Entry> {
        let terms = self.terms(source, translation);
        let by_headword = terms.chunk_by(|a, b| (a.entry.kind, &a.key) == (b.entry.kind, &b.key));
        let faults = by_headword.filter_map(|same| match (same[0].entry.kind, same.iter().find(|term| term.used)) {
            (EntryKind::Forbidden, used) => used,
            (_, Some(_)) => None,
            (_, None) => same.first(),
        });
        faults.map(|term| term.entry.clone()).collect()
    }

    /// In reading order with the newest translation of a term first, and forbidden translations last.
    pub(crate) fn terms(&self, source: &str, translation: &str) -> Vec<FoundTerm> {
        let (lexicon, mut vocabulary, mut found) = (&self.lexicon, Vocabulary::default(), Vec::<FoundTerm>::new());
        if lexicon.terms.is_empty() && lexicon.forbidden.is_empty() {
            return found;
        }
        let [sources, targets] = [(0, source), (1, translation)].map(|(side, text)| {
            self.stretches(side, &tags::plain(text))
                .iter()
                .map(|tokens| word::intern(tokens, &mut vocabulary))
                .collect::<Vec<Vec<Word>>>()
        });
        for (kind, glossary) in [(EntryKind::Term, &lexicon.terms), (EntryKind::Forbidden, &lexicon.forbidden)] {
            for (words, hit) in sources
                .iter()
                .flat_map(|words| glossary.find_longest(words, &vocabulary).into_iter().map(move |hit| (words, hit)))
            {
                for value in hit.translations.iter().rev() {
                    let entry = Entry::new(kind, &word::spell(&words[hit.words.clone()], &vocabulary), value);
                    if found.iter().all(|other| other.entry != entry) {
                        found.push(FoundTerm {
                            entry,
                            key: hit.key.to_owned(),
                            used: targets.iter().any(|words| Glossary::occurs(value, words, &vocabulary)),
                        });
                    }
                }
            }
        }
        found
    }
}

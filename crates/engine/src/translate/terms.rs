//! The user's terms in a segment, and whether a translation uses them.

use std::sync::Arc;

use reibun_language::lexicon::{Glossary, Lexicon};
use reibun_language::syntax::Analyser;
use reibun_language::syntax::word::{self, Word};
use reibun_text::records::{Entry, EntryKind};
use reibun_text::spelling::fold;
use reibun_text::vocabulary::Vocabulary;
use reibun_text::{SOURCE, TARGET, tags};

use super::stretches::stretches;

/// In letters. Shorter words stand inside others by chance.
const SHORTEST_COMPOUND_PART: usize = 5;

#[derive(Clone, Debug)]
pub struct FoundTerm {
    /// The headword is the term as the source has it.
    pub entry: Entry,
    /// The squashed headword under which it is listed.
    pub key: String,
    /// As the termbase has it, with its definition and note.
    pub listed: Arc<Entry>,
    /// Whether the translation has it, in any inflection.
    pub used: bool,
}

#[derive(Clone, Copy)]
pub struct TermFinder<'a> {
    pub(super) analysers: &'a [Analyser; 2],
    pub(super) lexicon: &'a Lexicon,
}

impl TermFinder<'_> {
    /// The forbidden translations that are used, and the terms of which no preferred or admitted translation is.
    pub fn faults(&self, source: &str, translation: &str) -> Vec<Entry> {
        let terms = self.find(source, translation);
        let by_headword = terms.chunk_by(|a, b| (a.entry.kind, &a.key) == (b.entry.kind, &b.key));
        let has_admitted =
            |key: &str| terms.iter().any(|term| term.used && term.entry.kind == EntryKind::Admitted && term.key == key);
        let faults = by_headword.filter_map(|same| match (same[0].entry.kind, same.iter().find(|term| term.used)) {
            (EntryKind::Forbidden, used) => used,
            (EntryKind::Term, None) if !has_admitted(&same[0].key) => same.first(),
            _ => None,
        });
        faults.map(|term| term.entry.clone()).collect()
    }

    /// As "Dokument" is in "Teildokuments".
    fn is_in_compound(&self, term: &str, translation: &str) -> bool {
        let writes_compounds = !self.analysers[TARGET].profile().linking_letters.is_empty();
        writes_compounds && term.chars().count() >= SHORTEST_COMPOUND_PART && fold(translation).contains(&*fold(term))
    }

    /// In reading order with the newest translation of a term first. Admitted translations follow, and then forbidden ones.
    pub fn find(&self, source: &str, translation: &str) -> Vec<FoundTerm> {
        let (lexicon, mut vocabulary, mut found) = (self.lexicon, Vocabulary::default(), Vec::<FoundTerm>::new());
        let glossaries = [
            (EntryKind::Term, &lexicon.terms),
            (EntryKind::Admitted, &lexicon.admitted),
            (EntryKind::Forbidden, &lexicon.forbidden),
        ];
        if glossaries.iter().all(|(_, glossary)| glossary.is_empty()) {
            return found;
        }
        let sources = sentences(&self.analysers[SOURCE], source, &mut vocabulary);
        let targets = sentences(&self.analysers[TARGET], translation, &mut vocabulary);
        for (kind, glossary) in glossaries {
            for words in &sources {
                for hit in glossary.find_longest(words, &vocabulary) {
                    let headword = word::spell(&words[hit.words.clone()], &vocabulary);
                    for value in hit.translations.iter().rev() {
                        let entry = Entry::new(kind, &headword, value);
                        if found.iter().all(|other| other.entry != entry)
                            && let Some(listed) = lexicon.listed(kind, hit.key, value).cloned()
                        {
                            let used = targets.iter().any(|words| Glossary::occurs(value, words, &vocabulary))
                                || (kind != EntryKind::Forbidden && self.is_in_compound(value, translation));
                            found.push(FoundTerm { entry, key: hit.key.to_owned(), listed, used });
                        }
                    }
                }
            }
        }
        found
    }
}

fn sentences(analyser: &Analyser, text: &str, vocabulary: &mut Vocabulary) -> Vec<Vec<Word>> {
    stretches(analyser, &tags::plain(text)).iter().map(|tokens| word::intern(tokens, vocabulary)).collect()
}

//! What users import besides pairs: dictionaries, terms and thesauri.

pub mod definitions;
mod glossary;
mod thesaurus;

use std::sync::Arc;

use smol_str::SmolStr;

use reibun_text::records::{Entry, EntryKind};
use reibun_text::spelling::fold_loosely;
use reibun_text::vocabulary::Vocabulary;

use crate::syntax::word::Word;
pub use glossary::{Glossary, Hit};
pub(crate) use thesaurus::Thesaurus;

#[derive(Clone, Default)]
pub struct Lexicon {
    pub dictionary: Glossary,
    pub terms: Glossary,
    /// Translations that satisfy the check in place of a term.
    pub admitted: Glossary,
    /// Translations that must not be used.
    pub forbidden: Glossary,
    /// What those three hold as the termbase lists it, by kind, squashed headword and translation.
    listed: rustc_hash::FxHashMap<(EntryKind, SmolStr, SmolStr), Arc<Entry>>,
    /// Mined pairs that a person has turned down.
    pub rejected: Glossary,
    pub thesaurus: Thesaurus,
    /// The hashes of the names of induced rules that are not to be used.
    pub switched_off: rustc_hash::FxHashSet<u64>,
    /// Entries are known by their words instead, so that every inflection is off.
    pub switched_off_entries: Vec<NamedEntry>,
}

/// An entry of the induced dictionary, as a person knows it: `file = archivo`.
#[derive(Clone)]
pub struct NamedEntry {
    pub sides: [String; 2],
}

impl NamedEntry {
    const SEPARATOR: &str = " = ";

    pub fn read(name: &str) -> Option<Self> {
        let (source, target) = name.split_once(Self::SEPARATOR)?;
        Some(Self { sides: [source, target].map(String::from) })
    }

    pub fn name(&self) -> String {
        self.sides.join(Self::SEPARATOR)
    }
}

impl Lexicon {
    pub fn listed(&self, kind: EntryKind, key: &str, value: &str) -> Option<&Arc<Entry>> {
        self.listed.get(&(kind, key.into(), value.into()))
    }

    pub fn add(&mut self, entry: &Entry) {
        let (headword, value) = (entry.headword.as_str(), entry.value.as_str());
        if entry.kind.status().is_some() {
            self.listed.insert((entry.kind, squash(headword), value.into()), Arc::new(entry.clone()));
        }
        match entry.kind {
            EntryKind::Admitted => self.admitted.add(headword, value),
            EntryKind::Dictionary => self.dictionary.add(headword, value),
            EntryKind::Term => self.terms.add(headword, value),
            EntryKind::Forbidden => self.forbidden.add(headword, value),
            EntryKind::SwitchedOff => {
                // A name does not say which of the two it is, but that of a rule spells no words.
                self.switched_off.insert(reibun_text::hashing::hash_text(headword));
                self.switched_off_entries.extend(NamedEntry::read(headword));
            }
            EntryKind::Rejected => self.rejected.add(headword, value),
            EntryKind::Synonym => self.thesaurus.add_to_group(headword, value),
            EntryKind::Hypernym => self.thesaurus.add_hypernym(headword, value),
        }
    }
}

/// The key of an expression: folded and without spaces, so that it does not depend on word breaks.
pub fn squash(expression: &str) -> SmolStr {
    let letters: String = expression.chars().filter(|&c| !c.is_whitespace() && !matches!(c, 'ー' | '-')).collect();
    fold_loosely(&letters)
}

/// The keys under which a run of words may be listed: as it stands, and with its last, its first or
/// all of its words uninflected.
pub fn keys(words: &[Word], vocabulary: &Vocabulary) -> Vec<SmolStr> {
    let mut keys = Vec::new();
    let last = words.len().saturating_sub(1);
    for uninflected in [0..0, last..last + 1, 0..1, 0..last + 1] {
        let part =
            |(at, word): (usize, &Word)| &vocabulary[if uninflected.contains(&at) { word.lemma } else { word.form }];
        let key = squash(&words.iter().enumerate().map(part).collect::<String>());
        if !keys.contains(&key) {
            keys.push(key);
        }
    }
    // The lemmatiser makes "potatoe" of "potatoes".
    let bare = keys.first().and_then(|key| key.strip_suffix("oes")).map(|stem| SmolStr::from(format!("{stem}o")));
    keys.extend(bare);
    keys
}

//! The forms of the target's words that the memory has.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use reibun_language::syntax::morphology::Agreement;
use reibun_language::syntax::tags::Upos;
use reibun_language::syntax::word::Word;
use reibun_text::spelling::Case;
use reibun_text::vocabulary::{Vocabulary, WordId};
use reibun_text::words::WordKind;

/// An analysis that a form has less often than once in so many times is the tagger's slip.
const SLIP: u32 = 5;

#[derive(Default, Serialize, Deserialize)]
pub struct Paradigms {
    /// By lemma, the commonest first.
    forms: FxHashMap<WordId, Vec<(Word, Agreement)>>,
    /// By key, the commonest analysis.
    usual: FxHashMap<WordId, (Word, Agreement)>,
}

impl Paradigms {
    pub(super) fn learn<'a>(words: impl Iterator<Item = &'a Word>, vocabulary: &Vocabulary) -> Self {
        let (mut counts, mut totals) = (FxHashMap::default(), FxHashMap::<WordId, u32>::default());
        for word in words {
            let (sample, count) = counts.entry((word.key, word.lemma, word.feats, word.upos)).or_insert((*word, 0));
            *sample = if word.case == Case::Lower { *word } else { *sample };
            *count += 1;
            *totals.entry(word.key).or_default() += 1;
        }
        let mut analyses: Vec<(Word, u32)> = counts.into_values().collect();
        // A capital makes the tagger take a word for a name.
        analyses.sort_by_key(|(word, count)| {
            (word.upos == Upos::Propn, std::cmp::Reverse(*count), word.key, word.lemma, word.feats, word.upos)
        });
        let mut paradigms = Self::default();
        for (word, count) in analyses {
            let form = (word, Agreement::of(&vocabulary[word.feats]));
            paradigms.usual.entry(word.key).or_insert(form);
            if SLIP * count >= totals[&word.key] && word.kind == WordKind::Word {
                paradigms.forms.entry(word.lemma).or_default().push(form);
            }
        }
        paradigms
    }

    pub fn word(&self, key: WordId) -> Option<Word> {
        self.usual.get(&key).map(|(word, _)| *word)
    }

    /// Those that the memory has, the commonest first.
    pub(crate) fn forms_of(&self, lemma: WordId) -> impl Iterator<Item = &Word> {
        self.forms.get(&lemma).into_iter().flatten().map(|(word, _)| word)
    }

    /// By the whole memory, which is surer than the tagger is of one sentence.
    pub fn agreement(&self, word: &Word, vocabulary: &Vocabulary) -> Agreement {
        self.usual.get(&word.key).map_or_else(|| Agreement::of(&vocabulary[word.feats]), |(_, agreement)| *agreement)
    }

    /// The word with other features, if the memory has it so.
    pub(crate) fn known_form(&self, word: &Word, feats: WordId) -> Option<Word> {
        let (form, _) = self.forms.get(&word.lemma)?.iter().find(|(form, _)| form.feats == feats)?;
        Some(changed(word, form))
    }

    /// The word as it agrees, if the memory has it so.
    pub(super) fn known_agreeing(&self, word: &Word, wanted: Agreement, vocabulary: &Vocabulary) -> Option<Word> {
        let (usual, own) = self.usual.get(&word.key)?;
        if !own.clashes(wanted) {
            return Some(*word);
        }
        let feats = vocabulary.get(&wanted.impose(&vocabulary[usual.feats]))?;
        self.known_form(usual, feats).map(|form| changed(word, &form))
    }
}

/// A form in the place of a word.
fn changed(word: &Word, form: &Word) -> Word {
    Word { form: form.form, key: form.key, feats: form.feats, case: form.case, ..*word }
}

//! The compact form of a token, in which memories are kept and searched.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use reibun_text::hangul::is_syllable;
use reibun_text::hashing::mix;
use reibun_text::language::{Profile, WordBreaks};
use reibun_text::spelling::{Case, bare_letters, fold};
use reibun_text::vocabulary::{Vocabulary, WordId};
use reibun_text::words::{WordKind, is_unspaced};

use super::korean::Piece;
use super::tags::{Relation, Upos};
use super::tree::Token;

const STEM_LETTERS: usize = 5;

#[derive(Clone, Copy, PartialEq, Debug, Serialize, Deserialize)]
pub struct Word {
    pub form: WordId,
    /// What a match compares: the folded form, or the class of a number or code.
    pub key: WordId,
    pub lemma: WordId,
    pub reading: WordId,
    /// Morphological features, as CoNLL-U writes them.
    pub feats: WordId,
    /// A hash of the lemma's first letters, which related words share even where lemmas are wrong.
    pub stem: u32,
    pub byte_start: u32,
    /// See [`Self::head`].
    pub head: u16,
    pub kind: WordKind,
    pub case: Case,
    pub upos: Upos,
    pub relation: Relation,
    pub function: bool,
    pub space_before: bool,
}

impl Word {
    pub fn head(&self) -> Option<usize> {
        (self.head != u16::MAX).then_some(self.head.into())
    }

    pub fn bytes(&self, vocabulary: &Vocabulary) -> Range<usize> {
        self.byte_start as usize..self.byte_start as usize + vocabulary[self.form].len()
    }

    /// Whether it carries meaning of its own.
    pub fn is_content(&self) -> bool {
        !self.function && self.kind != WordKind::Mark
    }

    /// The lemma, or the class of a number or code.
    pub fn concept(&self) -> WordId {
        if self.key.is_class() { self.key } else { self.lemma }
    }

    pub fn negates(&self, profile: &Profile, vocabulary: &Vocabulary) -> bool {
        let (lemma, key, words) = (&vocabulary[self.lemma], &vocabulary[self.key], profile.negation.words);
        // A lemmatiser may spoil a form, but where the dictionary gives lemmas, they tell homographs apart.
        words.contains(&lemma) || (profile.word_breaks == WordBreaks::Unicode && words.contains(&key))
    }

    /// Whether it is a particle or an ending that is written onto the word before it.
    pub fn is_bound(&self, profile: &Profile) -> bool {
        profile.binds_function_words
            && self.kind == WordKind::Word
            && matches!(self.upos, Upos::Adp | Upos::Aux | Upos::Part)
    }
}

/// A sentence of fewer than 65,535 tokens, as words.
pub fn intern(tokens: &[Token], vocabulary: &mut Vocabulary) -> Vec<Word> {
    let mut in_quotes = false;
    let convert = |token: &Token| {
        let (form, case, lemma) = (vocabulary.intern(&token.form), token.case(), fold(&token.lemma));
        in_quotes ^= token.form == "\"";
        let key = match token.kind {
            WordKind::Number if token.form.contains(['.', ',', '．', '，']) => WordId::DECIMAL,
            WordKind::Number => WordId::INTEGER,
            WordKind::Code => WordId::CODE,
            WordKind::Mark if in_quotes && token.form == "\"" => WordId::OPENING_QUOTE,
            WordKind::Mark => form,
            // The function IF is not the word "if".
            WordKind::Word if case == Case::Upper && (token.form.len() > 1 || !token.function) => form,
            // 을 and 를 are one particle, whose form is settled when it is written.
            WordKind::Word if token.xpos == Piece::Particle.xpos() => vocabulary.intern(&lemma),
            WordKind::Word => vocabulary.intern(&token.folded()),
        };
        Word {
            form,
            key,
            lemma: vocabulary.intern(&lemma),
            reading: vocabulary.intern(&token.reading),
            feats: vocabulary.intern(&token.feats),
            stem: stem(&lemma, token.kind),
            byte_start: token.byte_start,
            head: token.head.map_or(u16::MAX, |head| head as u16),
            kind: token.kind,
            case,
            upos: token.upos,
            relation: token.relation,
            function: token.function,
            space_before: token.space_before,
        }
    };
    tokens.iter().map(convert).collect()
}

/// See [`Word::stem`]. The lemma is folded.
pub fn stem(lemma: &str, kind: WordKind) -> u32 {
    let hash = |letters: &str, count| letters.chars().take(count).fold(0, |hash, c| mix(hash, c.into())) as u32;
    match kind == WordKind::Word && !lemma.starts_with(|c| is_unspaced(c) || is_syllable(c)) {
        true if lemma.is_ascii() => hash(lemma, STEM_LETTERS),
        true => hash(&bare_letters(lemma), STEM_LETTERS),
        false => hash(lemma, usize::MAX),
    }
}

/// The text that a run of words spells.
pub fn spell<'a>(words: impl IntoIterator<Item = &'a Word>, vocabulary: &Vocabulary) -> String {
    let mut text = String::new();
    for word in words {
        text += if word.space_before && !text.is_empty() { " " } else { "" };
        text += &vocabulary[word.form];
    }
    text
}

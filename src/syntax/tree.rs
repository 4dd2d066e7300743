//! Tokens and their dependency tree.

use std::ops::Range;

use serde::{Deserialize, Serialize};
use smol_str::SmolStr;

use super::tags::{Relation, Upos};
use crate::formats::conllu;
use crate::text::spelling::{Case, fold};
use crate::text::words::{Span, WordKind};

#[derive(Clone, PartialEq, Debug, Serialize, Deserialize)]
pub(crate) struct Token {
    pub(crate) form: SmolStr,
    pub(crate) lemma: SmolStr,
    /// In katakana, where the dictionary has one.
    pub(crate) reading: SmolStr,
    /// The dictionary's own part of speech.
    #[serde(skip)]
    pub(crate) xpos: SmolStr,
    /// Morphological features, as CoNLL-U writes them.
    #[serde(skip)]
    pub(crate) feats: SmolStr,
    pub(crate) byte_start: u32,
    pub(crate) head: Option<u32>,
    pub(crate) kind: WordKind,
    pub(crate) upos: Upos,
    pub(crate) relation: Relation,
    /// Whether it only serves a content word, into whose node it is folded.
    pub(crate) function: bool,
    pub(crate) space_before: bool,
}

impl Token {
    /// A word that is not analysed yet.
    pub(crate) fn new(text: &str, word: &Span) -> Self {
        let form = SmolStr::new(&text[word.bytes.clone()]);
        Self {
            lemma: form.clone(),
            form,
            reading: SmolStr::default(),
            xpos: SmolStr::default(),
            feats: SmolStr::default(),
            byte_start: word.bytes.start as u32,
            head: None,
            kind: word.kind,
            upos: match word.kind {
                WordKind::Number => Upos::Num,
                WordKind::Mark => Upos::Punct,
                WordKind::Word | WordKind::Code => Upos::X,
            },
            relation: Relation::Dep,
            function: word.kind == WordKind::Mark,
            space_before: text[..word.bytes.start].ends_with(char::is_whitespace),
        }
    }

    pub(crate) fn bytes(&self) -> Range<usize> {
        self.byte_start as usize..self.byte_start as usize + self.form.len()
    }

    pub(crate) fn head(&self) -> Option<usize> {
        self.head.map(|head| head as usize)
    }

    pub(crate) fn folded(&self) -> SmolStr {
        fold(&self.form)
    }

    pub(crate) fn case(&self) -> Case {
        Case::of(&self.form)
    }
}

/// The word itself, its head, and so on up to the root.
pub(crate) fn ancestors(tokens: &[Token], word: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(word), |&at| tokens[at].head())
}

pub(crate) fn to_conllu(text: &str, tokens: &[Token]) -> conllu::Sentence {
    let row = |token: &Token| conllu::Row {
        bytes: token.bytes(),
        lemma: token.lemma.to_string(),
        upos: token.upos.name().to_owned(),
        xpos: token.xpos.to_string(),
        feats: token.feats.to_string(),
        head: token.head(),
        deprel: token.relation.name().to_owned(),
        misc: (!token.reading.is_empty()).then(|| format!("Reading={}", token.reading)).into_iter().collect(),
    };
    conllu::Sentence { text: text.to_owned(), rows: tokens.iter().map(row).collect() }
}

//! Tokens and their dependency tree.

use std::ops::Range;

use smol_str::SmolStr;

use reibun_text::conllu;
use reibun_text::language::Profile;
use reibun_text::spelling::{Case, fold};
use reibun_text::words::{self, Span, WordKind};

use super::tags::{Relation, Upos};

#[derive(Clone, PartialEq, Debug)]
pub struct Token {
    pub form: SmolStr,
    pub lemma: SmolStr,
    /// In katakana, where the dictionary has one.
    pub reading: SmolStr,
    /// The dictionary's own part of speech.
    pub xpos: SmolStr,
    /// Morphological features, as CoNLL-U writes them.
    pub feats: SmolStr,
    pub byte_start: u32,
    pub head: Option<u32>,
    pub kind: WordKind,
    pub upos: Upos,
    pub relation: Relation,
    /// Whether it only serves a content word, into whose node it is folded.
    pub function: bool,
    pub space_before: bool,
}

impl Token {
    /// A word that is not analysed yet.
    pub fn new(text: &str, word: &Span) -> Self {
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

    pub fn bytes(&self) -> Range<usize> {
        self.byte_start as usize..self.byte_start as usize + self.form.len()
    }

    pub fn head(&self) -> Option<usize> {
        self.head.map(|head| head as usize)
    }

    /// Sets `function` by the word's tag and relation.
    pub(super) fn find_function(&mut self) {
        self.function = match self.upos {
            // "All" and "this" carry meaning of their own; articles do not.
            Upos::Det => self.feats.contains("PronType=Art"),
            _ if self.kind != WordKind::Word => self.kind == WordKind::Mark,
            upos => upos.is_function() || matches!(self.relation, Relation::Fixed | Relation::Aux | Relation::Case),
        };
    }

    pub fn folded(&self) -> SmolStr {
        fold(&self.form)
    }

    pub fn case(&self) -> Case {
        Case::of(&self.form)
    }
}

/// The word itself, its head, and so on up to the root.
pub(crate) fn ancestors(tokens: &[Token], word: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(word), |&at| tokens[at].head())
}

pub fn to_conllu(text: &str, tokens: &[Token]) -> conllu::Sentence {
    let row = |token: &Token| conllu::Row {
        bytes: token.bytes(),
        lemma: token.lemma.to_string(),
        upos: token.upos.name().to_owned(),
        xpos: token.xpos.to_string(),
        feats: token.feats.to_string(),
        head: token.head(),
        deprel: token.relation.name().to_owned(),
        reading: token.reading.to_string(),
    };
    conllu::Sentence { text: text.to_owned(), rows: tokens.iter().map(row).collect() }
}

/// The tokens of a tree, and the token of each of its words. A multiword token takes after its highest word.
pub(crate) fn from_conllu(sentence: &conllu::Sentence, profile: &Profile) -> (Vec<Token>, Vec<usize>) {
    let (rows, text) = (&sentence.rows, &sentence.text);
    let groups: Vec<&[conllu::Row]> = rows.chunk_by(|a, b| a.bytes == b.bytes).collect();
    let token_of: Vec<usize> =
        groups.iter().enumerate().flat_map(|(token, own)| own.iter().map(move |_| token)).collect();
    let convert = |own: &&[conllu::Row]| {
        let row = own
            .iter()
            .min_by_key(|row| std::iter::successors(row.head, |&at| rows[at].head).count())
            .unwrap_or(&own[0]);
        let kind = match &words::split(&text[row.bytes.clone()], profile)[..] {
            [only] => only.kind,
            several if several.iter().all(|part| part.kind == WordKind::Mark) => WordKind::Mark,
            _ => WordKind::Word,
        };
        let plain = Token::new(text, &Span { bytes: row.bytes.clone(), kind });
        let mut token = Token {
            lemma: if row.lemma.is_empty() || own.len() > 1 { plain.form.clone() } else { row.lemma.as_str().into() },
            reading: row.reading.as_str().into(),
            feats: row.feats.as_str().into(),
            head: row.head.map(|head| token_of[head] as u32),
            upos: Upos::named(&row.upos).unwrap_or(plain.upos),
            relation: Relation::named(&row.deprel).unwrap_or(Relation::Dep),
            ..plain
        };
        token.find_function();
        token
    };
    (groups.iter().map(convert).collect(), token_of.clone())
}

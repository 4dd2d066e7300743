//! Expressions with their translations, found in running text whatever their inflection.

use std::ops::Range;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use smol_str::SmolStr;

use reibun_text::vocabulary::Vocabulary;
use reibun_text::words::WordKind;

use super::{keys, squash};
use crate::syntax::word::Word;

const MOST_WORDS: usize = 8;

#[derive(Clone, Default)]
pub struct Glossary {
    translations: FxHashMap<SmolStr, SmallVec<[SmolStr; 1]>>,
    longest_key_bytes: usize,
}

/// An expression of a glossary in a sentence.
pub struct Hit<'a> {
    pub words: Range<usize>,
    /// The expression as it is listed, squashed.
    pub key: &'a str,
    /// In the order in which they were added.
    pub translations: &'a [SmolStr],
}

impl Glossary {
    pub fn add(&mut self, expression: &str, translation: &str) {
        let key = squash(expression);
        self.longest_key_bytes = self.longest_key_bytes.max(key.len());
        self.translations.entry(key).or_default().push(translation.into());
    }

    pub fn translations(&self, expression: &str) -> &[SmolStr] {
        self.translations.get(&squash(expression)).map_or(&[], |own| own)
    }

    pub fn all_translations(&self) -> impl Iterator<Item = &str> {
        self.translations.values().flatten().map(SmolStr::as_str)
    }

    pub fn is_empty(&self) -> bool {
        self.translations.is_empty()
    }

    /// Every occurrence of an expression, overlapping ones too.
    pub fn find(&self, words: &[Word], vocabulary: &Vocabulary) -> Vec<Hit<'_>> {
        let lookup = |span: Range<usize>| {
            let (key, translations) =
                keys(&words[span.clone()], vocabulary).iter().find_map(|key| self.translations.get_key_value(key))?;
            Some(Hit { words: span, key, translations })
        };
        if self.is_empty() {
            Vec::new()
        } else {
            Self::spans(words, vocabulary, self.longest_key_bytes).filter_map(lookup).collect()
        }
    }

    /// The occurrences that no longer one overlaps, in reading order.
    pub fn find_longest(&self, words: &[Word], vocabulary: &Vocabulary) -> Vec<Hit<'_>> {
        let mut hits = self.find(words, vocabulary);
        hits.sort_by_key(|hit| std::cmp::Reverse(hit.words.len()));
        let mut kept: Vec<Hit> = Vec::new();
        for hit in hits {
            if kept.iter().all(|other| other.words.end <= hit.words.start || hit.words.end <= other.words.start) {
                kept.push(hit);
            }
        }
        kept.sort_by_key(|hit| hit.words.start);
        kept
    }

    /// The runs of words that could be an expression of `most_bytes`.
    pub fn spans(words: &[Word], vocabulary: &Vocabulary, most_bytes: usize) -> impl Iterator<Item = Range<usize>> {
        let is_edge = |word: &Word| !squash(&vocabulary[word.form]).is_empty() || word.kind != WordKind::Mark;
        (0..words.len()).filter(move |&start| is_edge(&words[start])).flat_map(move |start| {
            let mut bytes = 0;
            let fits = move |&last: &usize| {
                let fits = bytes <= most_bytes;
                bytes += vocabulary[words[last].lemma].len().min(vocabulary[words[last].form].len()) - 1;
                fits
            };
            let lasts = (start..words.len().min(start + MOST_WORDS)).take_while(fits);
            lasts.filter(move |&last| is_edge(&words[last])).map(move |last| start..last + 1)
        })
    }

    /// Whether `words` hold `expression` in any inflection.
    pub fn occurs(expression: &str, words: &[Word], vocabulary: &Vocabulary) -> bool {
        let key = squash(expression);
        Self::spans(words, vocabulary, key.len()).any(|span| keys(&words[span], vocabulary).contains(&key))
    }
}

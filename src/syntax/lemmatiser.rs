//! Lemmas by the longest known ending of a word with its part of speech.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use smol_str::SmolStr;

use super::tags::Upos;
use super::tree::Token;
use crate::hashing::mix;
use crate::text::spelling::{Case, capitalise};
use crate::text::words::WordKind;

/// How a lower-case form becomes its lemma.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
struct Rule {
    cut_characters: u8,
    ending: SmolStr,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Lemmatiser {
    /// By the hash of a tag and an ending; only where a shorter ending gives another rule.
    rules: FxHashMap<u64, Rule>,
    /// The tags whose lemmas have a capital, as German nouns do.
    capitalised: Vec<Upos>,
}

/// The keys of a word's endings from the empty one up, and last that of the whole word.
fn endings(word: &str, upos: Upos) -> impl Iterator<Item = u64> {
    let letters = std::iter::once('$').chain(word.chars().rev()).chain(['^']);
    letters.scan(upos as u64, |hash, letter| {
        *hash = mix(*hash, letter.into());
        Some(*hash)
    })
}

impl Lemmatiser {
    pub(super) fn lemmatise(&self, token: &mut Token) {
        if token.kind != WordKind::Word || !token.xpos.is_empty() || token.upos == Upos::Propn {
            return;
        }
        let word = token.form.to_lowercase().replace('’', "'");
        let rule =
            endings(&word, token.upos).filter_map(|key| self.rules.get(&key)).last().cloned().unwrap_or_default();
        if rule == Rule::default() && matches!(token.case(), Case::Upper | Case::Mixed) && !token.upos.is_function() {
            return;
        }
        let kept = word.chars().count().saturating_sub(rule.cut_characters.into());
        let lemma: String = word.chars().take(kept).chain(rule.ending.chars()).collect();
        if !lemma.is_empty() {
            token.lemma = if self.capitalised.contains(&token.upos) { capitalise(&lemma) } else { lemma }.into();
        }
    }

    pub(super) fn train(sentences: &[&[Token]]) -> Self {
        let mut counts = BTreeMap::<(String, Upos), BTreeMap<String, usize>>::new();
        let mut capitals = BTreeMap::<Upos, isize>::new();
        let words = sentences.iter().copied().flatten();
        for token in words.filter(|token| token.kind == WordKind::Word && token.xpos.is_empty() && token.lemma != "_") {
            let lemmas = counts.entry((token.form.to_lowercase().replace('’', "'"), token.upos)).or_default();
            *lemmas.entry(token.lemma.to_lowercase()).or_default() += 1;
            *capitals.entry(token.upos).or_default() += if Case::of(&token.lemma) == Case::Title { 1 } else { -1 };
        }
        // Each distinct word has one vote at each of its endings that is long enough for its rule.
        let mut votes = FxHashMap::<u64, BTreeMap<Rule, usize>>::default();
        for ((word, upos), lemmas) in &counts {
            let Some((lemma, _)) = lemmas.iter().max_by_key(|(_, count)| **count) else { continue };
            let shared = word.chars().zip(lemma.chars()).take_while(|(a, b)| a == b).count();
            let Ok(cut_characters) = u8::try_from(word.chars().count() - shared) else { continue };
            let rule = Rule { cut_characters, ending: lemma.chars().skip(shared).collect() };
            for key in endings(word, *upos).skip(usize::from(cut_characters) + usize::from(shared == 0)) {
                *votes.entry(key).or_default().entry(rule.clone()).or_default() += 1;
            }
        }
        let mut rules = FxHashMap::default();
        let words: BTreeSet<_> = counts.keys().collect();
        for (word, upos) in words {
            let mut inherited = &Rule::default();
            for key in endings(word, *upos).skip(1) {
                let Some(votes) = votes.get(&key) else { continue };
                if let Some((rule, count)) = votes.iter().max_by_key(|(_, count)| **count)
                    && votes.get(inherited).is_none_or(|old| old < count)
                {
                    rules.insert(key, rule.clone());
                    inherited = rule;
                }
            }
        }
        Self { rules, capitalised: capitals.into_iter().filter(|(_, lead)| *lead > 0).map(|(upos, _)| upos).collect() }
    }
}

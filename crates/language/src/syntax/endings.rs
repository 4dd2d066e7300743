//! How words change at their end, by the longest known ending within their class.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use smol_str::SmolStr;

use reibun_text::hashing::mix;

#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
struct Rule {
    cut_characters: u8,
    ending: SmolStr,
}

/// By the hash of a class and an ending; only where a shorter ending gives another rule.
#[derive(Default, Serialize, Deserialize)]
pub(super) struct Endings(FxHashMap<u64, Rule>);

/// For each word with its class, how often it became each other word.
pub(super) type Changes = BTreeMap<(String, u64), BTreeMap<String, usize>>;

/// The keys of a word's endings from the empty one up, and last that of the whole word.
fn keys(word: &str, class: u64) -> impl Iterator<Item = u64> {
    let letters = std::iter::once('$').chain(word.chars().rev()).chain(['^']);
    letters.scan(class, |hash, letter| {
        *hash = mix(*hash, letter.into());
        Some(*hash)
    })
}

impl Endings {
    pub(super) fn change(&self, word: &str, class: u64) -> String {
        let rule = keys(word, class).filter_map(|key| self.0.get(&key)).last().cloned().unwrap_or_default();
        let kept = word.chars().count().saturating_sub(rule.cut_characters.into());
        word.chars().take(kept).chain(rule.ending.chars()).collect()
    }

    pub(super) fn train(changes: &Changes) -> Self {
        // Each distinct word has one vote at each of its endings that is long enough for its rule.
        let mut votes = FxHashMap::<u64, BTreeMap<Rule, usize>>::default();
        for ((word, class), results) in changes {
            let Some((result, _)) = results.iter().max_by_key(|(_, count)| **count) else { continue };
            let shared = word.chars().zip(result.chars()).take_while(|(a, b)| a == b).count();
            let Ok(cut_characters) = u8::try_from(word.chars().count() - shared) else { continue };
            let rule = Rule { cut_characters, ending: result.chars().skip(shared).collect() };
            for key in keys(word, *class).skip(usize::from(cut_characters) + usize::from(shared == 0)) {
                *votes.entry(key).or_default().entry(rule.clone()).or_default() += 1;
            }
        }
        let mut rules = FxHashMap::default();
        for (word, class) in changes.keys() {
            let mut inherited = &Rule::default();
            for key in keys(word, *class).skip(1) {
                let Some(votes) = votes.get(&key) else { continue };
                if let Some((rule, count)) = votes.iter().max_by_key(|(_, count)| **count)
                    && votes.get(inherited).is_none_or(|old| old < count)
                {
                    rules.insert(key, rule.clone());
                    inherited = rule;
                }
            }
        }
        Self(rules)
    }
}

//! Synonym groups and hypernyms.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use smol_str::SmolStr;

use super::squash;

/// Node scores (Kyoto paper, 4): how much of an expression's meaning its stand-in keeps.
const SYNONYM_SCORE: f32 = 0.9;
const HYPERNYM_SCORE: f32 = 0.6;

#[derive(Clone, Default)]
pub struct Thesaurus {
    groups_of: FxHashMap<SmolStr, SmallVec<[SmolStr; 1]>>,
    members: FxHashMap<SmolStr, Vec<SmolStr>>,
    hypernyms: FxHashMap<SmolStr, SmallVec<[SmolStr; 1]>>,
}

impl Thesaurus {
    pub(super) fn add_to_group(&mut self, expression: &str, group: &str) {
        self.groups_of.entry(squash(expression)).or_default().push(group.into());
        self.members.entry(group.into()).or_default().push(expression.into());
    }

    pub(super) fn add_hypernym(&mut self, expression: &str, broader: &str) {
        self.hypernyms.entry(squash(expression)).or_default().push(broader.into());
    }

    pub fn is_empty(&self) -> bool {
        self.groups_of.is_empty() && self.hypernyms.is_empty()
    }

    /// The expressions that can stand for the one with this key, each with its node score.
    pub fn stand_ins<'a>(&'a self, key: &'a str) -> impl Iterator<Item = (&'a str, f32)> {
        let groups = self.groups_of.get(key).into_iter().flatten();
        let synonyms =
            groups.filter_map(|group| self.members.get(group)).flatten().filter(move |word| squash(word) != key);
        let hypernyms = self.hypernyms.get(key).into_iter().flatten();
        synonyms.map(|word| (word.as_str(), SYNONYM_SCORE)).chain(hypernyms.map(|word| (word.as_str(), HYPERNYM_SCORE)))
    }
}

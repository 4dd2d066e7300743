//! Morphological features, and the form that a lemma has with them.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use reibun_text::hashing::{hash_text, mix};

use super::endings::{Changes, Endings};
use super::tags::Upos;

/// The features in which a modifier agrees with its noun, and their values.
pub const AGREEING: [(&str, &[&str]); 2] = [("Gender", &["Masc", "Fem", "Neut"]), ("Number", &["Sing", "Plur"])];

/// The number of each value of [`AGREEING`].
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Debug, Serialize, Deserialize)]
pub struct Agreement(pub [Option<u8>; 2]);

impl Agreement {
    /// `feats` is written as in CoNLL-U.
    pub fn of(feats: &str) -> Self {
        let mut own = Self::default();
        for (name, value) in feats.split('|').filter_map(|feature| feature.split_once('=')) {
            // The common gender of Dutch stands in the masculine's place.
            let value = if value == "Com" { "Masc" } else { value };
            if let Some(at) = AGREEING.iter().position(|(known, _)| *known == name) {
                own.0[at] = AGREEING[at].1.iter().position(|known| *known == value).map(|place| place as u8);
            }
        }
        own
    }

    pub fn number_alone(self) -> Self {
        Self([None, self.0[1]])
    }

    pub fn clashes(self, other: Self) -> bool {
        self.0.iter().zip(other.0).any(|(own, other)| own.zip(other).is_some_and(|(own, other)| own != other))
    }

    pub fn value(self, feature: usize) -> Option<&'static str> {
        AGREEING[feature].1.get(usize::from(self.0[feature]?)).copied()
    }

    /// The features with these values in place of their own. None is added.
    pub fn impose(self, feats: &str) -> String {
        let change = |feature: &str| {
            let at = AGREEING.iter().position(|(name, _)| feature.split('=').next() == Some(name))?;
            Some(format!("{}={}", AGREEING[at].0, self.value(at)?))
        };
        feats
            .split('|')
            .map(|feature| change(feature).unwrap_or_else(|| feature.to_owned()))
            .collect::<Vec<_>>()
            .join("|")
    }

    pub fn describe(self) -> String {
        (0..AGREEING.len()).filter_map(|feature| self.value(feature)).collect::<Vec<_>>().join(" ")
    }
}

#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Inflector {
    endings: Endings,
    /// The tags with features that were seen.
    classes: BTreeSet<u64>,
}

fn class(upos: Upos, feats: &str) -> u64 {
    mix(hash_text(feats), upos as u64)
}

impl Inflector {
    /// From lemmas, tags, features and forms.
    pub(crate) fn train<'a>(words: impl Iterator<Item = (&'a str, Upos, &'a str, &'a str)>) -> Self {
        let mut changes = Changes::new();
        for (lemma, upos, feats, form) in words.filter(|(_, upos, feats, _)| !feats.is_empty() && *upos != Upos::Propn)
        {
            *changes
                .entry((lemma.to_lowercase(), class(upos, feats)))
                .or_default()
                .entry(form.to_lowercase())
                .or_default() += 1;
        }
        Self { endings: Endings::train(&changes), classes: changes.keys().map(|(_, class)| *class).collect() }
    }

    /// In lower case. Nothing for features that it has never seen.
    pub(crate) fn inflect(&self, lemma: &str, upos: Upos, feats: &str) -> Option<String> {
        let class = self.classes.get(&class(upos, feats))?;
        Some(self.endings.change(&lemma.to_lowercase(), *class)).filter(|form| !form.is_empty())
    }
}

//! What a translator has said of the things that Reibun pointed out: findings to ignore, and suggestions to drop.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use reibun_text::checks::Check;

use super::similarity::composed;

/// A suggestion that was dismissed in so many segments is offered in none.
const DISMISSALS_FOR_GOOD: usize = 2;

/// Its JSON is part of the store's format, and its identity.
#[derive(Clone, PartialEq, Eq, Hash, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Verdict {
    /// It holds for these very texts, and so ends when one of them changes.
    Ignored { source: String, target: String, check: Check, about: String },
    /// In the segments that have this source.
    Dismissed { source: String, wording: Rewording },
}

/// What a suggestion would do, in a form that all inflections share.
#[derive(Clone, PartialEq, Eq, Hash, Debug, Serialize, Deserialize)]
pub struct Rewording {
    pub old: String,
    pub new: String,
}

fn key(text: &str) -> String {
    composed(text.trim()).into_owned()
}

impl Verdict {
    /// `about` tells the finding from others of its check.
    pub fn ignored(source: &str, target: &str, check: Check, about: &str) -> Self {
        Self::Ignored { source: key(source), target: key(target), check, about: about.to_owned() }
    }

    pub fn dismissed(source: &str, wording: Rewording) -> Self {
        Self::Dismissed { source: key(source), wording }
    }
}

#[derive(Clone, Default)]
pub struct Verdicts {
    pub checks_off: BTreeSet<Check>,
    ignored: FxHashSet<Verdict>,
    /// The sources for which each was dismissed.
    dismissed: FxHashMap<Rewording, Vec<String>>,
}

impl Verdicts {
    pub fn add(&mut self, verdict: Verdict) {
        match verdict {
            Verdict::Ignored { .. } => drop(self.ignored.insert(verdict)),
            Verdict::Dismissed { source, wording } => self.dismissed.entry(wording).or_default().push(source),
        }
    }

    /// Whether a finding is not to be shown.
    pub fn silence(&self, source: &str, target: &str, check: Check, about: &str) -> bool {
        self.checks_off.contains(&check)
            || (!self.ignored.is_empty() && self.ignored.contains(&Verdict::ignored(source, target, check, about)))
    }

    pub fn dismiss(&self, source: &str, wording: &Rewording) -> bool {
        self.dismissed.get(wording).is_some_and(|own| own.len() >= DISMISSALS_FOR_GOOD || own.contains(&key(source)))
    }
}

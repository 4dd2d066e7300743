//! Which of the matches comes first, and whether it can be trusted without a look.

use std::cmp::Reverse;
use std::fmt;
use std::sync::Arc;

use reibun_text::tags;

use super::{Match, MemoryId, Pair, PairId, context_of};
use crate::similarity::{composed, differs_only_in_spacing, percent};

/// Where a segment stands, which decides between translations of the same source.
#[derive(Clone, Copy, Default, PartialEq, Eq, Debug)]
pub struct Place {
    /// The [`super::context_of`] the segment before.
    pub context: Option<i64>,
    /// The [`super::usage_of`] what its file says it is for.
    pub usage: Option<i64>,
    /// Whether other plural forms have the same source, so that a pair without a usage may be for any of them.
    pub shares_source: bool,
    /// Whether its file understands [`tags::EDGE`].
    pub keeps_edges: bool,
}

impl Place {
    pub fn after(context: Option<i64>) -> Self {
        Self { context, ..Self::default() }
    }
}

/// How well what a pair was made for suits a place.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    Other,
    /// The place has a usage, and the pair names none.
    General,
    Same,
}

impl Fit {
    fn of(pair: &Pair, place: Place) -> Self {
        match pair.usage {
            usage if usage == place.usage => Self::Same,
            None if !place.shares_source => Self::General,
            _ => Self::Other,
        }
    }
}

/// Why a person must look at a match that has all the words of the source.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Doubt {
    Spacing,
    Tags,
    Usage,
    Rival,
    Penalty,
}

impl Doubt {
    /// What speaks against a pair itself, rivals aside, if its source has the same words.
    pub fn of(pair: &Pair, source: &str, place: Place) -> Option<Self> {
        let plain = tags::plain(source);
        if composed(&pair.source) != composed(&plain) {
            differs_only_in_spacing(&pair.source, &plain).then_some(Self::Spacing)
        } else if !pair.has_tags_of(source) {
            Some(Self::Tags)
        } else {
            (Fit::of(pair, place) == Fit::Other).then_some(Self::Usage)
        }
    }
}

impl fmt::Display for Doubt {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Self::Spacing => "The match has other spaces or line breaks.",
            Self::Tags => "The match has other tags.",
            Self::Usage => "The match was made for another context or plural form.",
            Self::Rival => "The memory has another translation, and nothing decides between them.",
            Self::Penalty => "The source is the same, but this memory has a penalty.",
        })
    }
}

impl Pair {
    /// Its target with tags, if those were placed for this very source.
    pub fn tagged_target(&self, source: &str) -> Option<&str> {
        let [own, target] = self.tagged.as_deref()?;
        let fits = composed(own) == composed(source) || (!tags::has_markup(source) && tags::find(own).next().is_none());
        fits.then_some(target)
    }

    /// Whether it serves a source of the same letters with no tag to guess, drop or mend.
    fn has_tags_of(&self, source: &str) -> bool {
        if let Some(target) = self.tagged_target(source) {
            return tags::mend(source, "", target).repairs.is_empty();
        }
        // Placeholders that changed places as tags would lose their order as plain text.
        let is_plain =
            |text: &String| !tags::has_markup(text) && tags::find(text).is_sorted_by_key(|(_, tag)| tag.number);
        !tags::has_markup(source) && self.tagged.as_deref().is_none_or(|texts| texts.iter().all(is_plain))
    }

    /// Whether two pairs would be delivered alike.
    fn reads_like(&self, other: &Self) -> bool {
        let [own, other] = [self, other].map(|pair| pair.tagged.as_deref().map_or(&pair.target, |[_, target]| target));
        composed(&tags::spell_labels(own)) == composed(&tags::spell_labels(other))
    }
}

/// A better match has a higher rank. The fields decide in their order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    percent: u8,
    /// In billionths.
    similarity: u64,
    has_same_letters: bool,
    fit: Fit,
    memory: Reverse<MemoryId>,
    has_same_context: bool,
    is_confirmed: bool,
    changed: Option<i64>,
    age: (i64, PairId),
}

impl Rank {
    /// Whether there is a reason to prefer it to a lower one. The order of importing is none.
    fn settles(&self, lower: &Self) -> bool {
        self.memory != lower.memory
            || self.has_same_context != lower.has_same_context
            || self.is_confirmed
            || (lower.changed.is_some() && self.changed > lower.changed)
    }
}

/// The best matches so far.
pub(super) struct Ranking<'a> {
    /// With its tags.
    source: &'a str,
    /// Without them, and composed.
    plain: &'a str,
    place: Place,
    top: usize,
    /// The similarity that a further match needs.
    pub(super) least: f64,
    found: Vec<(Rank, Match)>,
}

impl<'a> Ranking<'a> {
    pub(super) fn new([source, plain]: [&'a str; 2], place: Place, top: usize, least: f64) -> Self {
        Self { source, plain, place, top, least, found: Vec::new() }
    }

    /// The similarity that a match from a memory with a penalty needs, if any can be enough.
    pub(super) fn least_with(&self, penalty: u8) -> Option<f64> {
        let least = if self.least > 0.0 { self.least + f64::from(penalty) / 100.0 } else { 0.0 };
        (least <= 1.0 + 1e-9).then_some(least.min(1.0))
    }

    pub(super) fn offer(&mut self, similarity: f64, penalty: u8, pair: impl FnOnce() -> Arc<Pair>, age: (i64, PairId)) {
        if self.least_with(penalty).is_none_or(|least| similarity + 1e-9 < least) {
            return;
        }
        let pair = pair();
        let has_same_letters = similarity == 1.0 && composed(&pair.source) == self.plain;
        // Below 100%, a match needs a look anyway.
        let doubt = if similarity == 1.0 && penalty == 0 { Doubt::of(&pair, self.source, self.place) } else { None };
        let percent = percent(similarity, has_same_letters && doubt != Some(Doubt::Tags)).saturating_sub(penalty);
        let has_same_context =
            has_same_letters && penalty == 0 && self.place.context.is_some() && pair.context == self.place.context;
        let rank = Rank {
            percent,
            similarity: ((similarity - f64::from(penalty) / 100.0) * 1e9) as u64,
            has_same_letters,
            fit: Fit::of(&pair, self.place),
            memory: Reverse(pair.id.memory()),
            has_same_context,
            is_confirmed: pair.confirmed,
            // Of two confirmations the later stands, whatever the clocks said.
            changed: if pair.confirmed { None } else { pair.changed },
            age,
        };
        let hit = Match { pair, percent, same_context: has_same_context && doubt.is_none(), has_same_letters, doubt };
        self.found.insert(self.found.partition_point(|(other, _)| *other > rank), (rank, hit));
        // Each exact match is kept until the end, since any may be a rival of the first.
        self.found.truncate(self.top.max(self.found.partition_point(|(rank, _)| rank.percent == 100)));
        if let Some((last, _)) = self.found.get(self.top - 1) {
            self.least = last.similarity as f64 / 1e9;
        }
    }

    /// A pair without a usage serves any, unless the memory shows that the translation depends on it.
    fn doubt_general_pairs(&mut self) {
        let same_source = self.found.partition_point(|(rank, _)| rank.percent == 100);
        let hits = &mut self.found[..same_source];
        let differs = |general: &Match| {
            hits.iter().any(|(_, other)| other.pair.usage.is_some() && !other.pair.reads_like(&general.pair))
        };
        if hits.iter().any(|(rank, hit)| rank.fit == Fit::General && differs(hit)) {
            for (_, hit) in hits.iter_mut().filter(|(rank, _)| rank.fit == Fit::General) {
                (hit.doubt, hit.same_context) = (Some(Doubt::Rival), false);
            }
        }
    }

    /// An imported pair's context is only the order of its file. That says nothing against a rival of a later date,
    /// or where the file lists rivals one after another.
    fn discount_file_order(&mut self, exact: usize) {
        let (rivals, itself) = (&mut self.found[..exact], Some(context_of(self.source)));
        let first = rivals.first().map(|(rank, _)| rank.memory);
        let latest =
            rivals.iter().filter(|(rank, _)| Some(rank.memory) == first).filter_map(|(rank, _)| rank.changed).max();
        let is_listed = rivals.iter().any(|(_, hit)| !hit.pair.confirmed && hit.pair.context == itself);
        for (rank, hit) in rivals.iter_mut().filter(|(rank, _)| !rank.is_confirmed) {
            if is_listed || (rank.changed.is_some() && rank.changed < latest) {
                (rank.has_same_context, hit.same_context) = (false, false);
            }
        }
        rivals.sort_by_key(|(rank, _)| Reverse(*rank));
    }

    /// The best first.
    pub(super) fn finish(mut self) -> Vec<Match> {
        self.doubt_general_pairs();
        let exact = self.found.partition_point(|(_, hit)| hit.is_exact());
        if exact > 1 {
            self.discount_file_order(exact);
        }
        if let [(best_rank, best), others @ ..] = &self.found[..exact]
            && others.iter().any(|(rank, other)| !best_rank.settles(rank) && !best.pair.reads_like(&other.pair))
        {
            for (_, hit) in &mut self.found[..exact] {
                (hit.doubt, hit.same_context) = (Some(Doubt::Rival), false);
            }
        }
        self.found.into_iter().take(self.top).map(|(_, hit)| hit).collect()
    }
}

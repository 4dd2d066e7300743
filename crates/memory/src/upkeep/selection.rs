//! Pairs that were chosen, perhaps in groups of which one pair is enough.

use std::cmp::Reverse;
use std::hash::{DefaultHasher, Hash, Hasher};

use reibun_text::words::is_unspaced;

use crate::pairs::PairId;
use crate::similarity::composed;

/// Case, spacing and tags never tell texts apart here. A usage does, since it is the reason for another translation.
#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Grouping {
    /// The same source and the same target.
    Duplicates,
    /// The same source, and several targets.
    Rivals,
}

/// As much of a pair as grouping needs, so that a million take little room.
pub struct Candidate {
    id: PairId,
    source: u64,
    target: u64,
    is_confirmed: bool,
    changed: Option<i64>,
}

impl Candidate {
    /// The texts have no tags.
    pub fn new(
        id: PairId,
        [source, target]: [&str; 2],
        usage: Option<i64>,
        is_confirmed: bool,
        changed: Option<i64>,
    ) -> Self {
        Self { id, source: hash((wording(source), usage)), target: hash(wording(target)), is_confirmed, changed }
    }
}

fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

/// In lower case, with a space only where it parts two words: "a part" is not "apart".
fn wording(text: &str) -> String {
    let is_in_word = |c: char| c.is_alphanumeric() && !is_unspaced(c);
    let mut wording = String::with_capacity(text.len());
    for word in composed(text).to_lowercase().split_whitespace() {
        if wording.ends_with(is_in_word) && word.starts_with(is_in_word) {
            wording.push(' ');
        }
        wording += word;
    }
    wording
}

#[derive(Default, PartialEq, Debug)]
pub struct Selection {
    pairs: Vec<PairId>,
    /// Where each group ends among the pairs. Empty if they are not grouped.
    ends: Vec<usize>,
}

impl Selection {
    pub fn of(pairs: Vec<PairId>) -> Self {
        Self { pairs, ends: Vec::new() }
    }

    /// A group has its confirmed pairs first, and then the later ones. `candidates` come the newest first.
    pub fn grouped(mut candidates: Vec<Candidate>, grouping: Grouping) -> Self {
        let key = |own: &Candidate| (own.source, (grouping == Grouping::Duplicates).then_some(own.target));
        candidates.sort_by_key(|own| (key(own), Reverse((own.is_confirmed, own.changed))));
        let is_wanted = |group: &&[Candidate]| match grouping {
            Grouping::Duplicates => group.len() > 1,
            Grouping::Rivals => group.iter().any(|own| own.target != group[0].target),
        };
        let mut groups: Vec<_> = candidates.chunk_by(|a, b| key(a) == key(b)).filter(is_wanted).collect();
        // By the oldest pair, so that a group keeps its place while it gains others.
        groups.sort_by_cached_key(|group| Reverse(group.iter().map(|own| own.id).min()));
        let mut selection = Self::default();
        groups.into_iter().for_each(|group| selection.add_group(group.iter().map(|own| own.id)));
        selection
    }

    fn add_group(&mut self, pairs: impl Iterator<Item = PairId>) {
        self.pairs.extend(pairs);
        self.ends.push(self.pairs.len());
    }

    pub fn pairs(&self) -> &[PairId] {
        &self.pairs
    }

    pub fn groups(&self) -> impl ExactSizeIterator<Item = &[PairId]> {
        (0..self.ends.len()).map(|group| &self.pairs[self.start_of(group)..self.ends[group]])
    }

    fn start_of(&self, group: usize) -> usize {
        group.checked_sub(1).map_or(0, |before| self.ends[before])
    }

    /// The number of the group of the pair at a place, from 0, and that group's pairs.
    pub fn group_at(&self, at: usize) -> Option<(usize, &[PairId])> {
        let group = self.ends.partition_point(|&end| end <= at);
        self.ends.get(group).map(|&end| (group, &self.pairs[self.start_of(group)..end]))
    }

    /// How many pairs deleting takes: all but the first of each group.
    pub fn surplus(&self) -> usize {
        self.pairs.len() - self.ends.len()
    }

    /// The group of one pair alone, led by that pair.
    pub fn led_by(leader: PairId, group: &[PairId]) -> Self {
        let mut selection = Self::default();
        selection.add_group([leader].into_iter().chain(group.iter().copied().filter(|id| *id != leader)));
        selection
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn case_and_spacing_do_not_count_and_a_usage_does() {
        let rows = [
            ("Stop it !", "Alto", None),
            ("STOP  it!", "alto", None),
            ("Stopit!", "Alto", None),
            ("Open", "Abrir", None),
            ("open", "Abierto", None),
            ("Open", "Abra", Some(7)),
            ("弁を 開く", "Abra", None),
            ("弁を開く", "Abra", None),
        ];
        let groups = |grouping| {
            let candidate =
                |(id, (source, target, usage))| Candidate::new(PairId(id), [source, target], usage, id == 5, None);
            let selection = Selection::grouped((1..).zip(rows).map(candidate).collect(), grouping);
            selection.groups().map(|group| group.iter().map(|id| id.0).collect()).collect::<Vec<Vec<_>>>()
        };
        assert_eq!(groups(Grouping::Duplicates), [[7, 8], [1, 2]]);
        assert_eq!(groups(Grouping::Rivals), [[5, 4]]);
    }
}

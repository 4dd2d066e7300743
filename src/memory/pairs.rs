//! The pairs of a memory as plain text, with exact and fuzzy matching.

use std::cmp::Reverse;
use std::ops::Range;
use std::sync::{Arc, LazyLock};

use rapidfuzz::distance::levenshtein::BatchComparator;
use regex::Regex;
use rustc_hash::FxHashMap;

use crate::align::sheet::Sheet;
use crate::hashing::hash_text;
use crate::text::tags::{self, Stripped};

/// The store counts from 1.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Debug, serde::Serialize)]
pub(crate) struct PairId(pub(crate) i64);

#[derive(Clone, Default, PartialEq, Debug)]
pub(crate) struct Pair {
    pub(crate) id: PairId,
    pub(crate) source: String,
    pub(crate) target: String,
    /// The [`context_of`] the segment before it.
    pub(crate) context: Option<i64>,
    /// Whether a translator confirmed it here, and did not just import it.
    pub(crate) confirmed: bool,
    /// The source and the target with their inline tags, if they have any.
    pub(crate) tagged: Option<Box<[String; 2]>>,
    /// Its sentences, if a person has corrected or imported their trees or links.
    pub(crate) sheets: Option<Box<[Sheet]>>,
}

impl Pair {
    /// One that is not in the store.
    pub(crate) fn loose(source: &str, target: &str) -> Arc<Self> {
        Arc::new(Self { source: source.trim().to_owned(), target: target.trim().to_owned(), ..Self::default() })
    }
}

pub(crate) fn context_of(previous_source: &str) -> i64 {
    hash_text(&tags::plain(previous_source)) as i64
}

#[derive(Clone, Debug)]
pub(crate) struct Match {
    pub(crate) pair: Arc<Pair>,
    /// 100 only for the very same text.
    pub(crate) percent: u8,
    pub(crate) same_context: bool,
}

/// What a match percentage counts: words and marks, or characters where words have no spaces.
fn match_units(text: &str, spaced: bool) -> impl Iterator<Item = Range<usize>> {
    static UNITS: LazyLock<[Regex; 2]> =
        LazyLock::new(|| [r"(?s).", r"\w+|[^\w\s]"].map(|pattern| Regex::new(pattern).expect("the pattern is valid")));
    UNITS[usize::from(spaced)].find_iter(text).map(|unit| unit.range())
}

fn symbols(text: &str, spaced: bool) -> Vec<u32> {
    if !spaced {
        return text.chars().map(u32::from).collect();
    }
    let lower = text.to_lowercase();
    match_units(&lower, spaced).map(|unit| hash_text(&lower[unit]) as u32).collect()
}

/// Each symbol with the number of its occurrence, so that repeats are counted as often as both sides have them.
fn numbered(symbols: &[u32]) -> Vec<(u32, u32)> {
    let mut sorted = symbols.to_vec();
    sorted.sort_unstable();
    sorted.chunk_by(|a, b| a == b).flat_map(|run| (0..run.len() as u32).map(|nth| (run[0], nth))).collect()
}

fn percent(similarity: f64, identical: bool) -> u8 {
    if identical { 100 } else { ((similarity * 100.0 + 1e-9) as u8).min(99) }
}

/// The match percentage of two sources.
pub(crate) fn match_percent(a: &str, b: &str, spaced: bool) -> u8 {
    percent(BatchComparator::new(symbols(a, spaced)).normalized_similarity(symbols(b, spaced)), a == b)
}

/// The bytes of each text that the other lacks, by the units of the match percentage.
pub(crate) fn differences(texts: [&str; 2], spaced: bool) -> [Vec<Range<usize>>; 2] {
    let stripped = texts.map(Stripped::new);
    let texts = stripped.each_ref().map(|own| own.plain.as_str());
    let units = texts.map(|text| match_units(text, spaced).collect::<Vec<_>>());
    let [old, new] = [0, 1].map(|side| units[side].iter().map(|bytes| &texts[side][bytes.clone()]).collect::<Vec<_>>());
    let mut changes = similar::capture_diff_slices(similar::Algorithm::Myers, &old, &new);
    changes.retain(|change| change.tag() != similar::DiffTag::Equal);
    [0, 1].map(|side| {
        let runs =
            changes.iter().map(|change| &units[side][if side == 0 { change.old_range() } else { change.new_range() }]);
        runs.filter_map(|run| Some(stripped[side].locate(run.first()?.start..run.last()?.end))).collect()
    })
}

/// Oldest first.
#[derive(Clone)]
pub(crate) struct Pairs {
    spaced: bool,
    /// A removed pair leaves a gap.
    rows: Vec<Option<Arc<Pair>>>,
    symbols: Vec<Box<[u32]>>,
    row_of: FxHashMap<PairId, usize>,
    postings: FxHashMap<(u32, u32), Vec<u32>>,
}

impl Pairs {
    pub(crate) fn new(spaced: bool) -> Self {
        Self {
            spaced,
            rows: Vec::new(),
            symbols: Vec::new(),
            row_of: FxHashMap::default(),
            postings: FxHashMap::default(),
        }
    }

    pub(crate) fn add(&mut self, pair: Arc<Pair>) {
        let symbols = symbols(&pair.source, self.spaced);
        numbered(&symbols)
            .into_iter()
            .for_each(|key| self.postings.entry(key).or_default().push(self.rows.len() as u32));
        self.row_of.insert(pair.id, self.rows.len());
        self.rows.push(Some(pair));
        self.symbols.push(symbols.into());
    }

    pub(crate) fn remove(&mut self, id: PairId) {
        if let Some(row) = self.row_of.remove(&id) {
            self.rows[row] = None;
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.row_of.len()
    }

    pub(crate) fn iter(&self) -> impl DoubleEndedIterator<Item = &Arc<Pair>> {
        self.rows.iter().flatten()
    }

    /// The newest pair with this source, and this target if one is given.
    pub(crate) fn find(&self, source: &str, target: Option<&str>) -> Option<Arc<Pair>> {
        let same = self.matches(source.trim(), None, usize::MAX, 100).into_iter().map(|hit| hit.pair);
        same.into_iter().find(|pair| target.is_none_or(|target| pair.target == tags::plain(target.trim())))
    }

    /// The best matches by edit distance. Of equally good ones, that in the same context comes first,
    /// then the newer.
    pub(crate) fn matches(&self, source: &str, context: Option<i64>, top: usize, least_percent: u8) -> Vec<Match> {
        let (tagged, source) = (source, &*tags::plain(source));
        let query = symbols(source, self.spaced);
        if query.is_empty() || top == 0 {
            return Vec::new();
        }
        let mut shared = vec![0u32; self.rows.len()];
        for rows in numbered(&query).iter().filter_map(|key| self.postings.get(key)) {
            rows.iter().for_each(|&row| shared[row as usize] += 1);
        }
        // No row is more similar than its share of common symbols, so the search can stop early.
        let mut by_bound = vec![Vec::new(); 101];
        for (row, &shared) in shared.iter().enumerate() {
            let bound = 100 * shared as usize / query.len().max(self.symbols[row].len());
            if bound >= usize::from(least_percent) {
                by_bound[bound].push(row);
            }
        }
        let comparator = BatchComparator::new(query.iter().copied());
        let mut found: Vec<(u64, usize, Match)> = Vec::new();
        for (bound, rows) in by_bound.iter().enumerate().rev() {
            if found.get(top - 1).is_some_and(|(.., last)| usize::from(last.percent) > bound) {
                break;
            }
            for (row, pair) in rows.iter().filter_map(|&row| Some((row, self.rows[row].as_ref()?))) {
                let similarity = comparator.normalized_similarity(self.symbols[row].iter().copied());
                let percent = percent(similarity, pair.source == source);
                if percent >= least_percent {
                    let same_context = percent == 100 && context.is_some() && pair.context == context;
                    found.push(((similarity * 1e9) as u64, row, Match { pair: pair.clone(), percent, same_context }));
                }
            }
            let has_same_tags = |hit: &Match| hit.pair.tagged.as_deref().is_some_and(|[own, _]| own == tagged);
            found.sort_by_key(|(similarity, row, hit)| {
                Reverse((hit.percent, *similarity, hit.same_context, hit.pair.confirmed || has_same_tags(hit), *row))
            });
            found.truncate(top);
        }
        found.into_iter().map(|(.., hit)| hit).collect()
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn pairs(sources: &[impl AsRef<str>], spaced: bool) -> Pairs {
        let mut pairs = Pairs::new(spaced);
        for (id, source) in (0..).zip(sources) {
            let (source, target) = (source.as_ref().to_owned(), id.to_string());
            pairs.add(Arc::new(Pair { id: PairId(id), source, target, context: Some(id), ..Pair::default() }));
        }
        pairs
    }

    #[test]
    fn words_are_counted_and_characters_for_japanese() {
        assert_eq!(match_percent("Stop the pump.", "Stop the motor.", true), 75);
        assert_eq!(match_percent("Stop the pump.", "stop the pump.", true), 99);
        assert_eq!(match_percent("ふたを開く", "ふたを閉く", false), 80);
    }

    #[test]
    fn the_same_context_wins_and_then_the_newer() {
        let pairs = pairs(&["Open", "Open", "Open"], true);
        let targets =
            |context| pairs.matches("Open", context, 3, 50).iter().map(|hit| hit.pair.id.0).collect::<Vec<_>>();
        assert_eq!(targets(None), [2, 1, 0]);
        assert_eq!(targets(Some(0)), [0, 2, 1]);
    }

    proptest! {
        #![proptest_config(crate::testing::seeded())]
        #[test]
        fn the_index_finds_what_a_full_scan_finds(
            sources in prop::collection::vec("[a-d]{1,9}", 1..40), query in "[a-e]{1,9}", least in 0..100u8,
        ) {
            let mut scanned: Vec<u8> = sources.iter().map(|source| match_percent(&query, source, false)).collect();
            scanned.retain(|&percent| percent >= least);
            scanned.sort_by_key(|&percent| Reverse(percent));
            scanned.truncate(5);
            let found = pairs(&sources, false).matches(&query, None, 5, least);
            prop_assert_eq!(found.iter().map(|hit| hit.percent).collect::<Vec<_>>(), scanned);
        }
    }
}

//! The pairs of a memory as plain text, with exact and fuzzy matching.

mod memories;
mod ranking;
mod representatives;

use std::sync::Arc;

use rapidfuzz::distance::levenshtein::BatchComparator;
use rayon::prelude::*;
use regex::Regex;
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use reibun_language::align::sheet::Sheet;
use reibun_text::hashing::hash_text;
use reibun_text::tags;

use super::index::Probe;
use super::shelf::{self, Facts, Shelf};
use super::similarity::{composed, symbols};
pub(crate) use memories::Shelves;
pub use memories::{MemoryId, Plan, Size};
use ranking::Ranking;
pub use ranking::{Doubt, Place};

/// A longer segment is matched only with the very same text.
pub(crate) const MOST_FUZZY_SYMBOLS: usize = 20_000;
/// A search of the texts may end after each so many.
const SHELVES_AT_ONCE: usize = 4;

/// The store counts from 1. That of an attached pair also tells its [`MemoryId`].
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Debug, Serialize, Deserialize)]
pub struct PairId(pub i64);

#[derive(Clone, Default, PartialEq, Debug)]
pub struct Pair {
    pub id: PairId,
    /// Rises with each change to the memory, so it tells the newer of two pairs.
    pub revision: i64,
    pub source: String,
    pub target: String,
    /// The [`context_of`] the segment before it.
    pub context: Option<i64>,
    /// The [`usage_of`] what its file said it is for.
    pub usage: Option<i64>,
    /// When it was confirmed, or its file says it was last changed, in seconds since 1970.
    pub changed: Option<i64>,
    /// Whether a translator confirmed it here, and did not just import it.
    pub confirmed: bool,
    /// That of its memory.
    pub penalty: u8,
    /// The source and the target with their inline tags, if they have any.
    pub tagged: Option<Box<[String; 2]>>,
    /// Its sentences, if a person has corrected or imported their trees or links.
    pub sheets: Option<Box<[Sheet]>>,
}

/// A pair's penalty and its memory. The lower comes first.
pub type Precedence = (u8, MemoryId);

impl Pair {
    pub fn precedence(&self) -> Precedence {
        (self.penalty, self.id.memory())
    }

    pub(crate) fn is_attached(&self) -> bool {
        self.id.memory() != MemoryId::OWN
    }

    /// Whether it is the work of this project's translators.
    pub fn is_confirmed_here(&self) -> bool {
        self.confirmed && !self.is_attached()
    }

    /// One that is not in the store.
    pub fn loose(source: &str, target: &str) -> Arc<Self> {
        Arc::new(Self { source: source.trim().to_owned(), target: target.trim().to_owned(), ..Self::default() })
    }
}

pub fn context_of(previous_source: &str) -> i64 {
    hash_text(&composed(&tags::plain(previous_source))) as i64
}

/// See [`reibun_text::records::Record::usage`].
pub fn usage_of(usage: &str) -> Option<i64> {
    (!usage.is_empty()).then(|| hash_text(usage) as i64)
}

#[derive(Clone, Debug)]
pub struct Match {
    pub pair: Arc<Pair>,
    /// 100 only for the very same text with the same tags.
    pub percent: u8,
    pub same_context: bool,
    /// Whether its source is the very same text, tags aside.
    pub(crate) has_same_letters: bool,
    pub doubt: Option<Doubt>,
}

impl Match {
    /// Whether it can be delivered without a look.
    pub fn is_exact(&self) -> bool {
        self.percent == 100 && self.doubt.is_none()
    }
}

/// What a search of the texts found.
#[derive(Default)]
pub struct Hits {
    /// The newest first.
    pub pairs: Vec<Arc<Pair>>,
    pub total: usize,
    /// A large memory is searched only until there are enough, so there may be more than `total`.
    pub is_partial: bool,
}

/// Cheap to clone.
#[derive(Clone)]
pub struct Pairs {
    spaced: bool,
    plan: Plan,
    /// By id: as the stores were when they were read, and those of their pairs that have gone since.
    shelves: Arc<[Shelf]>,
    removed: FxHashSet<PairId>,
    /// The pairs added since, oldest first, with their symbols.
    recent: Vec<(Arc<Pair>, Arc<[u32]>)>,
}

impl Pairs {
    /// The shelves have their indexes.
    pub fn on(mut shelves: Vec<Shelf>, attached: Vec<Shelves>, plan: Plan, spaced: bool) -> Self {
        shelves.extend(attached.into_iter().flat_map(|own| own.0));
        Self { spaced, plan, shelves: shelves.into(), removed: FxHashSet::default(), recent: Vec::new() }
    }

    /// Of the texts alone, numbered from 1.
    pub fn of<'a>(texts: impl IntoIterator<Item = [&'a str; 2]>, spaced: bool) -> Self {
        let mut shelves = Vec::new();
        for (id, [source, target]) in (1..).zip(texts) {
            Shelf::push(&mut shelves, Facts { id: PairId(id), ..Facts::default() }, [source, target, "", ""]);
        }
        shelves.iter_mut().for_each(|shelf| shelf.build_index(spaced));
        Self::on(shelves, Vec::new(), Plan::default(), spaced)
    }

    /// It becomes the newest. No other may have its id.
    pub fn add(&mut self, pair: Arc<Pair>) {
        let symbols = symbols(&pair.source, self.spaced).into();
        self.recent.push((pair, symbols));
    }

    pub fn remove(&mut self, id: PairId) {
        self.recent.retain(|(pair, _)| pair.id != id);
        self.removed.extend(self.shelved(id).map(|_| id));
    }

    fn shelved(&self, id: PairId) -> Option<(&Shelf, usize)> {
        let shelf = &self.shelves[self.shelves.binary_search_by_key(&shelf::number_of(id), Shelf::number).ok()?];
        Some((shelf, shelf.row_of(id).filter(|_| !self.removed.contains(&id))?))
    }

    pub fn get(&self, id: PairId) -> Option<Arc<Pair>> {
        self.shelved(id)
            .map(|(shelf, row)| shelf.pair(row))
            .or_else(|| Some(self.recent.iter().find(|(pair, _)| pair.id == id)?.0.clone()))
    }

    pub fn len(&self) -> usize {
        self.shelves.iter().map(Shelf::len).sum::<usize>() - self.removed.len() + self.recent.len()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub fn attached_len(&self) -> usize {
        self.shelves.iter().filter(|shelf| shelf.memory() != MemoryId::OWN).map(Shelf::len).sum()
    }

    /// Of the memories that are analysed ahead.
    pub fn len_ahead(&self) -> usize {
        self.len() - self.on_demand().map(Shelf::len).sum::<usize>()
    }

    pub fn primary(&self) -> MemoryId {
        self.plan.primary
    }

    pub fn is_analysed_ahead(&self, memory: MemoryId) -> bool {
        self.plan.is_analysed_ahead(memory)
    }

    /// The project's own first and then each attached memory's, in each the newest first.
    fn shelves_in_turn(&self) -> impl Iterator<Item = &Shelf> {
        self.shelves.chunk_by(|a, b| a.memory() == b.memory()).flat_map(|own| own.iter().rev())
    }

    fn on_demand(&self) -> impl Iterator<Item = &Shelf> {
        self.shelves_in_turn().filter(|shelf| !self.is_analysed_ahead(shelf.memory()))
    }

    fn newest_first(&self) -> impl Iterator<Item = (&Shelf, usize)> {
        let all = self.shelves_in_turn().flat_map(|shelf| (0..shelf.len()).rev().map(move |row| (shelf, row)));
        all.filter(|(shelf, row)| !self.removed.contains(&shelf.facts(*row).id))
    }

    fn added(&self) -> impl Iterator<Item = Arc<Pair>> {
        self.recent.iter().map(|(pair, _)| pair.clone())
    }

    /// Of those on the shelves. The oldest come first, and the project's own count as newer than any attached.
    fn chosen(&self, is_chosen: impl Fn(&Shelf, usize) -> bool) -> impl Iterator<Item = Arc<Pair>> {
        let mut rows: Vec<_> = self.newest_first().filter(|&(shelf, row)| is_chosen(shelf, row)).collect();
        rows.sort_by_key(|(shelf, row)| {
            let Facts { id, revision, .. } = shelf.facts(*row);
            (std::cmp::Reverse(id.memory()), revision, id)
        });
        rows.into_iter().map(|(shelf, row)| shelf.pair(row))
    }

    /// All of the project's own, the oldest first.
    pub fn own(&self) -> Vec<Arc<Pair>> {
        self.since(MemoryId::OWN, -1)
    }

    /// Whether an analysis that was made at a revision of one memory lacks a pair. That of an attached memory knows
    /// nothing of the others.
    fn is_new(&self, facts: Facts, memory: MemoryId, revision: i64) -> bool {
        match facts.id.memory() {
            own if own == memory => facts.revision > revision,
            other => memory != MemoryId::OWN && self.is_analysed_ahead(other),
        }
    }

    /// Whether a pair of such an analysis has gone or changed since.
    pub fn is_stale(&self, id: PairId, memory: MemoryId, revision: i64) -> bool {
        self.shelved(id).is_none_or(|(shelf, row)| self.is_new(shelf.facts(row), memory, revision))
    }

    /// Those that such an analysis lacks, the oldest first.
    pub fn since(&self, memory: MemoryId, revision: i64) -> Vec<Arc<Pair>> {
        self.chosen(|shelf, row| self.is_new(shelf.facts(row), memory, revision)).chain(self.added()).collect()
    }

    pub fn count_since(&self, memory: MemoryId, revision: i64) -> usize {
        self.newest_first().filter(|(shelf, row)| self.is_new(shelf.facts(*row), memory, revision)).count()
            + self.recent.len()
    }

    /// A few pairs whose source has a match, from the memories that are not analysed ahead. Short ones are easier to link.
    pub fn unanalysed_with(&self, finder: &Regex, most: usize) -> Vec<Arc<Pair>> {
        let (shelves, mut found) = (self.on_demand().collect::<Vec<_>>(), Vec::new());
        for shelves in shelves.chunks(SHELVES_AT_ONCE) {
            found.par_extend(shelves.par_iter().flat_map_iter(|&shelf| {
                let rows = shelf.search(finder).into_iter().filter(move |&row| finder.is_match(shelf.texts(row)[0]));
                rows.map(move |row| (shelf, row))
            }));
            if found.len() >= most {
                break;
            }
        }
        found.sort_by_key(|(shelf, row)| (shelf.facts(*row).penalty, shelf.texts(*row)[0].len()));
        found.into_iter().take(most).map(|(shelf, row)| shelf.pair(row)).collect()
    }

    /// The first `most` pairs, in the order of [`Self::shelves_in_turn`], whose source or target has a match, or of all pairs.
    pub fn search(&self, finder: Option<&Regex>, most: usize) -> Hits {
        let has_match = |pair: &Arc<Pair>| {
            finder.is_none_or(|finder| finder.is_match(&pair.source) || finder.is_match(&pair.target))
        };
        let pairs: Vec<_> = self.recent.iter().rev().map(|(pair, _)| pair.clone()).filter(has_match).collect();
        let mut hits = Hits { total: pairs.len(), pairs, is_partial: false };
        for shelves in self.shelves_in_turn().collect::<Vec<_>>().chunks(SHELVES_AT_ONCE) {
            hits.is_partial = finder.is_some() && hits.total >= most;
            if hits.is_partial {
                break;
            }
            let found: Vec<Vec<usize>> = shelves
                .par_iter()
                .map(|shelf| finder.map_or_else(|| (0..shelf.len()).collect(), |finder| shelf.search(finder)))
                .collect();
            let rows =
                shelves.iter().zip(found).flat_map(|(shelf, rows)| rows.into_iter().rev().map(move |row| (shelf, row)));
            for (shelf, row) in rows.filter(|(shelf, row)| !self.removed.contains(&shelf.facts(*row).id)) {
                hits.pairs.extend((hits.total < most).then(|| shelf.pair(row)));
                hits.total += 1;
            }
        }
        hits
    }

    /// The best pair with this source, and this target if one is given, whatever its tags.
    pub fn find(&self, source: &str, target: Option<&str>) -> Option<Arc<Pair>> {
        let mut same = self.with_source(source.trim()).into_iter().map(|hit| hit.pair);
        same.find(|pair| target.is_none_or(|target| pair.target == tags::plain(target.trim())))
    }

    /// The pairs with this very source, whatever their tags, the best first.
    pub fn with_source(&self, source: &str) -> Vec<Match> {
        let mut found = self.ranked(source, Place::default(), usize::MAX, 100);
        found.retain(|hit| hit.has_same_letters);
        found
    }

    /// For a segment whose file says nothing of its usage.
    pub fn matches(&self, source: &str, context: Option<i64>, top: usize, least_percent: u8) -> Vec<Match> {
        self.matches_at(source, Place::after(context), top, least_percent)
    }

    /// The best matches by edit distance. Of equally good ones, that with the same usage comes first, then that in the
    /// same context, then a confirmed one, then the later.
    pub fn matches_at(&self, source: &str, place: Place, top: usize, least_percent: u8) -> Vec<Match> {
        let mut found = self.ranked(source, place, top, least_percent);
        found.retain(|hit| hit.percent >= least_percent);
        found
    }

    /// Those whose symbols are so similar, before anything is taken off for case, spacing or tags.
    fn ranked(&self, source: &str, place: Place, top: usize, least_percent: u8) -> Vec<Match> {
        let plain = tags::plain(source);
        let plain = composed(&plain);
        let query = symbols(&plain, self.spaced);
        if query.is_empty() || top == 0 {
            return Vec::new();
        }
        let least_percent = if query.len() > MOST_FUZZY_SYMBOLS { 100 } else { least_percent };
        let mut ranking = Ranking::new([source, &plain], place, top, f64::from(least_percent) / 100.0);
        let comparator = std::cell::LazyCell::new(|| BatchComparator::new(query.iter().copied()));
        let similarity = |other: &[u32], least: f64| match query.len().min(other.len()) as f64
            / query.len().max(other.len()) as f64
        {
            _ if *other == query => 1.0,
            bound if bound + 1e-9 < least || least == 1.0 => -1.0,
            _ => comparator.normalized_similarity(other.iter().copied()),
        };
        for (at, (pair, symbols)) in self.recent.iter().enumerate() {
            ranking.offer(similarity(symbols, ranking.least), 0, || pair.clone(), (i64::MAX, PairId(at as i64)));
        }
        let probe = Probe::new(&query);
        for shelf in self.shelves_in_turn() {
            let penalty = shelf.penalty();
            let Some(least) = ranking.least_with(penalty) else { continue };
            shelf.index.scan(&probe, least, |row| {
                let Facts { id, revision, .. } = shelf.facts(row);
                if let Some(least) = ranking.least_with(penalty).filter(|_| !self.removed.contains(&id)) {
                    let similarity = similarity(&symbols(shelf.texts(row)[0], self.spaced), least);
                    ranking.offer(similarity, penalty, || shelf.pair(row), (revision, id));
                }
                ranking.least_with(penalty).unwrap_or(1.0)
            });
        }
        ranking.finish()
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::similarity::match_percent;

    fn pairs(sources: &[impl AsRef<str>], spaced: bool) -> Pairs {
        let mut pairs = Pairs::of([], spaced);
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

    #[test]
    fn a_large_memory_is_represented_by_all_its_words() {
        let sources: Vec<String> = (0..3000)
            .map(|row| if row % 100 == 7 { format!("rare{row} word") } else { format!("word {}", row % 5) })
            .collect();
        let chosen = Pairs::of(sources.iter().map(|source| [source, "x"]), true).representatives(200, &[]);
        assert_eq!((chosen.len(), chosen.iter().filter(|pair| pair.source.starts_with("rare")).count()), (200, 30));
    }

    #[test]
    fn a_large_memory_is_represented_by_what_the_documents_need() {
        let sources: Vec<String> = (0..3000).map(|row| format!("word{} word{}", row % 60, row / 60)).collect();
        let pairs = Pairs::of(sources.iter().map(|source| [source, "x"]), true);
        let has_it =
            |documents: &[String]| pairs.representatives(100, documents).iter().any(|own| own.source == "word7 word3");
        assert_eq!([has_it(&[]), has_it(&["a word7 word3".into()])], [false, true]);
    }

    proptest! {
        #![proptest_config(reibun_testing::seeded())]

        /// The sizes reach bitmaps, queries of several blocks, and symbols that the index cannot tell apart.
        #[test]
        fn the_index_finds_what_a_full_scan_finds(seed: u64, count in 1..700usize, longest in prop::sample::select(vec![9, 9, 30, 100, 300]), least in 0..=100u8, spaced: bool) {
            let mut random = fastrand::Rng::with_seed(seed);
            let letters = ["a", "b", "c", "A", " ", " ", "é", ".", "\u{10060}"];
            let mut text = || (0..random.usize(1..=longest)).map(|_| letters[random.usize(..letters.len())]).collect::<String>() + "b";
            let (sources, query): (Vec<String>, _) = ((0..count * 9 / longest + 1).map(|_| text()).collect(), text());
            let mut pairs = Pairs::of(sources.iter().map(|source| [source, "x"]), spaced);
            pairs.remove(PairId(1));
            pairs.add(Pair::loose("abc", "x"));
            let all = sources[1..].iter().map(String::as_str).chain(["abc"]);
            let mut scanned: Vec<u8> = all.map(|source| match_percent(&query, source, spaced)).filter(|&percent| percent >= least).collect();
            scanned.sort_by(|a, b| b.cmp(a));
            scanned.truncate(5);
            prop_assert_eq!(pairs.matches(&query, None, 5, least).iter().map(|hit| hit.percent).collect::<Vec<_>>(), scanned);
        }
    }
}

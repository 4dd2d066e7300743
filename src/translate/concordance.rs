//! Finds a text in either side of the memory, with what it was translated as.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Engine;
use crate::memory::pairs::{Hits, Pair};
use crate::text::spelling::finder;
use crate::text::tags;

/// The newest hits are kept and counted.
const MOST_HITS: usize = 1000;

#[derive(Clone, Debug)]
pub(crate) struct Hit {
    pub(crate) pair: Arc<Pair>,
    /// In the source and in the target: the text that was found, and what is linked to it.
    pub(crate) marked: [Option<Range<usize>>; 2],
    /// The linked text in lower case.
    pub(crate) translation: String,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Concordance {
    /// Those with the commonest translation first.
    pub(crate) hits: Vec<Hit>,
    pub(crate) total: usize,
    /// Whether there may be more than `total`.
    pub(crate) is_partial: bool,
    /// With their counts, the commonest first.
    pub(crate) translations: Vec<(String, usize)>,
}

impl Engine {
    pub(crate) fn concordance(&self, text: &str) -> Concordance {
        let Some(finder) = finder(tags::plain(text).trim(), false) else { return Concordance::default() };
        let Hits { pairs, total, is_partial } = self.pairs.search(Some(&finder), MOST_HITS);
        let found = pairs.iter().filter_map(|pair| {
            [&pair.source, &pair.target]
                .into_iter()
                .enumerate()
                .find_map(|(side, text)| Some((pair, side, finder.find(text)?.range())))
        });
        let hit = |(pair, side, bytes): (&Arc<Pair>, usize, Range<usize>)| {
            let links = self.examples.of_pair(pair.id).iter().flat_map(|example| {
                example.links.iter().map(|link| [&example.source[link.source()], &example.target[link.target()]])
            });
            let ends = links.map(|words| words.map(|word| word.bytes(&self.vocabulary)));
            let linked = ends
                .filter(|ends| ends[side].start < bytes.end && bytes.start < ends[side].end)
                .map(|ends| ends[1 - side].clone());
            let other = linked.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end));
            let translation = other
                .clone()
                .and_then(|bytes| [&pair.target, &pair.source][side].get(bytes))
                .unwrap_or_default()
                .to_lowercase();
            let mut marked = [Some(bytes), other];
            marked.rotate_right(side);
            Hit { pair: pair.clone(), marked, translation }
        };
        let mut hits: Vec<Hit> = found.map(hit).collect();
        let mut counts = FxHashMap::<String, usize>::default();
        hits.iter()
            .filter(|hit| !hit.translation.is_empty())
            .for_each(|hit| *counts.entry(hit.translation.clone()).or_default() += 1);
        hits.sort_by_key(|hit| (std::cmp::Reverse(counts.get(&hit.translation).copied()), hit.pair.source.len()));
        let mut translations: Vec<_> = counts.into_iter().collect();
        translations.sort_by(|a, b| b.1.cmp(&a.1).then(a.0.cmp(&b.0)));
        Concordance { total, is_partial, hits, translations }
    }
}

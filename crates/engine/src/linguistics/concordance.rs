//! Finds a text in either side of the memory, with what it was translated as.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use reibun_memory::pairs::{Hits, Pair};
use reibun_text::spelling::finder;
use reibun_text::tags;
use reibun_text::words::overlap;

use crate::translate::Corpus;

/// The newest hits are kept and counted.
pub const MOST_HITS: usize = 1000;

#[derive(Clone, Debug)]
pub struct Hit {
    pub pair: Arc<Pair>,
    /// In the source and in the target: the text that was found, and what is linked to it.
    pub marked: [Option<Range<usize>>; 2],
    /// The linked text in lower case.
    pub translation: String,
}

#[derive(Clone, Debug, Default)]
pub struct Concordance {
    /// Those with the commonest translation first.
    pub hits: Vec<Hit>,
    pub total: usize,
    /// Whether there may be more than `total`.
    pub is_partial: bool,
    /// With their counts, the commonest first.
    pub translations: Vec<(String, usize)>,
}

impl Concordance {
    pub fn of(corpus: Corpus, text: &str) -> Self {
        Self::of_newest(corpus, text, MOST_HITS)
    }

    pub fn of_newest(corpus: Corpus, text: &str, most: usize) -> Self {
        let Some(finder) = finder(tags::plain(text).trim(), false) else { return Self::default() };
        let Hits { pairs, total, is_partial } = corpus.pairs.search(Some(&finder), most);
        let (mut hits, mut counts) = (Vec::new(), FxHashMap::<String, usize>::default());
        for pair in &pairs {
            let texts = [&pair.source, &pair.target];
            let Some((side, found)) = (0..2).find_map(|side| Some((side, finder.find(texts[side])?.range()))) else {
                continue;
            };
            let linked = linked_bytes(corpus, pair, side, &found);
            let translation = linked.clone().and_then(|bytes| texts[1 - side].get(bytes)).unwrap_or_default();
            let translation = translation.to_lowercase();
            if !translation.is_empty() {
                *counts.entry(translation.clone()).or_default() += 1;
            }
            let mut marked = [Some(found), linked];
            marked.rotate_right(side);
            hits.push(Hit { pair: pair.clone(), marked, translation });
        }
        hits.sort_by_key(|hit| (std::cmp::Reverse(counts.get(&hit.translation).copied()), hit.pair.source.len()));
        let mut translations: Vec<_> = counts.into_iter().collect();
        translations.sort_by(|a, b| b.1.cmp(&a.1).then(a.0.cmp(&b.0)));
        Self { total, is_partial, hits, translations }
    }
}

/// The stretch of a pair's other side that holds all words linked to `bytes` of `side`.
fn linked_bytes(corpus: Corpus, pair: &Pair, side: usize, bytes: &Range<usize>) -> Option<Range<usize>> {
    let mut linked = Vec::new();
    for example in corpus.examples.of_pair(pair.id) {
        for link in &example.links {
            let words = [&example.source[link.source()], &example.target[link.target()]];
            let own = words[side].bytes(corpus.vocabulary);
            if overlap(&own, bytes) {
                linked.push(words[1 - side].bytes(corpus.vocabulary));
            }
        }
    }
    linked.into_iter().reduce(|a, b| a.start.min(b.start)..a.end.max(b.end))
}

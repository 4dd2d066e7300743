//! Which alignments to look at first, and how good the aligner is where a person has checked it.

use std::sync::Arc;

use rayon::prelude::*;
use serde::Serialize;

use reibun_language::align::{Link, LinkCounts, SentencePair};
use reibun_memory::examples::Example;
use reibun_memory::pairs::Pair;

use crate::translate::{Corpus, Linker};

/// With less support than this share of the memory's usual, a pair is probably no translation.
const LEAST_SUPPORT: f32 = 0.4;

#[derive(Clone, Debug)]
pub struct Doubt {
    pub pair: Arc<Pair>,
    /// From 0 to 1.
    pub doubt: f32,
    pub is_no_translation: bool,
}

/// Of the aligner's links against a person's (Och and Ney, 2003).
#[derive(Clone, Copy, Debug, Default, Serialize)]
pub struct Accuracy {
    pub sentences: usize,
    pub precision: f64,
    pub recall: f64,
    pub aer: f64,
}

impl std::fmt::Display for Accuracy {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        let Self { sentences, precision, recall, aer } = self;
        write!(formatter, "precision {precision:.3}, recall {recall:.3}, AER {aer:.3} (sentences checked: {sentences})")
    }
}

/// How many of a pair's content words have a link that the rest of the memory bears out, and how many of them
/// could have one. A word seen nowhere else says little.
fn support(counts: &LinkCounts, pair: &SentencePair) -> [f32; 2] {
    let mut best = [vec![0.0f32; pair.source.len()], vec![0.0; pair.target.len()]];
    for link in &pair.links {
        let strength = counts.support(pair, *link);
        (0..2).for_each(|side| best[side][link.words()[side]] = strength.max(best[side][link.words()[side]]));
    }
    let (mut found, mut possible) = (0.0, 0.0);
    for (side, words) in [&pair.source, &pair.target].into_iter().enumerate() {
        for (word, strength) in words.iter().zip(&best[side]).filter(|(word, _)| !word.function) {
            found += strength;
            possible += strength.max(counts.familiarity(word, side));
        }
    }
    [found, possible]
}

/// The pairs whose links no person has checked, the most doubtful first.
pub fn doubts(corpus: Corpus, linker: Linker, most: usize) -> Vec<Doubt> {
    let measure = |(_, examples): &(_, &[Example])| {
        let pair = &examples.iter().find(|example| !example.is_pinned)?.pair;
        let [found, all] = examples
            .iter()
            .map(|example| support(linker.counts, example))
            .fold([0.0; 2], |sum, own| [sum[0] + own[0], sum[1] + own[1]]);
        Some((pair.clone(), found, all))
    };
    let measured: Vec<_> = corpus.examples.by_pair().par_iter().filter_map(measure).collect();
    let usual = measured.iter().map(|(_, found, _)| found).sum::<f32>()
        / measured.iter().map(|(.., all)| all).sum::<f32>().max(1.0);
    let judge = |(pair, found, all): (Arc<Pair>, f32, f32)| {
        let support = (found + 2.0 * usual) / (all + 2.0);
        Doubt { pair, doubt: 1.0 - support, is_no_translation: support < LEAST_SUPPORT * usual }
    };
    let mut doubts: Vec<Doubt> = measured.into_iter().map(judge).collect();
    doubts.sort_by(|a, b| b.doubt.total_cmp(&a.doubt));
    doubts.truncate(most);
    doubts
}

/// Aligns the checked sentences anew, without what their own links taught.
pub fn accuracy(corpus: Corpus, linker: Linker) -> Option<Accuracy> {
    let examples = corpus.examples.iter();
    let checked: Vec<&SentencePair> = examples.map(|example| &**example).filter(|pair| pair.is_pinned).collect();
    if checked.is_empty() {
        return None;
    }
    let mut counts = linker.counts.clone();
    checked.iter().for_each(|pair| counts.count(pair, -1.0));
    let mut fresh: Vec<_> =
        checked.iter().map(|pair| SentencePair::new(pair.source.clone(), pair.target.clone())).collect();
    linker.with_counts(&counts).link(&mut fresh, linker.vocabulary);
    let (mut found, mut sure, mut hits) = (0.0f64, 0.0f64, [0.0; 2]);
    for (right, own) in checked.iter().zip(&fresh) {
        let shared = |links: &[Link]| {
            links.iter().filter(|link| own.links.iter().any(|own| own.words() == link.words())).count() as f64
        };
        (found, sure) = (found + own.links.len() as f64, sure + right.links.len() as f64);
        hits = [hits[0] + shared(&right.links), hits[1] + shared(&right.links) + shared(&right.weak_links)];
    }
    let (precision, recall) = (hits[1] / found.max(1.0), hits[0] / sure.max(1.0));
    Some(Accuracy {
        sentences: checked.len(),
        precision,
        recall,
        aer: 1.0 - (hits[0] + hits[1]) / (found + sure).max(1.0),
    })
}

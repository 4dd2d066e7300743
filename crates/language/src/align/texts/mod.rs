//! Which sentences of two texts translate each other: in order, or in any order.

mod lexical;
mod path;

use std::ops::Range;

use rayon::prelude::*;

use reibun_text::error::Result;
use reibun_text::progress::Progress;
use reibun_text::words::is_unspaced;
use reibun_text::{SOURCE, TARGET};

use crate::syntax::word::Word;
pub use lexical::{Lexical, Seeds};
use path::Habits;

/// Each pass learns word translations and habits from the one before.
const PASSES: usize = 4;

#[derive(Clone, Default)]
pub struct Sentence {
    pub text: String,
    /// Of a very long one, the first.
    pub words: Vec<Word>,
    pub opens_paragraph: bool,
}

impl Sentence {
    /// About as long as it would be in Latin letters.
    fn length(&self) -> f32 {
        self.text.chars().map(|c| if is_unspaced(c) { 2.3 } else { 1.0 }).sum()
    }
}

/// Up to two sentences of each text that belong together, or one that has no translation.
#[derive(Clone, Debug)]
pub struct Bead {
    pub sides: [Range<usize>; 2],
    pub probability: f32,
    /// The logarithm of how much likelier the lengths and words are in a translation than by chance.
    evidence: f32,
}

impl Bead {
    /// The two sentences, if it probably pairs just those.
    pub fn one_to_one(&self) -> Option<[usize; 2]> {
        (self.probability > 0.6 && self.sides.iter().all(|side| side.len() == 1))
            .then(|| self.sides.each_ref().map(|side| side.start))
    }

    pub fn is_pair(&self) -> bool {
        self.sides.iter().all(|side| !side.is_empty())
    }
}

/// By structure, length, numbers and names, then with word translations. With no seeds, by length alone.
pub fn align(texts: [&[Sentence]; 2], seeds: Option<&Seeds>, progress: &Progress) -> Result<Vec<Bead>> {
    progress.begin("Pairing sentences", PASSES)?;
    let (mut lexical, mut habits, mut beads) =
        (seeds.map(|seeds| Lexical::new(texts, seeds)), Habits::new(texts), Vec::<Bead>::new());
    for pass in 0..PASSES {
        if pass > 0 {
            habits.learn(texts, &beads);
            let sure: Vec<_> = beads.iter().filter_map(Bead::one_to_one).collect();
            lexical.iter_mut().for_each(|lexical| lexical.learn(&sure));
        }
        let anchors = lexical.as_ref().map_or(Vec::new(), |lexical| mutual(&lexical.closest(), 3.0));
        beads = path::best(texts, lexical.as_ref(), &habits, &anchors);
        progress.advance(1)?;
    }
    Ok(beads)
}

/// Whether so much of the shorter text has found a convincing partner that it must be a translation. Of a few
/// sentences, little can be told.
pub fn is_translation(texts: [&[Sentence]; 2], beads: &[Bead]) -> bool {
    let shorter = texts[SOURCE].len().min(texts[TARGET].len()) as f32;
    let evidence: f32 = beads.iter().filter(|bead| bead.is_pair()).map(|bead| bead.evidence.min(6.0)).sum();
    evidence / shorter > (0.75 * shorter.ln() - 1.1).min(2.6)
}

/// The pairs in which each is the other's closest, by a margin.
fn mutual(closest: &[Vec<(f32, usize)>], margin: f32) -> Vec<[usize; 2]> {
    let mut rivals = rustc_hash::FxHashMap::<usize, [f32; 2]>::default();
    for &(score, target) in closest.iter().flatten() {
        let [best, second] = rivals.entry(target).or_default();
        (*best, *second) = (best.max(score), second.max(best.min(score)));
    }
    let is_clear = |(source, own): (usize, &Vec<(f32, usize)>)| {
        let &(score, target) = own.first()?;
        (score - own.get(1).map_or(0.0, |second| second.0).max(rivals[&target][1]) >= margin)
            .then_some([source, target])
    };
    closest.par_iter().enumerate().filter_map(is_clear).collect()
}

/// For texts in any order: the sentences that probably translate each other, one to one, and how many of those are
/// beyond doubt. `lexical` learns from them.
pub fn partners(lexical: &mut Lexical, progress: &Progress) -> Result<(Vec<[usize; 2]>, usize)> {
    const ROUNDS: usize = 6;
    progress.begin("Finding like sentences", ROUNDS)?;
    for _ in 0..ROUNDS {
        lexical.learn(&mutual(&lexical.closest(), 0.7));
        progress.advance(1)?;
    }
    let closest = lexical.closest();
    let mut all: Vec<_> = closest
        .iter()
        .enumerate()
        .flat_map(|(source, own)| own.iter().map(move |&(score, target)| (score, [source, target])))
        .collect();
    all.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut taken = rustc_hash::FxHashSet::default();
    all.retain(|&(score, [source, target])| {
        score > 2.0 && !taken.contains(&(0, source)) && taken.insert((1, target)) && taken.insert((0, source))
    });
    Ok((all.into_iter().map(|(_, pair)| pair).collect(), mutual(&closest, 3.0).len()))
}

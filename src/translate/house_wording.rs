//! Where memories disagree on a word, the one that takes precedence decides, however many examples the others have.

use crate::memory::examples::{Example, Examples};
use crate::memory::pairs::Precedence;
use crate::syntax::word::Word;
use crate::text::words::WordKind;

/// So many of a word's last occurrences in that memory are read.
const OCCURRENCES_READ: usize = 60;
/// A translation with a lower share of them is taken for a wrong link.
const LEAST_SHARE: f32 = 0.1;

/// How the first of the memories that have a word translates it.
pub(super) struct HouseWording {
    precedence: Precedence,
    stems: Vec<u32>,
    /// The share of the word's occurrences there that are surely linked to one of them.
    pub(super) weight: f32,
}

impl HouseWording {
    /// Nothing unless several memories have the word.
    pub(super) fn of(word: &Word, examples: &Examples) -> Option<Self> {
        if word.function || word.kind != WordKind::Word {
            return None;
        }
        let all =
            || examples.with_concept(word.lemma).iter().rev().map(|at| (&examples[at.example], usize::from(at.word)));
        let precedence = all().map(|(example, _)| example.pair.precedence()).min()?;
        all().find(|(example, _)| example.pair.precedence() != precedence)?;
        let (mut votes, mut count) = (Vec::<(u32, f32)>::new(), 0.0);
        for (example, at) in all().filter(|(own, _)| own.pair.precedence() == precedence).take(OCCURRENCES_READ) {
            let links =
                example.links.iter().filter(|link| link.source() == at && example.target[link.target()].is_content());
            if let Some(link) = links.max_by_key(|link| link.percent) {
                let (stem, sureness) = (example.target[link.target()].stem, f32::from(link.percent) / 100.0);
                match votes.iter_mut().find(|(own, _)| *own == stem) {
                    Some((_, sum)) => *sum += sureness,
                    None => votes.push((stem, sureness)),
                }
            }
            count += 1.0;
        }
        votes.retain(|(_, sum)| *sum >= LEAST_SHARE * count);
        let weight = votes.iter().map(|(_, sum)| sum).sum::<f32>() / count;
        (!votes.is_empty()).then(|| Self {
            precedence,
            stems: votes.into_iter().map(|(stem, _)| stem).collect(),
            weight,
        })
    }

    /// Whether words that were taken from an example of a later memory go against it.
    pub(super) fn rules_out<'a>(&self, example: &Example, mut words: impl Iterator<Item = &'a Word>) -> bool {
        example.pair.precedence() > self.precedence && words.all(|word| !self.stems.contains(&word.stem))
    }
}

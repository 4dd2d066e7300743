//! Minimum Bayes risk reranking, with edit distance as the loss: each candidate is as likely to be right
//! as its score says, and the one that is closest to all others comes first.

use rapidfuzz::distance::levenshtein;
use rustc_hash::FxHashMap;

use super::Candidate;
use crate::translate::weights::Feature;

/// How many of the best candidates are reranked, and vote.
const VOTERS: usize = 40;
/// So many repairs of a near match are among them, whatever their scores.
const LATE_REPAIRS: usize = 6;
/// What turns a score into a log probability.
const SHARPNESS: f32 = 0.3;

/// A near match votes too, so that a repair changes no more than it must. Its vote grows from nothing at this
/// similarity to so many times that of all candidates together.
const LEAST_VOTING_SIMILARITY: f32 = 0.55;
const MOST_MATCH_VOTE: f32 = 2.0;

/// The candidates come in the order of their scores. `near` is the closest example's translation, with its similarity.
pub(super) fn by_expected_edits(candidates: &mut Vec<Candidate>, near: Option<(&str, f32)>) {
    let near = near.filter(|&(_, similarity)| similarity > LEAST_VOTING_SIMILARITY);
    if near.is_some() && candidates.len() > VOTERS {
        let repairs = candidates.extract_if(VOTERS.., |own| own.features[Feature::Repaired] > 0.0);
        let repairs: Vec<Candidate> = repairs.take(LATE_REPAIRS).collect();
        candidates.splice(VOTERS - repairs.len()..VOTERS - repairs.len(), repairs);
    }
    let count = candidates.len().min(VOTERS);
    let voters = &mut candidates[..count];
    let texts = byte_per_character(voters.iter().map(|voter| voter.text.as_str()).chain(near.map(|(text, _)| text)));
    let mut votes: Vec<f32> = voters.iter().map(|voter| (SHARPNESS * (voter.score - voters[0].score)).exp()).collect();
    if let Some((_, similarity)) = near {
        let nearness = (similarity - LEAST_VOTING_SIMILARITY) / (1.0 - LEAST_VOTING_SIMILARITY);
        votes.push(MOST_MATCH_VOTE * nearness * votes.iter().sum::<f32>());
    }
    let mut risks = vec![0.0; texts.len()];
    for a in 0..count {
        for b in a + 1..texts.len() {
            let distance = levenshtein::distance(texts[a].iter().copied(), texts[b].iter().copied()) as f32;
            risks[a] += votes[b] * distance;
            risks[b] += votes[a] * distance;
        }
    }
    let length: f32 = texts.iter().zip(&votes).map(|(text, vote)| text.len() as f32 * vote).sum();
    for (voter, risk) in voters.iter_mut().zip(risks) {
        voter.expected_edits = (risk / length.max(1.0)).min(1.0);
    }
    voters.sort_by(|a, b| a.expected_edits.total_cmp(&b.expected_edits));
}

/// The texts in an alphabet of their own, which makes the distances several times faster.
fn byte_per_character<'a>(texts: impl Iterator<Item = &'a str>) -> Vec<Vec<u8>> {
    let mut alphabet = FxHashMap::default();
    let mut code = |character: char| {
        let next = alphabet.len() as u8;
        *alphabet.entry(character).or_insert(next)
    };
    texts.map(|text| text.chars().map(&mut code).collect()).collect()
}

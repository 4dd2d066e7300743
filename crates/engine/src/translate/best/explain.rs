//! Makes proposals of the few candidates that are worth reading, each with its confidence and its pieces.

use reibun_text::vocabulary::Vocabulary;

use super::finish::{flags, steps_of};
use super::{Candidate, Decoding};
use crate::translate::confidence;
use crate::translate::edits::kept_share;
use crate::translate::explain::pieces;
use crate::translate::part::Part;
use crate::translate::proposal::{Kind, Origin, Proposal};
use crate::translate::query::Query;
use crate::translate::weights::Feature;

const MOST_SHOWN: usize = 3;
/// Two proposals that share more than this are the same to a translator.
const MOST_ALIKE: f32 = 0.85;
/// A candidate whose score is further behind the best is not worth reading.
const FURTHEST_BEHIND: f32 = 8.0;
/// Only an exact match is certain.
const MOST_CONFIDENCE: f32 = 0.99;
/// A proposal has at most this share of the confidence of the one above it.
const CONFIDENCE_STEP: f32 = 0.98;

pub(in crate::translate) fn proposals(query: &Query, outcome: &Decoding, vocabulary: &Vocabulary) -> Vec<Proposal> {
    let alternatives = alternatives(outcome);
    let (mut proposals, mut ceiling) = (Vec::new(), MOST_CONFIDENCE);
    for candidate in worth_reading(&outcome.candidates) {
        let confidence_features = confidence::features(query, outcome, candidate);
        let parts = parts_with_rules(outcome, candidate);
        let borrowed: Vec<&Part> = parts.iter().collect();
        let estimate = confidence::estimate(&query.weights.confidence, &confidence_features);
        let confidence = (estimate * flags::translated_share(query, &borrowed)).min(ceiling);
        ceiling = CONFIDENCE_STEP * confidence;
        proposals.push(Proposal {
            text: candidate.text.clone(),
            kind: if candidate.features[Feature::Repaired] > 0.0 { Kind::Repaired } else { Kind::Composed },
            confidence,
            main_example: None,
            provenance: None,
            same_context: false,
            same_words: false,
            suggestions: Vec::new(),
            flags: flags::flags(query, &borrowed, &candidate.places, vocabulary),
            pieces: pieces(query, &parts, (&candidate.text, &candidate.places), &alternatives, vocabulary),
        });
    }
    proposals
}

/// The first candidate, and those that are nearly as good and really differ.
fn worth_reading(candidates: &[Candidate]) -> Vec<&Candidate> {
    let mut shown: Vec<&Candidate> = Vec::new();
    for candidate in candidates {
        let best = &candidates[0];
        let is_close = best.score - candidate.score <= FURTHEST_BEHIND
            && candidate.features[Feature::NegationChanged] <= best.features[Feature::NegationChanged];
        if is_close && shown.iter().all(|other| kept_share(&candidate.text, &other.text) <= MOST_ALIKE) {
            shown.push(candidate);
            if shown.len() == MOST_SHOWN {
                break;
            }
        }
    }
    shown
}

/// The parts, each with the tree rule by which it has changed places, if it has no rule yet.
fn parts_with_rules(outcome: &Decoding, candidate: &Candidate) -> Vec<Part> {
    let mut parts: Vec<Part> = outcome.options_of(candidate).map(|option| option.part.clone()).collect();
    for order in outcome.orders.iter().filter(|order| order.is_swapped) {
        if let Some([first, moved]) = steps_of(order, &candidate.path, &outcome.options)
            && first < moved
        {
            parts[moved].rule.get_or_insert(order.rule.clone());
        }
    }
    parts
}

/// What may be offered in the place of a piece: the options that really translate their words.
fn alternatives(outcome: &Decoding) -> Vec<&Part> {
    let translates = |part: &&Part| {
        !part.words.is_empty() && !matches!(part.origin, Origin::Kept | Origin::Untranslated | Origin::Copied)
    };
    outcome.gathered().iter().map(|option| &option.part).filter(translates).collect()
}

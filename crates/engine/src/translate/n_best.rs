//! The decoder's best candidates with their features, which is all that tuning needs of it.

use reibun_language::syntax::tree::Token;
use reibun_text::vocabulary::Vocabulary;

use super::query::Query;
use super::weights::{ConfidenceFeatures, Features};
use super::{Engine, best, confidence};

pub(crate) struct NBest {
    /// The best first.
    pub(crate) candidates: Vec<(String, Features)>,
    /// The confidence_features of confidence of the first.
    pub(crate) confidence_features: ConfidenceFeatures,
}

impl NBest {
    pub(crate) fn of(engine: &Engine, sentence: &[Token]) -> Option<Self> {
        let mut vocabulary = Vocabulary::over(&engine.vocabulary);
        let query = Query::new(engine, sentence, &mut vocabulary);
        let outcome = best::translate(&query, &mut vocabulary);
        let confidence_features = confidence::features(&query, &outcome, outcome.candidates.first()?);
        let candidates = outcome.candidates.iter().map(|own| (own.text.clone(), own.features)).collect();
        Some(Self { candidates, confidence_features })
    }
}

//! Source expressions that the memory translates alike: a thesaurus that nobody has to import.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use smallvec::SmallVec;

use reibun_language::align::SentencePair;
use reibun_text::vocabulary::WordId;
use reibun_text::words::WordKind;

/// The lemmas of one content word, or of two in a row.
pub(crate) type Expression = SmallVec<[WordId; 2]>;

/// Lower than that of a thesaurus's synonym, since one word may translate two senses.
const BEST_NODE_SCORE: f32 = 0.8;

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct SharedTranslations {
    translations: FxHashMap<Expression, Vec<(WordId, f32)>>,
    sources: FxHashMap<WordId, Vec<(Expression, f32)>>,
}

fn tally<K: PartialEq>(counts: &mut Vec<(K, f32)>, key: K, weight: f32) {
    match counts.iter_mut().find(|(other, _)| *other == key) {
        Some((_, count)) => *count += weight,
        None => counts.push((key, weight)),
    }
}

/// The keys that have at least `least` of the counts, with their shares.
fn shares<K>(counts: Option<&Vec<(K, f32)>>, least: f32) -> impl Iterator<Item = (&K, f32)> {
    let total: f32 = counts.into_iter().flatten().map(|(_, count)| count).sum();
    counts
        .into_iter()
        .flatten()
        .map(move |(key, count)| (key, count / total.max(1.0)))
        .filter(move |(_, share)| *share >= least)
}

impl SharedTranslations {
    /// A weight of 1 adds a pair, and -1 takes it back.
    pub fn count(&mut self, pair: &SentencePair, weight: f32) {
        for (target, word) in
            pair.target.iter().enumerate().filter(|(_, word)| !word.function && word.kind == WordKind::Word)
        {
            let sources: SmallVec<[usize; 2]> =
                pair.sources_of(target).filter(|&source| !pair.source[source].function).collect();
            let is_whole = sources
                .iter()
                .all(|&source| pair.targets_of(source).all(|other| other == target || pair.target[other].function));
            if is_whole && (matches!(sources[..], [_]) || matches!(sources[..], [first, last] if last - first <= 2)) {
                let expression: Expression = sources.iter().map(|&source| pair.source[source].lemma).collect();
                tally(self.translations.entry(expression.clone()).or_default(), word.lemma, weight);
                tally(self.sources.entry(word.lemma).or_default(), expression, weight);
            }
        }
    }

    /// The single words that mostly have one translation, with that.
    pub(crate) fn usual_translations(&self) -> impl Iterator<Item = (WordId, WordId)> {
        let words = self.translations.iter().filter(|(expression, _)| expression.len() == 1);
        words.filter_map(|(word, counts)| Some((word[0], *shares(Some(counts), 0.51).next()?.0)))
    }

    /// The other expressions that share a main translation with this one, each with its node score.
    pub(crate) fn stand_ins(&self, expression: &[WordId]) -> Vec<(&Expression, f32)> {
        let mut stand_ins = Vec::new();
        for (translation, share) in shares(self.translations.get(expression), 0.3) {
            for (other, _) in
                shares(self.sources.get(translation), 0.05).filter(|(other, _)| other.as_slice() != expression)
            {
                let back = shares(self.translations.get(other), 0.3).find(|(shared, _)| *shared == translation);
                stand_ins.extend(back.map(|(_, back)| (other, BEST_NODE_SCORE * (share * back).sqrt())));
            }
        }
        stand_ins
    }
}

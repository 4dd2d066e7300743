//! Keeps the translation of a phrase, a clause or a pair of brackets in one place (Cherry, "Cohesive Phrase-Based
//! Decoding", 2008). It is a cost and no rule, since trees have faults.

use reibun_language::syntax::tags::{Relation, Upos};
use reibun_language::syntax::word::Word;
use reibun_text::vocabulary::Vocabulary;
use reibun_text::words::WordKind;

use crate::translate::best::brackets::{Bracket, bracket, quote};
use crate::translate::best::gather::joins_name;
use crate::translate::query::{Cover, Query, cover};
use crate::translate::weights::Feature;

/// Input words whose translations belong together.
#[derive(Clone, Copy)]
pub(super) struct Zone {
    /// Those that must be translated without a break, and all that may stand among them.
    core: Cover,
    whole: Cover,
    pub(super) feature: Feature,
}

impl Zone {
    /// Whether its translation has begun and not ended.
    pub(super) fn is_open(&self, covered: Cover) -> bool {
        self.core & covered != 0 && self.core & !covered != 0
    }

    /// Whether a piece for these words would interrupt it. `heavy` are the words that can: all but small ones.
    pub(super) fn is_split_by(&self, covered: Cover, heavy: Cover) -> bool {
        heavy & !self.whole != 0 && self.core & !(covered | heavy) != 0
    }
}

/// The words whose place matters: content words, negations, connectives and brackets.
pub(super) fn heavy_words(query: &Query, vocabulary: &Vocabulary) -> Cover {
    let is_heavy = |word: &Word| word.is_content() || bracket(word, vocabulary).is_some();
    cover((0..query.words.len()).filter(|&at| is_heavy(&query.words[at]) || joins_name(query, at, vocabulary)))
        | query.polarity.negations
        | query.connectives
}

pub(super) fn zones(query: &Query, heavy: Cover, vocabulary: &Vocabulary) -> Vec<Zone> {
    let (mut zones, mut opened) = (Vec::new(), Vec::new());
    let marks = cover((0..query.words.len()).filter(|&at| query.words[at].kind == WordKind::Mark));
    for (at, word) in query.words.iter().enumerate() {
        let (whole, core) = (query.subtrees[at] | marks, query.subtrees[at] & heavy & !marks);
        if core.count_ones() > 1 && heavy & !whole != 0 {
            let is_clause = matches!(word.upos, Upos::Verb | Upos::Adj)
                && matches!(word.relation, Relation::Advcl | Relation::Conj | Relation::Ccomp | Relation::Parataxis)
                || core & query.connectives != 0;
            zones.push(Zone {
                core,
                whole,
                feature: if is_clause { Feature::SplitClause } else { Feature::SplitPhrase },
            });
        }
        match bracket(word, vocabulary).or_else(|| quote(word, vocabulary)) {
            Some(Bracket::Opening) => opened.push(at),
            Some(Bracket::Closing) => {
                let inside = opened.pop().map(|start| cover(start..=at));
                let feature =
                    if bracket(word, vocabulary).is_some() { Feature::SplitBrackets } else { Feature::SplitClause };
                zones.extend(inside.map(|whole| Zone { core: whole & heavy, whole, feature }));
            }
            None if joins_name(query, at, vocabulary) => {
                let whole = cover(at - 1..=at + 1);
                zones.push(Zone { core: whole, whole, feature: Feature::SplitBrackets });
            }
            None => {}
        }
    }
    zones
}

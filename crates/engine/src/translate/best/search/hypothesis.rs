//! A translation so far, and the features of going on from it.

use std::ops::Range;

use reibun_text::vocabulary::WordId;

use super::cohesion::Zone;
use super::ngrams::NgramScorer;
use super::table::OptionTable;
use crate::learn::language_model::Context;
use crate::translate::best::option::{OptionId, TranslationOption};
use crate::translate::best::reordering::Orientation;
use crate::translate::proposal::Origin;
use crate::translate::query::Cover;
use crate::translate::weights::{Feature, Features};

/// A longer jump costs no more.
const LONGEST_JUMP: usize = 5;

/// An index into all hypotheses of a sentence.
pub(super) type HypothesisId = usize;

/// Hypotheses with the same state are recombined.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct State {
    pub(super) covered: Cover,
    /// Of the word model and the class model.
    contexts: [Context; 2],
    /// Of the last piece: its input words, and the rank after its last.
    span: (u8, u8),
    next_rank: u8,
}

impl State {
    fn span(&self) -> Range<usize> {
        self.span.0.into()..self.span.1.into()
    }

    /// The distortion of going on with `option`, measured in the order expected of the target.
    pub(super) fn jump_to(&self, option: &TranslationOption) -> f32 {
        option.ranks.start.abs_diff(self.next_rank.into()).min(LONGEST_JUMP) as f32
    }
}

#[derive(Clone, Copy)]
pub(super) struct Hypothesis {
    pub(super) score: f32,
    pub(super) state: State,
    /// The last option, and the hypothesis before it.
    pub(super) back: Option<(OptionId, HypothesisId)>,
    /// The next best hypothesis with the same state.
    pub(super) recombined: Option<HypothesisId>,
    /// The last option that wrote a word.
    last_written: Option<OptionId>,
}

impl Hypothesis {
    pub(super) const EMPTY: Self = Self {
        score: 0.0,
        state: State { covered: 0, contexts: [Context::START; 2], span: (0, 0), next_rank: 0 },
        back: None,
        recombined: None,
        last_written: None,
    };
}

/// Computes the stateful features, which depend on what came before. Each is reported to a function `add`,
/// so that the search sums their scores and only its results pay for a vector of features.
pub(super) struct Scorer<'a> {
    pub(super) table: &'a OptionTable<'a>,
    pub(super) ngrams: NgramScorer<'a>,
    pub(super) input_length: usize,
}

impl Scorer<'_> {
    /// The hypothesis after one more option. Its score and its way back are left to the caller.
    pub(super) fn step(&mut self, from: &Hypothesis, id: OptionId, add: &mut impl FnMut(Feature, f32)) -> Hypothesis {
        let (option, mut next) = (&self.table.options[id], *from);
        let (group, covered) = (self.table.group_of(id), from.state.covered);
        add(Feature::Disorder, group.disorder(covered));
        // What a repair keeps is in the order of its example, and only new brackets can be wrong in that.
        let binds = |zone: &&Zone| option.part.origin != Origin::Kept || zone.feature == Feature::SplitBrackets;
        if group.heavy != 0 {
            for zone in self.table.zones.iter().filter(|zone| zone.is_open(covered)).filter(binds) {
                add(zone.feature, f32::from(zone.is_split_by(covered, group.heavy)));
            }
        }
        next.state.contexts = self.ngrams.score(from.state.contexts, &option.symbols, add);
        next.state.covered |= option.part.cover;
        if option.part.cover == 0 {
            return next;
        }
        add(Feature::Jumps, from.state.jump_to(option));
        next.state.next_rank = option.ranks.end as u8;

        let mut span = from.state.span();
        let orientation = Orientation::between(&span, &option.span);
        if !option.symbols.is_empty() {
            add(Feature::TurnBefore, option.reordering.before[orientation as usize]);
            self.leave(from, orientation, add);
            next.last_written = Some(id);
            span = option.span.clone();
        } else if matches!(orientation, Orientation::Monotone | Orientation::Swap) {
            // Words that are left out belong to the piece beside them.
            span = span.start.min(option.span.start)..span.end.max(option.span.end);
        }
        next.state.span = (span.start as u8, span.end as u8);
        next
    }

    /// The features of ending the sentence here.
    pub(super) fn end(&mut self, last: &Hypothesis, add: &mut impl FnMut(Feature, f32)) {
        self.ngrams.score(last.state.contexts, &[[WordId::END.0; 2]], add);
        let past_the_end = self.input_length..self.input_length + 1;
        self.leave(last, Orientation::between(&last.state.span(), &past_the_end), add);
    }

    /// All features of a whole path.
    pub(super) fn features(&mut self, path: &[OptionId]) -> Features {
        let (mut features, mut hypothesis) = (Features::default(), Hypothesis::EMPTY);
        for &id in path {
            features += &self.table.options[id].features;
            hypothesis = self.step(&hypothesis, id, &mut |feature, value| features[feature] += value);
        }
        self.end(&hypothesis, &mut |feature, value| features[feature] += value);
        features
    }

    fn leave(&self, from: &Hypothesis, orientation: Orientation, add: &mut impl FnMut(Feature, f32)) {
        if let Some(last) = from.last_written {
            add(Feature::TurnAfter, self.table.options[last].reordering.after[orientation as usize]);
        }
    }
}

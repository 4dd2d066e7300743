//! Learns word translations from the pairs themselves, by expectation maximisation.
//!
//! Both directions share one table, which counts a link as far as they agree on it. A pair's own
//! counts are left out when it is aligned, so a rare word cannot vouch for itself: it falls back on
//! its tag, its position and the clues.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use reibun_text::bits::members;
use reibun_text::script::Script;
use reibun_text::vocabulary::WordId;
use reibun_text::words::WordKind;
use reibun_text::{SOURCE, TARGET};

use super::clues::{Clue, Clues};
use super::counts::{Habits, LEVELS, LinkCounts, Table, WordCounts, unit};
use super::{Aligner, Link, Reason, SentencePair, hmm, structure};
use crate::cognates::spelling::Spelling;
use crate::syntax::negation::Polarity;
use crate::syntax::tags::{Relation, Upos};

/// How many observations the prior is worth.
const PRIOR_STRENGTH: f32 = 2.0;
const CLUE_WEIGHT: f32 = 1.0;
/// A word seen more often has statistics enough.
const RARE: f32 = 10.0;
/// A link needs this mean of the two directions' posteriors.
const LINK_PERCENT: u8 = 42;
const WEAK_LINK_PERCENT: u8 = 15;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Pass {
    /// Co-occurrence alone, with each pair's own counts left in.
    Start,
    Words,
    Jumps,
}

/// Counts at one level, in arrays that the pairs index directly.
#[derive(Clone, Default)]
struct Counts {
    pairs: Vec<f32>,
    words: [Vec<WordCounts>; 2],
    totals: [WordCounts; 2],
}

/// Where the words and word pairs of one sentence pair stand in [`Counts`].
#[derive(Default)]
struct Slots {
    /// A row for each source word.
    pairs: Vec<u32>,
    words: [Vec<u32>; 2],
}

struct Work {
    slots: [Slots; LEVELS],
    clues: Vec<Clue>,
    /// What this pair last added to the counts, a row for each source word.
    agreed: Vec<f32>,
}

pub(super) struct Estimation<'a> {
    pub(super) clues: Clues<'a>,
    aligner: &'a Aligner<'a>,
    work: Vec<Work>,
    omits_pronouns: bool,
    /// The side that has articles, where the other has nothing like them.
    article_side: Option<usize>,
    negation_carrier: Option<WordId>,
    known_habits: &'a Habits,
    known: [Counts; LEVELS],
    counts: [Counts; LEVELS],
}

fn index(pairs: &[SentencePair], level: usize, known: &Table) -> (Counts, Vec<Slots>) {
    let mut counts = Counts { totals: known.totals, ..Counts::default() };
    let (mut pair_slots, mut word_slots) = (FxHashMap::default(), [FxHashMap::default(), FxHashMap::default()]);
    let slots = |pair: &SentencePair| {
        let mut slots = Slots::default();
        for (side, words) in [&pair.source, &pair.target].into_iter().enumerate() {
            for unit in words.iter().map(|word| unit(word, level)) {
                let slot = *word_slots[side].entry(unit).or_insert_with(|| {
                    counts.words[side].push(known.words[side].get(&unit).copied().unwrap_or_default());
                    counts.words[side].len() as u32 - 1
                });
                counts.words[side][slot as usize].seen += 1.0;
                counts.totals[side].seen += 1.0;
                slots.words[side].push(slot);
            }
        }
        slots.pairs.reserve_exact(pair.source.len() * pair.target.len());
        for source in &pair.source {
            for units in pair.target.iter().map(|target| (unit(source, level), unit(target, level))) {
                slots.pairs.push(*pair_slots.entry(units).or_insert_with(|| {
                    counts.pairs.push(known.pairs.get(&units).copied().unwrap_or(0.0));
                    counts.pairs.len() as u32 - 1
                }));
            }
        }
        slots
    };
    let slots = pairs.iter().map(slots).collect();
    (counts, slots)
}

/// How much of each word is linked, for the source and the target.
fn margins(agreed: &[f32], width: usize) -> [Vec<f32>; 2] {
    let mut columns = vec![0.0; width];
    let add = |row: &[f32]| {
        columns.iter_mut().zip(row).for_each(|(sum, cell)| *sum += cell);
        row.iter().sum()
    };
    [agreed.chunks_exact(width).map(add).collect(), columns]
}

impl<'a> Estimation<'a> {
    /// Both sides of each pair must have a word.
    pub(super) fn new(aligner: &'a Aligner<'a>, pairs: &[SentencePair], known: &'a LinkCounts) -> Self {
        let ((by_lemma, lemma_slots), (by_stem, stem_slots)) =
            rayon::join(|| index(pairs, 0, &known.tables[0]), || index(pairs, 1, &known.tables[1]));
        let clues = Clues::new(aligner, pairs);
        let prepare =
            |(pair, (lemmas, stems))| Work { slots: [lemmas, stems], clues: clues.find(pair), agreed: Vec::new() };
        let work = pairs.par_iter().zip(lemma_slots.into_par_iter().zip(stem_slots)).map(prepare).collect();
        let counts = [by_lemma, by_stem];
        Self {
            clues,
            aligner,
            work,
            omits_pronouns: !aligner.source.omitted_pronouns.is_empty(),
            article_side: (aligner.source.head_final != aligner.target.head_final)
                .then_some(usize::from(aligner.source.head_final)),
            negation_carrier: aligner.target.negation.carrier.and_then(|lemma| aligner.vocabulary.get(lemma)),
            known_habits: &known.habits,
            known: counts.clone(),
            counts,
        }
    }

    /// Adds clues for the rare words that learned spelling correspondences connect.
    pub(super) fn use_spelling(&mut self, pairs: &[SentencePair], spelling: &Spelling) {
        pairs.par_iter().zip(&mut self.work).for_each(|(pair, work)| {
            let is_rare = |side: usize, at: usize| {
                self.counts[0].words[side][work.slots[0].words[side][at] as usize].seen <= RARE
            };
            self.clues.add_spelt_alike(pair, spelling, is_rare, &mut work.clues);
        });
    }

    /// Links the pairs by the current counts, and counts anew.
    pub(super) fn run(&mut self, pairs: &mut [SentencePair], pass: Pass) {
        let mut habits = self.known_habits.clone();
        pairs.iter().for_each(|pair| habits.count(pair, 1.0));
        let lifts = tag_lifts(&habits);
        pairs.par_iter_mut().zip(&mut self.work).for_each(|(pair, work)| {
            if pair.is_pinned {
                work.agreed = vec![0.0; pair.source.len() * pair.target.len()];
                return pair
                    .links
                    .iter()
                    .for_each(|link| work.agreed[link.source() * pair.target.len() + link.target()] = 1.0);
            }
            let support = structure::support(pair, &work.agreed);
            let mut posteriors = [0, 1].map(|side| emissions(pair, work, &self.counts, &lifts, &support, side, pass));
            let lengths = [pair.source.len(), pair.target.len()];
            for (side, (cells, unlinked)) in posteriors.iter_mut().enumerate() {
                match pass {
                    Pass::Jumps => hmm::posteriors(cells, unlinked, lengths[1 - side], &habits.jumps[side]),
                    Pass::Start | Pass::Words => hmm::positionless(cells, unlinked, lengths[1 - side]),
                }
            }
            link(pair, work, [&posteriors[0].0, &posteriors[1].0]);
            self.negation_carrier.into_iter().for_each(|carrier| tie_carrier(pair, carrier));
            if self.aligner.target.script == Script::Han {
                tie_negative_prefixes(pair, self.aligner);
            }
            if self.omits_pronouns {
                free_subject_pronouns(pair);
            }
            if let Some(side) = self.article_side {
                free_articles(pair, side);
            }
            // A target's endings stay free, so that the language model can choose among them.
            if self.article_side == Some(1) {
                link_endings(pair);
            }
        });
        self.counts.par_iter_mut().zip(&self.known).enumerate().for_each(|(level, (counts, known))| {
            counts.clone_from(known);
            for work in &self.work {
                let slots = &work.slots[level];
                for (&slot, &agreed) in slots.pairs.iter().zip(&work.agreed).filter(|(_, agreed)| **agreed > 0.0) {
                    counts.pairs[slot as usize] += agreed;
                }
                for (side, linked) in margins(&work.agreed, slots.words[TARGET].len()).iter().enumerate() {
                    for (&slot, &linked) in slots.words[side].iter().zip(linked) {
                        for tally in [&mut counts.words[side][slot as usize], &mut counts.totals[side]] {
                            tally.linked += linked;
                            tally.unlinked += (1.0 - linked).max(0.0);
                        }
                    }
                }
            }
        });
    }
}

type Lifts = [[f32; Upos::ALL.len()]; Upos::ALL.len()];

/// How much likelier than chance a link between two tags is. With no counts, like tags are favoured.
fn tag_lifts(habits: &Habits) -> Lifts {
    let prior = |a: usize, b: usize| match (Upos::ALL[a], Upos::ALL[b]) {
        _ if a == b => 6.0,
        (Upos::Punct, _) | (_, Upos::Punct) => 0.1,
        (a, b) if a.is_function() == b.is_function() => 1.0,
        _ => 0.3,
    };
    let cells: Lifts = std::array::from_fn(|a| std::array::from_fn(|b| habits.tags[a][b].max(0.0) + prior(a, b)));
    let rows = cells.map(|row| row.iter().sum::<f32>());
    let column = |b: usize| cells.iter().map(|row| row[b]).sum::<f32>();
    let total: f32 = rows.iter().sum();
    std::array::from_fn(|a| std::array::from_fn(|b| cells[a][b] * total / (rows[a] * column(b))))
}

/// For each word of `side` (the source in its expected order), its probability given each word of the
/// other side, and given none.
fn emissions(
    pair: &SentencePair,
    work: &Work,
    counts: &[Counts; LEVELS],
    lifts: &Lifts,
    support: &[f32],
    side: usize,
    pass: Pass,
) -> (Vec<f32>, Vec<f32>) {
    let (height, width) = (pair.source.len(), pair.target.len());
    let leave_out = pass != Pass::Start && !work.agreed.is_empty();
    let own = if leave_out { margins(&work.agreed, width) } else { [vec![0.0; height], vec![0.0; width]] };
    let tally =
        |level: usize, side: usize, at: usize| counts[level].words[side][work.slots[level].words[side][at] as usize];
    let totals = counts[0].totals[side];
    let frequency: Vec<f32> = (0..own[side].len()).map(|at| tally(0, side, at).seen / (totals.seen + 50.0)).collect();
    let mut cells = vec![0.0; height * width];
    for (row, source) in cells.chunks_exact_mut(width).zip(0..) {
        let lifts = &lifts[pair.source[source].upos as usize];
        for (target, cell) in row.iter_mut().enumerate() {
            *cell = frequency[[source, target][side]] * lifts[pair.target[target].upos as usize];
        }
    }
    work.clues.iter().for_each(|clue| cells[clue.source * width + clue.target] += CLUE_WEIGHT * clue.strength);
    // Each level is the prior of the finer one.
    for level in (0..LEVELS).rev() {
        let given =
            |at: usize| 1.0 / ((tally(level, 1 - side, at).linked - own[1 - side][at]).max(0.0) + PRIOR_STRENGTH);
        let given: Vec<f32> = (0..own[1 - side].len()).map(given).collect();
        let share = |at: usize| tally(0, side, at).seen / tally(level, side, at).seen;
        let share: Vec<f32> = (0..own[side].len()).map(share).collect();
        for source in 0..height {
            for target in 0..width {
                let (at, ends) = (source * width + target, [source, target]);
                let own = if leave_out { work.agreed[at] } else { 0.0 };
                let together = (counts[level].pairs[work.slots[level].pairs[at] as usize] - own).max(0.0);
                cells[at] = (together * share[ends[side]] + PRIOR_STRENGTH * cells[at]) * given[ends[1 - side]];
            }
        }
    }
    cells.iter_mut().zip(support).for_each(|(cell, support)| *cell *= support);
    let unlinked = |at: usize| {
        let own = if leave_out { (1.0 - own[side][at]).max(0.0) } else { 0.0 };
        let strength = 0.15 * totals.seen + 1.0;
        ((tally(0, side, at).unlinked - own).max(0.0) + strength * frequency[at]) / (totals.unlinked + strength)
    };
    let order = || pair.order.iter().map(|&word| usize::from(word));
    if side == 0 {
        (
            order().flat_map(|source| &cells[source * width..][..width]).copied().collect(),
            order().map(unlinked).collect(),
        )
    } else {
        let cells = &cells;
        let column = |target: usize| order().map(move |source| cells[source * width + target]);
        ((0..width).flat_map(column).collect(), (0..width).map(unlinked).collect())
    }
}

fn link(pair: &mut SentencePair, work: &mut Work, posteriors: [&[f32]; 2]) {
    let (height, width) = (pair.source.len(), pair.target.len());
    work.agreed.resize(height * width, 0.0);
    pair.links.clear();
    pair.weak_links.clear();
    for (rank, &source) in pair.order.iter().enumerate() {
        for target in 0..width {
            let (one, other) = (posteriors[0][rank * width + target], posteriors[1][target * height + rank]);
            work.agreed[usize::from(source) * width + target] = if one * other > 1e-4 { one * other } else { 0.0 };
            let percent = (50.0 * (one + other)) as u8;
            if percent >= WEAK_LINK_PERCENT {
                let clue = work.clues.iter().find(|clue| (clue.source, clue.target) == (source.into(), target));
                let reason = clue.map_or(Reason::Statistics, |clue| clue.reason);
                let sure = percent >= LINK_PERCENT || (clue.is_some_and(|clue| clue.joint) && percent >= 25);
                let link = Link { source, target: target as u16, percent, reason };
                if sure { &mut pair.links } else { &mut pair.weak_links }.push(link);
            }
        }
    }
    prune(pair);
    complete_expressions(pair, &work.clues);
    grow(pair);
    pair.links.sort_by_key(|link| (link.source, link.target));
    pair.links.dedup_by_key(|link| (link.source, link.target));
}

/// The "do" of "do not" translates the negation and nothing else, so that it goes when that goes.
fn tie_carrier(pair: &mut SentencePair, carrier: WordId) {
    let is_carried = |link: &&Link| {
        link.reason == Reason::Negation && link.target > 0 && pair.target[link.target() - 1].lemma == carrier
    };
    for negation in pair.links.iter().filter(is_carried).copied().collect::<Vec<_>>() {
        let tied = Link { target: negation.target - 1, ..negation };
        [&mut pair.links, &mut pair.weak_links]
            .into_iter()
            .for_each(|links| links.retain(|link| link.target != tied.target));
        pair.links.insert(pair.links.partition_point(|link| link.words() < tied.words()), tied);
    }
}

/// The 不 of 不完整 translates "incomplete" together with the word after it, which alone would say the opposite.
fn tie_negative_prefixes(pair: &mut SentencePair, aligner: &Aligner) {
    for at in 0..pair.target.len().saturating_sub(1) {
        if !pair.target[at].negates(aligner.target, aligner.vocabulary) {
            continue;
        }
        let Some(&next) = pair.links.iter().find(|link| link.target() == at + 1) else { continue };
        let translates_negation = pair.links.iter().any(|link| link.target() == at && link.reason == Reason::Negation);
        let implied = Polarity::of(&pair.source, aligner.source, aligner.vocabulary).implied;
        if !translates_negation || members(implied).any(|word| word == next.source()) {
            pair.links.retain(|link| link.target() != at);
            let tied = Link { target: at as u16, ..next };
            pair.links.insert(pair.links.partition_point(|link| link.words() < tied.words()), tied);
        }
    }
}

/// A subject pronoun that the source omits translates none of its words (Kyoto paper, 2.2). With no
/// link, it can be kept or left out as the language model prefers (3.5).
fn free_subject_pronouns(pair: &mut SentencePair) {
    let is_sound = |link: &Link| {
        let (source, target) = (&pair.source[link.source()], &pair.target[link.target()]);
        let opens_main_clause =
            target.relation == Relation::Nsubj && target.head().is_some_and(|head| pair.target[head].head().is_none());
        target.upos != Upos::Pron
            || !opens_main_clause
            || matches!(source.upos, Upos::Pron | Upos::Det)
            || link.reason != Reason::Statistics
    };
    pair.links.retain(is_sound);
    pair.weak_links.retain(is_sound);
}

/// An article translates no particle and no verb ending, and a mark no word. With no link, an article comes along
/// with its noun.
fn free_articles(pair: &mut SentencePair, side: usize) {
    let is_sound = |link: &Link| {
        let words = [&pair.source[link.source()], &pair.target[link.target()]];
        let is_particle = matches!(words[1 - side].upos, Upos::Adp | Upos::Aux | Upos::Sconj | Upos::Part | Upos::Verb);
        let are_alike = (words[SOURCE].kind == WordKind::Mark) == (words[TARGET].kind == WordKind::Mark);
        link.reason != Reason::Statistics || (are_alike && !(words[side].upos == Upos::Det && is_particle))
    };
    pair.links.retain(is_sound);
    pair.weak_links.retain(is_sound);
}

/// An ending in the source that has no link shares that of its verb: 選択|し|た is "selected" as a whole.
fn link_endings(pair: &mut SentencePair) {
    for at in 1..pair.source.len() {
        let follows_verb = !matches!(pair.source[at - 1].upos, Upos::Adp | Upos::Punct);
        if pair.source[at].upos != Upos::Aux || !follows_verb || pair.targets_of(at).next().is_some() {
            continue;
        }
        let is_of_verb =
            |link: &&Link| link.source() == at - 1 && matches!(pair.target[link.target()].upos, Upos::Verb | Upos::Adj);
        let shared = pair.links.iter().find(is_of_verb).map(|&link| Link { source: at as u16, ..link });
        pair.links.extend(shared);
    }
    pair.links.sort_by_key(|link| (link.source, link.target));
}

/// Drops links, the weakest first, whose two words both have another: such a link only ties two
/// translations together.
fn prune(pair: &mut SentencePair) {
    pair.links.sort_by_key(|link| std::cmp::Reverse(link.percent));
    for at in (0..pair.links.len()).rev() {
        let link = pair.links[at];
        let is_spare =
            pair.targets_of(link.source()).nth(1).is_some() && pair.sources_of(link.target()).nth(1).is_some();
        if is_spare && link.reason == Reason::Statistics {
            pair.links.remove(at);
        }
    }
}

/// Accepts weak links, the surest first, between words that have no other, and those that
/// extend a link to a neighbouring content word that has none.
fn grow(pair: &mut SentencePair) {
    let mut weak = std::mem::take(&mut pair.weak_links);
    weak.sort_by_key(|link| std::cmp::Reverse(link.percent));
    for link in weak {
        let free = [pair.targets_of(link.source()).next().is_none(), pair.sources_of(link.target()).next().is_none()];
        let content = [!pair.source[link.source()].function, !pair.target[link.target()].function];
        let beside = pair
            .links
            .iter()
            .any(|other| other.source().abs_diff(link.source()) + other.target().abs_diff(link.target()) == 1);
        let is_needed = free == [true; 2] || (beside && (0..2).any(|side| free[side] && content[side]));
        if is_needed { &mut pair.links } else { &mut pair.weak_links }.push(link);
    }
}

/// An HMM links one word to one; this adds the other words of what belongs together.
fn complete_expressions(pair: &mut SentencePair, clues: &[Clue]) {
    for clue in clues.iter().filter(|clue| clue.joint) {
        let is_free = pair.sources_of(clue.target).next().is_none() || pair.targets_of(clue.source).next().is_none();
        let beside = |link: &&Link| {
            link.reason == clue.reason && link.source().abs_diff(clue.source) + link.target().abs_diff(clue.target) == 1
        };
        if let Some(&link) = pair.links.iter().find(beside).filter(|_| is_free) {
            pair.links.push(Link { source: clue.source as u16, target: clue.target as u16, ..link });
        }
    }
    // A numeral that the target does not spell is one with its counter (Kyoto paper, 3.4): 8月 is August.
    for number in (1..pair.source.len()).map(|next| next - 1) {
        let (word, counter) = (&pair.source[number], &pair.source[number + 1]);
        let is_counted = word.kind == WordKind::Number && counter.upos == Upos::Noun && !counter.space_before;
        if is_counted && clues.iter().all(|clue| clue.source != number) {
            let either = pair.links.iter().filter(|link| (number..=number + 1).contains(&link.source()));
            let both =
                either.flat_map(|&link| [number, number + 1].map(|source| Link { source: source as u16, ..link }));
            pair.links.extend(both.collect::<Vec<_>>());
        }
    }
}

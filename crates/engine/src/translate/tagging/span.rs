//! Which words of a translation a pair of tags should hold.
//!
//! Each run of words is scored by how well the words inside the tags explain those inside the run, and the words
//! outside those outside (after Vogel, "PESA: Phrase Pair Extraction as Sentence Splitting", 2005). To that come its
//! shape as a phrase, and what the tagged words have become before. The weights are natural logarithms, set by hand.

use std::ops::Range;

use reibun_language::lexicon::squash;
use reibun_language::syntax::tags::{Relation, Upos};
use reibun_text::words::overlap;
use reibun_text::{SOURCE, TARGET, tags};

use super::evidence::{Evidence, Word};
use super::precedents;

/// How well a word that nothing translates is explained.
const UNEXPLAINED: f32 = 0.01;
/// Of a word's counted translation where no link confirms it, and of a link between words that were never counted.
const UNLINKED_SHARE: f32 = 0.3;
const BARE_LINK: f32 = 0.1;
/// A function word says so much less than a content word.
const MINOR_WORD: f32 = 0.25;

const PRECEDENT: f32 = 6.0;
const COPY: f32 = 8.0;
/// For the translation of the word next to the tags standing next to the run.
const SAME_NEIGHBOUR: f32 = 2.0;
/// For a particle, an article or a mark at an edge, or an ending just past it.
const LOOSE_EDGE: f32 = -4.0;
/// For a bracket or a comma that the source's words lack.
const STRAY_MARK: f32 = -4.0;
/// For an edge inside a compound, or after a prefix.
const BROKEN_WORD: f32 = -2.0;
/// A word translates another if they explain each other so well.
const EXPLAINED: f32 = 0.1;
/// For each subtree past the first.
const EXTRA_PHRASE: f32 = -0.5;
/// For the squared logarithm of the length against the expected one.
const ODD_LENGTH: f32 = -2.0;
/// With a smaller lead over any other run, the place is doubtful.
const CLEAR_LEAD: f32 = 2.5;

/// A run may have so many words for each inside the tags, and so many more.
const LONGEST_RUN: [usize; 2] = [3, 8];
const BRACKETS: [(&str, &str); 5] = [("(", ")"), ("（", "）"), ("[", "]"), ("「", "」"), ("«", "»")];

pub(super) struct Span {
    pub(super) bytes: Range<usize>,
    pub(super) is_doubtful: bool,
}

struct SpanSearch<'a> {
    evidence: &'a Evidence<'a>,
    /// The source's words that the tags hold, and their text.
    inside: Range<usize>,
    text: &'a str,
    /// For each source word, how well it and each target word explain each other.
    affinities: &'a [Vec<f32>],
    /// For each source word, the best of those before each place in the target, and from each place on.
    best_beyond: Vec<[Vec<f32>; 2]>,
    /// For each target word, what it gains by standing inside.
    gains: Vec<f32>,
    precedents: Vec<String>,
    /// The characters that the run should have.
    length: f32,
}

/// The bytes of `room` that translate `bytes` of the source, apart from those `taken`.
pub(super) fn find(
    evidence: &Evidence,
    bytes: &Range<usize>,
    room: &Range<usize>,
    taken: &[Range<usize>],
) -> Option<Span> {
    let (search, words) = (SpanSearch::new(evidence, bytes), &evidence.words[TARGET]);
    let mut rated = Vec::new();
    for start in search.reach() {
        let ends = (start..words.len()).take(LONGEST_RUN[0] * search.inside.len() + LONGEST_RUN[1]);
        for last in ends.take_while(|&last| is_free(&words[last].bytes, room, taken)) {
            rated.push((search.score(start..last + 1), words[start].bytes.start..words[last].bytes.end));
        }
    }
    rated.sort_by(|a, b| b.0.total_cmp(&a.0));
    let (score, best) = rated.first()?.clone();
    let is_doubtful = rated.get(1).is_some_and(|(second, _)| score - second < CLEAR_LEAD || search.is_guess());
    let is_doubtful = is_doubtful && evidence.target[best.clone()] != *search.text;
    // A tag on part of a word, as in H₂O.
    if matches!(&evidence.words[SOURCE][search.inside.clone()], [word] if word.bytes.len() > search.text.len())
        && let Some(at) = evidence.target[best.clone()].find(search.text)
    {
        return Some(Span { bytes: best.start + at..best.start + at + search.text.len(), is_doubtful });
    }
    // A copy may begin or end inside a word of ours, such as a path.
    let mut copies = tags::find_word(evidence.target, search.text)
        .filter(|own| !search.text.is_empty() && is_free(own, room, taken));
    match copies.find(|copy| overlap(copy, &best)) {
        Some(copy) if copy.len() > 1 => Some(Span { bytes: copy, is_doubtful: false }),
        _ => Some(Span { bytes: best, is_doubtful }),
    }
}

/// Whether some bytes lie in `room`, apart from those `taken`.
pub(super) fn is_free(own: &Range<usize>, room: &Range<usize>, taken: &[Range<usize>]) -> bool {
    room.start <= own.start && own.end <= room.end && !taken.iter().any(|other| overlap(own, other))
}

fn say(word: &Word) -> f32 {
    if word.is_minor() { MINOR_WORD } else { 1.0 }
}

fn explained(affinities: impl Iterator<Item = f32>) -> f32 {
    (UNEXPLAINED + affinities.fold(0.0, f32::max)).ln()
}

fn best_beyond(row: &[f32]) -> [Vec<f32>; 2] {
    let (mut before, mut after) = (vec![0f32; row.len() + 1], vec![0f32; row.len() + 1]);
    for (at, back) in (0..row.len()).zip((0..row.len()).rev()) {
        before[at + 1] = before[at].max(row[at]);
        after[back] = after[back + 1].max(row[back]);
    }
    [before, after]
}

impl<'a> SpanSearch<'a> {
    fn new(evidence: &'a Evidence, bytes: &Range<usize>) -> Self {
        let ([sources, targets], text) = (&evidence.words, evidence.source[bytes.clone()].trim());
        let first = sources.partition_point(|word| word.bytes.end <= bytes.start);
        let inside = first..sources.partition_point(|word| word.bytes.start < bytes.end).max(first);
        let affinities = evidence.affinities.get_or_init(|| affinities(evidence));
        let gain = |target: usize| {
            let of = |is_inside: bool| {
                let own = (0..affinities.len()).filter(|source| inside.contains(source) == is_inside);
                explained(own.map(|source| affinities[source][target]))
            };
            say(&targets[target]) * (of(true) - of(false))
        };
        let letters = |text: &str| text.chars().filter(|c| !c.is_whitespace()).count().max(1) as f32;
        Self {
            evidence,
            gains: (0..targets.len()).map(gain).collect(),
            best_beyond: affinities.iter().map(|row| best_beyond(row)).collect(),
            precedents: precedents::find(evidence.engine, text, &sources[inside.clone()]),
            length: letters(text) * letters(evidence.target) / letters(evidence.source),
            inside,
            text,
            affinities,
        }
    }

    /// Whether only one sentence speaks for the tagged words' translation, so that its links rest on their order alone.
    fn is_guess(&self) -> bool {
        let is_rare =
            |word: &Word| word.is_minor() || self.evidence.engine.examples.with_key(word.analysis.key).len() < 2;
        self.precedents.is_empty() && self.evidence.words[SOURCE][self.inside.clone()].iter().all(is_rare)
    }

    /// The words at which a run may begin. In a very long segment, only those near the expected place.
    fn reach(&self) -> Range<usize> {
        const NEAR: usize = 30;
        let [sources, targets] = self.evidence.words.each_ref().map(Vec::len);
        let expected = self.inside.start * targets / sources.max(1);
        if self.evidence.has_few_words() {
            0..targets
        } else {
            expected.saturating_sub(NEAR)..targets.min(expected + NEAR)
        }
    }

    fn score(&self, run: Range<usize>) -> f32 {
        let words = &self.evidence.words[TARGET];
        let text = &self.evidence.target[words[run.start].bytes.start..words[run.end - 1].bytes.end];
        let length = text.chars().filter(|c| !c.is_whitespace()).count() as f32;
        let is_known = self.precedents.iter().any(|own| squash(own) == squash(text));
        self.gains[run.clone()].iter().sum::<f32>()
            + self.source_side(&run)
            + self.shape(&run)
            + SAME_NEIGHBOUR * self.same_neighbours(&run)
            + BROKEN_WORD * f32::from(self.leaves_prefix(&run))
            + ODD_LENGTH * ((length + 1.0) / (self.length + 1.0)).ln().powi(2)
            + PRECEDENT * f32::from(is_known)
            + COPY * f32::from(text == self.text)
    }

    /// How well each source word is explained by the target's words on its side of the tags.
    fn source_side(&self, run: &Range<usize>) -> f32 {
        let of_word = |(at, row): (usize, &Vec<f32>)| {
            let best = match self.inside.contains(&at) {
                true => explained(row[run.clone()].iter().copied()),
                false => explained([self.best_beyond[at][0][run.start], self.best_beyond[at][1][run.end]].into_iter()),
            };
            say(&self.evidence.words[SOURCE][at]) * best
        };
        self.affinities.iter().enumerate().map(of_word).sum()
    }

    /// The noun that the tagged words name ("the Save button"), or a mark, stays beside them in any language.
    fn same_neighbours(&self, run: &Range<usize>) -> f32 {
        let beside = |run: &Range<usize>| [run.start.wrapping_sub(1), run.end];
        let closeness = |source: usize| {
            let (word, row) = self.evidence.words[SOURCE].get(source).zip(self.affinities.get(source))?;
            let nearest = beside(run).into_iter().filter_map(|target| row.get(target).copied()).fold(0.0, f32::max);
            (word.is_mark() || word.analysis.upos.is_nominal()).then_some(nearest.sqrt().min(1.0))
        };
        // So does the start of the sentence, for a label that a colon or a dash sets off.
        let is_label =
            self.inside.start == 0 && self.evidence.words[SOURCE].get(self.inside.end).is_some_and(Word::is_mark);
        beside(&self.inside).into_iter().filter_map(closeness).sum::<f32>() + f32::from(is_label && run.start == 0)
    }

    /// Whether the run leaves out a word that is a prefix in all but name, such as the 已 of 已完成, "completed".
    fn leaves_prefix(&self, run: &Range<usize>) -> bool {
        let [sources, targets] = &self.evidence.words;
        let Some(at) = run.start.checked_sub(1).filter(|&at| targets[at].bytes.end == targets[at + 1].bytes.start)
        else {
            return false;
        };
        let mut outside = self.affinities.iter().enumerate().filter(|(source, _)| !self.inside.contains(source));
        matches!(targets[at].analysis.upos, Upos::Adv | Upos::Aux)
            && targets[at].analysis.relation != Relation::Cop
            && !self.evidence.engine.profiles()[TARGET].head_final
            && outside.all(|(source, row)| row[at] < EXPLAINED || sources[source].is_minor())
    }

    /// What it costs that the run is no phrase.
    fn shape(&self, run: &Range<usize>) -> f32 {
        let [sources, targets] = &self.evidence.words;
        let (own, held) = (&sources[self.inside.clone()], &targets[run.clone()]);
        let is_head_final = self.evidence.engine.profiles()[TARGET].head_final;
        let is_loose = |edge: Option<&Word>, model: Option<&Word>, is_last: bool| {
            let Some((edge, model)) = edge.zip(model) else { return false };
            match edge.analysis.upos {
                _ if edge.is_mark() => !model.is_mark() && !self.is_bracket(edge),
                _ if !edge.is_minor() => false,
                // There a function word follows its word: an ending belongs to it, and a particle to the sentence.
                upos if is_head_final => !is_last || upos == Upos::Adp || edge.analysis.relation == Relation::Cop,
                Upos::Aux if !is_last => edge.analysis.relation == Relation::Cop && !model.is_minor(),
                _ => !model.is_minor() && own.iter().any(|word| !word.is_minor()),
            }
        };
        let loose = [is_loose(held.first(), own.first(), false), is_loose(held.last(), own.last(), true)];
        // "The ‹Save› button" cuts a phrase itself, so its translation must be cut once too.
        let allowed =
            [self.inside.start, self.inside.end].into_iter().filter(|&at| is_in_compound(sources, at)).count();
        let cut = [run.start, run.end].into_iter().filter(|&at| self.is_tight(at)).count();
        let torn = [run.start, run.end].into_iter().filter(|&at| is_head_final && is_ending(targets, at)).count();
        let tops = |words: &[Word], run: &Range<usize>| {
            words.iter().filter(|word| !word.is_minor() && word.head.is_none_or(|head| !run.contains(&head))).count()
        };
        LOOSE_EDGE * (loose.into_iter().filter(|is| *is).count() + torn) as f32
            + BROKEN_WORD * cut.saturating_sub(allowed) as f32
            + EXTRA_PHRASE * tops(held, run).saturating_sub(tops(own, &self.inside).max(1)) as f32
            + STRAY_MARK * self.stray_marks(own, held) as f32
    }

    fn form(&self, word: &Word) -> &str {
        &self.evidence.target[word.bytes.clone()]
    }

    fn is_bracket(&self, word: &Word) -> bool {
        BRACKETS[..3].iter().any(|(opening, closing)| [*opening, *closing].contains(&self.form(word)))
    }

    /// Whether two content words meet at a place with nothing to part them, in a language that has particles to do so.
    fn is_tight(&self, at: usize) -> bool {
        let words = &self.evidence.words[TARGET];
        let Some([last, next]) = words.get(at.wrapping_sub(1)..=at).and_then(|own| <&[Word; 2]>::try_from(own).ok())
        else {
            return false;
        };
        match self.evidence.engine.profiles()[TARGET].head_final {
            true => {
                !last.is_minor()
                    && !next.is_minor()
                    && last.analysis.upos != Upos::Adv
                    && (last.bytes.end == next.bytes.start || is_in_compound(words, at))
            }
            false => is_in_compound(words, at),
        }
    }

    /// Brackets without their partner, and marks that part clauses where the source's words have none.
    fn stray_marks(&self, own: &[Word], held: &[Word]) -> usize {
        let count = |mark: &str| held.iter().filter(|word| self.form(word) == mark).count();
        let unpaired: usize = BRACKETS.iter().map(|(opening, closing)| count(opening).abs_diff(count(closing))).sum();
        let parting: usize = [",", "、", "，", ".", "。", ":", "：", ";"].into_iter().map(count).sum();
        (unpaired + parting).saturating_sub(own.iter().filter(|word| word.is_mark()).count())
    }
}

/// Whether nouns stand on both sides of a place.
fn is_in_compound(words: &[Word], at: usize) -> bool {
    let is_noun = |word: &Word| word.analysis.upos.is_nominal() && word.analysis.upos != Upos::Pron;
    words.get(at.wrapping_sub(1)..=at).is_some_and(|pair| match pair {
        [last, next] => (is_noun(last) || (last.head == Some(at) && !last.is_minor())) && is_noun(next),
        _ => false,
    })
}

/// Whether the word at a place is an ending of the one before it.
fn is_ending(words: &[Word], at: usize) -> bool {
    words.get(at).is_some_and(|word| word.analysis.upos == Upos::Aux && word.analysis.relation != Relation::Cop)
        && at.checked_sub(1).is_some_and(|last| !words[last].is_mark())
}

/// See [`Search::affinities`]. Nothing for a segment that is too long.
fn affinities(evidence: &Evidence) -> Vec<Vec<f32>> {
    let [sources, targets] = &evidence.words;
    let row = |source: &Word| {
        let mut linked = vec![0f32; targets.len()];
        for link in evidence.links.iter().filter(|link| overlap(&link.source, &source.bytes)) {
            linked[link.word] += link.weight;
        }
        let affinity = |(target, linked): (&Word, f32)| {
            let [one, other] =
                evidence.engine.models.links.translation_probabilities(&source.analysis, &target.analysis);
            let counted = if target.analysis.key.is_class() { 0.0 } else { (one * other).sqrt() };
            counted * (UNLINKED_SHARE + linked) + BARE_LINK * linked
        };
        targets.iter().zip(linked).map(affinity).collect()
    };
    if evidence.has_few_words() { sources.iter().map(row).collect() } else { Vec::new() }
}

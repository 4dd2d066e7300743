//! Makes the changes again that the translator made to the same words in earlier drafts.

use std::ops::Range;
use std::sync::Arc;

use super::lessons::{Change, Lesson, Print, Verb};
use super::mend::{Mend, Splice};
use super::sentence::Sentence;
use super::{inflection, quotes, verbs};
use crate::learn::surface::{Capital, Placed};
use crate::syntax::tags::Upos;
use crate::syntax::word::Word;
use crate::text::spelling::Case;
use crate::text::vocabulary::{Vocabulary, WordId};
use crate::translate::part::capital_evidence;
use crate::translate::proposal::Origin;
use crate::translate::query::members;

/// How many earlier occurrences of the same words are heard.
const MOST_PRECEDENTS: usize = 24;

/// Each precedent counts so much less than the one after it, and so much more for each neighbour that is the same.
const DECAY: f32 = 0.7;
const NEIGHBOUR: f32 = 1.0;
/// What it counts against a change that the translator made another; keeping the words counts 1.
const OTHER_CHANGE: f32 = 0.5;
/// The backing that a change of content words needs, and one of small words or of a form, which takes two lessons.
const LEAST_BACKING: f32 = 0.5;
const LEAST_SMALL_BACKING: f32 = 1.6;
/// A content word that was changed last in a draft of which so much stayed was changed on purpose, whatever came before.
const DELIBERATE: f32 = 0.85;

/// What the translator did with the same words once before.
#[derive(Clone, Copy, PartialEq)]
enum Verdict {
    Same,
    Kept,
    Other,
}

struct Precedent {
    verdict: Verdict,
    /// How many of its two neighbours in the draft were the same as now.
    neighbours: u8,
    /// The share of that draft's other words that the translator kept. In a rewording, a change says little.
    context_kept: f32,
}

/// How far the precedents, the latest first, speak for a change. Nothing where they do not suffice.
fn backing(precedents: &[Precedent], is_lexical: bool) -> Option<f32> {
    let (mut backing, mut weight) = (0.0, 1.0);
    for precedent in precedents {
        let vote = match precedent.verdict {
            Verdict::Same => precedent.context_kept.powi(2),
            Verdict::Kept => -1.0,
            Verdict::Other => -OTHER_CHANGE,
        };
        backing += weight * vote * (1.0 + NEIGHBOUR * f32::from(precedent.neighbours));
        weight *= DECAY;
    }
    let latest = precedents.first()?;
    let is_backed = match latest.verdict {
        _ if !is_lexical => backing >= LEAST_SMALL_BACKING && precedents.len() > 1,
        Verdict::Same => backing >= LEAST_BACKING || latest.context_kept >= DELIBERATE,
        Verdict::Other => backing >= LEAST_BACKING,
        Verdict::Kept => backing >= LEAST_BACKING && latest.context_kept < DELIBERATE,
    };
    is_backed.then_some(backing)
}

/// The lessons, the latest first, as they bear on one sentence.
pub(super) struct History<'a> {
    sentence: &'a Sentence<'a>,
    lessons: &'a [Arc<Lesson>],
    prints: Vec<Print>,
    is_command: bool,
}

impl<'a> History<'a> {
    pub(super) fn new(sentence: &'a Sentence<'a>, lessons: &'a [Arc<Lesson>], vocabulary: &Vocabulary) -> Self {
        let grammar = sentence.query.engine.profiles()[1].grammar;
        let prints = sentence.words.iter().map(|own| Print::of(&own.word, grammar, vocabulary)).collect();
        Self { sentence, lessons, prints, is_command: verbs::is_command(&sentence.query.words, vocabulary) }
    }

    /// The changes to make again, the best backed first.
    pub(super) fn corrections(&self, vocabulary: &mut Vocabulary) -> Vec<Mend> {
        let (mut corrections, mut seen) = (Vec::new(), Vec::new());
        for lesson in self.lessons {
            for change in lesson.changes.iter().filter(|change| self.suits_mood(lesson, change.is_modal)) {
                let new = &lesson.confirmed[change.new.clone()];
                for old in self.places(lesson, change) {
                    let identity = |word: &Word| if change.is_lexical { word.lemma } else { word.key };
                    let key = (old.clone(), new.iter().map(identity).collect::<Vec<_>>());
                    let anchors = self.anchors(old.clone(), &change.anchors);
                    let is_same_sense = anchors.iter().any(|lemma| lesson.source_lemmas.contains(lemma));
                    let is_unwanted = change.is_lexical
                        && (!is_same_sense || self.has_already(lesson, change, &anchors, old.clone()));
                    if is_unwanted || seen.contains(&key) {
                        continue;
                    }
                    seen.push(key);
                    let anchors = if change.is_lexical { &anchors[..] } else { &[] };
                    let precedents = self.precedents(old.clone(), new, anchors, change.is_lexical, change.is_modal);
                    if let Some(backing) = backing(&precedents, change.is_lexical)
                        && let Some(mend) = self.mend(lesson, change, old, vocabulary)
                    {
                        corrections.push((backing, mend));
                    }
                }
            }
        }
        corrections.sort_by(|a, b| b.0.total_cmp(&a.0));
        let quotes = quotes::corrections(self.sentence, self.lessons, vocabulary);
        quotes.into_iter().chain(corrections.into_iter().map(|(_, mend)| mend)).collect()
    }

    fn suits_mood(&self, lesson: &Lesson, is_modal: bool) -> bool {
        !is_modal || lesson.is_command == self.is_command
    }

    /// Whether the rest of the draft has the new words as often as the source has what they translate. Then the old
    /// words stand for something else, as "left" does beside "right".
    fn has_already(&self, lesson: &Lesson, change: &Change, anchors: &[WordId], old: Range<usize>) -> bool {
        let in_source =
            |&lemma: &WordId| self.sentence.query.words.iter().filter(|word| word.concept() == lemma).count();
        let wanted = anchors.iter().filter(|lemma| lesson.source_lemmas.contains(lemma)).map(in_source).max();
        let rest = || (0..self.prints.len()).filter(|at| !old.contains(at)).map(|at| self.sentence.word(at));
        let in_draft = |new: &Word| rest().filter(|own| own.lemma == new.lemma || own.key == new.key).count();
        let new = lesson.confirmed[change.new.clone()].iter().filter(|word| word.is_content());
        new.map(in_draft).min() >= wanted
    }

    /// Whether the translator kept the words that a splice would take out, when they last stood for the same source.
    pub(super) fn was_kept(&self, splice: &Splice) -> bool {
        let new: Vec<Word> = splice.new.iter().map(|placed| placed.word).collect();
        let is_lexical = splice.old.clone().any(|at| self.sentence.word(at).is_content());
        let anchors = if is_lexical { self.anchors(splice.old.clone(), &[]) } else { Vec::new() };
        let precedents = self.precedents(splice.old.clone(), &new, &anchors, is_lexical, false);
        let latest = precedents.iter().find(|precedent| is_lexical || precedent.neighbours > 0);
        latest.is_some_and(|precedent| precedent.verdict == Verdict::Kept)
    }

    /// Where this draft has the words that a lesson changed. A small word must have one of its neighbours too.
    fn places(&self, lesson: &Lesson, change: &Change) -> Vec<Range<usize>> {
        let length = change.old.len();
        let starts = 0..(self.prints.len() + 1).saturating_sub(length);
        let fits = |old: &Range<usize>| {
            self.is_like(old.clone(), lesson, change.old.start, change.is_lexical)
                && (length > 0 || self.neighbours(old.clone(), lesson, change.old.start) == 2)
        };
        starts.map(|start| start..start + length).filter(fits).collect()
    }

    fn is_like(&self, old: Range<usize>, lesson: &Lesson, start: usize, in_any_form: bool) -> bool {
        let Some(theirs) = lesson.draft.get(start..start + old.len()) else { return false };
        self.prints[old]
            .iter()
            .zip(theirs)
            .all(|(own, other)| if in_any_form { own.is_like(*other) } else { own.form == other.form })
    }

    fn neighbours(&self, old: Range<usize>, lesson: &Lesson, start: usize) -> u8 {
        let form = |prints: &[Print], at: usize| prints.get(at).map(|print| print.form);
        u8::from(form(&self.prints, old.start.wrapping_sub(1)) == form(&lesson.draft, start.wrapping_sub(1)))
            + u8::from(form(&self.prints, old.end) == form(&lesson.draft, start + old.len()))
    }

    /// The lemmas of this source for which the draft's words may stand: by their links, and by a lesson's.
    fn anchors(&self, old: Range<usize>, taught: &[WordId]) -> Vec<WordId> {
        let (sentence, source) = (self.sentence, &self.sentence.query.words);
        let linked = sentence.sources_of(old) & sentence.source_content();
        let mut anchors: Vec<WordId> = members(linked).map(|at| source[at].concept()).collect();
        anchors.extend(taught.iter().filter(|&&lemma| source.iter().any(|word| word.concept() == lemma)));
        if linked == 0 && anchors.is_empty() {
            anchors.extend(source.iter().filter(|word| word.is_content()).map(Word::concept));
        }
        anchors
    }

    fn precedents(
        &self,
        old: Range<usize>,
        new: &[Word],
        anchors: &[WordId],
        is_lexical: bool,
        is_modal: bool,
    ) -> Vec<Precedent> {
        let mut precedents = Vec::new();
        for lesson in self.lessons.iter().filter(|lesson| self.suits_mood(lesson, is_modal)) {
            for start in 0..=lesson.draft.len() {
                if !self.is_like(old.clone(), lesson, start, is_lexical) {
                    continue;
                }
                let neighbours = self.neighbours(old.clone(), lesson, start);
                let is_same_sense =
                    anchors.is_empty() || anchors.iter().any(|lemma| lesson.source_lemmas.contains(lemma));
                if is_same_sense && (!old.is_empty() || neighbours == 2) {
                    precedents.push(Precedent {
                        verdict: verdict(lesson, start..start + old.len(), new, is_lexical),
                        neighbours,
                        context_kept: lesson.kept_around(start..start + old.len()),
                    });
                }
            }
            if precedents.len() >= MOST_PRECEDENTS {
                break;
            }
        }
        precedents
    }

    fn mend(&self, lesson: &Lesson, change: &Change, old: Range<usize>, vocabulary: &mut Vocabulary) -> Option<Mend> {
        let (sentence, query) = (self.sentence, self.sentence.query);
        let cover = sentence.sources_of(old.clone());
        let place = |at: usize| {
            let (word, evidence) = (lesson.confirmed[at], capital_evidence(&lesson.confirmed, at));
            let is_name = word.case == Case::Title && evidence > 0.0 && query.engine.profiles()[1].capital_nouns;
            let capital = if is_name { Capital::Verbatim(true) } else { Capital::Evidence(evidence) };
            Placed { capital, ..Placed::verbatim(word, members(cover).next(), at > change.new.start) }
        };
        let mut new: Vec<Placed> = change.new.clone().map(place).collect();
        let is_same_form = self.is_like(old.clone(), lesson, change.old.start, false);
        let splice = match &change.verb {
            Some(verb) => self.conjugated(lesson, change, verb, Splice { old, new }, vocabulary)?,
            None if is_same_form => Splice { old, new },
            None => {
                let head = sentence.word(old.start + inflection::head_of(query, &sentence.words[old.clone()])?);
                inflection::inflect_like(query, &mut new, head, vocabulary).filter(|()| head.upos != Upos::Verb)?;
                Splice { old, new }
            }
        };
        Splice::trimmed(sentence, splice.old.clone(), &splice.new)?;
        let example = Some(lesson.pair.clone());
        let mut mend = Mend { splices: vec![splice], origin: Origin::Correction, cover, example };
        inflection::agree(sentence, &mut mend, vocabulary)?;
        Some(mend)
    }

    /// A splice with the words of a lesson, once its verb has the form that this draft calls for.
    fn conjugated(
        &self,
        lesson: &Lesson,
        change: &Change,
        verb: &Verb,
        Splice { old, mut new }: Splice,
        vocabulary: &mut Vocabulary,
    ) -> Option<Splice> {
        let (sentence, profile) = (self.sentence, self.sentence.query.engine.profiles()[1]);
        let (grammar, words) = (profile.grammar, sentence.plain_words());
        let particles = verbs::particles(&words, old.clone(), grammar, vocabulary);
        if !particles.iter().map(|&at| &vocabulary[words[at].key]).eq(&verb.particles) {
            return None;
        }
        if !profile.spaced {
            let (last, before) = new.split_last().filter(|_| words[old.end - 1].upos == Upos::Verb)?;
            let mut base: String = before.iter().map(|own| &vocabulary[own.word.form]).collect();
            base += &verbs::base_of(&last.word, lesson.confirmed.get(change.new.end), grammar, vocabulary);
            return verbs::swap_with_auxiliaries(sentence, old, &base, vocabulary);
        }
        if !self.is_like(old.start..old.start + 1, lesson, change.old.start, false) {
            let taught = new[0].word;
            let form = match grammar.has_conjugations() {
                true => verbs::by_analogy(sentence, old.start, [&verb.old_form, &vocabulary[taught.key]], vocabulary),
                false if !verbs::is_verb(sentence, old.start, vocabulary) => None,
                false => verbs::conjugate_like(sentence, old.start, &vocabulary[taught.lemma], vocabulary),
            };
            let key = vocabulary.intern(&form?);
            new[0].word = Word { form: key, key, case: Case::Lower, upos: Upos::Verb, ..taught };
        }
        Some(Splice { old, new })
    }
}

/// What a lesson did with some words of its draft, where `new` is now proposed for them.
fn verdict(lesson: &Lesson, old: Range<usize>, new: &[Word], is_lexical: bool) -> Verdict {
    if is_lexical {
        let is_there =
            |word: &Word| lesson.confirmed.iter().any(|other| other.lemma == word.lemma || other.key == word.key);
        return match lesson.is_changed[old].contains(&true) {
            false => Verdict::Kept,
            true if new.iter().filter(|word| word.is_content()).all(is_there) => Verdict::Same,
            true => Verdict::Other,
        };
    }
    match lesson.changes.iter().find(|change| change.old == old) {
        Some(change)
            if lesson.confirmed[change.new.clone()].iter().map(|word| word.key).eq(new.iter().map(|word| word.key)) =>
        {
            Verdict::Same
        }
        None if !lesson.is_changed[old].contains(&true) => Verdict::Kept,
        _ => Verdict::Other,
    }
}

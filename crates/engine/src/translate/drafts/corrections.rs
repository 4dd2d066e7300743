//! The changes that the translator made to the same words in earlier drafts.
//!
//! One is *decided*, and so made unasked, once two lessons in like surroundings show it and none since goes against
//! it. Until then it is a suggestion.

use std::ops::Range;
use std::sync::Arc;

use reibun_language::syntax::tags::{Relation, Upos};
use reibun_language::syntax::word::Word;
use reibun_text::spelling::Case;
use reibun_text::vocabulary::{Vocabulary, WordId};

use super::diff::are_forms;
use super::lessons::{Change, ChangeKind, Lesson, Print};
use super::mend::{Mend, Splice};
use super::sentence::Sentence;
use super::swap::{self, Given};
use super::verbs;
use crate::learn::surface::{Capital, Placed};
use crate::translate::part::capital_evidence;
use crate::translate::proposal::Origin;
use crate::translate::query::{cover, members};

/// So many of the latest lessons that made a change are compared with each other.
const MOST_COMPARED: usize = 24;

/// What stands around the changed words in a draft, and around their counterpart in its source.
#[derive(Clone, PartialEq)]
struct Context {
    /// The classes of the words before and after.
    neighbours: [Option<u32>; 2],
    /// The lemmas of the counterpart's head, and of the word that says what kind of thing it is.
    head: Option<WordId>,
    modifier: Option<WordId>,
    /// That of its object, unless that is a name.
    object: Option<WordId>,
    is_command: bool,
}

impl Context {
    fn new(prints: &[Print], old: &Range<usize>, source: &[Word], anchor: Option<WordId>, is_command: bool) -> Self {
        let own = source.iter().position(|word| Some(word.concept()) == anchor);
        let modifies = |word: &&Word| {
            word.head().is_some() && word.head() == own && matches!(word.relation, Relation::Compound | Relation::Amod)
        };
        let is_object = |word: &&Word| word.head().is_some() && word.head() == own && word.relation == Relation::Obj;
        Self {
            neighbours: [old.start.wrapping_sub(1), old.end].map(|at| prints.get(at).map(|print| print.class)),
            head: own.and_then(|at| source.get(source[at].head()?)).map(Word::concept),
            modifier: source.iter().rfind(modifies).map(Word::concept),
            object: source
                .iter()
                .find(is_object)
                .filter(|word| word.case == Case::Lower || word.case == Case::None)
                .map(Word::concept),
            is_command,
        }
    }

    fn shared_with(&self, other: &Self) -> [bool; 5] {
        let [before, after] = [0, 1].map(|side| self.neighbours[side] == other.neighbours[side]);
        [before, after, self.head == other.head, self.modifier == other.modifier, self.is_command == other.is_command]
    }
}

/// A lesson that made the change.
struct Precedent {
    context: Context,
    /// Whether it is like the present sentence, taken by itself.
    is_alike: bool,
}

/// What the lessons with the same words say of a change.
#[derive(Default)]
struct Record {
    /// The latest first.
    precedents: Vec<Precedent>,
    /// How many kept the words or changed them otherwise: in all, and since the change was first made.
    against: usize,
    against_since: usize,
    /// Whether the latest of them all did.
    is_taken_back: bool,
}

impl Record {
    /// What two precedents have in common may be why the change was made, so the present sentence must have it too.
    fn decides(&self, here: &Context) -> bool {
        let latest = &self.precedents[..self.precedents.len().min(MOST_COMPARED)];
        let covers = |one: &Precedent, other: &Precedent| {
            let (common, present) = (one.context.shared_with(&other.context), one.context.shared_with(here));
            one.is_alike
                && other.is_alike
                && common.into_iter().zip(present).all(|(common, present)| !common || present)
        };
        let is_known_kind = here.modifier.is_none() || latest.iter().any(|own| own.context.modifier == here.modifier);
        self.against_since == 0
            && self.precedents.len() > self.against
            && is_known_kind
            && (0..latest.len()).any(|at| latest[at + 1..].iter().any(|other| covers(&latest[at], other)))
    }

    fn suggests(&self, here: &Context, kind: &ChangeKind) -> bool {
        let bears = |own: &Precedent| match kind {
            ChangeKind::Noun => self.precedents.len() > 1 || [None, here.modifier].contains(&own.context.modifier),
            ChangeKind::Verb { .. } => own.is_alike,
            // The grammar of one sentence may have called for it.
            ChangeKind::Phrase | ChangeKind::Small => own.is_alike && self.precedents.len() > 1,
        };
        let is_usual = self.precedents.len() > self.against || self.against_since == 0;
        !self.is_taken_back && is_usual && self.precedents.iter().any(bears)
    }
}

/// The lessons, the latest first, as they bear on one sentence.
pub(super) struct History<'a> {
    sentence: &'a Sentence<'a>,
    lessons: &'a [Arc<Lesson>],
    prints: Vec<Print>,
    /// The source's verbs whose sense is their object's.
    vague_verbs: Vec<WordId>,
    is_command: bool,
}

impl<'a> History<'a> {
    pub(super) fn new(sentence: &'a Sentence<'a>, lessons: &'a [Arc<Lesson>], vocabulary: &Vocabulary) -> Self {
        let prints =
            sentence.words.iter().map(|own| Print::of(&own.word, sentence.query.target_profile.grammar, vocabulary));
        let is_command = verbs::is_command(&sentence.query.words, vocabulary);
        let lemmas = sentence.query.words.iter().map(|word| word.lemma);
        let vague_verbs =
            lemmas.filter(|&lemma| sentence.query.source_profile.grammar.is_vague(&vocabulary[lemma])).collect();
        Self { vague_verbs, sentence, lessons, prints: prints.collect(), is_command }
    }

    /// The longest first.
    pub(super) fn corrections(&self, vocabulary: &mut Vocabulary) -> Vec<Mend> {
        let (mut mends, mut seen) = (Vec::new(), Vec::new());
        for (lesson, change) in
            self.lessons.iter().flat_map(|lesson| lesson.changes.iter().map(move |own| (lesson, own)))
        {
            for old in self.places(lesson, change) {
                let anchor = self.anchor(old.clone(), lesson, change);
                let key = (old.clone(), identities(lesson, change).collect::<Vec<_>>());
                if (anchor.is_none() && change.kind != ChangeKind::Small)
                    || seen.contains(&key)
                    || self.sentence.is_in_name(&old, vocabulary)
                    || self.has_already(lesson, change, anchor, &old)
                {
                    continue;
                }
                seen.push(key);
                let here = Context::new(&self.prints, &old, &self.sentence.query.words, anchor, self.is_command);
                let record = self.record(&old, (lesson, change), anchor, &here);
                let is_decided = record.decides(&here);
                if (is_decided || record.suggests(&here, &change.kind))
                    && (record.precedents.len() > 1 || self.translates_the_same(&old, change))
                    && let Some(splices) = self.splices(lesson, change, old.clone(), vocabulary)
                {
                    let times = Some([record.precedents.len(), record.precedents.len() + record.against]);
                    let (cover, example) = (self.sentence.sources_of(old.clone()), Some(lesson.pair.clone()));
                    mends.push((
                        old.len(),
                        Mend { splices, origin: Origin::Correction, cover, example, times, is_decided },
                    ));
                }
            }
        }
        mends.sort_by_key(|(length, mend)| (!mend.is_decided, std::cmp::Reverse(*length)));
        mends.into_iter().map(|(_, mend)| mend).collect()
    }

    /// Where this sentence has the words that a lesson changed.
    fn places(&self, lesson: &Lesson, change: &Change) -> Vec<Range<usize>> {
        let length = change.old.len();
        let starts = 0..(self.prints.len() + 1).saturating_sub(length);
        let fits = |old: &Range<usize>| self.is_like(old, lesson, change.old.start, &change.kind);
        starts.map(|start| start..start + length).filter(fits).collect()
    }

    /// Whether a lesson's draft has these words from `start` on.
    fn is_like(&self, old: &Range<usize>, lesson: &Lesson, start: usize, kind: &ChangeKind) -> bool {
        let Some(theirs) = lesson.draft.get(start..start + old.len()) else { return false };
        let mut both = self.prints[old.clone()].iter().zip(theirs);
        let form = |prints: &[Print], at: usize| prints.get(at).map(|print| print.form);
        let has_same_neighbours = || {
            form(&self.prints, old.start.wrapping_sub(1)) == form(&lesson.draft, start.wrapping_sub(1))
                && form(&self.prints, old.end) == form(&lesson.draft, start + old.len())
        };
        match kind {
            ChangeKind::Noun | ChangeKind::Verb { .. } => both.all(|(own, other)| own.is_like(*other)),
            ChangeKind::Phrase => both.all(|(own, other)| own.form == other.form),
            ChangeKind::Small => {
                both.all(|(own, other)| own.form == other.form)
                    && has_same_neighbours()
                    && lesson.is_command == self.is_command
            }
        }
    }

    /// The lemma that both sources have for the old words: by their links here, or by those of the new words there.
    fn anchor(&self, old: Range<usize>, lesson: &Lesson, change: &Change) -> Option<WordId> {
        let (sentence, source) = (self.sentence, &self.sentence.query.words);
        let linked: Vec<WordId> =
            members(sentence.sources_of(old) & sentence.source_content()).map(|at| source[at].concept()).collect();
        let is_in = |words: &[Word], lemma: &WordId| words.iter().any(|word| word.concept() == *lemma);
        let of_both = linked.iter().find(|lemma| change.anchors.contains(lemma));
        let of_one =
            || linked.iter().chain(&change.anchors).find(|lemma| is_in(source, lemma) && is_in(&lesson.source, lemma));
        of_both.or_else(of_one).copied().filter(|_| change.kind != ChangeKind::Small)
    }

    /// One lesson may have been a rewording. It was none if the new words there translate just what the old ones do here.
    fn translates_the_same(&self, old: &Range<usize>, change: &Change) -> bool {
        let source = &self.sentence.query.words;
        let links = self.sentence.candidate_links.iter().filter(|link| old.contains(&link.target()));
        let sure = links.filter(|link| self.sentence.is_borne_out(link)).map(|link| link.source());
        let linked = cover(sure) & self.sentence.sources_of(old.clone()) & self.sentence.source_content();
        let is_linked = |lemma: &WordId| members(linked).any(|at| source[at].concept() == *lemma);
        (linked == 0 || change.anchors.is_empty() || change.anchors.iter().any(is_linked))
            && change.anchors.iter().all(|lemma| source.iter().any(|word| word.concept() == *lemma))
    }

    /// Whether the rest of the sentence has the new words as often as the source has what they translate. Then the old
    /// words stand for something else, as "left" does beside "right".
    fn has_already(&self, lesson: &Lesson, change: &Change, anchor: Option<WordId>, old: &Range<usize>) -> bool {
        let wanted = self.sentence.query.words.iter().filter(|word| Some(word.concept()) == anchor).count();
        let rest = || (0..self.prints.len()).filter(|at| !old.contains(at)).map(|at| self.sentence.word(at));
        let in_draft = |new: &Word| rest().filter(|own| own.lemma == new.lemma || own.key == new.key).count();
        let new = lesson.confirmed[change.new.clone()].iter().filter(|word| word.is_content());
        new.map(in_draft).min().is_some_and(|count| count >= wanted)
    }

    fn record(
        &self,
        old: &Range<usize>,
        (taught, change): (&Lesson, &Change),
        anchor: Option<WordId>,
        here: &Context,
    ) -> Record {
        let (mut record, source) = (Record::default(), &self.sentence.query.words);
        let is_for_same_word =
            |lesson: &&Arc<Lesson>| anchor.is_none_or(|own| lesson.source.iter().any(|word| word.concept() == own));
        for lesson in self.lessons.iter().filter(is_for_same_word) {
            let starts = (0..=lesson.draft.len()).filter(|&start| self.is_like(old, lesson, start, &change.kind));
            // To write the old words where the draft had others is to go against the change too.
            let has_old = |words: &[Word]| {
                words
                    .windows(old.len().max(1))
                    .any(|own| own.iter().map(|word| word.lemma).eq(old.clone().map(|at| self.sentence.word(at).lemma)))
            };
            let mut is_against = change.kind != ChangeKind::Small
                && lesson.changes.iter().any(|own| has_old(&lesson.confirmed[own.new.clone()]))
                && !has_old(&taught.confirmed[change.new.clone()]);
            let mut precedent = None;
            for own in starts.map(|start| start..start + old.len()) {
                let is_same =
                    |other: &&Change| other.old == own && identities(lesson, other).eq(identities(taught, change));
                if lesson.changes.iter().any(|other| is_same(&other)) {
                    let context = Context::new(&lesson.draft, &own, &lesson.source, anchor, lesson.is_command);
                    let shares = |word: &Word| {
                        word.is_content()
                            && Some(word.concept()) != anchor
                            && !word.key.is_class()
                            && lesson.source.iter().any(|other| other.lemma == word.lemma)
                    };
                    let likeness = context.shared_with(here)[..2].iter().filter(|&&own| own).count()
                        + usize::from(source.iter().any(shares));
                    // What follows a verb may depend on it, unless that is its ending, and its form on the mood.
                    let has_ending = matches!(change.kind, ChangeKind::Verb { .. })
                        && !self.sentence.query.target_profile.spaced
                        && context.object == here.object;
                    let is_bound = change.kind == ChangeKind::Noun
                        || ((has_ending || context.neighbours[1] == here.neighbours[1])
                            && (context.object == here.object
                                || !anchor.is_some_and(|verb| self.vague_verbs.contains(&verb)))
                            && (change.kind != ChangeKind::Phrase || lesson.is_command == self.is_command));
                    precedent = Some(Precedent { context, is_alike: likeness >= 2 && is_bound });
                } else {
                    // In a sentence that was reworded, the new words may be there all the same.
                    let mut new = taught.confirmed[change.new.clone()].iter().filter(|word| word.is_content());
                    let is_lexical = matches!(change.kind, ChangeKind::Noun | ChangeKind::Verb { .. });
                    is_against |= !is_lexical
                        || !new.all(|word| {
                            lesson.confirmed.iter().any(|other| other.lemma == word.lemma || other.key == word.key)
                        });
                }
            }
            if is_against {
                record.is_taken_back |= record.precedents.is_empty();
                record.against += 1;
            } else if let Some(precedent) = precedent {
                record.against_since = record.against;
                record.precedents.push(precedent);
            }
        }
        record
    }

    /// Nothing where the form of the new words is not certain.
    fn splices(
        &self,
        lesson: &Lesson,
        change: &Change,
        old: Range<usize>,
        vocabulary: &mut Vocabulary,
    ) -> Option<Vec<Splice>> {
        let (sentence, profile) = (self.sentence, self.sentence.query.target_profile);
        let source = members(sentence.sources_of(old.clone())).next();
        let mut new = taken_from(&lesson.confirmed, change.new.clone(), source, profile.capital_nouns);
        let is_same_form = self.is_like(&old, lesson, change.old.start, &ChangeKind::Phrase);
        match &change.kind {
            ChangeKind::Noun
                if sentence.words[old.clone()]
                    .iter()
                    .all(|own| !own.word.is_content() || own.word.upos == Upos::Pron) =>
            {
                return None;
            }
            ChangeKind::Noun => return swap::noun(sentence, old, new, Given::InSomeForm, vocabulary),
            ChangeKind::Verb { .. }
                if profile.capital_nouns && old.start > 0 && sentence.word(old.start).case == Case::Title =>
            {
                return None;
            }
            ChangeKind::Verb { old_form, particles } => {
                let words = sentence.plain_words();
                let own = verbs::particles(&words, old.clone(), profile.grammar, vocabulary);
                own.iter().map(|&at| &vocabulary[words[at].key]).eq(particles).then_some(())?;
                let form = |prints: &[Print], at: usize| prints.get(at).map(|print| print.form);
                let has_same_ending = form(&self.prints, old.end) == form(&lesson.draft, change.old.end);
                let is_as_taught = is_same_form && has_same_ending;
                if !profile.spaced && !is_as_taught {
                    let verb = old.clone().rfind(|&at| words[at].upos != Upos::Aux)?;
                    let (last, before) = new.split_last().filter(|_| words[verb].upos == Upos::Verb)?;
                    let mut base: String = before.iter().map(|own| &vocabulary[own.word.form]).collect();
                    base +=
                        &verbs::base_of(&last.word, lesson.confirmed.get(change.new.end), profile.grammar, vocabulary);
                    return Some(vec![verbs::swap_with_auxiliaries(sentence, old.start..verb + 1, &base, vocabulary)?]);
                } else if !is_same_form {
                    new[0].word = verbs::like_taught(sentence, old.start, old_form, &new[0].word, vocabulary)?;
                }
            }
            // One verb in another form than the others of its sentence would be a fault.
            ChangeKind::Phrase
                if old.len() == 1
                    && change.new.len() == 1
                    && are_forms(sentence.word(old.start), &new[0].word, vocabulary) =>
            {
                let is_other_verb = |at: &usize| {
                    *at != old.start
                        && sentence.word(*at).upos == Upos::Verb
                        && !vocabulary[sentence.word(*at).feats].contains("VerbForm=Inf")
                };
                let is_second_verb = |word: &Word| word.upos == Upos::Verb && word.relation == Relation::Conj;
                ((0..sentence.words.len()).all(|at| !is_other_verb(&at))
                    && !sentence.query.words.iter().any(is_second_verb))
                .then_some(())?;
            }
            ChangeKind::Phrase | ChangeKind::Small => {}
        }
        swap::inflected(sentence, old, new, vocabulary)
    }
}

/// What tells one change of some words from another.
fn identities<'a>(lesson: &'a Lesson, change: &'a Change) -> impl Iterator<Item = u32> + 'a {
    let in_any_form = matches!(change.kind, ChangeKind::Noun | ChangeKind::Verb { .. });
    lesson.confirmed[change.new.clone()]
        .iter()
        .map(move |word| if in_any_form && word.is_content() { word.stem } else { word.key.0 })
}

/// Some words of an example, for another sentence.
pub(super) fn taken_from(
    words: &[Word],
    own: Range<usize>,
    source: Option<usize>,
    has_capital_nouns: bool,
) -> Vec<Placed> {
    let place = |at: usize| {
        let (word, evidence) = (words[at], capital_evidence(words, at));
        let is_noun = word.case == Case::Title && has_capital_nouns && (evidence > 0.0 || word.upos == Upos::Noun);
        let capital = if is_noun { Capital::Verbatim(true) } else { Capital::Evidence(evidence) };
        Placed { capital, ..Placed::verbatim(word, source, at > own.start) }
    };
    own.clone().map(place).collect()
}

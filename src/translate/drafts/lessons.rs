//! What a translator changed in a draft before confirming it.

use std::ops::Range;
use std::sync::Arc;

use smallvec::SmallVec;
use smol_str::SmolStr;

use super::Draft;
use super::diff::{Hunk, hunks};
use super::quotes::quotations;
use super::trust::kept_of;
use super::verbs::{is_command, particles};
use crate::hashing::hash_text;
use crate::memory::examples::Example;
use crate::memory::pairs::Pair;
use crate::syntax::Analyser;
use crate::syntax::morphology::Agreement;
use crate::syntax::tags::Upos;
use crate::syntax::word::{self, Word};
use crate::text::grammar::Grammar;
use crate::text::tags;
use crate::text::vocabulary::{Vocabulary, WordId};
use crate::translate::stretches::stretches;

/// A longer change is a rewording, which teaches nothing about its words.
const MOST_CHANGED_WORDS: usize = 4;
const MOST_NEW_WORDS: usize = 5;
/// Verbs that share a shorter stem need not be one verb.
const LEAST_STEM_LETTERS: usize = 4;

/// A word of a draft, known apart from any vocabulary.
#[derive(Clone, Copy, PartialEq, Debug)]
pub(super) struct Print {
    pub(super) lemma: u32,
    pub(super) form: u32,
    /// Of a verb or a participle, whose lemma the tagger often makes up.
    stem: Option<u32>,
}

impl Print {
    pub(super) fn of(word: &Word, grammar: &Grammar, vocabulary: &Vocabulary) -> Self {
        let hash = |text: &str| hash_text(text) as u32;
        let verb = matches!(word.upos, Upos::Verb | Upos::Adj).then(|| &vocabulary[word.key]);
        let stem = verb.and_then(|form| grammar.stem(form)).filter(|stem| stem.chars().count() >= LEAST_STEM_LETTERS);
        Self { lemma: hash(&vocabulary[word.concept()]), form: hash(&vocabulary[word.key]), stem: stem.map(hash) }
    }

    /// Whether the two are forms of one word. Equal forms are, whatever their lemmas were taken to be.
    pub(super) fn is_like(self, other: Self) -> bool {
        self.lemma == other.lemma || self.form == other.form || (self.stem.is_some() && self.stem == other.stem)
    }
}

/// A verb that gave way to another.
pub(super) struct Verb {
    pub(super) old_form: SmolStr,
    /// Those that stood apart from it, and stayed.
    pub(super) particles: Vec<SmolStr>,
}

pub(super) struct Change {
    pub(super) old: Range<usize>,
    /// Words of the confirmed translation.
    pub(super) new: Range<usize>,
    /// Whether content words gave way to other content words, which holds in any inflection and context.
    pub(super) is_lexical: bool,
    /// Whether a verb's form or its auxiliaries changed, which holds only for sources in the same mood.
    pub(super) is_modal: bool,
    pub(super) verb: Option<Verb>,
    /// The lemmas of the source words that the new words translate.
    pub(super) anchors: SmallVec<[WordId; 2]>,
}

pub(super) struct Lesson {
    pub(super) pair: Arc<Pair>,
    pub(super) given: Draft,
    pub(super) draft: Vec<Print>,
    /// For each word of the draft, whether the translator changed it for another word.
    pub(super) is_changed: Vec<bool>,
    pub(super) confirmed: Vec<Word>,
    pub(super) source_lemmas: Vec<WordId>,
    pub(super) is_command: bool,
    pub(super) changes: Vec<Change>,
    /// The marks of the draft's first quotation, and those of the translator's.
    pub(super) quotes: Option<([SmolStr; 2], [Word; 2])>,
    /// How many of the draft's words were kept, from 0 to 1.
    pub(super) kept: f32,
}

impl Lesson {
    /// `sentences` are those of one confirmed pair, and there is one at least.
    pub(super) fn new(sentences: &[Example], given: &Draft, analyser: &Analyser, known: &Arc<Vocabulary>) -> Self {
        let (pair, text, mut vocabulary) =
            (sentences[0].pair.clone(), tags::plain(&given.text), Vocabulary::over(known));
        let trees = stretches(analyser, &text);
        let draft: Vec<Word> = trees.iter().flat_map(|tokens| word::intern(tokens, &mut vocabulary)).collect();
        let (mut confirmed, mut anchors) = (Vec::new(), Vec::new());
        for sentence in sentences {
            for (at, word) in sentence.target.iter().enumerate() {
                let sources = sentence.sources_of(at).map(|source| &sentence.source[source]);
                anchors.push(
                    sources.filter(|source| source.is_content()).map(Word::concept).collect::<SmallVec<[_; 2]>>(),
                );
                confirmed.push(*word);
            }
        }
        let found = differences(&draft, &confirmed);
        let mut is_changed = vec![false; draft.len()];
        found.iter().for_each(|hunk| is_changed[hunk.old.clone()].fill(true));

        let (profile, mut changes) = (analyser.profile(), Vec::new());
        for hunk in found
            .iter()
            .flat_map(|hunk| parts(hunk, &draft, &confirmed))
            .chain(reinflections(&found, &draft, &confirmed, &vocabulary))
        {
            let (old, new) = (&draft[hunk.old.clone()], &confirmed[hunk.new.clone()]);
            let is_copied = |word: &Word| word.key.is_class();
            if old.len() > MOST_CHANGED_WORDS || new.len() > MOST_NEW_WORDS || old.iter().chain(new).any(is_copied) {
                continue;
            }
            // A word that stands elsewhere on the other side has only moved.
            let is_swapped = |words: &[Word], own: &[Word], other: &[Word]| {
                let count = |all: &[Word], word: &Word| all.iter().filter(|other| other.lemma == word.lemma).count();
                words
                    .iter()
                    .any(|word| word.is_content() && word.upos != Upos::Pron && count(own, word) > count(other, word))
            };
            let is_lexical = is_swapped(old, &draft, &confirmed) && is_swapped(new, &confirmed, &draft);
            let is_form = matches!((old, new), ([a], [b]) if a.lemma == b.lemma);
            let apart = |words: &[Word], run: &Range<usize>| -> Vec<SmolStr> {
                let found = particles(words, run.clone(), profile.grammar, &vocabulary);
                found.into_iter().map(|at| vocabulary[words[at].key].into()).collect()
            };
            let edges = if profile.spaced { old.first().zip(new.first()) } else { old.last().zip(new.last()) };
            let verb = edges
                .filter(|(old, new)| is_lexical && (old.upos == Upos::Verb || new.upos == Upos::Verb))
                .map(|(old, _)| Verb { old_form: vocabulary[old.key].into(), particles: apart(&draft, &hunk.old) });
            // Half of "schalten … ein" is no verb to put anywhere else.
            if verb.as_ref().is_some_and(|verb| verb.particles != apart(&confirmed, &hunk.new)) {
                continue;
            }
            let is_modal = !is_lexical && old.iter().chain(new).any(|word| matches!(word.upos, Upos::Verb | Upos::Aux));
            if is_lexical || is_form || !old.iter().chain(new).any(Word::is_content) {
                let linked = hunk.new.clone().filter(|&at| confirmed[at].is_content());
                let anchors = linked.flat_map(|at| anchors[at].clone()).collect();
                changes.push(Change { old: hunk.old, new: hunk.new, is_lexical, is_modal, verb, anchors });
            }
        }
        let first_quotation =
            |words: &[Word]| Some(quotations(words, profile.spaced, &vocabulary).first()?.map(|at| words[at]));
        let old_quotes = first_quotation(&draft).map(|marks| marks.map(|mark| vocabulary[mark.form].into()));
        Self {
            kept: kept_of(&text, &tags::plain(&pair.target)),
            draft: draft.iter().map(|word| Print::of(word, profile.grammar, &vocabulary)).collect(),
            is_command: is_command(sentences.iter().flat_map(|sentence| &sentence.source), &vocabulary),
            quotes: old_quotes.zip(first_quotation(&confirmed)),
            source_lemmas: sentences.iter().flat_map(|sentence| &sentence.source).map(Word::concept).collect(),
            given: given.clone(),
            pair,
            is_changed,
            confirmed,
            changes,
        }
    }

    /// The share of the draft's words outside `own` that stayed. One more word that stayed makes up for a short draft.
    pub(super) fn kept_around(&self, own: Range<usize>) -> f32 {
        let others = self.is_changed[..own.start].iter().chain(&self.is_changed[own.end..]);
        1.0 - others.clone().filter(|&&is_changed| is_changed).count() as f32 / (others.count() + 1) as f32
    }
}

/// The hunks in which words differ by more than their inflection.
fn differences(draft: &[Word], confirmed: &[Word]) -> Vec<Hunk> {
    // The tagger may give one form two lemmas.
    let lemma = |word: &Word| confirmed.iter().find(|other| other.key == word.key).unwrap_or(word).concept();
    let [old, new] = [draft, confirmed].map(|words| words.iter().map(lemma).collect::<Vec<_>>());
    hunks(&old, &new)
}

/// A hunk as small as it can be taught: word for word where both sides have the same parts of speech, and without the
/// articles that only follow their noun.
fn parts(hunk: &Hunk, draft: &[Word], confirmed: &[Word]) -> Vec<Hunk> {
    let content =
        |words: &[Word], run: &Range<usize>| run.clone().filter(|&at| words[at].is_content()).collect::<Vec<_>>();
    let (old, new) = (content(draft, &hunk.old), content(confirmed, &hunk.new));
    let (Some(&old_last), Some(&new_last)) = (old.last(), new.last()) else { return vec![hunk.clone()] };
    if old.len() > 1 && old.iter().map(|&at| draft[at].upos).eq(new.iter().map(|&at| confirmed[at].upos)) {
        return old.iter().zip(&new).map(|(&old, &new)| Hunk { old: old..old + 1, new: new..new + 1 }).collect();
    }
    // A phrase with a verb brings its own preposition or particle.
    let has_particle = draft[old[0]].upos == Upos::Verb && old.len() + new.len() > 2;
    let (old_end, new_end) = if has_particle { (hunk.old.end, hunk.new.end) } else { (old_last + 1, new_last + 1) };
    vec![Hunk { old: old[0]..old_end, new: new[0]..new_end }]
}

/// The words that were put in another form, other than to agree with a noun.
fn reinflections(found: &[Hunk], draft: &[Word], confirmed: &[Word], vocabulary: &Vocabulary) -> Vec<Hunk> {
    let old = (0..draft.len()).filter(|at| found.iter().all(|hunk| !hunk.old.contains(at)));
    let new = (0..confirmed.len()).filter(|at| found.iter().all(|hunk| !hunk.new.contains(at)));
    let differs = |&(old, new): &(usize, usize)| {
        let [had, has] = [&draft[old], &confirmed[new]].map(|word| Agreement::of(&vocabulary[word.feats]));
        draft[old].key != confirmed[new].key && !had.clashes(has)
    };
    old.zip(new).filter(differs).map(|(old, new)| Hunk { old: old..old + 1, new: new..new + 1 }).collect()
}

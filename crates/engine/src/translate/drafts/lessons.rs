//! What a translator changed in a draft before confirming it.

use std::ops::Range;
use std::sync::Arc;

use smallvec::SmallVec;
use smol_str::SmolStr;

use reibun_language::syntax::Analyser;
use reibun_language::syntax::tags::Upos;
use reibun_language::syntax::word::{self, Word};
use reibun_memory::examples::Example;
use reibun_memory::pairs::Pair;
use reibun_text::grammar::Grammar;
use reibun_text::hashing::hash_text;
use reibun_text::language::Profile;
use reibun_text::spelling::Case;
use reibun_text::tags;
use reibun_text::vocabulary::{Vocabulary, WordId};
use reibun_text::words::WordKind;

use super::Draft;
use super::diff::{Hunk, are_forms, hunks};
use super::swap::is_nominal;
use super::trust::kept_of;
use super::verbs::{is_command, particles};
use crate::translate::stretches::stretches;

/// A longer change is a rewording, which teaches nothing about its words.
const MOST_CHANGED_WORDS: usize = 4;
const MOST_NEW_WORDS: usize = 5;
/// So is any change in a draft of whose other words less than this share stayed.
const LEAST_KEPT_AROUND: f32 = 0.5;
/// Verbs that share a shorter stem need not be one verb.
const LEAST_STEM_LETTERS: usize = 4;

/// A word of a draft, known apart from any vocabulary.
#[derive(Clone, Copy, PartialEq, Debug)]
pub(super) struct Print {
    pub(super) lemma: u32,
    pub(super) form: u32,
    /// Of a verb or a participle, whose lemma the tagger often makes up.
    stem: Option<u32>,
    /// What it is as another word's neighbour: any article, this very small word or mark, a name, or another word.
    pub(super) class: u32,
}

impl Print {
    pub(super) fn of(word: &Word, grammar: &Grammar, vocabulary: &Vocabulary) -> Self {
        let hash = |text: &str| hash_text(text) as u32;
        let verb = matches!(word.upos, Upos::Verb | Upos::Adj).then(|| &vocabulary[word.key]);
        let stem = verb.and_then(|form| grammar.stem(form)).filter(|stem| stem.chars().count() >= LEAST_STEM_LETTERS);
        let class = match word.case {
            _ if word.upos == Upos::Det && word.case == Case::Lower => "a determiner",
            _ if word.kind == WordKind::Mark => &vocabulary[word.key],
            Case::Title | Case::Upper | Case::Mixed => "a name",
            _ if word.function => &vocabulary[word.key],
            _ if word.key.is_class() => "a name",
            _ => "a word",
        };
        let (lemma, form) = (hash(&vocabulary[word.concept()]), hash(&vocabulary[word.key]));
        Self { lemma, form, stem: stem.map(hash), class: hash(class) }
    }

    /// Whether the two are forms of one word. Equal forms are, whatever their lemmas were taken to be.
    pub(super) fn is_like(self, other: Self) -> bool {
        self.lemma == other.lemma || self.form == other.form || (self.stem.is_some() && self.stem == other.stem)
    }
}

#[derive(Clone, PartialEq)]
pub(super) enum ChangeKind {
    /// A noun phrase for another, which holds in any inflection.
    Noun,
    /// A verb for another, with the small words that it brought along.
    Verb {
        old_form: SmolStr,
        /// Those that stood apart from it, and stayed.
        particles: Vec<SmolStr>,
    },
    /// Other words, or another form of one. It holds for these very forms.
    Phrase,
    /// Small words alone, which hold only between the very same neighbours.
    Small,
}

pub(super) struct Change {
    pub(super) old: Range<usize>,
    /// Words of the confirmed translation.
    pub(super) new: Range<usize>,
    pub(super) kind: ChangeKind,
    /// The lemmas of the source words that the new words translate.
    pub(super) anchors: SmallVec<[WordId; 2]>,
}

pub(super) struct Lesson {
    pub(super) pair: Arc<Pair>,
    pub(super) given: Draft,
    /// All sentences as one row, in which heads count from its start.
    pub(super) source: Vec<Word>,
    pub(super) draft: Vec<Print>,
    pub(super) confirmed: Vec<Word>,
    pub(super) is_command: bool,
    pub(super) changes: Vec<Change>,
    /// How many of the draft's words were kept, from 0 to 1.
    pub(super) kept: f32,
}

fn in_one_row<'a>(sentences: impl Iterator<Item = &'a Vec<Word>>) -> Vec<Word> {
    let mut row = Vec::new();
    for words in sentences {
        let offset = u16::try_from(row.len()).unwrap_or(u16::MAX);
        row.extend(words.iter().map(|&word| Word { head: word.head.saturating_add(offset), ..word }));
    }
    row
}

impl Lesson {
    /// `sentences` are those of one confirmed pair, and there is one at least.
    pub(super) fn new(sentences: &[Example], given: &Draft, analyser: &Analyser, known: &Arc<Vocabulary>) -> Self {
        let (pair, text, mut vocabulary) =
            (sentences[0].pair.clone(), tags::plain(&given.text), Vocabulary::over(known));
        let trees: Vec<_> = stretches(analyser, &text).iter().map(|own| word::intern(own, &mut vocabulary)).collect();
        let (draft, confirmed) = (in_one_row(trees.iter()), in_one_row(sentences.iter().map(|own| &own.target)));
        let mut sources: Vec<Vec<Word>> = Vec::new();
        for sentence in sentences {
            let of_word =
                |at| sentence.sources_of(at).map(|own| sentence.source[own]).filter(Word::is_content).collect();
            sources.extend((0..sentence.target.len()).map(of_word));
        }
        let source = in_one_row(sentences.iter().map(|own| &own.source));
        let comparison = Comparison {
            draft: &draft,
            confirmed: &confirmed,
            sources: &sources,
            profile: analyser.profile(),
            vocabulary: &vocabulary,
            opens_with_verb: source[0].upos == Upos::Verb,
        };
        Self {
            kept: kept_of(&text, &tags::plain(&pair.target)),
            draft: draft.iter().map(|word| Print::of(word, analyser.profile().grammar, &vocabulary)).collect(),
            is_command: is_command(&source, &vocabulary),
            changes: comparison.changes(),
            given: given.clone(),
            source,
            pair,
            confirmed,
        }
    }
}

/// A draft beside what the translator made of it.
struct Comparison<'a> {
    draft: &'a [Word],
    confirmed: &'a [Word],
    /// For each confirmed word, the content words that it translates.
    sources: &'a [Vec<Word>],
    opens_with_verb: bool,
    profile: &'a Profile,
    vocabulary: &'a Vocabulary,
}

impl Comparison<'_> {
    fn changes(&self) -> Vec<Change> {
        let keys = |words: &[Word]| words.iter().map(|word| word.key).collect::<Vec<_>>();
        let mut found = hunks(&keys(self.draft), &keys(self.confirmed));
        // "Wenden Sie sich an" is one phrase, although "Sie" stayed.
        found.dedup_by(|next, last| {
            let is_one = next.old.start == last.old.end + 1 && self.is_verbal(last) && self.ties_verb(next);
            if is_one {
                (last.old.end, last.new.end) = (next.old.end, next.new.end);
            }
            is_one
        });
        let changed: usize = found.iter().map(|hunk| hunk.old.len()).sum();
        let is_local = |hunk: &&Hunk| {
            // One more word that stayed makes up for a short draft.
            let others = (self.draft.len() - hunk.old.len() + 1) as f32;
            1.0 - (changed - hunk.old.len()) as f32 / others >= LEAST_KEPT_AROUND
        };
        let mut changes: Vec<Change> = found.iter().filter(is_local).flat_map(|hunk| self.of_hunk(hunk)).collect();
        // An ending or an article may have changed only because a noun did.
        if changes.iter().any(|change| change.kind == ChangeKind::Noun) || found.len() > changes.len() {
            changes.retain(|change| change.kind != ChangeKind::Small && !self.is_reinflection(change));
        }
        // A verb is no whole change where the words that it needs stand far from it.
        if found.iter().any(|hunk| self.ties_verb(hunk)) {
            changes.retain(|change| !matches!(change.kind, ChangeKind::Verb { .. }));
        }
        changes
    }

    /// Whether only pronouns, prepositions and particles have changed.
    fn ties_verb(&self, hunk: &Hunk) -> bool {
        let mut words = self.draft[hunk.old.clone()].iter().chain(&self.confirmed[hunk.new.clone()]);
        self.profile.spaced && words.all(|word| matches!(word.upos, Upos::Pron | Upos::Adp | Upos::Part))
    }

    fn is_reinflection(&self, change: &Change) -> bool {
        let (old, new) = (&self.draft[change.old.clone()], &self.confirmed[change.new.clone()]);
        matches!((old, new), ([old], [new]) if old.stem == new.stem && old.upos != Upos::Verb && change.old.start > 0)
    }

    fn of_hunk(&self, hunk: &Hunk) -> Vec<Change> {
        // A verb and its object may both have changed, with only an article between them.
        let article = |words: &[Word], run: &Range<usize>| run.clone().skip(1).find(|&at| words[at].upos == Upos::Det);
        if let (Some(old), Some(new)) = (article(self.draft, &hunk.old), article(self.confirmed, &hunk.new))
            && self.is_verbal(hunk)
        {
            let verb = Hunk { old: hunk.old.start..old, new: hunk.new.start..new };
            return [verb, Hunk { old: old..hunk.old.end, new: new..hunk.new.end }]
                .iter()
                .filter_map(|own| self.change(own))
                .collect();
        }
        self.change(hunk).into_iter().collect()
    }

    /// The tagger takes the first word of an order for anything.
    fn is_verbal(&self, hunk: &Hunk) -> bool {
        let edge = |words: &[Word], run: &Range<usize>| {
            let mut content = words[run.clone()].iter().filter(|word| word.is_content());
            (if self.profile.spaced { words[run.clone()].first() } else { content.next_back() })
                .is_some_and(|word| word.upos == Upos::Verb)
        };
        let opens = self.profile.spaced && !self.profile.head_final && hunk.old.start == 0 && self.opens_with_verb;
        opens || edge(self.draft, &hunk.old) || edge(self.confirmed, &hunk.new)
    }

    fn change(&self, hunk: &Hunk) -> Option<Change> {
        let (old, new) = (&self.draft[hunk.old.clone()], &self.confirmed[hunk.new.clone()]);
        let is_fixed = |word: &Word| word.key.is_class() || word.kind == WordKind::Mark;
        if old.iter().chain(new).any(is_fixed)
            || self.has_moved(old, self.draft, self.confirmed) != self.has_moved(new, self.confirmed, self.draft)
        {
            return None;
        }
        let has_noun = old.iter().chain(new).any(|word| is_nominal(word.upos));
        let (kind, hunk) = match [old, new].map(|words| words.iter().any(Word::is_content)) {
            [false, false] => (ChangeKind::Small, hunk.clone()),
            [true, true] if matches!((old, new), ([old], [new]) if old.lemma == new.lemma || (self.is_verbal(hunk) && are_forms(old, new, self.vocabulary))) => {
                (ChangeKind::Phrase, Some(hunk.clone()).filter(|_| self.is_verbal(hunk))?)
            }
            _ if self.has_moved(old, self.draft, self.confirmed) => return None,
            [true, true] if self.is_verbal(hunk) => (self.verb(hunk)?, hunk.clone()),
            [true, true] if has_noun => (ChangeKind::Noun, self.noun_phrases(hunk)?),
            [true, true] => (ChangeKind::Phrase, hunk.clone()),
            _ => return None,
        };
        let anchors = self.sources[hunk.new.clone()].iter().flatten().map(Word::concept).collect();
        (hunk.old.len() <= MOST_CHANGED_WORDS && hunk.new.len() <= MOST_NEW_WORDS).then_some(Change {
            old: hunk.old,
            new: hunk.new,
            kind,
            anchors,
        })
    }

    /// Whether the other side has all of some content words as often, so that they have only changed their place or form.
    fn has_moved(&self, words: &[Word], own: &[Word], other: &[Word]) -> bool {
        let count = |all: &[Word], word: &Word| {
            all.iter().filter(|other| other.lemma == word.lemma || other.key == word.key).count()
        };
        let mut content = words.iter().filter(|word| word.is_content()).peekable();
        content.peek().is_some() && content.all(|word| count(own, word) <= count(other, word))
    }

    fn verb(&self, hunk: &Hunk) -> Option<ChangeKind> {
        let apart = |words: &[Word], run: &Range<usize>| -> Vec<SmolStr> {
            let found = particles(words, run.clone(), self.profile.grammar, self.vocabulary);
            found.into_iter().map(|at| self.vocabulary[words[at].key].into()).collect()
        };
        // Both must be verbs, and neither may have taken its object's article along.
        let (old, new) = (&self.draft[hunk.old.clone()], &self.confirmed[hunk.new.clone()]);
        let has_article = |words: &[Word]| words.iter().any(|word| word.upos == Upos::Det);
        let opens_with_small_word = self.profile.spaced && !(old[0].is_content() && new[0].is_content());
        // Where its form changed too, so did the sentence around it.
        let is_reshaped =
            self.profile.spaced && hunk.old.start > 0 && (old[0].upos, old[0].feats) != (new[0].upos, new[0].feats);
        let was_noun =
            self.profile.spaced && is_nominal(old[0].upos) != is_nominal(new[0].upos) && old[0].stem == new[0].stem;
        if has_article(old) || has_article(new) || opens_with_small_word || is_reshaped || was_noun {
            return None;
        }
        let (old_form, particles) =
            (self.vocabulary[self.draft[hunk.old.start].key].into(), apart(self.draft, &hunk.old));
        // Half of "schalten … ein" is no verb to put anywhere else.
        let has_own_particle = |words: &[Word]| {
            self.profile.capital_nouns
                && words.iter().rev().take(2).any(|word| self.profile.grammar.is_particle(&self.vocabulary[word.key]))
        };
        (particles == apart(self.confirmed, &hunk.new)
            && has_own_particle(self.draft) == has_own_particle(self.confirmed))
        .then_some(ChangeKind::Verb { old_form, particles })
    }

    /// Without the articles and the adjectives that only followed their noun. Nothing if a preposition changed too.
    fn noun_phrases(&self, hunk: &Hunk) -> Option<Hunk> {
        let (Hunk { mut old, mut new }, mut margins) = (hunk.clone(), [Vec::new(), Vec::new()]);
        for (run, words, margin) in [(&mut old, self.draft, 0), (&mut new, self.confirmed, 1)] {
            let is_small = |word: &Word| !word.is_content() || word.upos == Upos::Det;
            let content: Vec<usize> = run.clone().filter(|&at| !is_small(&words[at])).collect();
            let core = *content.first()?..content.last()? + 1;
            for word in run.clone().filter(|at| !core.contains(at)).map(|at| &words[at]) {
                let text = &self.vocabulary[word.key];
                let preposition =
                    self.profile.contractions.iter().find(|own| own[0] == text).map_or(text, |own| own[1]);
                let is_bound = word.is_bound(self.profile);
                margins[margin].extend((word.upos != Upos::Det && !is_bound).then(|| preposition.chars().next()));
            }
            *run = core;
        }
        let agrees = |old: usize, new: usize| {
            self.draft[old].stem == self.confirmed[new].stem && self.draft[old].upos != Upos::Noun
        };
        while old.len().min(new.len()) > 1 && agrees(old.end - 1, new.end - 1) {
            (old.end, new.end) = (old.end - 1, new.end - 1);
        }
        while old.len().min(new.len()) > 1 && agrees(old.start, new.start) {
            (old.start, new.start) = (old.start + 1, new.start + 1);
        }
        // Where the tagger sees two numbers, the new noun's singular is not known.
        let has_plural = |words: &[Word]| words.iter().any(|word| self.vocabulary[word.feats].contains("Number=Plur"));
        let is_misread = self.profile.capital_nouns
            && has_plural(&self.draft[old.clone()])
            && !has_plural(&self.confirmed[new.clone()]);
        (margins[0] == margins[1] && !is_misread).then_some(Hunk { old, new })
    }
}

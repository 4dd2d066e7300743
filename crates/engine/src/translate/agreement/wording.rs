//! The words of a sentence that is made of parts, as the agreement pass changes them.

use std::borrow::Cow;
use std::ops::Range;

use reibun_language::syntax::word::Word;
use reibun_text::spelling::{Case, capitalise};
use reibun_text::vocabulary::Vocabulary;

use crate::learn::surface::Placed;
use crate::translate::inflection::respelt;
use crate::translate::part::Part;
use crate::translate::proposal::Origin;
use crate::translate::query::Query;

pub(in crate::translate) struct Wording<'a> {
    /// Each with the number under which it was given. One that was changed is owned.
    pub(in crate::translate) parts: Vec<(usize, Cow<'a, Part>)>,
    /// The same parts as they were given.
    given: Vec<&'a Part>,
    pub(in crate::translate) words: Vec<Placed>,
    /// For each word: its part, and its place among that part's words.
    pub(super) homes: Vec<(usize, usize)>,
}

impl<'a> Wording<'a> {
    pub(in crate::translate) fn new(parts: impl IntoIterator<Item = (usize, &'a Part)>) -> Self {
        let (parts, given) = parts.into_iter().map(|(number, part)| ((number, Cow::Borrowed(part)), part)).unzip();
        let mut wording = Self { parts, given, words: Vec::new(), homes: Vec::new() };
        wording.read();
        wording
    }

    fn read(&mut self) {
        self.words.clear();
        self.homes.clear();
        for (step, (_, part)) in self.parts.iter().enumerate() {
            self.words.extend(&part.words);
            self.homes.extend((0..part.words.len()).map(|offset| (step, offset)));
        }
    }

    pub(super) fn part(&self, step: usize) -> &Part {
        &self.parts[step].1
    }

    pub(super) fn origin(&self, word: usize) -> Origin {
        self.part(self.homes[word].0).origin
    }

    /// Whether a word, or the one after it, has been given another form.
    pub(super) fn is_changed(&self, at: usize) -> bool {
        let (step, _) = self.homes[at];
        let is_new = |placed: &Placed| {
            !self.given[step]
                .words
                .iter()
                .any(|own| (own.word.form, own.word.byte_start) == (placed.word.form, placed.word.byte_start))
        };
        matches!(self.parts[step].1, Cow::Owned(_)) && self.words[at..].iter().take(2).any(is_new)
    }

    pub(super) fn step_covering(&self, input: usize) -> Option<usize> {
        (0..self.parts.len()).find(|&step| self.part(step).cover >> input & 1 == 1)
    }

    /// Whether one example or one draft has both words, and so vouches for their forms.
    pub(super) fn are_from_one_example(&self, a: usize, b: usize) -> bool {
        match self.origin(a) {
            origin @ (Origin::Kept | Origin::Draft) => self.origin(b) == origin,
            Origin::Example => self.are_in_one_piece(a, b),
            _ => false,
        }
    }

    pub(super) fn are_in_one_piece(&self, a: usize, b: usize) -> bool {
        self.homes[a].0 == self.homes[b].0
    }

    /// Puts others in the place of one word.
    pub(super) fn replace(&mut self, at: usize, new: impl IntoIterator<Item = Placed>, rule: &str) {
        let (step, offset) = self.homes[at];
        let part = self.parts[step].1.to_mut();
        part.rule = Some(rule.into());
        part.words.splice(offset..=offset, new);
        self.read();
    }

    pub(super) fn inflect(&mut self, at: usize, form: Word, rule: &str) {
        let old = self.words[at];
        let word = Word { form: form.form, key: form.key, feats: form.feats, case: form.case, ..old.word };
        self.replace(at, [Placed { word, ..old }], rule);
    }

    /// Gives a word a form that is written in lower case, and may be several words. It keeps its capitals.
    pub(super) fn respell(&mut self, query: &Query, at: usize, form: &str, rule: &str, vocabulary: &mut Vocabulary) {
        let old = self.words[at];
        let form = match old.word.case {
            Case::Upper if vocabulary[old.word.form].chars().count() > 1 => form.to_uppercase(),
            Case::Title | Case::Upper => capitalise(form),
            _ => form.to_owned(),
        };
        if !form.contains(' ') {
            return self.inflect(at, respelt(&old.word, &form, vocabulary), rule);
        }
        let place = |(index, word): (usize, Word)| match index {
            0 => Placed { word: Word { space_before: old.word.space_before, ..word }, ..old },
            _ => Placed { source: old.source, ..Placed::verbatim(word, None, true) },
        };
        self.replace(at, query.target_words(&form, vocabulary).into_iter().enumerate().map(place), rule);
    }

    pub(super) fn set_part(&mut self, step: usize, part: Part) {
        self.parts[step].1 = Cow::Owned(part);
        self.read();
    }

    /// Moves a step into the gap before another, or to the end.
    pub(super) fn move_step(&mut self, step: usize, gap: usize) {
        if step < gap {
            self.parts[step..gap].rotate_left(1);
            self.given[step..gap].rotate_left(1);
        } else {
            self.parts[gap..=step].rotate_right(1);
            self.given[gap..=step].rotate_right(1);
        }
        self.read();
    }

    /// Whether the memory's translations have these words in a row.
    pub(super) fn is_in_memory(&self, words: Range<usize>, query: &Query) -> bool {
        is_in_memory(query, &self.words[words])
    }
}

pub(super) fn is_in_memory(query: &Query, phrase: &[Placed]) -> bool {
    let keys: Vec<u32> = phrase.iter().map(|placed| placed.word.key.0).collect();
    query.models.words.occurrences(&keys) > 0.0
}

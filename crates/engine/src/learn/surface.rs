//! Capitals and spaces, in the style of the memory: whether headings are in title case, whether a
//! space stands between Japanese and Latin words, and so on.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use reibun_language::align::SentencePair;
use reibun_language::logistic::Logistic;
use reibun_language::syntax::tags::Upos;
use reibun_language::syntax::word::Word;
use reibun_text::hashing::features;
use reibun_text::language::Profile;
use reibun_text::numerals::is_unit;
use reibun_text::spelling::{Case, capitalise};
use reibun_text::vocabulary::{Vocabulary, WordId};
use reibun_text::words::{WordKind, is_unspaced};

const LEARNING_RATE: f32 = 0.15;

/// A target word with what is known of how to write it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Placed {
    pub word: Word,
    /// The source word that it translates.
    pub source: Option<u8>,
    /// Whether it follows the same word as in its example, and so keeps its spacing.
    pub(crate) follows: bool,
    pub(crate) capital: Capital,
}

/// Whether a word begins with a capital.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Capital {
    /// The examples' evidence for one, as a logit.
    Evidence(f32),
    /// Whether it had one where it was copied from.
    Verbatim(bool),
}

impl Capital {
    pub(crate) const UNKNOWN: Self = Self::Evidence(0.0);
}

impl Placed {
    /// A word that keeps its case, unless it opens the sentence.
    pub(crate) fn verbatim(word: Word, source: Option<usize>, follows: bool) -> Self {
        let capital = Capital::Verbatim(word.case == Case::Title);
        Self { word, source: source.map(|source| source as u8), follows, capital }
    }

    /// Whether it was copied or written by rule, and not taken from an example.
    pub(crate) fn is_verbatim(&self) -> bool {
        matches!(self.capital, Capital::Verbatim(_))
    }
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Surface {
    capitals: Logistic,
    spaces: Logistic,
}

impl Default for Surface {
    fn default() -> Self {
        Self { capitals: Logistic::new(1 << 19), spaces: Logistic::new(1 << 18) }
    }
}

struct Spacing<'a> {
    source: &'a [Word],
    target: &'a [Placed],
    profile: &'a Profile,
    vocabulary: &'a Vocabulary,
}

impl Spacing<'_> {
    fn key(&self, at: usize) -> u32 {
        self.target.get(at).map_or(WordId::END, |placed| placed.word.key).0
    }

    fn source_key(&self, at: usize) -> u32 {
        self.source.get(at).map_or(WordId::END, |word| word.key).0
    }

    /// The source word behind a target word, as an index past the end where there is none.
    fn origin(&self, at: usize) -> usize {
        self.target[at].source.map_or(usize::MAX / 2, usize::from)
    }

    fn opens(&self, at: usize) -> bool {
        self.target[..at].iter().all(|placed| placed.word.kind == WordKind::Mark)
    }

    /// `previous` tells whether the last word, and the last content word, had a capital.
    fn capital_case(&self, at: usize, previous: [u8; 2]) -> ([u64; 22], f32) {
        let (word, origin, opens) = (&self.target[at].word, self.origin(at), self.opens(at));
        let (key, before, after) = (word.key.0, self.key(at.wrapping_sub(1)), self.key(at + 1));
        let source_case = self.source.get(origin).map_or(9, |word| word.case as u8 * 2 + u8::from(origin == 0));
        let first_case =
            self.source.iter().find(|word| word.kind != WordKind::Mark).map_or(Case::None, |word| word.case);
        let last = self.source.last().filter(|word| word.kind == WordKind::Mark).map_or(0, |word| word.key.0);
        let (heading, size, tag) = (last == 0, self.source.len().min(24).ilog2(), word.upos);
        // What stands around the source's run of content words: quotes, arrows, or spaces in Japanese.
        let is_inner = |at: usize| self.source.get(at).is_some_and(|word| !word.function);
        let is_tied = |at: usize| is_inner(at) && is_inner(at.wrapping_sub(1)) && !self.source[at].space_before;
        let start = (0..=origin).rev().find(|&at| !is_tied(at)).unwrap_or(0);
        let end = (origin + 1..).find(|&at| !is_tied(at)).unwrap_or(0);
        let spaces = [start, end].map(|at| self.source.get(at).map_or(2, |word| u8::from(word.space_before)));
        let (left, right) = (self.source_key(start.wrapping_sub(1)), self.source_key(end));
        let features = features![
            [opens],
            [opens, first_case],
            [opens, key],
            [opens, key, heading],
            [opens, source_case, word.function],
            [opens, source_case, key],
            [opens, source_case, heading, previous[1]],
            [before, key],
            [key, after],
            [before, source_case],
            [after, source_case],
            [previous[0], tag, at == 1],
            [previous[0], key],
            [previous[1], heading, word.function, at.min(3)],
            [opens, heading, size, tag],
            [opens, left],
            [opens, right],
            [opens, spaces[0], spaces[1], word.function],
            [opens, spaces[1], right],
            [self.key(at + 2), tag],
            [opens, last, word.function, self.key(0)],
            [opens, self.source_key(origin), key],
        ];
        let is_name = self.source.get(origin).is_some_and(|word| word.case == Case::Title) && origin > 0;
        let prior = match opens {
            true if first_case == Case::Lower => -2.0,
            true => 3.0,
            false => -1.5 + if is_name { 1.5 } else { 0.0 },
        };
        (features, prior)
    }

    /// Whether a space must stand before a word, or must not, because it or the last word is a code or a number.
    fn space_at_code(&self, at: usize) -> Option<bool> {
        let [left, right] = [at - 1, at].map(|at| &self.target[at].word);
        if !left.key.is_class() && !right.key.is_class() {
            return None;
        }
        let [left_text, right_text] = [left, right].map(|word| &self.vocabulary[word.form]);
        if left_text.ends_with(is_unspaced) || right_text.starts_with(is_unspaced) {
            return None;
        }
        let (from, to) = (self.copied_from(at - 1), self.copied_from(at));
        let is_spaced = |source: usize| self.source.get(source).is_none_or(|word| source == 0 || word.space_before);
        let are_neighbours = from.is_some_and(|from| to == Some(from + 1));
        if are_neighbours {
            // Whether "5 %" or "%s :" has a space is the target's style, which an example may show.
            let is_style = right.kind == WordKind::Mark && right_text.starts_with(['%', ':', ';', '?', '!']);
            return to
                .map(is_spaced)
                .filter(|_| !is_style || (left.kind == WordKind::Code && !self.target[at].follows));
        }
        if left.kind == WordKind::Mark || right.kind == WordKind::Mark || self.is_clitic_joint(left, right) {
            return None;
        }
        // A tag, an entity or an escape is itself what parts two words. Any other code would run into its new neighbour.
        let parts_words = |word: &Word, text: &str| word.kind == WordKind::Code && text.starts_with(['<', '&', '\\']);
        match (from.filter(|_| parts_words(left, left_text)), to.filter(|_| parts_words(right, right_text))) {
            (Some(from), _) => Some(is_spaced(from + 1)),
            (_, Some(to)) => Some(is_spaced(to)),
            (None, None) if self.target[at].follows => None,
            (None, None) => (left.kind == WordKind::Code || right.kind == WordKind::Code).then_some(true),
        }
    }

    /// The source word of which a target word is a copy, or the same number.
    fn copied_from(&self, at: usize) -> Option<usize> {
        let (word, origin) = (&self.target[at].word, self.origin(at));
        let own = self.source.get(origin)?;
        (own.form == word.form || (own.kind == WordKind::Number && word.kind == WordKind::Number)).then_some(origin)
    }

    /// The source's spelling of a unit after a number, in which a capital is no matter of style: mV, MB.
    fn unit(&self, at: usize) -> Option<&str> {
        self.target[..at].last().filter(|last| last.word.kind == WordKind::Number)?;
        let own = self.source.get(self.origin(at)).filter(|own| own.key == self.target[at].word.key)?;
        Some(&self.vocabulary[own.form]).filter(|form| is_unit(form))
    }

    /// Whether a word has a capital, where its source leaves no choice: after a written `\n`, or in a fragment with none.
    fn capital_by_source(&self, at: usize) -> Option<bool> {
        let (origin, last) = (self.origin(at), self.target[..at].last()?.word);
        let own = self.source.get(origin)?.case;
        if &self.vocabulary[last.form] == r"\n" {
            return self.source.get(self.origin(at - 1) + 1).filter(|next| next.case == Case::Title).map(|_| true);
        }
        let has_no_capital = || self.source.iter().all(|word| matches!(word.case, Case::Lower | Case::None));
        (last.key.is_class() && own == Case::Lower && !self.profile.capital_nouns && has_no_capital()).then_some(false)
    }

    fn is_clitic_joint(&self, left: &Word, right: &Word) -> bool {
        self.profile.proclitics.contains(&&self.vocabulary[left.key])
            || self.profile.enclitics.contains(&&self.vocabulary[right.key])
            || right.is_bound(self.profile)
    }

    fn space_case(&self, at: usize) -> ([u64; 10], f32) {
        let (left, right) = (&self.target[at - 1].word, &self.target[at].word);
        let (left_text, right_text) = (&self.vocabulary[left.form], &self.vocabulary[right.form]);
        let unspaced = [left_text.ends_with(is_unspaced), right_text.starts_with(is_unspaced)];
        let class = |word: &Word, unspaced: bool| match word.kind {
            WordKind::Mark => 64 + u64::from(word.key.0),
            kind => kind as u64 * 4 + u64::from(unspaced) * 2 + u64::from(word.function),
        };
        let (a, b, from, to) =
            (class(left, unspaced[0]), class(right, unspaced[1]), self.origin(at - 1), self.origin(at));
        let space = |at: usize| self.source.get(at).map_or(2, |word| u8::from(word.space_before));
        let case = |at: usize| self.source.get(at).map_or(9, |word| word.case as u8 * 2 + u8::from(at == 0));
        let as_in_source = if to == from + 1 { space(to) } else { 3 };
        let features = features![
            [a, b],
            [left.key.0, b],
            [a, right.key.0],
            [left.key.0, right.key.0],
            [a, b, as_in_source],
            [a, space(from + 1)],
            [b, space(to)],
            [a, b, case(from), case(to)],
            [self.key(at.wrapping_sub(2)), a, b],
            [a, b, self.key(at + 1)],
        ];
        let [opening, closing] = self.profile.quotes();
        let hugs_next = left.key == WordId::OPENING_QUOTE
            || (left.kind == WordKind::Mark && left_text.ends_with(['(', '[', '{', '¿', '¡', '/', '-', '„', '«', '‘']))
            || (left_text == opening && opening != closing)
            || (left_text == "“" && closing != "“")
            || self.profile.proclitics.contains(&&self.vocabulary[left.key]);
        let hugs_last = right.key != WordId::OPENING_QUOTE
            && (right_text.starts_with(['.', ',', ';', ':', '!', '?', ')', ']', '}', '/', '-', '”', '»', '"'])
                && right.kind == WordKind::Mark
                || [closing, "%"].contains(&right_text)
                || self.profile.enclitics.contains(&&self.vocabulary[right.key]));
        let marks = left.kind == WordKind::Mark || right.kind == WordKind::Mark;
        let is_counter = self.profile.binds_function_words && left.kind == WordKind::Number && !right.space_before;
        let prior = match () {
            () if right.is_bound(self.profile) => f32::NEG_INFINITY,
            () if is_counter && !marks => -2.0,
            () if !self.profile.spaced && (unspaced[0] || unspaced[1]) => -2.0,
            () if !marks && !hugs_next && !hugs_last && as_in_source != 0 => f32::INFINITY,
            () if as_in_source == 0 && self.source[from].form == left.form && self.source[to].form == right.form => {
                -3.0
            }
            () if hugs_next || hugs_last => -2.5,
            () => 2.5,
        };
        (features, prior)
    }
}

fn remember(previous: &mut [u8; 2], word: &Word, capital: bool) {
    previous[0] = if word.kind == WordKind::Word { u8::from(capital) } else { 2 };
    if !word.function {
        previous[1] = previous[0];
    }
}

impl Surface {
    pub(crate) fn learn(&mut self, pair: &SentencePair, profile: &Profile, vocabulary: &Vocabulary) {
        let place = |(at, &word): (usize, &Word)| Placed::verbatim(word, pair.sources_of(at).next(), true);
        let target: Vec<Placed> = pair.target.iter().enumerate().map(place).collect();
        let sentence = Spacing { source: &pair.source, target: &target, profile, vocabulary };
        let mut previous = [3; 2];
        for (at, word) in pair.target.iter().enumerate() {
            if matches!(word.case, Case::Lower | Case::Title) {
                let (features, prior) = sentence.capital_case(at, previous);
                self.capitals.learn(
                    &features,
                    prior + self.capitals.logit(&features),
                    word.case == Case::Title,
                    LEARNING_RATE,
                );
            }
            remember(&mut previous, word, !matches!(word.case, Case::Lower | Case::None));
            if at > 0 {
                let (features, prior) = sentence.space_case(at);
                self.spaces.learn(&features, prior + self.spaces.logit(&features), word.space_before, LEARNING_RATE);
            }
        }
    }

    /// The text of a translation, and where each of its words stands in it.
    pub(crate) fn write(
        &self,
        source: &[Word],
        target: &[Placed],
        profile: &Profile,
        vocabulary: &Vocabulary,
    ) -> (String, Vec<Range<usize>>) {
        let sentence = Spacing { source, target, profile, vocabulary };
        let (mut text, mut places, mut previous) = (String::new(), Vec::with_capacity(target.len()), [3; 2]);
        for (at, placed) in target.iter().enumerate() {
            let (word, form) = (&placed.word, &vocabulary[placed.word.form]);
            let space = match at {
                0 => false,
                // The word before may have been elided since it was taken from its example: "la" to "l'".
                _ if profile.proclitics.contains(&&vocabulary[target[at - 1].word.key])
                    && word.kind == WordKind::Word =>
                {
                    false
                }
                _ => sentence.space_at_code(at).or(placed.follows.then_some(word.space_before)).unwrap_or_else(|| {
                    let (features, prior) = sentence.space_case(at);
                    prior + self.spaces.logit(&features) > 0.0
                }),
            };
            text += if space { " " } else { "" };
            let start = text.len();
            let mut capital = !matches!(word.case, Case::Lower | Case::None);
            // A lone capital letter may be a name (column A) or only open its sentence (A file).
            let is_letter = word.case == Case::Upper && form.chars().count() == 1 && word.function;
            if let Some(unit) = sentence.unit(at) {
                text += unit;
            } else if word.is_bound(profile) {
                // An ending may be spelt like a particle: 있는.
                text +=
                    (profile.grammar.particle_after)(&text, form).filter(|_| word.upos != Upos::Aux).unwrap_or(form);
            } else if word.kind == WordKind::Word && (matches!(word.case, Case::Lower | Case::Title) || is_letter) {
                let (features, prior) = sentence.capital_case(at, previous);
                let is_plain = form.chars().all(char::is_alphabetic) && placed.source != Some(0);
                let (style, opens) = (prior + self.capitals.logit(&features), sentence.opens(at));
                capital = sentence.capital_by_source(at).unwrap_or(match placed.capital {
                    Capital::Evidence(_) if opens => style > 0.0,
                    Capital::Evidence(evidence) => style + evidence > 0.0,
                    Capital::Verbatim(_) if opens && is_plain && !capital => style > 0.0,
                    Capital::Verbatim(had_one) => had_one,
                });
                text += &if capital { capitalise(form) } else { form.to_lowercase() };
            } else {
                text += form;
            }
            remember(&mut previous, word, capital);
            places.push(start..text.len());
        }
        (text, places)
    }
}

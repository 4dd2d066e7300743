//! One change to a sentence: which of its words give way to which, and how that is written.

use std::ops::Range;
use std::sync::Arc;

use reibun_language::syntax::tags::Upos;
use reibun_language::syntax::word::Word;
use reibun_memory::pairs::Pair;
use reibun_memory::verdicts::Rewording;
use reibun_text::spelling::Case;
use reibun_text::vocabulary::Vocabulary;
use reibun_text::words::WordKind;

use super::sentence::Sentence;
use crate::learn::surface::{Capital, Placed};
use crate::translate::proposal::Origin;
use crate::translate::query::{Cover, members};
use crate::translate::suggestion::{Rewrite, Suggestion};

/// What the case of the draft's word says of the word that replaces it, as a logit.
const INHERITED_CAPITAL: f32 = 4.0;

#[derive(Clone)]
pub(super) struct Splice {
    pub(super) old: Range<usize>,
    pub(super) new: Vec<Placed>,
}

#[derive(Clone)]
pub(super) struct Mend {
    /// In order, and apart from each other. There are several where other words must agree.
    pub(super) splices: Vec<Splice>,
    pub(super) origin: Origin,
    /// The source words that it translates anew.
    pub(super) cover: Cover,
    pub(super) example: Option<Arc<Pair>>,
    /// As in [`Suggestion`].
    pub(super) times: Option<[usize; 2]>,
    /// Whether a person has decided on it, so that it is made unasked.
    pub(super) is_decided: bool,
}

impl Splice {
    /// Without the words that both sides begin or end with. Nothing if it changes no word.
    pub(super) fn trimmed(sentence: &Sentence, mut old: Range<usize>, mut new: &[Placed]) -> Option<Self> {
        let is_same = |at: usize, placed: &Placed| {
            let own = sentence.word(at);
            own.key == placed.word.key && (!own.key.is_class() || own.form == placed.word.form)
        };
        while let Some((first, rest)) = new.split_first()
            && !old.is_empty()
            && is_same(old.start, first)
        {
            (old.start, new) = (old.start + 1, rest);
        }
        while let Some((last, rest)) = new.split_last()
            && !old.is_empty()
            && is_same(old.end - 1, last)
        {
            (old.end, new) = (old.end - 1, rest);
        }
        (!old.is_empty() || !new.is_empty()).then(|| Self { old, new: new.to_vec() })
    }

    /// The new words with the capitals of the old, and one more word where the sentence gets another opening.
    fn for_writing(&self, sentence: &Sentence) -> Self {
        let Self { mut old, mut new } = self.clone();
        let opens = |at: usize| sentence.words[..at].iter().all(|placed| placed.word.kind == WordKind::Mark);
        let has_case = |at: &usize| matches!(sentence.word(*at).case, Case::Lower | Case::Title) && !opens(*at);
        let cased: Vec<usize> = old.clone().filter(has_case).collect();
        if !sentence.query.target_profile.capital_nouns {
            for (at, placed) in new.iter_mut().enumerate() {
                let model = if at == 0 { cased.first() } else { cased.last() };
                if let (Some(&model), Capital::Evidence(_)) = (model, placed.capital)
                    && (at == 0 || placed.word.is_content())
                    && (at > 0 || model == old.start)
                {
                    let sign = if sentence.word(model).case == Case::Title { 1.0 } else { -1.0 };
                    placed.capital = Capital::Evidence(sign * INHERITED_CAPITAL);
                }
            }
        }
        let has_word = |words: &[Placed]| words.iter().any(|placed| placed.word.kind != WordKind::Mark);
        if opens(old.start)
            && has_word(&sentence.words[old.clone()]) != has_word(&new)
            && let Some(&next) = sentence.words.get(old.end)
        {
            new.push(Placed { follows: false, capital: Capital::UNKNOWN, ..next });
            old.end += 1;
        }
        Self { old, new }
    }

    fn rewrite(&self, sentence: &Sentence, vocabulary: &Vocabulary) -> Rewrite {
        let Self { old, new } = self.for_writing(sentence);
        let mut words = [&sentence.words[..old.start], &new, &sentence.words[old.end..]].concat();
        let (start, end) = (old.start, old.start + new.len());
        for edge in [start, end] {
            words.get_mut(edge).into_iter().for_each(|placed| placed.follows = false);
        }
        let (written, places) = sentence.query.write(&words, vocabulary);
        let gap =
            |at: usize| if at == 0 || at == words.len() { "" } else { &written[places[at - 1].end..places[at].start] };

        let whole = sentence.bytes(0..sentence.words.len(), vocabulary);
        let after_last = |at: usize| if at == 0 { whole.start } else { sentence.word(at - 1).bytes(vocabulary).end };
        let before_next = |at: usize| sentence.words.get(at).map_or(whole.end, |next| next.word.byte_start as usize);
        let mut bytes = after_last(old.start)..before_next(old.end);
        if new.is_empty() {
            return Rewrite { bytes, text: gap(start).to_owned() };
        }
        let mut text = written[places[start].start..places[end - 1].end].to_owned();
        // Where a word replaces a word, the draft's own spaces stay.
        let profile = sentence.query.target_profile;
        let is_spaced = profile.spaced && !old.is_empty();
        let is_elided = |word: &Word| profile.proclitics.contains(&&vocabulary[word.key]);
        let keeps_gap = |old: usize, new: &Placed| {
            is_spaced
                && sentence.word(old).is_bound(profile) == new.word.is_bound(profile)
                && is_elided(sentence.word(old)) == is_elided(&new.word)
                && (sentence.word(old).kind == WordKind::Mark) == (new.word.kind == WordKind::Mark)
                && (new.word.kind != WordKind::Mark || stands_apart(sentence, old))
        };
        if is_spaced && keeps_gap(old.start, &new[0]) && (new[0].word.kind != WordKind::Mark || !gap(start).is_empty())
        {
            bytes.start = before_next(old.start);
        } else {
            text.insert_str(0, gap(start));
        }
        if is_spaced && keeps_gap(old.end - 1, &new[new.len() - 1]) {
            bytes.end = after_last(old.end);
        } else {
            text += gap(end);
        }
        Rewrite { bytes, text }
    }
}

/// Whether a word has a space on both sides.
fn stands_apart(sentence: &Sentence, at: usize) -> bool {
    sentence.word(at).space_before && sentence.words.get(at + 1).is_some_and(|next| next.word.space_before)
}

impl Mend {
    /// Its bytes count in the text without tags.
    pub(super) fn suggestion(&self, sentence: &Sentence, vocabulary: &Vocabulary) -> Suggestion {
        let covered: Vec<usize> = members(self.cover).collect();
        let runs = covered.chunk_by(|a, b| a + 1 == *b);
        let name = |words: Vec<&Word>| {
            let is_lexical = words.iter().any(|word| word.is_content());
            let named = words.into_iter().filter(|word| !is_lexical || (word.is_content() && word.upos != Upos::Det));
            named.map(|word| &vocabulary[if is_lexical { word.lemma } else { word.key }]).collect::<Vec<_>>().join(" ")
        };
        let is_main = |splice: &&Splice| {
            splice.new.iter().any(|placed| {
                placed.word.is_content()
                    && placed.word.upos != Upos::Det
                    && splice.old.clone().all(|at| sentence.word(at).lemma != placed.word.lemma)
            })
        };
        let main = self.splices.iter().find(is_main).unwrap_or(&self.splices[0]);
        Suggestion {
            source: runs.map(|run| sentence.query.bytes(run[0]..run[run.len() - 1] + 1, vocabulary)).collect(),
            rewrites: self.splices.iter().map(|splice| splice.rewrite(sentence, vocabulary)).collect(),
            origin: self.origin,
            example: self.example.clone(),
            times: self.times,
            wording: Rewording {
                old: name(main.old.clone().map(|at| sentence.word(at)).collect()),
                new: name(main.new.iter().map(|placed| &placed.word).collect()),
            },
        }
    }
}

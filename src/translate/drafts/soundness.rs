//! What keeps a suggestion of the memory from making a draft worse. A shorter text needs fewer edits to reach a free
//! translation, so no fitted weight can be trusted to keep the draft's words and grammar: these are rules.

use std::cmp::Ordering;

use super::mend::{Mend, Splice};
use super::sentence::Sentence;
use super::verbs::{is_verb, particles};
use crate::learn::surface::Placed;
use crate::syntax::tags::Upos;
use crate::syntax::word::Word;
use crate::text::vocabulary::Vocabulary;
use crate::text::words::WordKind;
use crate::translate::query::{cover, members};

/// A word stands for a source word that the memory translates so this often.
const LIKELY_TRANSLATION: f32 = 0.1;
const POSSIBLE_TRANSLATION: f32 = 0.01;
/// A source word needs no translation if so many of its occurrences in the memory have none.
const OFTEN_SILENT: f32 = 0.3;

pub(super) fn is_sound(sentence: &Sentence, mend: &Mend, vocabulary: &Vocabulary) -> bool {
    let keeps_grammar = |splice: &Splice| {
        let old = &sentence.words[splice.old.clone()];
        keeps_marks(old, &splice.new) && keeps_frame(old, &splice.new) && keeps_verb(sentence, splice, vocabulary)
    };
    is_move(sentence, mend)
        || (mend.splices.iter().all(keeps_grammar)
            && keeps_particles(sentence, mend, vocabulary)
            && says_the_same(sentence, mend))
}

/// Whether the same words only change places.
fn is_move(sentence: &Sentence, mend: &Mend) -> bool {
    let mut old: Vec<_> = mend.removed().map(|at| sentence.word(at).key).collect();
    let mut new: Vec<_> = mend.added().map(|placed| placed.word.key).collect();
    old.sort_unstable();
    new.sort_unstable();
    old == new
}

/// Whether the new words translate all that the old ones did, and nothing that the rest of the draft does.
fn says_the_same(sentence: &Sentence, mend: &Mend) -> bool {
    let (source, links) = (&sentence.query.words, &sentence.query.engine.models.links);
    let probability = |at: usize, word: &Word| links.translation_probabilities(&source[at], word)[1];
    let content = (0..sentence.words.len()).filter(|&at| sentence.word(at).is_content());
    let (old, kept): (Vec<usize>, Vec<usize>) = content.partition(|&at| mend.removed().any(|removed| removed == at));
    let new: Vec<&Placed> = mend.added().filter(|placed| placed.word.is_content()).collect();
    let is_translated_anew = |&at: &usize| {
        new.iter().any(|placed| placed.source == Some(at as u8) || probability(at, &placed.word) > LIKELY_TRANSLATION)
    };
    let wanted = sentence.source_content();
    let (by_old, by_kept) = (sentence.sources_of(old.iter().copied()) & wanted, sentence.sources_of(kept) & wanted);
    let by_new = cover(members(wanted).filter(is_translated_anew));
    if old.is_empty() != new.is_empty() || by_old & !by_new != 0 {
        return false;
    }
    match new.len().cmp(&old.len()) {
        Ordering::Equal => true,
        Ordering::Greater => by_new & by_kept & !by_old == 0,
        // The links may be wrong, so a word that goes must not be all that is left of some source word.
        Ordering::Less => {
            let is_known = |&at: &usize| {
                members(by_new).any(|source| probability(source, sentence.word(at)) > POSSIBLE_TRANSLATION)
            };
            old.iter().all(is_known) || members(wanted & !by_new & !by_kept).all(|at| is_often_silent(sentence, at))
        }
    }
}

fn is_often_silent(sentence: &Sentence, source: usize) -> bool {
    sentence.query.engine.models.links.unlinked_share(&sentence.query.words[source], 0) > OFTEN_SILENT
}

/// Whether words give way to words, with as many marks, and marks to marks or to nothing.
fn keeps_marks(old: &[Placed], new: &[Placed]) -> bool {
    let [old_marks, new_marks] =
        [old, new].map(|words| words.iter().filter(|placed| placed.word.kind == WordKind::Mark).count());
    match (old.len() > old_marks, new.len() > new_marks) {
        (true, true) => old_marks == new_marks,
        (false, false) => old_marks > 0,
        _ => false,
    }
}

/// Whether the small words at both ends, which tie the phrase to its sentence, have successors.
fn keeps_frame(old: &[Placed], new: &[Placed]) -> bool {
    let keeps = |old: Option<&Placed>, new: Option<&Placed>| {
        old.zip(new).is_none_or(|(old, new)| old.word.is_content() || !new.word.is_content())
    };
    keeps(old.first(), new.first()) && keeps(old.last(), new.last())
}

/// Whether a verb gives way to a verb in the same form.
fn keeps_verb(sentence: &Sentence, splice: &Splice, vocabulary: &Vocabulary) -> bool {
    let sides = [&sentence.words[splice.old.clone()], &splice.new];
    // The tagger takes the first word of an order for anything.
    if splice.old.start == 0 {
        let [old, new] = sides.map(|words| words.iter().any(|placed| placed.word.upos == Upos::Aux));
        return old == new && keeps_opening_form(sentence, splice, vocabulary);
    }
    let [old, new] = sides.map(|words| {
        let verb = words.iter().find(|placed| matches!(placed.word.upos, Upos::Verb | Upos::Aux))?;
        Some(vocabulary[verb.word.feats].split('|').find(|feature| feature.starts_with("VerbForm=")))
    });
    old == new
}

/// Whether an order stays one, and an infinitive too. Their endings tell, since their tags do not.
fn keeps_opening_form(sentence: &Sentence, splice: &Splice, vocabulary: &Vocabulary) -> bool {
    let profile = sentence.query.engine.profiles()[1];
    let Some(new) = splice.new.first().filter(|_| profile.spaced && !splice.old.is_empty()) else { return true };
    let is_base = |word: &Word| match profile.grammar.has_conjugations() {
        true => profile.grammar.may_be_base(&vocabulary[word.key]),
        false => word.key == word.lemma,
    };
    !(is_verb(sentence, 0, vocabulary) || new.word.upos == Upos::Verb)
        || is_base(sentence.word(0)) == is_base(&new.word)
}

/// Whether a new verb has the particles that it had in its example, and none is left over from the old verb.
fn keeps_particles(sentence: &Sentence, mend: &Mend, vocabulary: &Vocabulary) -> bool {
    let (engine, draft) = (sentence.query.engine, sentence.plain_words());
    let of_verb = |words: &[Word], at: usize| {
        let found = particles(words, at..at + 1, engine.profiles()[1].grammar, vocabulary);
        if words[at].upos == Upos::Verb { found } else { Vec::new() }
    };
    let left = mend.removed().flat_map(|at| of_verb(&draft, at)).filter(|&at| mend.removed().all(|other| other != at));
    let left: Vec<_> = left.map(|at| draft[at].key).collect();
    let is_added = |key| mend.added().any(|placed| placed.word.key == key);
    let mut needed = Vec::new();
    for example in mend.example.iter().flat_map(|pair| engine.examples.of_pair(pair.id)) {
        let words = &example.target;
        let added = (0..words.len()).filter(|&at| is_added(words[at].key));
        needed.extend(added.flat_map(|at| of_verb(words, at)).map(|at| words[at].key));
    }
    left.iter().all(|key| needed.contains(key)) && needed.iter().all(|&key| left.contains(&key) || is_added(key))
}

//! The words of a source that a draft seems to leave out, by what the memory knows of them.

use std::ops::Range;

use reibun_language::align::Reason;
use reibun_language::syntax::tags::Upos;
use reibun_language::syntax::word::{Word, spell};
use reibun_text::vocabulary::Vocabulary;
use reibun_text::words::WordKind;

use super::sentence::Sentence;
use crate::translate::proposal::Flag;
use crate::translate::query::{cover, has};
use crate::translate::warning::Warning;

/// A source word needs a translation if no more than this share of its occurrences in the memory go without.
const SELDOM_UNLINKED: f32 = 0.15;
/// A word of the draft may stand for a source word that the memory translates so this often.
const POSSIBLE_TRANSLATION: f32 = 0.02;
/// A link that is no surer than this does not show that a word is translated.
const LEAST_PERCENT: u8 = 20;
/// A draft is short with this share of the usual letters.
const SHORT: f32 = 0.8;
/// With fewer, a right draft may have other words than the memory for all.
const LEAST_KNOWN_WORDS: usize = 5;

pub(super) fn flags(sentence: &Sentence, vocabulary: &Vocabulary) -> Vec<Flag> {
    let mut flags = Vec::new();
    let source = &sentence.query.words;
    let flag = |words: Range<usize>, warning: &dyn Fn(String) -> Warning| Flag {
        warning: warning(spell(&source[words.clone()], vocabulary)),
        source: vec![sentence.query.bytes(words, vocabulary)],
        target: Vec::new(),
    };
    for at in beyond_copied_match(sentence) {
        flags.push(flag(at..at + 1, &Warning::DraftCopiesMatch));
    }
    let (known, lacking) = omitted(sentence);
    if known >= LEAST_KNOWN_WORDS && lacking.len() == known {
        flags.push(flag(0..source.len(), &|_| Warning::DraftUnrelated));
    }
    // A word of the draft with no link may be a translation that the memory does not know.
    let is_spare = |&at: &usize| sentence.sources[at] == 0 && sentence.word(at).is_content();
    let spare = (0..sentence.words.len()).filter(is_spare).count();
    let is_unlinked =
        |at: &usize| sentence.candidate_links.iter().all(|link| link.source() != *at || link.percent < LEAST_PERCENT);
    let mut omitted: Vec<usize> = lacking.into_iter().filter(is_unlinked).collect();
    let letters = |words: &mut dyn Iterator<Item = &Word>| {
        words.map(|word| vocabulary[word.form].chars().count()).sum::<usize>() as f32
    };
    // A compound may have the words in it, so the draft must be shorter too than the examples lead one to expect.
    let near = || sentence.query.near.iter().map(|&(id, _)| &sentence.query.examples[id]);
    let usual =
        letters(&mut near().flat_map(|own| &own.target)) / letters(&mut near().flat_map(|own| &own.source)).max(1.0);
    let is_short =
        letters(&mut sentence.words.iter().map(|own| &own.word)) < SHORT * usual * letters(&mut source.iter());
    if omitted.len() <= 2 * spare || !is_short {
        omitted.clear();
    }
    for run in omitted.chunk_by(|a, b| a + 1 == *b) {
        let words = run[0]..run[run.len() - 1] + 1;
        flags.push(flag(words, &Warning::DraftLeavesOut));
    }
    flags
}

/// A language model may answer with one of the matches that it was shown. These are the content words that it lacks then.
fn beyond_copied_match(sentence: &Sentence) -> Vec<usize> {
    let (query, draft) = (sentence.query, sentence.words.iter().map(|placed| placed.word.form));
    let mut near = query.near.iter().map(|&(id, _)| &query.examples[id]);
    let Some(copied) = near.find(|example| example.target.iter().map(|word| word.form).eq(draft.clone())) else {
        return Vec::new();
    };
    let is_new = |word: &Word| word.is_content() && copied.source.iter().all(|own| own.concept() != word.concept());
    (0..query.words.len())
        .filter(|&at| is_new(&query.words[at]) && !can_translate(sentence, &query.words[at]))
        .collect()
}

fn can_translate(sentence: &Sentence, source: &Word) -> bool {
    let counts = &sentence.query.models.links;
    let mut content = sentence.words.iter().map(|placed| &placed.word).filter(|word| word.is_content());
    content.any(|word| {
        word.form == source.form || counts.translation_probabilities(source, word)[1] > POSSIBLE_TRANSLATION
    })
}

/// How many of the source's words the memory always translates, and those of them that nothing in the draft stands for.
fn omitted(sentence: &Sentence) -> (usize, Vec<usize>) {
    let (source, counts) = (&sentence.query.words, &sentence.query.models.links);
    let links = sentence.candidate_links.iter().filter(|link| link.reason != Reason::Statistics);
    let linked = cover(links.map(|link| link.source()));
    let needs_one = |word: &Word| {
        word.is_content()
            && word.kind == WordKind::Word
            && matches!(word.upos, Upos::Noun | Upos::Propn | Upos::Verb | Upos::Adj | Upos::Adv)
            && counts.unlinked_share(word, 0) <= SELDOM_UNLINKED
            && !sentence.query.examples.with_key(word.key).is_empty()
    };
    let known: Vec<usize> = (0..source.len()).filter(|&at| needs_one(&source[at])).collect();
    let lacking = known.iter().copied().filter(|&at| !has(linked, at) && !can_translate(sentence, &source[at]));
    (known.len(), lacking.collect())
}

//! What no change may lose, and what a translator should check in a draft.

use std::ops::Range;

use super::mend::Mend;
use super::sentence::Sentence;
use super::terms::places;
use crate::align::Reason;
use crate::syntax::negation::Polarity;
use crate::syntax::tags::Upos;
use crate::syntax::word::{Word, spell};
use crate::text::spelling::Case;
use crate::text::vocabulary::Vocabulary;
use crate::text::words::WordKind;
use crate::translate::best::unbalanced;
use crate::translate::proposal::{Concern, Flag};
use crate::translate::query::{cover, has};
use crate::translate::warnings::Translation;

/// A source word needs a translation if no more than this share of its occurrences in the memory go without.
const SELDOM_UNLINKED: f32 = 0.15;
/// A word of the draft may stand for a source word that the memory translates so this often.
const POSSIBLE_TRANSLATION: f32 = 0.02;
/// A link that is no surer than this does not show that a word is translated.
const LEAST_PERCENT: u8 = 20;
/// With fewer, a right draft may have other words than the memory for all.
const LEAST_KNOWN_WORDS: usize = 5;
/// Fewer words in lower case may be a name or a command, which stays as it is.
const LEAST_WORDS_TO_TRANSLATE: usize = 2;

/// Whether a change keeps the draft's negations, numbers, codes, brackets and terms, and brings in nothing forbidden.
pub(super) fn is_safe(sentence: &Sentence, mend: &Mend, vocabulary: &Vocabulary) -> bool {
    let (query, profile) = (sentence.query, sentence.query.engine.profiles()[1]);
    let old: Vec<&Word> = mend.removed().map(|at| sentence.word(at)).collect();
    let new: Vec<&Word> = mend.added().map(|placed| &placed.word).collect();
    let fixed = |words: &[&Word]| {
        let mut forms: Vec<_> = words.iter().filter(|word| word.key.is_class()).map(|word| word.form).collect();
        forms.sort_unstable();
        (forms, words.iter().filter(|word| word.negates(profile, vocabulary)).count())
    };
    if fixed(&old) != fixed(&new) {
        return false;
    }
    let before = sentence.plain_words();
    let after: Vec<Word> = mend.applied(sentence).iter().map(|placed| placed.word).collect();
    let gain = |entry| places(entry, &after, vocabulary).len().cmp(&places(entry, &before, vocabulary).len());
    let forbidden = query.engine.lexicon.forbidden.find(&query.words, vocabulary);
    after.iter().any(Word::is_content)
        && keeps_implied_negations(sentence, [&before, &after], vocabulary)
        && unbalanced(&after, vocabulary) <= unbalanced(&before, vocabulary)
        && query.terms.iter().all(|term| gain(term).is_ge())
        && forbidden.iter().all(|entry| gain(entry).is_le())
}

/// Where a draft says no in other words than the source ("not possible", "imposible"), the links cannot be trusted to
/// show which. So it stays as it is, unless those words are known and stay.
fn keeps_implied_negations(sentence: &Sentence, words: [&[Word]; 2], vocabulary: &Vocabulary) -> bool {
    let query = sentence.query;
    let [before, after] = words.map(|words| Polarity::of(words, query.engine.profiles()[1], vocabulary));
    let is_negative = |polarity: Polarity| polarity.negations != 0;
    let is_plain = is_negative(query.polarity) == is_negative(before);
    let is_known = (query.polarity.implied | query.polarity.idioms | before.implied) != 0;
    let denials = |polarity: Polarity| polarity.implied.count_ones();
    (is_plain && query.polarity.implied != 0) || (denials(before) == denials(after) && (is_plain || is_known))
}

/// What the draft lacks. No change of Reibun's adds or takes a negation or a number, so the flags hold after mending.
pub(super) fn flags(sentence: &Sentence, vocabulary: &Vocabulary) -> Vec<Flag> {
    let words = sentence.plain_words();
    let places: Vec<_> = words.iter().map(|word| word.bytes(vocabulary)).collect();
    let draft = Translation { name: "draft", words: &words, places: &places, text: sentence.text };
    let mut flags = sentence.query.meaning().warnings(&draft, vocabulary);
    let source = &sentence.query.words;
    let flag = |concern, words: Range<usize>, message: &dyn Fn(&str) -> String| Flag {
        concern,
        message: message(&spell(&source[words.clone()], vocabulary)),
        source: vec![sentence.query.bytes(words, vocabulary)],
        target: Vec::new(),
    };
    if let Some(message) = misfit(sentence) {
        flags.push(flag(Concern::Omitted, 0..source.len(), &|_| message.into()));
    }
    for at in beyond_copied_match(sentence) {
        let message = |text: &str| format!("The draft is the translation of a similar sentence, which lacks “{text}”.");
        flags.push(flag(Concern::Omitted, at..at + 1, &message));
    }
    let (known, lacking) = omitted(sentence);
    if known >= LEAST_KNOWN_WORDS && lacking.len() == known {
        let message = |_: &str| "The draft has none of the words that the memory expects for this sentence.".to_owned();
        flags.push(flag(Concern::Omitted, 0..source.len(), &message));
    }
    // A word of the draft with no link may be a translation that the memory does not know.
    let is_spare = |&at: &usize| sentence.sources[at] == 0 && sentence.word(at).is_content();
    let spare = (0..sentence.words.len()).filter(is_spare).count();
    let is_unlinked =
        |at: &usize| sentence.candidate_links.iter().all(|link| link.source() != *at || link.percent < LEAST_PERCENT);
    let mut omitted: Vec<usize> = lacking.into_iter().filter(is_unlinked).collect();
    if omitted.len() <= 2 * spare {
        omitted.clear();
    }
    for run in omitted.chunk_by(|a, b| a + 1 == *b) {
        let words = run[0]..run[run.len() - 1] + 1;
        flags.push(flag(Concern::Omitted, words, &|text| format!("The draft may have left out “{text}”.")));
    }
    flags
}

/// Why the draft as a whole can be no translation of the sentence.
fn misfit(sentence: &Sentence) -> Option<&'static str> {
    let source = &sentence.query.words;
    let ordinary = source.iter().filter(|word| word.kind == WordKind::Word && word.case == Case::Lower).count();
    let is_copy = source.iter().map(|word| word.form).eq(sentence.words.iter().map(|placed| placed.word.form));
    (is_copy && ordinary >= LEAST_WORDS_TO_TRANSLATE).then_some("The draft only repeats the source.")
}

/// A language model may answer with one of the matches that it was shown. These are the content words that it lacks then.
fn beyond_copied_match(sentence: &Sentence) -> Vec<usize> {
    let (query, draft) = (sentence.query, sentence.words.iter().map(|placed| placed.word.form));
    let mut near = query.near.iter().map(|&(id, _)| &query.engine.examples[id]);
    let Some(copied) = near.find(|example| example.target.iter().map(|word| word.form).eq(draft.clone())) else {
        return Vec::new();
    };
    let is_new = |word: &Word| word.is_content() && copied.source.iter().all(|own| own.concept() != word.concept());
    (0..query.words.len())
        .filter(|&at| is_new(&query.words[at]) && !can_translate(sentence, &query.words[at]))
        .collect()
}

fn can_translate(sentence: &Sentence, source: &Word) -> bool {
    let counts = &sentence.query.engine.models.links;
    let mut content = sentence.words.iter().map(|placed| &placed.word).filter(|word| word.is_content());
    content.any(|word| {
        word.form == source.form || counts.translation_probabilities(source, word)[1] > POSSIBLE_TRANSLATION
    })
}

/// How many of the source's words the memory always translates, and those of them that nothing in the draft stands for.
fn omitted(sentence: &Sentence) -> (usize, Vec<usize>) {
    let (source, counts) = (&sentence.query.words, &sentence.query.engine.models.links);
    let links = sentence.candidate_links.iter().filter(|link| link.reason != Reason::Statistics);
    let linked = cover(links.map(|link| link.source()));
    let needs_one = |word: &Word| {
        word.is_content()
            && word.kind == WordKind::Word
            && matches!(word.upos, Upos::Noun | Upos::Propn | Upos::Verb | Upos::Adj | Upos::Adv)
            && counts.unlinked_share(word, 0) <= SELDOM_UNLINKED
            && !sentence.query.engine.examples.with_key(word.key).is_empty()
    };
    let known: Vec<usize> = (0..source.len()).filter(|&at| needs_one(&source[at])).collect();
    let lacking = known.iter().copied().filter(|&at| !has(linked, at) && !can_translate(sentence, &source[at]));
    (known.len(), lacking.collect())
}

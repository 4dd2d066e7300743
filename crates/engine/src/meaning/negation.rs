//! Whether a translation says no as often as its source.

use std::ops::Range;

use reibun_text::spelling::Case;
use reibun_text::words::WordKind;

use super::senses::Mention;
use super::{Fault, Finding, Pair, Side};

/// What one language says with such a word, another may say with a negation.
const PARAPHRASES: [&str; 3] = ["unless", "otherwise", "instead"];
/// The same, where the word is sure: "only" for "no more than".
const BOUNDS: [&str; 3] = ["only", "most", "least"];

pub(super) fn check(pair: Pair) -> Option<Finding> {
    if !pair.knows("not") {
        return None;
    }
    let Pair { source, target, .. } = pair;
    let (ours, theirs) = (negations(source, target), negations(target, source));
    let fault = if denials(source, &ours) > theirs.len() + stand_ins(target, source) {
        if theirs.is_empty() { Fault::NegationLost } else { Fault::FewerNegations }
    } else if denials(target, &theirs) > ours.len() + stand_ins(source, target) + learned(pair, &theirs) {
        if ours.is_empty() { Fault::NegationAdded } else { Fault::MoreNegations }
    } else {
        return None;
    };
    let bytes = |side: &Side, all: &[&Mention]| all.iter().map(|own| side.bytes_of(&own.words)).collect::<Vec<_>>();
    Some(pair.finding(fault, bytes(source, &ours), bytes(target, &theirs)))
}

/// Not a name that both sides have, such as that of the function NOT, nor the "No." before a number.
fn negations<'a>(side: &'a Side, other: &Side) -> Vec<&'a Mention> {
    let is_negation = |mention: &&Mention| {
        let (word, after) = (&side.words[mention.words.start], &side.words[mention.words.end..]);
        let is_name = (word.case == Case::Upper || !other.profile.spaced || !side.profile.spaced)
            && word.case != Case::None
            && other.words.iter().any(|own| own.key == word.key && own.case == word.case);
        let is_abbreviation =
            word.key == "no" && matches!(after, [stop, next, ..] if stop.key == "." && next.kind != WordKind::Word);
        !is_name && !is_abbreviation
    };
    side.sure("not").filter(is_negation).collect()
}

fn is_one_clause(side: &Side, words: Range<usize>) -> bool {
    !side.words[words.clone()].iter().any(|word| word.ends_clause()) && !side.has_among(words, "and")
}

/// How many things are denied. In a language with negative concord, as in "no … nada", a clause denies one, and
/// "nor" only goes on denying.
fn denials(side: &Side, negations: &[&Mention]) -> usize {
    let (mut count, mut last) = (0, None);
    // A capital inside a sentence makes it part of a name or a label, which a translation may word freely.
    let has_small_words = side.words.iter().filter(|word| word.case == Case::Lower).count() > side.words.len() / 2;
    let is_in_label = |words: &Range<usize>| {
        let follows_word = side.words[..words.start].last().is_some_and(|last| last.kind == WordKind::Word);
        has_small_words && follows_word && side.words[words.start].case == Case::Title
    };
    for words in negations.iter().map(|own| &own.words).filter(|words| !is_in_label(words)) {
        let is_new_clause =
            |last: usize| !side.senses.has("concord") || !is_one_clause(side, last.min(words.start)..words.start);
        count += usize::from(last.is_none_or(|last| is_new_clause(last) && !side.has_among(words.clone(), "nor")));
        last = Some(words.end);
    }
    count
}

/// How many words have a negation in them. The "ne" of "ne … pas" is part of another.
fn implied(side: &Side) -> usize {
    let is_half = |own: &Mention| {
        let completes = |other: &Mention| {
            other.words.start >= own.words.end && is_one_clause(side, own.words.end..other.words.start)
        };
        side.has_among(own.words.clone(), "half-negation") && side.sure("not").any(completes)
    };
    side.mentions_of("not").filter(|own| !own.is_sure && !is_half(own)).count()
}

/// How many words of a side may stand for a negation, beyond those that the other side has too.
fn stand_ins(side: &Side, other: &Side) -> usize {
    let implied = implied(side).saturating_sub(implied(other));
    let paraphrases = PARAPHRASES.iter().filter(|sense| side.has(sense) && !other.has(sense));
    let bounds = BOUNDS.iter().filter(|sense| side.sure(sense).next().is_some() && !other.has(sense));
    // "Do not X or Y" may be "do not X and do not Y".
    let alternatives = |side: &Side| {
        let is_denied = |or: &&Mention| {
            side.sure("not").any(|own| {
                own.words.end <= or.words.start
                    && !side.words[own.words.end..or.words.start]
                        .iter()
                        .any(|word| word.ends_clause() && word.key != ",")
            })
        };
        side.sure("or").filter(is_denied).count()
    };
    implied + alternatives(side).saturating_sub(other.sure("or").count()) + paraphrases.count() + bounds.count()
}

/// How many of the translation's negations the project knows as part of a source word's translation.
fn learned(pair: Pair, negations: &[&Mention]) -> usize {
    let is_plain = |at: &usize| !["not", "common"].iter().any(|sense| pair.source.has_among(*at..at + 1, sense));
    let plain = || (0..pair.source.words.len()).filter(is_plain).map(|at| &pair.source.words[at].key);
    let is_known = |negation: &&&Mention| {
        plain().any(|word| pair.known.translates(word, &pair.target.words[negation.words.start].key))
    };
    negations.iter().filter(is_known).count()
}

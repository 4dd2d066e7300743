//! Whether two numbers have changed places, so that each counts the other's noun.

use std::ops::Range;

use reibun_text::spelling::{bare_letters, cognate_similarity};
use reibun_text::words::WordKind;

use super::Twins;
use super::figure::{Figure, Weight};
use crate::meaning::side::Word;
use crate::meaning::{Fault, Finding, Pair, Side};

/// Among more numbers, two may seem to have changed places by chance.
const MOST_NUMBERS: usize = 12;
/// So many words after a number may be its noun, and so many before it.
const WORDS_AFTER: usize = 2;
const WORDS_BEFORE: usize = 1;
/// Two numbers with no more words between them stand in one phrase or one list.
const LONGEST_LINK: usize = 5;
const LEAST_COGNATE_LETTERS: usize = 4;
const COGNATE: f32 = 0.7;

pub(super) fn exchanged(pair: Pair, twins: &[Twins]) -> Option<Finding> {
    let is_alone = |own: &&Twins| twins.iter().filter(|other| other[0].may_equal(own[0])).count() == 1;
    let is_plain = |own: &&Twins| own.iter().all(|figure| figure.weight < Weight::Optional && !figure.is_field);
    let mut twins: Vec<&Twins> = twins.iter().take(MOST_NUMBERS + 1).filter(is_plain).filter(is_alone).collect();
    twins.sort_by_key(|own| own[0].bytes.start);
    let twins = if twins.len() > MOST_NUMBERS { &[] } else { &twins[..] };
    let pairs = (0..twins.len()).flat_map(|first| (first + 1..twins.len()).map(move |second| [first, second]));
    let [one, other] =
        pairs.map(|both| both.map(|at| *twins[at])).find(|&[one, other]| are_crossed(pair, one, other))?;
    let fault = Fault::NumbersExchanged([one, other].map(|own| pair.source.quote(&own[0].bytes)));
    Some(pair.finding(
        fault,
        [one, other].map(|own| own[0].bytes.clone()),
        [one, other].map(|own| own[1].bytes.clone()),
    ))
}

/// `one` stands before `other` in the source.
fn are_crossed(pair: Pair, one: Twins, other: Twins) -> bool {
    let by_unit = !one[0].measure.may_equal(&other[0].measure);
    let shares = |old: &Figure, new: &Figure| usize::from(has_same_noun(pair, old, new, by_unit));
    let kept = shares(one[0], one[1]) + shares(other[0], other[1]);
    let crossed = shares(one[0], other[1]) + shares(other[0], one[1]);
    let is_reversed = other[1].bytes.start < one[1].bytes.start;
    if kept != crossed {
        return kept == 0 && (is_reversed || crossed == 2);
    }
    // With nothing to tell their nouns by, the order of a list or of "from … to" must stay.
    let ours = link(pair.source, one[0], other[0]);
    is_reversed
        && match (ours, link(pair.target, other[1], one[1])) {
            // "Pins 1 and 2" are "pins 2 and 1".
            (Some(Connective::List), Some(Connective::List)) => kept == 0 && !nouns(pair.source, one[0]).is_empty(),
            (Some(Connective::Range), Some(Connective::Range)) => true,
            (Some(_), Some(_)) => pair.has_same_order(),
            _ => false,
        }
}

enum Connective {
    List,
    Range,
    /// Any other small word.
    Phrase,
}

fn link(side: &Side, first: &Figure, second: &Figure) -> Option<Connective> {
    let between = side.words_at(&first.bytes).end..side.words_at(&second.bytes).start;
    let words = side.words.get(between.clone()).filter(|words| words.len() <= LONGEST_LINK)?;
    let has = |sense| side.has_among(between.clone(), sense);
    let is_year =
        |figure: &Figure| figure.bytes.len() == 4 && figure.amounts().any(|own| (1000.0..2200.0).contains(&own));
    match words {
        _ if words.iter().any(|word| word.kind == WordKind::Number) || is_year(first) != is_year(second) => None,
        [mark] if ["-", "x", "×", "~"].contains(&mark.key.as_str()) => Some(Connective::Range),
        _ if words.iter().any(|word| word.kind == WordKind::Mark) => None,
        _ if has("and") => Some(Connective::List),
        _ if has("to") => Some(Connective::Range),
        _ => (has("common") || has("all")).then_some(Connective::Phrase),
    }
}

fn has_same_noun(pair: Pair, old: &Figure, new: &Figure, by_unit: bool) -> bool {
    if by_unit && old.measure.is_known() && new.measure.is_known() {
        return old.measure.may_equal(&new.measure);
    }
    let translates = |ours: &Word, theirs: &Word| {
        let is_long = ours.key.len().min(theirs.key.len()) >= LEAST_COGNATE_LETTERS;
        ours.key == theirs.key
            || (is_long && cognate_similarity(&bare_letters(&ours.key), &bare_letters(&theirs.key)) >= COGNATE)
            || pair.known.translates(&ours.key, &theirs.key)
    };
    let theirs = nouns(pair.target, new);
    nouns(pair.source, old).into_iter().any(|ours| theirs.iter().any(|theirs| translates(ours, theirs)))
}

/// The words that a number may count or name: those right after it and its unit, or else the one before it.
fn nouns<'a>(side: &'a Side, figure: &Figure) -> Vec<&'a Word> {
    let Range { start, end } = side.words_at(&(figure.bytes.start..figure.measure.end.max(figure.bytes.end)));
    // As in "200 g of flour".
    let end = end
        + usize::from(
            figure.measure.is_known() && side.has_among(end..end + 1, "common") && !side.has_among(end..end + 1, "and"),
        );
    let is_small = |at: usize| ["common", "and", "all"].iter().any(|sense| side.has_among(at..at + 1, sense));
    let is_noun = |&at: &usize| side.words[at].kind == WordKind::Word && !is_small(at);
    let mut found: Vec<usize> = (end..side.words.len()).take(WORDS_AFTER).take_while(is_noun).collect();
    if found.is_empty() || !side.profile.spaced {
        found.extend((0..start).rev().take(WORDS_BEFORE).filter(is_noun));
    }
    found.into_iter().map(|at| &side.words[at]).collect()
}

//! The opposites that matter in a manual.

use super::senses::Mention;
use super::{Fault, Finding, Pair, Side};

pub(super) const OPPOSITES: [[&str; 2]; 20] = [
    ["left", "right"],
    ["top", "bottom"],
    ["front", "back"],
    ["inside", "outside"],
    ["horizontal", "vertical"],
    ["clockwise", "anticlockwise"],
    ["on", "off"],
    ["open", "close"],
    ["lock", "unlock"],
    ["connect", "disconnect"],
    ["tighten", "loosen"],
    ["start", "stop"],
    ["increase", "decrease"],
    ["most", "least"],
    ["more", "less"],
    ["before", "after"],
    ["first", "last"],
    ["hot", "cold"],
    ["push", "pull"],
    ["always", "never"],
];
/// Two opposites with no more words between them are one phrase: "left and right", or "from left to right".
const LONGEST_LINK: usize = 4;

pub(super) fn check(pair: Pair) -> Vec<Finding> {
    // "Not enabled" is "disabled". Where that is not the reason, the negation is reported.
    if pair.source.sure("not").count() != pair.target.sure("not").count() {
        return Vec::new();
    }
    let known = OPPOSITES.into_iter().filter(|senses| senses.iter().all(|sense| pair.knows(sense)));
    let fault = |[one, other]: [&str; 2]| {
        replaced(pair, one, other).or_else(|| replaced(pair, other, one)).or_else(|| exchanged(pair, [one, other]))
    };
    known.filter_map(fault).collect()
}

/// Where the translation has lost one sense, and gained its opposite.
fn replaced(pair: Pair, lost: &str, gained: &str) -> Option<Finding> {
    let surplus = |side: &'_ Side, other: &Side, sense: &str| {
        let has_more = side.sure(sense).count() > other.mentions_of(sense).count();
        side.sure(sense).last().filter(|_| has_more).map(|own| side.bytes_of(&own.words))
    };
    let (old, new) = (surplus(pair.source, pair.target, lost)?, surplus(pair.target, pair.source, gained)?);
    Some(pair.finding(Fault::Opposite([pair.source.quote(&old), pair.target.quote(&new)]), [old], [new]))
}

/// Where both texts have each once, in another order. Every language keeps that of two clauses which "and" joins,
/// and that of "from … to".
fn exchanged(pair: Pair, senses: [&str; 2]) -> Option<Finding> {
    fn both<'a>(side: &'a Side, senses: [&'a str; 2]) -> Option<[&'a Mention; 2]> {
        let only = |sense| side.sure(sense).next().filter(|_| side.sure(sense).count() == 1);
        Some([only(senses[0])?, only(senses[1])?])
    }
    let (ours, theirs) = (both(pair.source, senses)?, both(pair.target, senses)?);
    let is_in_order = |[one, other]: [&Mention; 2]| one.words.start < other.words.start;
    let link = |side: &Side, [one, other]: [&Mention; 2]| {
        let between = one.words.end.min(other.words.end)..one.words.start.max(other.words.start);
        let has = |sense| side.has_among(between.clone(), sense);
        match between.len() <= LONGEST_LINK {
            true if has("and") => None,
            true => has("to").then_some("to"),
            false => has("and").then_some("and"),
        }
    };
    let has_fixed_order = link(pair.source, ours).is_some_and(|own| Some(own) == link(pair.target, theirs));
    (is_in_order(ours) != is_in_order(theirs) && has_fixed_order).then(|| {
        let new = theirs.map(|own| pair.target.bytes_of(&own.words));
        let fault = Fault::OppositesExchanged(new.each_ref().map(|bytes| pair.target.quote(bytes)));
        pair.finding(fault, ours.map(|own| pair.source.bytes_of(&own.words)), new)
    })
}

//! Half, twice, all and only.

use super::numbers::Comparison;
use super::{Fault, Finding, Pair, Side};

/// Each with the numbers that may say the same, as "30 minutes" does for "half an hour".
pub(super) const QUANTITIES: [(&str, &[&str]); 4] =
    [("half", &["0.5", "2", "6", "30", "50"]), ("twice", &["2"]), ("all", &["100"]), ("only", &[])];
/// A free translation often says these without a word for them.
const OFTEN_IMPLIED: [&str; 2] = ["all", "only"];

pub(super) fn check(pair: Pair, numbers: &Comparison) -> Vec<Finding> {
    let mut findings = Vec::new();
    for (sense, values) in QUANTITIES.into_iter().filter(|(sense, _)| pair.knows(sense)) {
        if OFTEN_IMPLIED.contains(&sense) && pair.may_be_free() {
            continue;
        }
        let unmatched = |side: &Side, other: &Side, spare: &[String]| {
            let has_number =
                |value: &String| values.contains(&value.as_str()) || (sense == "half" && value.ends_with(".5"));
            // "Not … until" and "no more than" say "only".
            let is_paraphrased = sense == "only" && other.mentions_of("not").count() > side.mentions_of("not").count();
            let is_said = other.has(sense) || spare.iter().any(has_number) || is_paraphrased;
            side.sure(sense).next().filter(|_| !is_said).map(|own| side.bytes_of(&own.words))
        };
        if let Some(bytes) = unmatched(pair.source, pair.target, &numbers.spare_in_target) {
            findings.push(pair.finding(Fault::QuantityLost(pair.source.quote(&bytes)), [bytes], None));
        } else if let Some(bytes) = unmatched(pair.target, pair.source, &numbers.spare_in_source) {
            findings.push(pair.finding(Fault::QuantityAdded(pair.target.quote(&bytes)), None, [bytes]));
        }
    }
    findings
}

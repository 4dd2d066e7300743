//! The meaning check, with what a segment's file says of it.

use reibun_engine::meaning::{self, Fault, Unusable};
use reibun_engine::translate::Engine;

use super::sample::Sample;
use super::{Finding, Subject};

pub(super) fn check(subject: &Subject, sample: &Sample, engine: &Engine) -> Vec<Finding> {
    let [source, target] = match sample.is_entry {
        true => sample.prose.each_ref(),
        false => [&subject.source, &subject.target],
    };
    let is_excused = |fault: &Fault| match fault {
        // A plural form may name the one or two that it is for.
        Fault::NumberLost(number) | Fault::NumberAdded(number) => {
            sample.message.is_plural && ["0", "1", "2"].contains(&number.as_str())
        }
        Fault::CodeLost(code) | Fault::CodeAdded(code) => {
            let is_placeholder = |text: &String| {
                sample.message.placeholders(text).into_iter().any(|bytes| text[bytes].contains(code.as_str()))
            };
            subject.has_as_tag(code)
                || sample.plain.iter().any(is_placeholder)
                || (sample.is_time_format() && code.contains('%'))
                || (sample.is_entry && meaning::is_name(code))
        }
        // A program's messages are wrapped anew, and many are no sentences.
        Fault::Unusable(Unusable::Chatty) | Fault::BreaksOff => sample.is_entry,
        _ => false,
    };
    let finding = |meaning::Finding { fault, source, target }| {
        let places = if sample.is_entry { Default::default() } else { [source, target] };
        Finding { fault: super::Fault::Meaning(fault), places }
    };
    engine
        .meaning_check()
        .check(source, target)
        .into_iter()
        .filter(|own| !is_excused(&own.fault))
        .map(finding)
        .collect()
}

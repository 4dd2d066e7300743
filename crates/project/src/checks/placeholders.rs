//! Tags and format strings, which a translation must keep.

use reibun_text::{TARGET, tags};

use super::sample::Sample;
use super::{Fault, Subject};

pub(super) fn check(subject: &Subject, sample: &Sample) -> Vec<Fault> {
    let (message, mut found) = (&sample.message, Vec::new());
    let mut faults = message.faults(&sample.plain[TARGET]);
    if let Some((_, target)) = &subject.entry {
        if faults.is_empty() {
            faults = message.deliver(target).faults;
        }
        found.extend(message.remark.clone().map(Fault::PoEntry));
    } else {
        let of_tags = tags::faults(&subject.source, &subject.given, &subject.target);
        // A lost tag is reported once, and the white space around such a segment is not the translator's.
        faults.retain(|fault| of_tags.is_empty() && !fault.flaw.is_line_break());
        found.extend(of_tags.into_iter().map(Fault::Tag));
    }
    let has_bad_directive = faults.iter().any(|fault| !fault.flaw.is_line_break());
    found.extend(faults.into_iter().map(|fault| Fault::PoEntry(fault.flaw)));
    if !has_bad_directive {
        found.extend(lost_placeholders(subject, sample));
    }
    found
}

/// Those of one side that no dialect answers for.
fn placeholders(sample: &Sample, side: usize) -> Vec<&str> {
    let plain = &sample.plain[side];
    let directives = sample.message.directives(plain);
    let others = sample.message.placeholders(plain).into_iter().filter(|bytes| !directives.contains(bytes));
    let mut found: Vec<&str> = others.map(|bytes| &plain[bytes]).filter(|own| *own != "%%").collect();
    found.retain(|own| !(sample.is_time_format() && own.contains('%')));
    found.sort_unstable();
    found.dedup();
    found
}

fn lost_placeholders(subject: &Subject, sample: &Sample) -> Vec<Fault> {
    let mut faults = Vec::new();
    for (side, fault) in [Fault::PlaceholderLost, Fault::PlaceholderAdded].into_iter().enumerate() {
        for own in placeholders(sample, side).into_iter().filter(|own| !subject.has_as_tag(own)) {
            let count = |side: usize| sample.plain[side].matches(own).count();
            let is_lost = if side == 0 { count(0) > count(1) } else { count(0) == 0 };
            // A plural form may show the number where its source spells it, and the other way round.
            if is_lost && !(sample.message.is_plural && (side == 1 || sample.message.is_rare)) {
                faults.push(fault(own.to_owned()));
            }
        }
    }
    faults
}

impl Subject {
    /// Whether a code stands in a tag of the source, whose loss is reported as the tag's.
    pub(super) fn has_as_tag(&self, code: &str) -> bool {
        self.entry.is_none() && tags::find(&self.source).any(|(_, tag)| tag.label.contains(code))
    }
}

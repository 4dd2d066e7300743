//! New words between the inline codes that a unit's file had.

use reibun_text::records::{Details, Unit};
use reibun_text::tags;

use super::{segment, texts_of};
use crate::xml::{self, Element};

/// For texts that have the same tags as before, in the same order. Codes that no longer read as those tags are
/// given up, and an export then writes plain ones.
pub fn reword_codes(details: &mut Details, unit: &Unit) {
    if details.segments.iter().any(Option::is_some) {
        details.segments = reworded(&details.segments, unit).unwrap_or_default();
    }
}

fn reworded(old: &[Option<String>; 2], unit: &Unit) -> Option<[Option<String>; 2]> {
    let parse = |inner: &str| xml::parse(&format!("<seg>{inner}</seg>")).ok();
    let write = |old: &Option<String>, text: &str| {
        let Some(old) = old else { return Some(segment(text)) };
        let mut codes = codes_of(&parse(old)?).into_iter();
        let part = |(words, tag): (&str, Option<_>)| {
            Some(xml::escape(&tags::unescape(words)) + &tag.map_or(Some(String::new()), |_| codes.next())?)
        };
        tags::parts(text).map(part).collect()
    };
    let (source, target) = (write(&old[0], &unit.source)?, write(&old[1], &unit.target)?);
    let is_faithful = texts_of([&parse(&source)?, &parse(&target)?]) == *unit;
    is_faithful.then(|| [old[0].as_ref().map(|_| source), old[1].as_ref().map(|_| target)])
}

/// The XML of each tag, in order.
fn codes_of(parent: &Element) -> Vec<String> {
    let mut codes = Vec::new();
    for code in parent.elements() {
        match code.local_name() {
            name @ ("hi" | "g" | "mrk") => {
                codes.push(format!("<{name}{}>", xml::write_attributes(&code.portable_attributes())));
                codes.extend(codes_of(code));
                codes.push(format!("</{name}>"));
            }
            _ => codes.push(code.to_xml()),
        }
    }
    codes
}

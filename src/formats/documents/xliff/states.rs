//! Where each dialect of XLIFF keeps a segment's state and lock.

use crate::formats::documents::Translation;
use crate::formats::documents::pass::Pass;
use crate::formats::records::State;
use crate::formats::xml::Element;

const CONFIRMED: [&str; 12] = [
    "translated", "reviewed", "final", "signed-off", "Translated", "ApprovedTranslation", "ApprovedSignOff",
    "ManuallyConfirmed", "Reviewer1Confirmed", "Reviewer2Confirmed", "Proofread", "AutoJoined",
];
const UNTRANSLATED: [&str; 4] = ["new", "needs-translation", "initial", "NotStarted"];

pub(super) struct Marks<'a> {
    holder: &'a Element,
    target: Option<&'a Element>,
    /// Trados's record of the segment.
    trados: Option<&'a Element>,
    /// The name of memoQ's attribute.
    memoq: Option<&'a str>,
}

impl<'a> Marks<'a> {
    pub(super) fn new(holder: &'a Element, target: Option<&'a Element>, segment: Option<&str>) -> Self {
        // Trados writes the space in the id of a split segment as _x0020_.
        let id = segment.map(|id| id.replace("_x0020_", " "));
        let mut records = holder.child("seg-defs").into_iter().flat_map(Element::elements);
        let trados = records.find(|record| record.attribute("id").map(|own| own.replace("_x0020_", " ")) == id);
        let memoq = holder.attributes.iter().map(|(name, _)| name.as_str()).find(|name| name.ends_with(":status"));
        Self { holder, target, trados, memoq: memoq.filter(|name| name.starts_with("mq")) }
    }

    pub(super) fn is_locked(&self) -> bool {
        [Some(self.holder), self.trados]
            .iter()
            .flatten()
            .any(|own| matches!(own.attribute("locked"), Some("true" | "locked" | "yes" | "1")))
    }

    /// A copy of the source that is marked as untranslated is no translation.
    pub(super) fn translation(&self, source: &str, text: String) -> Translation {
        let name = match (self.trados, self.memoq) {
            (Some(record), _) => Some(record.attribute("conf").unwrap_or("new")),
            (_, Some(name)) => self.holder.attribute(name),
            _ if self.holder.local_name() == "segment" => Some(self.holder.attribute("state").unwrap_or("initial")),
            _ if self.holder.attribute("approved") == Some("yes") => Some("final"),
            _ => self.target.and_then(|target| target.attribute("state")),
        };
        let is_copy = text.trim() == source.trim();
        let state = match name {
            _ if crate::text::tags::plain(&text).trim().is_empty() => return Translation::default(),
            Some(name) if is_copy && UNTRANSLATED.contains(&name) => return Translation::default(),
            Some(name) if CONFIRMED.contains(&name) => State::Confirmed,
            None if !is_copy => State::Confirmed,
            _ => State::Draft,
        };
        Translation { text, state }
    }

    pub(super) fn set_for_segment(&self, pass: &mut Pass, state: State) {
        if let Some(record) = self.trados {
            pass.set_attribute(record, "conf", if state == State::Confirmed { "Translated" } else { "Draft" });
            pass.set_attribute(record, "origin", if state == State::Proposed { "mt" } else { "interactive" });
        }
    }

    /// `state` is the least of the unit's segments. Returns the attribute that a new target must have.
    pub(super) fn set_for_unit(&self, pass: &mut Pass, state: State) -> String {
        let [memoq, second, first] = match state {
            State::Confirmed => ["ManuallyConfirmed", "translated", "translated"],
            State::Draft => ["PartiallyEdited", "initial", "needs-review-translation"],
            State::Proposed => ["PreTranslated", "initial", "needs-review-translation"],
            State::New => ["NotStarted", "initial", "needs-translation"],
        };
        if state != State::Confirmed && self.holder.attribute("approved") == Some("yes") {
            pass.set_attribute(self.holder, "approved", "no");
        }
        match (self.memoq, self.target) {
            _ if self.holder.child("seg-defs").is_some() => {}
            (Some(name), _) => pass.set_attribute(self.holder, name, memoq),
            _ if self.holder.local_name() == "segment" => pass.set_attribute(self.holder, "state", second),
            (_, Some(target)) => pass.set_attribute(target, "state", first),
            (_, None) => return format!(" state=\"{first}\""),
        }
        String::new()
    }
}

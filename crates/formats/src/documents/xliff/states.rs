//! Where each dialect of XLIFF keeps a segment's state and lock.

use reibun_text::records::{SkipReason, State};
use reibun_text::tags;

use crate::documents::pass::Pass;
use crate::xml::Element;

/// States that only a person gives: XLIFF's own after a review, then those of Trados and of memoQ.
const APPROVED: [&str; 10] = [
    "reviewed", "final", "signed-off", "Translated", "ApprovedTranslation", "ApprovedSignOff", "ManuallyConfirmed",
    "Reviewer1Confirmed", "Reviewer2Confirmed", "Proofread",
];
const UNTRANSLATED: [&str; 4] = ["new", "needs-translation", "initial", "NotStarted"];
/// Qualifiers, sub-states, origins of Trados and a status of memoQ.
const MACHINE: [&str; 6] = ["mt-suggestion", "leveraged-mt", "mt", "nmt", "automatic-translation", "MachineTranslated"];
/// Qualifiers of a target that was made for another source.
const SUGGESTED: [&str; 3] = ["fuzzy-match", "id-match", "tm-suggestion"];
/// What Trados says of the match that a target came from.
const TRADOS_MATCH: [&str; 4] = ["percent", "origin-system", "text-match", "struct-match"];

/// What a segment's target is worth.
#[derive(Clone, Copy, PartialEq, Debug)]
pub(super) enum Approval {
    Empty,
    /// A copy of the source that is marked as untranslated.
    Untranslated,
    /// A machine's, which nobody approved.
    Machine,
    Unapproved,
    Approved,
}

impl Approval {
    pub(super) fn state(self) -> State {
        match self {
            Self::Empty | Self::Untranslated => State::New,
            Self::Machine | Self::Unapproved => State::Draft,
            Self::Approved => State::Confirmed,
        }
    }

    /// Why it stays out of the memory.
    pub(super) fn objection(self) -> Option<SkipReason> {
        match self {
            Self::Empty => Some(SkipReason::NoTarget),
            Self::Untranslated => Some(SkipReason::NotTranslated),
            Self::Machine => Some(SkipReason::MachineTranslation),
            Self::Unapproved => Some(SkipReason::NotApproved),
            Self::Approved => None,
        }
    }
}

#[derive(Clone, Copy)]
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
        let trados =
            records.find(|record| id.is_none() || record.attribute("id").map(|own| own.replace("_x0020_", " ")) == id);
        let mut names = holder.attributes.iter().map(|(name, _)| name.as_str());
        let memoq = names.find(|name| name.starts_with("mq") && name.ends_with(":status"));
        Self { holder, target, trados, memoq }
    }

    pub(super) fn is_locked(&self) -> bool {
        [Some(self.holder), self.trados]
            .iter()
            .flatten()
            .any(|own| matches!(own.attribute("locked"), Some("true" | "locked" | "yes" | "1")))
    }

    fn is_second_version(&self) -> bool {
        self.holder.local_name() == "segment"
    }

    /// The state's name, and what the file adds of where the target came from.
    fn state_and_qualifier(&self) -> (Option<&'a str>, Option<&'a str>) {
        if let Some(record) = self.trados {
            return (Some(record.attribute("conf").unwrap_or("new")), record.attribute("origin"));
        }
        if let Some(name) = self.memoq {
            return (self.holder.attribute(name), self.holder.attribute(name));
        }
        if self.is_second_version() {
            let sub_state = self.holder.attribute("subState").and_then(|value| value.rsplit(':').next());
            return (Some(self.holder.attribute("state").unwrap_or("initial")), sub_state);
        }
        let of_target = |name: &str| self.target?.attribute(name);
        (of_target("state"), of_target("state-qualifier"))
    }

    pub(super) fn standing(&self, source: &str, target: &str) -> Approval {
        let (state, qualifier) = self.state_and_qualifier();
        let (is_copy, qualifier) = (source.trim() == target.trim(), qualifier.unwrap_or_default());
        let has_own_states = self.trados.is_some() || self.memoq.is_some();
        let approved = if has_own_states { None } else { self.holder.attribute("approved") };
        match state {
            _ if tags::plain(target).trim().is_empty() => Approval::Empty,
            Some(state) if is_copy && UNTRANSLATED.contains(&state) => Approval::Untranslated,
            _ if qualifier.starts_with("rejected") => Approval::Unapproved,
            Some(state) if APPROVED.contains(&state) => Approval::Approved,
            _ if approved == Some("yes") => Approval::Approved,
            _ if MACHINE.contains(&qualifier) => Approval::Machine,
            _ if approved == Some("no") || SUGGESTED.contains(&qualifier) => Approval::Unapproved,
            Some("translated") => Approval::Approved,
            None if !is_copy => Approval::Approved,
            _ => Approval::Unapproved,
        }
    }

    pub(super) fn set_for_segment(&self, pass: &mut Pass, state: State) {
        if let Some(record) = self.trados {
            pass.set_attribute(record, "conf", if state == State::Confirmed { "Translated" } else { "Draft" });
            pass.set_attribute(record, "origin", if state == State::Proposed { "mt" } else { "interactive" });
            TRADOS_MATCH.iter().for_each(|name| remove_attribute(pass, record, name));
        }
    }

    /// `state` is the least of the holder's segments. Returns the attribute that a new target must have.
    pub(super) fn set_for_holder(&self, pass: &mut Pass, state: State) -> String {
        let [memoq, second, first] = match state {
            State::Confirmed => ["ManuallyConfirmed", "translated", "translated"],
            State::Draft => ["PartiallyEdited", "initial", "needs-review-translation"],
            State::Proposed => ["PreTranslated", "initial", "needs-review-translation"],
            State::New => ["NotStarted", "initial", "needs-translation"],
        };
        if self.is_second_version() {
            pass.set_attribute(self.holder, "state", second);
            remove_attribute(pass, self.holder, "subState");
            return String::new();
        }
        if self.holder.attribute("approved").is_some() {
            pass.set_attribute(self.holder, "approved", if state == State::Confirmed { "yes" } else { "no" });
        }
        if let Some(name) = self.memoq {
            pass.set_attribute(self.holder, name, memoq);
            remove_attribute(pass, self.holder, &name.replace(":status", ":percent"));
        }
        let has_own_states = self.memoq.is_some() || self.holder.child("seg-defs").is_some();
        match self.target {
            Some(target) => {
                remove_attribute(pass, target, "state-qualifier");
                if !has_own_states || target.attribute("state").is_some() {
                    pass.set_attribute(target, "state", first);
                }
                String::new()
            }
            None if has_own_states => String::new(),
            None => format!(" state=\"{first}\""),
        }
    }
}

fn remove_attribute(pass: &mut Pass, element: &Element, name: &str) {
    if let Some(bytes) = element.attribute_bytes(pass.source, name) {
        pass.replace(bytes, String::new());
    }
}

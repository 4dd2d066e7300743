//! The machine translations that an XLIFF file brings along: targets that are marked as such, the `alt-trans` of
//! XLIFF 1.2, and the translation candidates (`mtc:match`) of XLIFF 2.

use std::collections::BTreeSet;

use reibun_text::records::{FileDraft, Records, SkipReason, Skipped};
use reibun_text::{SOURCE, TARGET, tags};

use super::codes;
use super::states::Approval;
use super::structure::{Segment, Unit, files};
use crate::FormatError;
use crate::options::{Options, normal_code, primary};
use crate::xml::{self, Element};

/// XLIFF 1.2 has no one way to say that a machine made a suggestion. Tools say it in one of these attributes…
const TELLING_ATTRIBUTES: [&str; 6] = ["origin", "match-quality", "matchType", "extype", "tool", "state-qualifier"];
/// …with a word for machine translation, or the name of a service.
const MACHINE_WORDS: [&str; 12] =
    ["mt", "nmt", "smt", "llm", "machine", "deepl", "google", "microsoft", "modernmt", "systran", "apertium", "openai"];

/// Gives each segment of a unit the machine translation that the file has for it.
pub(super) fn attach(unit: &mut Unit, target_language: Option<&str>) {
    let mut suggestions: Vec<&Element> = Vec::new();
    for child in unit.element.elements() {
        match child.local_name() {
            "alt-trans" if is_machine_proposal(child) => suggestions.push(child),
            "matches" => suggestions.extend(child.elements().filter(|own| own.attribute("type") == Some("mt"))),
            _ => {}
        }
    }
    suggestions.retain(|suggestion| is_in_language(suggestion, target_language));
    let is_alone = unit.segments().count() == 1;
    for segment in unit.holders.iter_mut().flat_map(|holder| &mut holder.segments) {
        let suggested = suggestions.iter().find_map(|suggestion| read_suggestion(suggestion, segment, is_alone));
        let is_filled_in = segment.standing == Approval::Unapproved
            && suggested.as_ref().is_some_and(|draft| draft.text == segment.texts[TARGET].trim());
        if is_filled_in {
            segment.draft = suggested.map(|draft| FileDraft { is_target: true, ..draft });
        } else if segment.standing == Approval::Machine {
            segment.draft = Some(target_as_draft(segment));
        } else {
            segment.draft = suggested;
        }
    }
}

fn is_machine_proposal(alternative: &Element) -> bool {
    let says_so = |element: &Element| {
        let values = TELLING_ATTRIBUTES.iter().filter_map(|name| element.attribute(name));
        let mut words = values.flat_map(|value| value.split(|c: char| !c.is_alphanumeric()));
        words.any(|word| MACHINE_WORDS.iter().any(|known| known.eq_ignore_ascii_case(word)))
    };
    matches!(alternative.attribute("alttranstype"), None | Some("proposal"))
        && (says_so(alternative) || alternative.child("target").is_some_and(says_so))
}

fn is_in_language(suggestion: &Element, language: Option<&str>) -> bool {
    let own = suggestion.child("target").and_then(|target| target.attribute("lang")).map(normal_code);
    own.zip(language).is_none_or(|(own, language)| primary(&own) == primary(language))
}

/// None if it is for another segment of the unit, or for another source.
fn read_suggestion(suggestion: &Element, segment: &Segment, is_alone: bool) -> Option<FileDraft> {
    let read = |element: &Element| {
        let [_, text] = codes::read(segment.source, Some(element), &segment.protection, &[]).1;
        text
    };
    let is_for_segment = match (suggestion.child("source"), suggestion.attribute("mid")) {
        (Some(source), _) => tags::plain(&read(source)).trim() == tags::plain(&segment.texts[SOURCE]).trim(),
        (None, Some(mid)) => segment.source.attribute("mid") == Some(mid),
        (None, None) => is_alone,
    };
    let text = read(suggestion.child("target")?);
    if !is_for_segment || !tags::has_text(&text) {
        return None;
    }
    let origin = suggestion.attribute("origin").map(str::to_owned);
    Some(FileDraft { origin, is_target: false, ..draft_of(segment, &text) })
}

fn target_as_draft(segment: &Segment) -> FileDraft {
    draft_of(segment, &segment.texts[TARGET])
}

/// A draft has all of its source's tags, or none.
fn draft_of(segment: &Segment, text: &str) -> FileDraft {
    let numbers = |text: &str| tags::find(text).map(|(_, tag)| tag.number).collect::<BTreeSet<_>>();
    let source = segment.texts[SOURCE].trim().to_owned();
    let text = match numbers(&source) == numbers(text) {
        true => text.trim().to_owned(),
        false => tags::escape(tags::plain(text).trim()).into_owned(),
    };
    FileDraft { source, text, origin: None, is_target: true }
}

/// For a file that the user says holds drafts: each target, whatever its state. A machine's suggestion stands in
/// for a target that is missing, or that a person has approved.
pub(in crate::documents) fn drafts(source: &str, options: &Options) -> Result<Records<FileDraft>, FormatError> {
    let (root, mut records) = (xml::parse(source)?, Records::default());
    for file in files(&root)? {
        let fits = options.is_reversed(&file.languages) == Ok(false);
        for segment in file.units.iter().flat_map(Unit::segments).flat_map(Segment::with_sub_flows) {
            let draft = match (segment.standing, &segment.draft) {
                _ if !fits => Err(SkipReason::OtherLanguages),
                _ if !tags::has_text(&segment.texts[SOURCE]) => Err(SkipReason::NoSource),
                (Approval::Empty, None) => Err(SkipReason::NoTarget),
                (Approval::Untranslated, None) => Err(SkipReason::NotTranslated),
                (Approval::Unapproved, _) | (_, None) => Ok(target_as_draft(segment)),
                (_, Some(draft)) => Ok(draft.clone()),
            };
            match draft {
                Ok(draft) => records.kept.push(draft),
                Err(cause) => records.skipped.push(Skipped { line: segment.source.line, cause }),
            }
        }
    }
    Ok(records)
}

//! XLIFF 1.2 and 2.x, with the dialects of Trados and memoQ. The file's own segments are kept, and they are read in
//! one way for a document and for a memory.

mod codes;
mod embedded;
mod machine;
mod spacing;
mod states;
mod structure;
mod targets;
#[cfg(test)]
mod tests;

use reibun_text::records::SkipReason;
use reibun_text::records::{self, Record, Records, Skipped};
use reibun_text::{SOURCE, TARGET, tags};

use super::pass::Pass;
use super::{Languages, Slot};
use crate::options::Options;
use crate::{FormatError, xml};
pub(super) use machine::drafts;
use spacing::Spacing;
use structure::{Segment, Unit, files};

pub(super) fn units(source: &str, options: &Options) -> Result<Records<Record>, FormatError> {
    let root = xml::parse(source)?;
    let files = files(&root)?;
    let directions: Vec<_> = files.iter().map(|file| options.is_reversed(&file.languages)).collect();
    if let Some(Err(cause)) = directions.first()
        && directions.iter().all(Result::is_err)
    {
        return Err(cause.clone());
    }
    let mut records = Records::default();
    for (file, direction) in files.iter().zip(directions) {
        for segment in file.units.iter().flat_map(Unit::segments).flat_map(Segment::with_sub_flows) {
            let pair = match direction {
                Ok(is_reversed) => approved_pair(segment, is_reversed),
                Err(_) => Err(SkipReason::OtherLanguages),
            };
            match pair {
                Ok(pair) => records.kept.push(pair.into()),
                Err(cause) => records.skipped.push(Skipped { line: segment.source.line, cause }),
            }
        }
    }
    Ok(records)
}

/// The segment as a pair for the memory, or why it is none.
fn approved_pair(segment: &Segment, is_reversed: bool) -> Result<records::Unit, SkipReason> {
    let [source, target] = &segment.texts;
    if !tags::has_text(source) {
        return Err(SkipReason::NoSource);
    }
    if let Some(cause) = segment.standing.objection() {
        return Err(cause);
    }
    if !segment.is_translatable && source.trim() == target.trim() {
        return Err(SkipReason::NotToBeTranslated);
    }
    let texts = match segment.target {
        Some(target) if is_reversed => codes::read(target, Some(segment.source), &segment.protection, &[]).1,
        _ => segment.texts.clone(),
    };
    let [source, target] = texts.map(|text| text.trim().to_owned());
    Ok(records::Unit { source, target })
}

pub(super) fn traverse(pass: &mut Pass, options: &Options) -> Result<Languages, FormatError> {
    let root = xml::parse(pass.source)?;
    let mut files = files(&root)?;
    let fits = |languages: &Languages| options.is_reversed(languages) == Ok(false);
    let first = files.iter().find(|file| fits(&file.languages)).or(files.first());
    let languages = first.map(|file| file.languages.clone()).unwrap_or_default();
    files.retain(|file| file.languages == languages || fits(&file.languages));

    let mut is_translated = false;
    for unit in files.iter_mut().flat_map(|file| &mut file.units) {
        let role = unit.role();
        for segment in unit.holders.iter_mut().flat_map(|holder| &mut holder.segments) {
            is_translated |= pass.in_role(role, |pass| offer(pass, segment, &unit.comment));
        }
    }
    if !is_translated {
        return Ok(languages);
    }

    let (spacing, target_language) = (Spacing::between(&options.languages), options.languages[TARGET].tag());
    let is_second = root.attribute("version").is_some_and(|version| version.starts_with('2'));
    for file in &mut files {
        let mut is_changed = false;
        for unit in &mut file.units {
            is_changed |= targets::write(pass, unit, spacing);
        }
        if is_changed && !is_second && file.languages[TARGET].is_none() {
            pass.set_attribute(file.element, "target-language", target_language);
        }
    }
    if is_second && languages[TARGET].is_none() {
        pass.set_attribute(&root, "trgLang", target_language);
    }
    Ok(languages)
}

/// Asks for the translations of a segment and its sub-flows. Returns whether there was any.
fn offer(pass: &mut Pass, segment: &mut Segment, comment: &str) -> bool {
    let is_locked = segment.is_locked();
    let slot = Slot {
        key: segment.key.clone(),
        translation: segment.given(),
        draft: segment.draft.clone(),
        is_locked,
        comment: comment.to_owned(),
        literal: embedded::Html::read(segment.source, segment.target, &segment.protection).map(|html| html.literal),
        ..Slot::default()
    };
    let answer = pass.offer(segment.texts[SOURCE].clone(), &segment.inline, Some(slot));
    if !is_locked {
        segment.new = answer;
    }
    let mut is_translated = segment.new.is_some();
    for sub_flow in &mut segment.sub_flows {
        is_translated |= offer(pass, sub_flow, comment);
    }
    is_translated
}

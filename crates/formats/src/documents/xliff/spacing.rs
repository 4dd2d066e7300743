//! The space between two sentences of a unit, which English has and Japanese has not.

use reibun_text::TARGET;
use reibun_text::language::Language;
use reibun_text::script::Script;
use reibun_text::tags::Stripped;

use super::structure::Segment;

const WIDE_SPACE: char = '\u{3000}';

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Spacing {
    Keep,
    Add,
    Remove,
}

impl Spacing {
    /// Thai has no spaces between words, but has them between sentences, so the script decides.
    pub(super) fn between(languages: &[Language; 2]) -> Self {
        match languages.each_ref().map(|own| matches!(own.profile().script, Script::Japanese | Script::Han)) {
            [true, false] => Self::Add,
            [false, true] => Self::Remove,
            _ => Self::Keep,
        }
    }

    /// What holds where two segments meet. Only a new translation changes it.
    pub(super) fn at(self, before: &Segment, after: &Segment) -> Self {
        let [left, right] = [before, after].map(delivered_text);
        let is_new = before.new.is_some() || after.new.is_some();
        if !is_new || left.trim().is_empty() || right.trim().is_empty() {
            return Self::Keep;
        }
        match self {
            Self::Add if left.ends_with(char::is_whitespace) || right.starts_with(char::is_whitespace) => Self::Keep,
            Self::Remove if left.trim_end().ends_with(|c: char| c.is_ascii()) => Self::Keep,
            _ => self,
        }
    }

    /// The markup that stands between two segments, with its space added or removed. Words and line breaks stay.
    pub(super) fn apply(self, gap: &str) -> String {
        let pieces: Vec<(&str, &str)> =
            gap.split_inclusive('>').map(|piece| piece.split_at(piece.find('<').unwrap_or(piece.len()))).collect();
        let text: String = pieces.iter().map(|(text, _)| *text).collect();
        let mut tags: Vec<&str> = pieces.iter().map(|(_, tag)| *tag).collect();
        match self {
            Self::Add if text.chars().all(|c| c == WIDE_SPACE) => {
                let ends = tags.iter().take_while(|tag| tag.starts_with("</")).count();
                tags.insert(ends, " ");
                tags.concat()
            }
            Self::Remove if text.chars().all(|c| c == ' ') => tags.concat(),
            _ => gap.to_owned(),
        }
    }

    /// Takes the source's kind of space off the ends of new translations that meet.
    pub(super) fn trim(self, before: &mut Segment, after: &mut Segment) {
        let space = match self {
            Self::Add => WIDE_SPACE,
            Self::Remove if self.at(before, after) == Self::Remove => ' ',
            _ => return,
        };
        if let Some(new) = &mut before.new {
            new.text = new.text.trim_end_matches(space).to_owned();
        }
        if let Some(new) = &mut after.new {
            new.text = new.text.trim_start_matches(space).to_owned();
        }
    }
}

fn delivered_text(segment: &Segment) -> String {
    Stripped::new(segment.new.as_ref().map_or(&segment.texts[TARGET], |new| &new.text)).plain
}

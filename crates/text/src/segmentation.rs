//! Cutting a paragraph with tags into segments, by the built-in rules or a user's.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::LazyLock;

use fancy_regex::Regex;
use rustc_hash::FxHashMap;

use super::language::Profile;
use super::sentences;
use super::tags::{self, Stripped};

/// One rule of an SRX file.
pub struct Rule {
    pub breaks: bool,
    /// Matches the text that ends at the place.
    pub pattern: Regex,
}

/// The segments of a paragraph. Tags around a whole segment, and lone ones at its edges, stay outside it.
pub fn split(text: &str, profile: &Profile, rules: Option<&[Rule]>) -> Vec<Range<usize>> {
    let stripped = Stripped::new(text);
    let (plain, mut found) = (without_note_marks(&stripped), Vec::new());
    for line in lines(&plain) {
        let own = &plain[line.clone()];
        let sentences = rules.map_or_else(|| sentences::split(own, profile), |rules| split_by(own, rules));
        found.extend(
            sentences.into_iter().map(|bytes| stripped.locate(line.start + bytes.start..line.start + bytes.end)),
        );
    }
    let mut segments: Vec<Range<usize>> = Vec::new();
    for bytes in found {
        match segments.last_mut().filter(|last| last.end > bytes.start) {
            // The break fell inside a label.
            Some(last) => last.end = bytes.end,
            None => segments.push(bytes),
        }
    }
    segments.retain(|bytes| tags::has_text(&text[bytes.clone()]));
    for at in 0..if stripped.tags.is_empty() { 0 } else { segments.len() } {
        let start = at.checked_sub(1).map_or(0, |before| segments[before].end);
        let room = start..segments.get(at + 1).map_or(text.len(), |next| next.start);
        segments[at] = with_partners(text, segments[at].clone(), room);
    }
    segments
}

/// The plain text with spaces for each note mark between two sentences, which so belongs to neither. Such a mark is
/// a number, letter or sign with tags of its own right after a full stop, as a raised one has.
fn without_note_marks(stripped: &Stripped) -> String {
    static MARK: LazyLock<regex::Regex> = LazyLock::new(|| {
        let one = r"[\[(（]?(?:\d{1,3}(?:[,–-] ?\d{1,3})*|[a-z]|[ivx]{2,5}|[*†‡§¶]{1,3})[\])）]?";
        regex::Regex::new(&format!(r#"[.!?。！？।؟]["'”’»)」』]*({one}(?:,?{one})?(?:\[\d+\])*)\s+\S"#))
            .expect("the pattern is valid")
    });
    let (mut plain, mut from) = (stripped.plain.clone(), 0);
    let has_tag_at = |at: usize| {
        let next = stripped.tags.get(stripped.tags.partition_point(|tag| tag.in_plain.end < at));
        next.is_some_and(|tag| tag.in_plain.start == at || tag.in_plain.end == at)
    };
    while let Some(mark) = MARK.captures_at(&stripped.plain, from).and_then(|found| found.get(1)) {
        let (before, after) = (&stripped.plain[..mark.start()], &stripped.plain[mark.end()..]);
        // The last figure of 2.5 or 7.4.2 may have a look of its own.
        let digits = before.strip_suffix('.').map_or(0, |own| own.bytes().rev().take_while(u8::is_ascii_digit).count());
        let is_decimal = (1..=2).contains(&digits) && mark.as_str().starts_with(|c: char| c.is_ascii_digit());
        let is_closed = has_tag_at(mark.end()) || has_tag_at(stripped.plain.len() - after.trim_start().len());
        if has_tag_at(mark.start()) && is_closed && !is_decimal {
            plain.replace_range(mark.range(), &" ".repeat(mark.len()));
        }
        from = mark.end();
    }
    plain
}

/// A tab ends a segment, and so does a line break unless the sentence plainly goes on.
fn lines(text: &str) -> impl Iterator<Item = Range<usize>> {
    let ends = text
        .match_indices(['\t', '\n'])
        .filter(|&(at, mark)| mark == "\t" || !text[at + 1..].trim_start_matches(' ').starts_with(char::is_lowercase));
    let mut start = 0;
    ends.map(|(at, _)| at).chain([text.len()]).map(move |end| std::mem::replace(&mut start, end + 1)..end)
}

/// Widens a segment within `room` to the other halves of the tags that it holds.
fn with_partners(text: &str, mut bytes: Range<usize>, room: Range<usize>) -> Range<usize> {
    let mut extents = FxHashMap::<u32, Range<usize>>::default();
    for (own, tag) in tags::find(&text[room.clone()]) {
        extents.entry(tag.number).or_insert(room.start + own.start..0).end = room.start + own.end;
    }
    let crosses = |pair: &Range<usize>, bytes: &Range<usize>| {
        let is_inside = |at: usize| bytes.start < at && at < bytes.end;
        (pair.start < bytes.start && is_inside(pair.end)) || (pair.end > bytes.end && is_inside(pair.start))
    };
    while let Some(pair) = extents.values().find(|pair| crosses(pair, &bytes)) {
        bytes = bytes.start.min(pair.start)..bytes.end.max(pair.end);
    }
    bytes
}

/// At each place, the first rule that matches decides.
fn split_by(text: &str, rules: &[Rule]) -> Vec<Range<usize>> {
    let mut places = BTreeMap::new();
    for rule in rules {
        let mut from = 0;
        while let Ok(Some(found)) = rule.pattern.find_from_pos(text, from) {
            places.entry(found.end()).or_insert(rule.breaks);
            let Some(next) = text[found.start()..].chars().next() else { break };
            from = found.start() + next.len_utf8();
        }
    }
    let (ends, mut start) = (places.into_iter().filter(|(_, breaks)| *breaks).map(|(at, _)| at), 0);
    let parts = ends.chain([text.len()]).map(|end| sentences::trim(text, std::mem::replace(&mut start, end)..end));
    parts.filter(|bytes| !bytes.is_empty()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::language::language;

    fn cut(text: &str) -> Vec<&str> {
        split(text, language("en").profile(), None).into_iter().map(|bytes| &text[bytes]).collect()
    }

    #[test]
    fn only_the_tags_that_need_placing_are_in_a_segment() {
        assert_eq!(cut("‹1/›‹2›Stop. Wait.‹/2›‹3/› ‹4›Go‹/4› on."), ["Stop.", "Wait.", "‹4›Go‹/4› on."]);
        assert_eq!(cut("Press ‹1›OK.‹/1› Run ‹2:a. B› now. ‹3:ls›"), ["Press ‹1›OK.‹/1›", "Run ‹2:a. B› now. ‹3:ls›"]);
        assert!(cut("‹1:ls› ‹2/›").is_empty());
    }

    #[test]
    fn a_note_mark_after_the_full_stop_holds_no_sentences_together() {
        for mark in ["‹1›12‹/1›", "‹1›‹2›[4]‹/2›‹/1›", "‹1›2, 5‹/1›", "‹1›†‹/1›", "‹1›iv‹/1›", "‹1:7›", "‹1/›"]
        {
            assert_eq!(cut(&format!("It leaked in 2019.{mark} Seal it.")), ["It leaked in 2019.", "Seal it."]);
        }
        assert_eq!(cut("It leaks.² Seal it.[3][4] Wait."), ["It leaks.²", "Seal it.[3][4]", "Wait."]);
        for whole in ["Use 2.‹1›5‹/1› Litres.", "Ask Dr.‹1›3‹/1› Lee.", "See it.‹1›3‹/1› and go.", "Get v2.5 Now."]
        {
            assert_eq!(cut(whole), [whole]);
        }
    }

    #[test]
    fn tabs_and_most_line_breaks_end_a_segment() {
        assert_eq!(cut("Name\tsize\nOpen the\ndoor"), ["Name", "size", "Open the\ndoor"]);
    }
}

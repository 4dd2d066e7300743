//! The match percentage of two sources, and what differs between them.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::LazyLock;

use rapidfuzz::distance::levenshtein::BatchComparator;
use regex::Regex;
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

use reibun_text::hashing::{hash_bytes, hash_text};
use reibun_text::tags::Stripped;

/// The form in which texts are compared (NFC), so that "é" is the same as "e" with a combining accent.
pub fn composed(text: &str) -> Cow<'_, str> {
    if text.is_ascii() || is_nfc_quick(text.chars()) == IsNormalized::Yes {
        text.into()
    } else {
        text.nfc().collect::<String>().into()
    }
}

pub fn differs_only_in_spacing(a: &str, b: &str) -> bool {
    let is_visible = |c: &char| !c.is_whitespace();
    a.nfc().filter(is_visible).eq(b.nfc().filter(is_visible))
}

/// What a match percentage counts: words and marks, or characters where words have no spaces.
fn match_units(text: &str, spaced: bool) -> impl Iterator<Item = Range<usize>> {
    static UNITS: LazyLock<[Regex; 2]> =
        LazyLock::new(|| [r"(?s).", r"\w+|[^\w\s]"].map(|pattern| Regex::new(pattern).expect("the pattern is valid")));
    UNITS[usize::from(spaced)].find_iter(text).map(|unit| unit.range())
}

pub(crate) fn symbols(text: &str, spaced: bool) -> Vec<u32> {
    let text = composed(text);
    if !spaced {
        return text.chars().map(u32::from).collect();
    }
    let lower = text.to_lowercase();
    if !lower.is_ascii() {
        return match_units(&lower, spaced).map(|unit| hash_text(&lower[unit]) as u32).collect();
    }
    // The same units, several times faster.
    let is_letter = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
    let units = lower
        .as_bytes()
        .chunk_by(|a, b| is_letter(a) && is_letter(b))
        .filter(|unit| !char::from(unit[0]).is_whitespace());
    units.map(|unit| hash_bytes(unit) as u32).collect()
}

pub(crate) fn percent(similarity: f64, identical: bool) -> u8 {
    if identical { 100 } else { ((similarity * 100.0 + 1e-9) as u8).min(99) }
}

/// The match percentage of two sources.
pub fn match_percent(a: &str, b: &str, spaced: bool) -> u8 {
    percent(
        BatchComparator::new(symbols(a, spaced)).normalized_similarity(symbols(b, spaced)),
        composed(a) == composed(b),
    )
}

/// The bytes of each text that the other lacks, by the units of the match percentage.
pub fn differences(texts: [&str; 2], spaced: bool) -> [Vec<Range<usize>>; 2] {
    let stripped = texts.map(Stripped::new);
    let texts = stripped.each_ref().map(|own| own.plain.as_str());
    let units = texts.map(|text| match_units(text, spaced).collect::<Vec<_>>());
    let [old, new] =
        [0, 1].map(|side| units[side].iter().map(|bytes| composed(&texts[side][bytes.clone()])).collect::<Vec<_>>());
    let mut changes = similar::capture_diff_slices(similar::Algorithm::Myers, &old, &new);
    changes.retain(|change| change.tag() != similar::DiffTag::Equal);
    [0, 1].map(|side| {
        let runs =
            changes.iter().map(|change| &units[side][if side == 0 { change.old_range() } else { change.new_range() }]);
        runs.filter_map(|run| Some(stripped[side].locate(run.first()?.start..run.last()?.end))).collect()
    })
}

//! Cutting text at Unicode word boundaries, with paths, URLs, versions, key names and placeholders kept whole.

use std::ops::Range;

use serde::{Deserialize, Serialize};
use unicode_segmentation::UnicodeSegmentation;

use super::codes;
use super::language::Profile;
use super::script::is_kana_or_han;

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug, Serialize, Deserialize)]
pub enum WordKind {
    Word,
    /// With its minus sign. Also a time such as 4:00 PM or a date with slashes, which a translation may rewrite.
    Number,
    /// A path, URL, option, placeholder, tag, identifier, version or cell reference: copied, not translated.
    Code,
    Mark,
}

#[derive(Clone, PartialEq, Debug)]
pub struct Span {
    pub bytes: Range<usize>,
    pub kind: WordKind,
}

/// Whether each of two stretches of a text starts before the other ends.
pub fn overlap(a: &Range<usize>, b: &Range<usize>) -> bool {
    a.start < b.end && b.start < a.end
}

/// The words and marks of `text`, which hold all of it but the white space between them.
pub fn split(text: &str, profile: &Profile) -> Vec<Span> {
    let mut words = Vec::new();
    let mut start = 0;
    for whole in codes::find(text, profile) {
        split_plain(text, start..whole.bytes.start, profile, &mut words);
        start = whole.bytes.end;
        words.push(whole);
    }
    split_plain(text, start..text.len(), profile, &mut words);
    words
}

fn split_plain(text: &str, part: Range<usize>, profile: &Profile, words: &mut Vec<Span>) {
    for (offset, piece) in text[part.clone()].split_word_bound_indices() {
        let mut start = part.start + offset;
        // Unicode keeps "1;2" and "a:b" together, and lets a space carry a combining mark.
        let is_break = |c: char| c == ';' || c == ':' || c.is_whitespace();
        for run in piece.split_inclusive(is_break) {
            let word = run.trim_end_matches(is_break);
            let cut = start + clitic_cut(word, profile);
            for bytes in [start..cut, cut..start + word.len(), start + word.len()..start + run.trim_end().len()] {
                if !bytes.is_empty() {
                    push(text, bytes, profile, words);
                }
            }
            start += run.len();
        }
    }
}

fn push(text: &str, bytes: Range<usize>, profile: &Profile, words: &mut Vec<Span>) {
    let piece = &text[bytes.clone()];
    if let Some(last) = words.last_mut()
        && piece == "."
        && last.bytes.end == bytes.start
        && !text[bytes.end..].trim_start().is_empty()
        && profile.is_abbreviation(&text[..last.bytes.start], &text[last.bytes.clone()])
    {
        last.bytes.end = bytes.end;
        return;
    }
    let kind = if !piece.chars().any(char::is_alphanumeric) {
        WordKind::Mark
    } else if piece.chars().all(|c| is_part_of_number(c, profile)) {
        WordKind::Number
    } else {
        WordKind::Word
    };
    words.push(Span { bytes, kind });
}

fn is_part_of_number(c: char, profile: &Profile) -> bool {
    match c {
        '0'..='9' | '０'..='９' | '.' | ',' | '．' | '，' => true,
        '\'' | '’' => profile.number_marks.has_apostrophe(),
        _ => false,
    }
}

/// Where a word parts from its clitic, or 0.
fn clitic_cut(word: &str, profile: &Profile) -> usize {
    if !word.contains(['\'', '’']) {
        return 0;
    }
    let plain = |part: &str| part.to_lowercase().replace('’', "'");
    let mut cuts = word.char_indices().map(|(at, _)| at).filter(|&at| at > 0 && (at < 12 || at + 8 > word.len()));
    cuts.find(|&at| {
        profile.enclitics.contains(&plain(&word[at..]).as_str())
            || profile.proclitics.contains(&plain(&word[..at]).as_str())
    })
    .unwrap_or(0)
}

/// Whether a character belongs to a script that is written without spaces.
pub fn is_unspaced(c: char) -> bool {
    is_kana_or_han(c)
        || matches!(c, '\u{3000}'..='\u{303f}' | '\u{ff01}'..='\u{ff0f}' | '：' | '；' | '？' | '\u{e00}'..='\u{eff}')
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::language::language;

    fn cut<'a>(text: &'a str, tag: &str) -> Vec<&'a str> {
        split(text, language(tag).profile()).into_iter().map(|word| &text[word.bytes]).collect()
    }

    #[test]
    fn technical_strings_stay_whole() {
        for whole in [
            r"C:\Users\me\notes.txt",
            "/usr/share/doc",
            "~/.config",
            "https://example.org/a?b=1",
            "7.4.2",
            "v2.0-rc1",
            "Ctrl+Shift+S",
            "Strg+Umschalt+S",
            "{0}",
            "%s",
            "%1$s",
            "${name}",
            "%PRODUCTNAME",
            "me@example.org",
            "$A$1:B20",
            "setup.exe",
            "UTF-8",
            "src/main.rs",
        ] {
            assert_eq!(cut(&format!("Use {whole}."), "en"), ["Use", whole, "."]);
        }
    }

    #[test]
    fn clitics_marks_and_abbreviations() {
        assert_eq!(
            cut("Don’t, e.g. and/or (1;2)", "en"),
            ["Do", "n’t", ",", "e.g.", "and", "/", "or", "(", "1", ";", "2", ")"]
        );
        assert_eq!(cut("L'eau aujourd'hui", "fr"), ["L'", "eau", "aujourd'hui"]);
    }

    #[test]
    fn an_apostrophe_is_part_of_a_number_in_switzerland() {
        let kinds = |tag| split("1'250.50", language(tag).profile()).iter().map(|word| word.kind).collect::<Vec<_>>();
        assert_eq!([kinds("de-CH"), kinds("de")], [[WordKind::Number], [WordKind::Word]]);
    }

    proptest! {
        #![proptest_config(reibun_testing::seeded())]
        #[test]
        fn words_spell_the_text(text in r"(\PC|[ ./\\:;'%${}A1n_`<>\u{301}-]){0,40}") {
            prop_assert_eq!(cut(&text, "en").concat().replace(char::is_whitespace, ""), text.replace(char::is_whitespace, ""));
        }
    }
}

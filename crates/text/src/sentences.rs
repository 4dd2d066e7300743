//! Sentence splitting.

use std::ops::Range;
use std::sync::LazyLock;

use regex::Regex;

use super::language::Profile;
use super::script::Script;

const CLOSERS: [char; 11] = ['"', '\'', '”', '’', '“', '»', ')', ']', '）', '」', '』'];
/// No sentence ends inside these. The last count only in Chinese, which quotes with them as Japanese does with the first.
const BRACKETS: [(char, char); 5] = [('「', '」'), ('『', '』'), ('（', '）'), ('(', ')'), ('“', '”')];

/// A part of a text without the white space around it.
pub fn trim(text: &str, part: Range<usize>) -> Range<usize> {
    let end = part.start + text[part.clone()].trim_end().len();
    end - text[part.start..end].trim_start().len()..end
}

/// The byte ranges of the sentences of one paragraph, without the white space around them.
pub fn split(text: &str, profile: &Profile) -> Vec<Range<usize>> {
    let mut sentences = Vec::new();
    let mut push = |part: Range<usize>| sentences.extend(Some(trim(text, part)).filter(|bytes| !bytes.is_empty()));
    let last_closers = BRACKETS.map(|(_, closer)| text.rfind(closer));
    let brackets = &BRACKETS[..BRACKETS.len() - usize::from(profile.script != Script::Han)];
    let (mut start, mut open) = (0, Vec::new());
    for (at, c) in text.char_indices() {
        if at < start {
            continue;
        }
        if let Some(bracket) = brackets.iter().position(|(opener, _)| *opener == c) {
            // A bracket that never closes must not hold the rest of the paragraph together.
            open.extend(last_closers[bracket].filter(|&closer| closer > at).map(|_| BRACKETS[bracket].1));
        } else if open.last() == Some(&c) {
            open.pop();
        } else if open.is_empty() && matches!(c, '.' | '!' | '?' | '。' | '！' | '？' | '．' | '।' | '؟') {
            let rest = &text[at + c.len_utf8()..];
            let rest = rest.trim_start_matches(|next| CLOSERS.contains(&next) || matches!(next, '！' | '？' | '。'));
            let rest = after_note_marks(rest);
            if ends_sentence(&text[start..at], c, rest, profile) {
                let end = text.len() - rest.len();
                push(start..end);
                start = end;
            }
        }
    }
    push(start..text.len());
    sentences
}

/// What follows the note marks that open a text, such as ³, † or [3]. A space must come after them.
fn after_note_marks(text: &str) -> &str {
    static MARKS: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r"^((?:,?[¹²³⁰⁴-⁹]+[⁾)]?|[*†‡]|\[\^?(?:[0-9][0-9, –-]{0,15}|[a-z])\]|\^[0-9]{1,3}\^)+)\s")
            .expect("the pattern is valid")
    });
    MARKS.captures(text).map_or(text, |found| &text[found[1].len()..])
}

/// The length of a bullet or list number that opens a sentence, with the space after it.
fn list_marker(sentence: &str) -> usize {
    static MARKER: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(
            r"^(?:(?:\d{1,2}(?:\.\d{1,2})*\.|\(?(?:\d{1,2}|[a-z])\)|[-*–#]+)\s+|(?:[•・●■□◆※①-⑳]|（\d{1,2}）)\s*)",
        )
        .expect("the pattern is valid")
    });
    MARKER
        .find(sentence)
        .map(|marker| marker.end())
        .filter(|&end| sentence[end..].contains(char::is_alphabetic))
        .unwrap_or(0)
}

/// The sentences without their list markers, which are no part of their grammar.
pub fn split_bare(text: &str, profile: &Profile) -> Vec<Range<usize>> {
    split(text, profile).into_iter().map(|bytes| bytes.start + list_marker(&text[bytes.clone()])..bytes.end).collect()
}

fn ends_sentence(before: &str, mark: char, after: &str, profile: &Profile) -> bool {
    if !mark.is_ascii() {
        return mark != '．' || !before.ends_with(char::is_numeric);
    }
    let Some(next) = after.trim_start().chars().next() else { return false };
    let opens = (next.is_alphanumeric() && !next.is_lowercase()) || "\"“„«¿¡([「".contains(next);
    if !after.starts_with(char::is_whitespace) || !opens {
        return false;
    }
    if mark != '.' {
        return !before.ends_with(char::is_whitespace) || next.is_uppercase();
    }
    let word = before.rsplit(|c: char| c.is_whitespace() || c == '(').next().unwrap_or_default();
    let is_number = !word.is_empty() && word.chars().all(|c| c.is_ascii_digit() || c == '.');
    let is_label = before.trim_start() == word && (is_number || word.chars().count() == 1);
    let previous = before[..before.len() - word.len()].trim_end();
    let is_initial = word.chars().count() == 1 && word.starts_with(char::is_alphabetic) && previous.ends_with('.');
    let refers = next.is_ascii_digit() && profile.abbreviations_before_numbers.contains(&&*word.to_lowercase());
    !(is_label
        || is_initial
        || refers
        || (is_number && word.len() <= 2 && profile.dotted_ordinals)
        || profile.is_abbreviation(previous, word))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::language::language;

    fn cut<'a>(text: &'a str, tag: &str) -> Vec<&'a str> {
        split(text, language(tag).profile()).into_iter().map(|bytes| &text[bytes]).collect()
    }

    #[test]
    fn abbreviations_and_list_numbers_end_nothing() {
        assert_eq!(
            cut(" 1. Ask Dr. Lee, e.g. On call No. 5.  Is it \"done?\" Yes ", "en"),
            ["1. Ask Dr. Lee, e.g. On call No. 5.", "Is it \"done?\"", "Yes"]
        );
        assert_eq!(cut("Am 3. Mai kommt z. B. Anna. Gut.", "de"), ["Am 3. Mai kommt z. B. Anna.", "Gut."]);
    }

    #[test]
    fn each_language_has_its_abbreviations_and_quotes() {
        assert_eq!(cut("См. Рис. 3. Длина 5 см. Готово.", "ru"), ["См. Рис. 3.", "Длина 5 см.", "Готово."]);
        assert_eq!(cut("Vedere fig. 2 e pag. 4. Fatto.", "it"), ["Vedere fig. 2 e pag. 4.", "Fatto."]);
        assert_eq!(cut("Kies bijv. Opslaan. Klaar.", "nl"), ["Kies bijv. Opslaan.", "Klaar."]);
        assert_eq!(cut("显示“完成。”后关闭。再打开。", "zh"), ["显示“完成。”后关闭。", "再打开。"]);
        assert_eq!(cut("문을 엽니다. 닫습니다.", "ko").len(), 2);
    }

    #[test]
    fn a_japanese_full_stop_inside_quotes_ends_nothing() {
        assert_eq!(cut("「完了。」と出ます。閉じます。", "ja"), ["「完了。」と出ます。", "閉じます。"]);
        assert_eq!(cut("「開きます。閉じます。", "ja").len(), 2);
    }
}

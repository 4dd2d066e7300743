//! The five ways to write a string in YAML (version 1.2.2, chapters 7.3 and 8.1).

use std::ops::Range;
use std::sync::LazyLock;

use regex::Regex;

use crate::documents::markup::pattern;

pub(super) const BLANKS: [char; 2] = [' ', '\t'];

pub(super) struct Scalar {
    pub(super) text: String,
    /// With its quotes. Of a block, from the first character of its text to the last.
    pub(super) bytes: Range<usize>,
    pub(super) style: Style,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Style {
    Plain { in_flow: bool },
    Single,
    Double,
    Block { indent: usize, is_folded: bool },
}

/// Whether a reader of YAML 1.1 or 1.2 may take plain text for a truth value, a number, a date or a symbol of Ruby.
pub(super) fn is_typed(plain: &str) -> bool {
    static TYPED: LazyLock<Regex> = LazyLock::new(|| {
        let words = r"y|n|yes|no|on|off|true|false|null|~|=|<<|[-+]?\.(?:inf|nan)|:\S+";
        let numbers = r"[-+]?(?:0[xob][0-9a-f_]+|[0-9.][0-9_.,:]*(?:e[-+]?[0-9]+)?)";
        pattern(&format!(r"(?i)^(?:{words}|{numbers}|[0-9]{{4}}-[0-9]+-[0-9]+(?:[t ][-+0-9:. z]*)?)$"))
    });
    TYPED.is_match(plain)
}

/// What only an escape can hold. YAML 1.1 takes the two separators for line ends.
fn needs_escape(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}' | '\u{2029}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}')
}

fn can_be_plain(text: &str, in_flow: bool) -> bool {
    text.starts_with(|c: char| !" -?:,[]{}#&*!|>'\"%@`.".contains(c))
        && !text.ends_with([' ', ':'])
        && ![": ", " #"].iter().any(|mark| text.contains(mark))
        && !text.contains(|c: char| needs_escape(c) || (in_flow && ",[]{}:?".contains(c)))
        && !is_typed(text)
}

impl Style {
    /// In this style if that keeps it the same string, and else in double quotes.
    pub(super) fn write(self, text: &str, line_end: &str) -> String {
        match self {
            Self::Plain { in_flow } if can_be_plain(text, in_flow) => text.to_owned(),
            Self::Single if !text.contains(needs_escape) => format!("'{}'", text.replace('\'', "''")),
            Self::Block { indent, is_folded } => write_block(text, &" ".repeat(indent), is_folded, line_end),
            _ => {
                let escape = |c: char| match c {
                    '"' | '\\' => format!("\\{c}"),
                    '\n' => "\\n".to_owned(),
                    '\t' => "\\t".to_owned(),
                    _ if needs_escape(c) => format!("\\u{:04x}", u32::from(c)),
                    _ => c.to_string(),
                };
                format!("\"{}\"", text.chars().map(escape).collect::<String>())
            }
        }
    }
}

/// Whether the line break between two lines of a folded block reads as a space.
fn folds(before: &str, after: &str) -> bool {
    !before.starts_with(BLANKS) && !after.starts_with(BLANKS)
}

fn write_block(text: &str, indent: &str, is_folded: bool, line_end: &str) -> String {
    // A space at the start would be taken for the block's indent.
    let text = text.trim_ascii_start().replace(|c: char| needs_escape(c) && c != '\n' && c != '\t', " ");
    let (mut block, mut previous) = (String::new(), None);
    for line in text.split('\n') {
        if let Some(previous) = previous {
            block += line_end;
            if !line.is_empty() {
                block.extend([if is_folded && folds(previous, line) { line_end } else { "" }, indent]);
            }
        }
        block += line;
        previous = if line.is_empty() { previous } else { Some(line) };
    }
    block
}

/// The text of a block whose first line has lost its indent.
pub(super) fn read_block(block: &str, indent: usize, is_folded: bool) -> String {
    let (mut text, mut previous, mut breaks) = (String::new(), None, 0);
    for line in block.lines() {
        let line = if previous.is_some() { line.get(indent..).unwrap_or_default() } else { line };
        breaks += 1;
        if line.is_empty() {
            continue;
        }
        match previous.map(|previous| is_folded && folds(previous, line)) {
            Some(true) if breaks == 1 => text.push(' '),
            Some(is_folding) => text += &"\n".repeat(breaks - usize::from(is_folding)),
            None => {}
        }
        text += line;
        (previous, breaks) = (Some(line), 0);
    }
    text
}

/// The text of a plain scalar, or of what stands between quotes. Nothing if it has an escape that YAML lacks.
pub(super) fn read_flow(mut rest: &str, style: Style) -> Option<String> {
    let mut text = String::new();
    while let Some(c) = rest.chars().next() {
        let mut length = c.len_utf8();
        match c {
            ' ' | '\t' | '\r' | '\n' => {
                length = white_length(rest);
                match rest[..length].matches('\n').count() {
                    0 => text += &rest[..length],
                    1 => text.push(' '),
                    breaks => text += &"\n".repeat(breaks - 1),
                }
            }
            '\\' if style == Style::Double && rest[1..].starts_with(['\r', '\n']) => {
                length += white_length(&rest[1..]);
                text += &"\n".repeat(rest[..length].matches('\n').count().saturating_sub(1));
            }
            '\\' if style == Style::Double => {
                let (escaped, own_length) = read_escape(rest)?;
                text.push(escaped);
                length = own_length;
            }
            _ => {
                text.push(c);
                length += usize::from(c == '\'' && style == Style::Single);
            }
        }
        rest = rest.get(length..)?;
    }
    Some(text)
}

fn white_length(text: &str) -> usize {
    text.len() - text.trim_start_matches([' ', '\t', '\r', '\n']).len()
}

/// The character that an escape stands for, and the escape's length.
fn read_escape(text: &str) -> Option<(char, usize)> {
    const NAMES: &str = "0abt\tnvfre \"/\\N_LP";
    const MEANINGS: &str = "\0\x07\x08\t\t\n\x0b\x0c\r\x1b \"/\\\u{85}\u{a0}\u{2028}\u{2029}";
    let digits = match text[1..].chars().next()? {
        'x' => 2,
        'u' => 4,
        'U' => 8,
        name => return Some((MEANINGS.chars().nth(NAMES.find(name)?)?, 2)),
    };
    let number = |bytes: Range<usize>| u32::from_str_radix(text.get(bytes)?, 16).ok();
    if let Some(c) = char::from_u32(number(2..2 + digits)?) {
        return Some((c, 2 + digits));
    }
    // Two surrogates, as JSON writes them.
    let units = [u16::try_from(number(2..6)?).ok()?, u16::try_from(number(8..12)?).ok()?];
    Some((char::decode_utf16(units).next()?.ok()?, 12))
}

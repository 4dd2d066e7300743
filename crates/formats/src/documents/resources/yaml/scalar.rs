//! The five ways to write a string in YAML (version 1.2.2, chapters 7.3 and 8.1).

use std::ops::Range;
use std::sync::LazyLock;

use regex::Regex;

use crate::documents::markup::pattern;

const BLANKS: [char; 2] = [' ', '\t'];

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

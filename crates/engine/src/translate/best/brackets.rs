//! Brackets and quotation marks, which come in pairs.

use reibun_language::syntax::word::Word;
use reibun_text::vocabulary::{Vocabulary, WordId};
use reibun_text::words::WordKind;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Bracket {
    Opening,
    Closing,
}

/// Round or curly. Square ones stand for quotation marks in some languages, and so may come and go.
pub(super) fn bracket(word: &Word, vocabulary: &Vocabulary) -> Option<Bracket> {
    if word.kind != WordKind::Mark {
        return None;
    }
    match &vocabulary[word.form] {
        "(" | "（" | "{" => Some(Bracket::Opening),
        ")" | "）" | "}" => Some(Bracket::Closing),
        _ => None,
    }
}

/// Quotation marks and square brackets.
pub(super) fn quote(word: &Word, vocabulary: &Vocabulary) -> Option<Bracket> {
    match &vocabulary[word.form] {
        _ if word.key == WordId::OPENING_QUOTE => Some(Bracket::Opening),
        "「" | "『" | "[" | "«" => Some(Bracket::Opening),
        "」" | "』" | "]" | "»" | "\"" => Some(Bracket::Closing),
        _ => None,
    }
}

/// How many brackets some words close that they have not opened, and how many they leave open.
pub(super) fn loose_brackets<'a>(words: impl Iterator<Item = &'a Word>, vocabulary: &Vocabulary) -> [usize; 2] {
    let (mut closed, mut open) = (0, 0);
    for own in words.filter_map(|word| bracket(word, vocabulary)) {
        match own {
            Bracket::Opening => open += 1,
            Bracket::Closing if open > 0 => open -= 1,
            Bracket::Closing => closed += 1,
        }
    }
    [closed, open]
}

/// How many brackets and quotes lack their partner.
pub(super) fn unbalanced(words: &[Word], vocabulary: &Vocabulary) -> usize {
    let (mut open_brackets, mut open_quotes, mut stray, mut plain_quotes) = (0, 0, 0, 0);
    for word in words {
        match &vocabulary[word.form] {
            "(" | "（" | "[" | "{" => open_brackets += 1,
            ")" | "）" | "]" | "}" if open_brackets > 0 => open_brackets -= 1,
            "「" | "«" | "『" => open_quotes += 1,
            "」" | "»" | "』" if open_quotes > 0 => open_quotes -= 1,
            ")" | "）" | "]" | "}" | "」" | "»" | "』" => stray += 1,
            // Which of these opens depends on the language.
            "\"" | "“" | "”" | "„" => plain_quotes += 1,
            _ => {}
        }
    }
    stray + open_brackets + open_quotes + plain_quotes % 2
}

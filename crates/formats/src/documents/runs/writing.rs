//! How office formats class writing. They keep a language, a font and a weight for each of three classes of script.

use std::ops::Range;

use reibun_text::language::Language;

const EAST_ASIAN: &str = "ja zh ko yue cmn nan hak wuu Hans Hant Jpan Kore";
const RIGHT_TO_LEFT: &str = "ar arc ary arz azb bal ckb dv fa he iw ks lrc mzn nqo pnb prs ps sd syr ug ur yi \
                             Adlm Arab Aran Hebr Nkoo Rohg Syrc Thaa";
const COMPLEX: &str = "as bho bn bo brx doi dz gu hi km kn kok lo mai ml mni mr my ne or pa sa si ta te th \
                       Beng Deva Gujr Guru Khmr Knda Laoo Mlym Mymr Orya Sinh Taml Telu Thai Tibt";
const BRACKETS: [(char, char); 3] = [('(', ')'), ('[', ']'), ('{', '}')];

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(in crate::documents) enum Writing {
    /// Also Greek, Cyrillic and the like.
    Latin,
    EastAsian,
    /// Complex, and from left to right.
    Complex,
    RightToLeft,
}

impl Writing {
    /// By the tag's script if it names one, and else by its language.
    pub(in crate::documents) fn of(language: &Language) -> Self {
        let name = Subtags::of(language).script.unwrap_or(language.primary());
        let lists = [(EAST_ASIAN, Self::EastAsian), (RIGHT_TO_LEFT, Self::RightToLeft), (COMPLEX, Self::Complex)];
        let found = lists.into_iter().find(|(names, _)| names.split(' ').any(|own| own == name));
        found.map_or(Self::Latin, |(_, writing)| writing)
    }

    pub(in crate::documents) fn is_complex(self) -> bool {
        matches!(self, Self::Complex | Self::RightToLeft)
    }

    /// Nothing for what takes after the letters around it. A word processor tells East Asian letters by itself.
    fn of_letter(c: char, usual: Self) -> Option<Self> {
        match c {
            '\u{590}'..='\u{8ff}' | '\u{fb1d}'..='\u{fdff}' | '\u{fe70}'..='\u{fefc}' | '\u{1e900}'..='\u{1e95f}' => {
                Some(Self::RightToLeft)
            }
            '\u{900}'..='\u{109f}' | '\u{1780}'..='\u{17ff}' => Some(Self::Complex),
            _ if !c.is_alphabetic() => None,
            _ if usual.is_complex() => Some(Self::Latin),
            _ => Some(usual),
        }
    }

    /// The writing of each character of a paragraph in this one. As in Unicode's bidirectional algorithm, a foreign
    /// phrase takes in what is between its letters, the numbers after it, and the end of a bracket that it opened.
    pub(in crate::documents) fn of_characters(self, text: &str) -> Vec<Self> {
        let characters: Vec<char> = text.chars().collect();
        let (mut writings, mut at) = (vec![self; characters.len()], 0);
        while at < characters.len() {
            match Self::of_letter(characters[at], self) {
                Some(foreign) if foreign != self => {
                    let phrase = self.phrase(&characters, at, foreign);
                    at = phrase.end;
                    writings[phrase].fill(foreign);
                }
                _ => at += 1,
            }
        }
        writings
    }

    fn phrase(self, characters: &[char], start: usize, foreign: Self) -> Range<usize> {
        let (mut end, mut awaited) = (start + 1, Vec::new());
        for (at, &c) in characters.iter().enumerate().skip(start) {
            match Self::of_letter(c, self) {
                Some(writing) if writing != foreign => break,
                Some(_) => end = at + 1,
                None if c.is_ascii_digit() || awaited.pop_if(|close| *close == c).is_some() => end = at + 1,
                // As in C++ and C#.
                None if at == end && matches!(c, '+' | '#' | '%') => end = at + 1,
                None if c == '\n' || c == '\t' => break,
                None => awaited.extend(BRACKETS.iter().find(|(open, _)| *open == c).map(|(_, close)| *close)),
            }
        }
        start..end
    }
}

pub(in crate::documents) struct Subtags<'a> {
    pub(in crate::documents) script: Option<&'a str>,
    pub(in crate::documents) region: Option<&'a str>,
}

impl<'a> Subtags<'a> {
    pub(in crate::documents) fn of(language: &'a Language) -> Self {
        // A single letter starts an extension.
        let subtags = || language.tag().split('-').skip(1).take_while(|subtag| subtag.len() > 1);
        Self {
            script: subtags().find(|subtag| subtag.len() == 4 && subtag.starts_with(char::is_alphabetic)),
            region: subtags()
                .find(|subtag| subtag.len() == 2 || (subtag.len() == 3 && subtag.starts_with(char::is_numeric))),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Writing::{self, *};
    use reibun_testing::language;

    #[test]
    fn the_script_of_a_tag_wins_over_its_language() {
        let writings =
            ["ru", "ko", "hi", "ps", "pa-Arab", "ug-Latn", "zh-Hant-TW"].map(|tag| Writing::of(&language(tag)));
        assert_eq!(writings, [Latin, EastAsian, Complex, RightToLeft, RightToLeft, Latin, EastAsian]);
    }

    #[test]
    fn a_foreign_phrase_keeps_its_numbers_and_brackets() {
        let foreign = |usual: Writing, text: &str| -> String {
            text.chars().zip(usual.of_characters(text)).filter(|(_, own)| *own != usual).map(|(c, _)| c).collect()
        };
        assert_eq!(foreign(RightToLeft, "פתח 3 Acme 2.0 (beta), עכשיו (C++)!"), "Acme 2.0 (beta)C++");
        assert_eq!(foreign(Latin, "Say שלום לך, please."), "שלום לך");
    }
}

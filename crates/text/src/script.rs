//! Writing systems.

/// The script in which a language is written, as far as anything depends on it.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Script {
    Latin,
    /// Kana with Han characters.
    Japanese,
    /// Han characters alone, as in Chinese.
    Han,
    Other,
}

pub fn is_latin(c: char) -> bool {
    c.is_alphabetic() && matches!(c, 'A'..='\u{2af}' | '\u{1e00}'..='\u{1eff}')
}

/// A character of Chinese origin, in whichever language.
pub fn is_han(c: char) -> bool {
    matches!(c, '々' | '〆' | '〇' | '\u{3400}'..='\u{9fff}' | '\u{f900}'..='\u{faff}')
}

pub fn is_kana_or_han(c: char) -> bool {
    super::kana::is_kana(c) || is_han(c)
}

impl Script {
    /// Whether a word of a text in this script is Japanese. Kana always are, and Han characters only in Japanese.
    pub fn is_japanese_word(self, word: &str) -> bool {
        word.starts_with(super::kana::is_kana) || (self == Self::Japanese && word.starts_with(is_han))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::language::language;

    #[test]
    fn han_characters_are_japanese_only_in_japanese() {
        let is_japanese = |tag: &str, word: &str| language(tag).profile().script.is_japanese_word(word);
        assert!(is_japanese("ja", "東京") && is_japanese("en", "カメラ"));
        assert!(!is_japanese("zh", "東京") && !is_japanese("ko", "東京") && !is_japanese("ja", "Tokyo"));
    }

    #[test]
    fn a_language_without_a_profile_has_the_script_of_its_tag_or_of_its_own_name() {
        let is_latin = |tag: &str| language(tag).profile().script == Script::Latin;
        assert_eq!(["hu", "sv", "vi", "cs", "sr-Latn", "tlh"].map(is_latin), [true; 6]);
        assert_eq!(["ru", "uk", "el", "hi", "uz-Cyrl", "zh"].map(is_latin), [false; 6]);
    }
}

//! The forms that Korean particles and endings take after the word before them.

use super::{Grammar, UNKNOWN};
use crate::hangul;

pub(crate) const KOREAN: Grammar = Grammar { particle_after, ending_on_noun, ..UNKNOWN };

/// After a consonant, and after a vowel.
const PARTICLES: [[&str; 2]; 13] = [
    ["을", "를"],
    ["이", "가"],
    ["은", "는"],
    ["과", "와"],
    ["으로", "로"],
    ["으로서", "로서"],
    ["으로써", "로써"],
    ["으로부터", "로부터"],
    ["이나", "나"],
    ["이란", "란"],
    ["이라는", "라는"],
    ["이라고", "라고"],
    ["이든", "든"],
];

/// Marks that are not read aloud, so that the word before them decides.
const SILENT: [char; 10] = ['"', '\'', '”', '’', ']', '>', '」', '』', '》', ' '];
/// A longer word in capitals may be read as a word, and not letter by letter.
const LONGEST_ABBREVIATION: usize = 4;

fn particle_after(text: &str, particle: &str) -> Option<&'static str> {
    let [after_consonant, after_vowel] = *PARTICLES.iter().find(|forms| forms.contains(&particle))?;
    let coda = last_consonant(text)?;
    let is_as_after_vowel = coda.is_empty() || (coda == "l" && after_consonant.starts_with('으'));
    Some(if is_as_after_vowel { after_vowel } else { after_consonant })
}

/// Empty after a vowel. Nothing where the spelling does not tell how the text is read.
fn last_consonant(text: &str) -> Option<&'static str> {
    // A particle after an aside goes by the word before it: 필터(선택 사항)를.
    let text = text.strip_suffix(')').and_then(|open| open.rsplit_once('(')).map_or(text, |(before, _)| before);
    let text = text.trim_end_matches(SILENT);
    let word = &text[text.trim_end_matches(|c: char| c.is_ascii_alphabetic()).len()..];
    match text.chars().next_back()? {
        '1' | '7' | '8' => Some("l"),
        '0' | '3' | '6' => Some("m"),
        '2' | '4' | '5' | '9' => Some(""),
        _ if word.len() > LONGEST_ABBREVIATION || word.contains(char::is_lowercase) => None,
        'L' | 'R' => Some("l"),
        'M' | 'N' => Some("m"),
        'A'..='Z' => Some(""),
        other => hangul::coda(other),
    }
}

fn ending_on_noun(ending: &str) -> Option<String> {
    /// How an ending begins after a verb that ends in a consonant, and how it does with 하다.
    const OPENINGS: [[&str; 2]; 16] = [
        ["습", "합"],
        ["은", "한"],
        ["을", "할"],
        ["음", "함"],
        ["으", "하"],
        ["어", "해"],
        ["아", "해"],
        ["었", "했"],
        ["았", "했"],
        ["는", "하는"],
        ["지", "하지"],
        ["거나", "하거나"],
        ["도록", "하도록"],
        ["십", "하십"],
        ["려", "하려"],
        ["기", "하기"],
    ];
    OPENINGS.iter().find_map(|[plain, with_verb]| Some(format!("{with_verb}{}", ending.strip_prefix(plain)?)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_ending_gets_a_light_verb_on_a_noun() {
        let endings =
            ["습니다", "으십시오", "을", "합니다", "입니다"].map(|own| ending_on_noun(own).unwrap_or_default());
        assert_eq!(endings, ["합니다", "하십시오", "할", "", ""]);
    }

    #[test]
    fn a_particle_suits_the_last_sound_before_it() {
        let after = |texts: [&str; 4], particle| texts.map(|text| particle_after(text, particle).unwrap_or("?"));
        assert_eq!(after(["필터", "버튼", "“파일”", "덮개(선택 사항)"], "을"), ["를", "을", "을", "를"]);
        assert_eq!(after(["파일", "버튼", "10", "USB"], "로"), ["로", "으로", "으로", "로"]);
        assert_eq!(after(["URL", "2", "Windows", "%s"], "가"), ["이", "가", "?", "?"]);
    }
}

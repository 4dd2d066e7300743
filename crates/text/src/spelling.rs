//! Normal forms of words, their case, and how alike two spellings are.

use rapidfuzz::distance::{lcs_seq, levenshtein};
use regex::{Regex, RegexBuilder};
use serde::{Deserialize, Serialize};
use smol_str::{SmolStr, StrExt};
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::kana;

/// The form under which a word is looked up: lower case, one width, and フィルター as フィルタ.
pub fn fold(word: &str) -> SmolStr {
    if word.is_ascii() {
        return word.to_ascii_lowercase_smolstr();
    }
    let folded = word.nfkc().collect::<String>().to_lowercase().replace('’', "'");
    match folded.strip_suffix('ー') {
        Some(short) if short.chars().count() >= 3 && short.chars().all(kana::is_katakana) => short.into(),
        _ => folded.into(),
    }
}

/// The same with ё as е, since Russian is written both ways.
pub fn fold_loosely(word: &str) -> SmolStr {
    let folded = fold(word);
    if folded.contains('ё') { folded.replace_smolstr("ё", "е") } else { folded }
}

#[derive(Clone, Copy, PartialEq, Eq, Debug, Serialize, Deserialize)]
pub enum Case {
    /// No letter has a case.
    None,
    Lower,
    Title,
    Upper,
    Mixed,
}

impl Case {
    pub fn of(word: &str) -> Self {
        let (upper, lower) = word.chars().fold((0, 0), |(upper, lower), c| {
            (upper + usize::from(c.is_uppercase()), lower + usize::from(c.is_lowercase()))
        });
        match (upper, lower) {
            (0, 0) => Self::None,
            (0, _) => Self::Lower,
            (_, 0) => Self::Upper,
            (1, _) if word.starts_with(char::is_uppercase) => Self::Title,
            _ => Self::Mixed,
        }
    }
}

pub fn capitalise(word: &str) -> String {
    let mut letters = word.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// Finds `text` as it is, whatever characters it holds; nothing for an empty text.
pub fn finder(text: &str, match_case: bool) -> Option<Regex> {
    RegexBuilder::new(&regex::escape(text)).case_insensitive(!match_case).build().ok().filter(|_| !text.is_empty())
}

/// A word without accents.
pub fn bare_letters(word: &str) -> String {
    word.nfd().filter(|&c| !is_combining_mark(c)).collect()
}

/// The longest common subsequence as a share of the longer word.
pub fn cognate_similarity(a: &str, b: &str) -> f32 {
    lcs_seq::normalized_similarity(a.bytes(), b.bytes()) as f32
}

/// A rough pronunciation that a romanised loan word shares with its origin: "rozuwain" and "rosewine".
pub fn sound(word: &str) -> Vec<u8> {
    const SPELLINGS: [(&str, &str); 16] = [
        ("tion", "son"),
        ("sh", "s"),
        ("ch", "t"),
        ("ph", "f"),
        ("th", "s"),
        ("ts", "t"),
        ("ck", "k"),
        ("qu", "k"),
        ("x", "ks"),
        ("ce", "se"),
        ("ci", "si"),
        ("cy", "si"),
        ("ge", "je"),
        ("gi", "ji"),
        ("wh", "w"),
        ("ow", "o"),
    ];
    let spelt = SPELLINGS.iter().fold(word.to_owned(), |word, (from, to)| word.replace(from, to));
    let letters = spelt.as_bytes();
    let is_vowel = |at: usize| letters.get(at).is_some_and(|letter| b"aeiouy".contains(letter));
    let mut sounds: Vec<u8> = (letters.iter().enumerate())
        .filter(|&(at, &letter)| letter.is_ascii_alphabetic() && (letter != b'r' || is_vowel(at + 1)))
        .map(|(_, &letter)| match letter {
            b'l' => b'r',
            b'c' | b'q' => b'k',
            b'v' => b'b',
            b'z' => b's',
            b'y' => b'i',
            other => other,
        })
        .collect();
    sounds.dedup();
    sounds
}

/// Edit similarity of two results of [`sound`]. Consonants count most, since loan words bend their vowels.
pub fn sound_similarity(a: &[u8], b: &[u8]) -> f32 {
    fn consonants(word: &[u8]) -> impl DoubleEndedIterator<Item = u8> + Clone {
        word.iter().copied().filter(|letter| !b"aeiou".contains(letter))
    }
    let whole = levenshtein::normalized_similarity(a.iter().copied(), b.iter().copied()) as f32;
    match consonants(a).count().max(consonants(b).count()) {
        0 | 1 => whole,
        count => {
            let weight = if count == 2 { 0.5 } else { 0.65 };
            weight * levenshtein::normalized_similarity(consonants(a), consonants(b)) as f32 + (1.0 - weight) * whole
        }
    }
}

//! The letters of which a Korean syllable is made (The Unicode Standard, 3.12).

const FIRST_SYLLABLE: char = '가';
const LAST_SYLLABLE: char = '힣';

// The Revised Romanisation, with the vowels as loan words use them. The one that only parts two consonants is left out.
const ONSETS: [&str; 19] =
    ["g", "k", "n", "d", "t", "r", "m", "b", "p", "s", "s", "", "j", "j", "ch", "k", "t", "p", "h"];
const VOWELS: [&str; 21] = [
    "a", "a", "ya", "ye", "e", "e", "ye", "ye", "o", "wa", "we", "we", "yo", "u", "wo", "we", "wi", "yu", "", "i", "i",
];
const CODAS: [&str; 28] = [
    "", "k", "k", "k", "n", "n", "n", "t", "l", "k", "m", "l", "l", "l", "p", "l", "m", "p", "p", "t", "t", "ng", "t",
    "t", "k", "t", "p", "t",
];

pub fn is_syllable(c: char) -> bool {
    (FIRST_SYLLABLE..=LAST_SYLLABLE).contains(&c)
}

/// The sounds of a syllable: before its vowel, the vowel, and after it.
fn sounds(syllable: char) -> Option<[&'static str; 3]> {
    let number = is_syllable(syllable).then(|| syllable as usize - FIRST_SYLLABLE as usize)?;
    let (opening, coda) = (number / CODAS.len(), number % CODAS.len());
    Some([ONSETS[opening / VOWELS.len()], VOWELS[opening % VOWELS.len()], CODAS[coda]])
}

/// The consonant that closes a syllable, which is empty for an open one.
pub fn coda(syllable: char) -> Option<&'static str> {
    sounds(syllable).map(|[.., coda]| coda)
}

/// Roughly as a loan word was spelt: 필터 is "pilte".
pub fn romanise(word: &str) -> String {
    word.chars().filter_map(sounds).flatten().collect()
}

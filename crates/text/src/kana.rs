//! Japanese scripts and their romanisation.

use wana_kana::ConvertJapanese;

pub fn is_katakana(c: char) -> bool {
    matches!(c, 'ァ'..='ヺ' | 'ー'..='ヾ' | 'ｦ'..='ﾟ')
}

pub fn is_kana(c: char) -> bool {
    is_katakana(c) || matches!(c, 'ぁ'..='ゞ')
}

/// Hepburn without long vowels, as names are spelt in English: トウキョウ → tokyo.
pub fn romanise(reading: &str) -> String {
    // Syllables that only loan words have, which the crate spells as they are typed.
    const FOREIGN: [(&str, &str); 17] = [
        ("ファ", "fa"),
        ("フィ", "fi"),
        ("フェ", "fe"),
        ("フォ", "fo"),
        ("ティ", "ti"),
        ("ディ", "di"),
        ("デュ", "dyu"),
        ("ウィ", "wi"),
        ("ウェ", "we"),
        ("ウォ", "wo"),
        ("シェ", "she"),
        ("ジェ", "je"),
        ("チェ", "che"),
        ("ヴァ", "va"),
        ("ヴィ", "vi"),
        ("ヴェ", "ve"),
        ("ヴォ", "vo"),
    ];
    let kana = FOREIGN.iter().fold(reading.replace('ー', ""), |text, (kana, latin)| text.replace(kana, latin));
    kana.to_romaji().replace("ou", "o").replace("oo", "o").replace("uu", "u").replace('\'', "")
}

#[cfg(test)]
mod tests {
    #[test]
    fn readings_become_english_spellings() {
        assert_eq!(["シンジュク", "トウキョウ", "ファイル"].map(super::romanise), ["shinjuku", "tokyo", "fairu"]);
    }
}

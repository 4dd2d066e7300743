//! The scripts that the editor cannot handle.
//!
//! egui shapes text, but it has no bidirectional layout, and its caret counts glyphs as if they were characters
//! (`Row::char_at` in epaint). So the caret goes wrong wherever shaping reorders a syllable, or gives it more glyphs
//! than it has characters, as it does in the scripts that descend from Brahmi.

use std::ops::RangeInclusive;

use reibun_text::language::Language;

#[derive(Clone, Copy, PartialEq, Debug)]
enum Limit {
    RightToLeft,
    Syllables,
}

#[derive(PartialEq, Debug)]
pub(crate) struct HardScript {
    name: &'static str,
    /// Its subtag in a language tag (ISO 15924).
    code: &'static str,
    blocks: &'static [RangeInclusive<char>],
    limit: Limit,
}

const fn right_to_left(name: &'static str, code: &'static str, blocks: &'static [RangeInclusive<char>]) -> HardScript {
    HardScript { name, code, blocks, limit: Limit::RightToLeft }
}

const fn syllabic(name: &'static str, code: &'static str, blocks: &'static [RangeInclusive<char>]) -> HardScript {
    HardScript { name, code, blocks, limit: Limit::Syllables }
}

/// No script of the table stands before this in Unicode.
const FIRST_HARD_LETTER: char = '\u{590}';

static HARD_SCRIPTS: &[HardScript] = &[
    right_to_left("Hebrew", "Hebr", &['\u{590}'..='\u{5ff}', '\u{fb1d}'..='\u{fb4f}']),
    right_to_left(
        "Arabic",
        "Arab",
        &[
            '\u{600}'..='\u{6ff}',
            '\u{750}'..='\u{77f}',
            '\u{870}'..='\u{8ff}',
            '\u{fb50}'..='\u{fdff}',
            '\u{fe70}'..='\u{fefc}',
        ],
    ),
    right_to_left("Syriac", "Syrc", &['\u{700}'..='\u{74f}']),
    right_to_left("Thaana", "Thaa", &['\u{780}'..='\u{7bf}']),
    right_to_left("N’Ko", "Nkoo", &['\u{7c0}'..='\u{7ff}']),
    right_to_left("Samaritan", "Samr", &['\u{800}'..='\u{83f}']),
    right_to_left("Mandaic", "Mand", &['\u{840}'..='\u{85f}']),
    right_to_left("Hanifi Rohingya", "Rohg", &['\u{10d00}'..='\u{10d3f}']),
    right_to_left("Adlam", "Adlm", &['\u{1e900}'..='\u{1e95f}']),
    syllabic("Devanagari", "Deva", &['\u{900}'..='\u{97f}']),
    syllabic("Bengali", "Beng", &['\u{980}'..='\u{9ff}']),
    syllabic("Gurmukhi", "Guru", &['\u{a00}'..='\u{a7f}']),
    syllabic("Gujarati", "Gujr", &['\u{a80}'..='\u{aff}']),
    syllabic("Odia", "Orya", &['\u{b00}'..='\u{b7f}']),
    syllabic("Tamil", "Taml", &['\u{b80}'..='\u{bff}']),
    syllabic("Telugu", "Telu", &['\u{c00}'..='\u{c7f}']),
    syllabic("Kannada", "Knda", &['\u{c80}'..='\u{cff}']),
    syllabic("Malayalam", "Mlym", &['\u{d00}'..='\u{d7f}']),
    syllabic("Sinhala", "Sinh", &['\u{d80}'..='\u{dff}']),
    syllabic("Thai", "Thai", &['\u{e00}'..='\u{e7f}']),
    syllabic("Lao", "Laoo", &['\u{e80}'..='\u{eff}']),
    syllabic("Tibetan", "Tibt", &['\u{f00}'..='\u{fff}']),
    syllabic("Myanmar", "Mymr", &['\u{1000}'..='\u{109f}']),
    syllabic("Khmer", "Khmr", &['\u{1780}'..='\u{17ff}']),
    syllabic("Tai Tham", "Lana", &['\u{1a20}'..='\u{1aaf}']),
    syllabic("Balinese", "Bali", &['\u{1b00}'..='\u{1b7f}']),
    syllabic("Sundanese", "Sund", &['\u{1b80}'..='\u{1bbf}']),
    syllabic("Javanese", "Java", &['\u{a980}'..='\u{a9df}']),
    syllabic("Cham", "Cham", &['\u{aa00}'..='\u{aa5f}']),
];

/// Each script once, in the order in which they were met.
#[derive(Clone, Default)]
pub(crate) struct HardScripts(Vec<&'static HardScript>);

impl HardScripts {
    fn add(&mut self, script: Option<&'static HardScript>) {
        if let Some(script) = script
            && !self.0.contains(&script)
        {
            self.0.push(script);
        }
    }

    pub(crate) fn add_text(&mut self, text: &str) {
        for letter in text.chars().filter(|&c| c >= FIRST_HARD_LETTER && c.is_alphabetic()) {
            self.add(HARD_SCRIPTS.iter().find(|script| script.blocks.iter().any(|block| block.contains(&letter))));
        }
    }

    /// By the script that its tag names, or else by the one in which it is usually written.
    pub(crate) fn add_language(&mut self, language: &Language) {
        match script_subtag(language) {
            Some(code) => self.add(HARD_SCRIPTS.iter().find(|script| script.code == code)),
            None => self.add_text(&sample_letter(language).to_string()),
        }
    }

    /// A sentence for each way in which the editor fails.
    pub(crate) fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        for limit in [Limit::RightToLeft, Limit::Syllables] {
            let names: Vec<&str> = self.0.iter().filter(|own| own.limit == limit).map(|own| own.name).collect();
            let names = match names.as_slice() {
                [] => continue,
                [only] => (*only).to_owned(),
                [others @ .., last] => format!("{} and {last}", others.join(", ")),
            };
            let fault = match limit {
                Limit::RightToLeft => format!("This window cannot lay out {names} script from right to left"),
                Limit::Syllables => format!("In {names} script the cursor may stand in the wrong place"),
            };
            warnings.push(format!("{fault}. Edit such text elsewhere and paste it: it is saved as it is."));
        }
        warnings
    }
}

fn script_subtag(language: &Language) -> Option<&str> {
    language.tag().split('-').nth(1).filter(|subtag| subtag.len() == 4 && subtag.chars().all(char::is_alphabetic))
}

/// A letter of the language: that of its profile, or else the first of its own name.
pub(crate) fn sample_letter(language: &Language) -> char {
    let (code, in_profile) = (language.primary(), language.profile().sample_letter);
    if !in_profile.is_ascii() || script_subtag(language).is_some() {
        return in_profile;
    }
    let known = isolang::Language::from_639_1(code).or_else(|| isolang::Language::from_639_3(code));
    let own_name = known.and_then(|known| known.to_autonym()).unwrap_or_default();
    own_name.chars().find(|c| c.is_alphabetic()).unwrap_or(in_profile)
}

#[cfg(test)]
mod tests {
    use super::*;
    use reibun_testing::language;

    #[test]
    fn a_language_has_the_script_of_its_tag_or_its_usual_one() {
        let script = |tag: &str| {
            let mut scripts = HardScripts::default();
            scripts.add_language(&language(tag));
            scripts.0.first().map_or("", |script| script.code)
        };
        assert_eq!(
            ["th", "ta-LK", "hi", "km", "bn", "fa", "yi", "pa-Arab", "ms-Arab-MY"].map(script),
            ["Thai", "Taml", "Deva", "Khmr", "Beng", "Arab", "Hebr", "Arab", "Arab"]
        );
        assert_eq!(["hi-Latn", "ja", "ko", "ru", "vi", "de-1996", "am"].map(script), [""; 7]);
    }
}

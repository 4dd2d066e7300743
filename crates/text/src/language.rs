//! Language tags, and the profile that holds all that is particular to a language.

use std::fmt;
use std::str::FromStr;
use std::sync::LazyLock;

use encoding_rs::Encoding;
use oxilangtag::LanguageTag;
use serde::{Deserialize, Serialize};

use super::grammar::Grammar;
use super::numerals::{NumberMarks, NumberWords};
use super::profiles::{OTHER, OTHER_IN_LATIN, PROFILES, TRADITIONAL_CHINESE};
use super::script::{self, Script};
use crate::error::TextError;

/// How text is cut into words.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum WordBreaks {
    /// Unicode's word boundaries, with paths, codes and placeholders kept whole.
    Unicode,
    /// Morphological analysis with IPADIC.
    Ipadic,
    /// Jieba's dictionary of Chinese words.
    Jieba,
    /// Unicode's boundaries, and a trained classifier that parts particles and endings from their stems.
    Korean,
}

/// An omitted pronoun and the clues that call for it (Kyoto paper, 2.2).
pub struct OmittedPronoun {
    /// Lemmas of function words on the predicate, any of which gives this modality.
    pub modality: &'static [&'static str],
    pub pronoun: &'static str,
}

/// How a language says no. All words are in lower case.
#[derive(Clone, Copy)]
pub struct Negation {
    /// Lemmas or forms that negate. The first does so most plainly.
    pub words: &'static [&'static str],
    /// The lemma of an auxiliary that is there only to carry one, as in "do not".
    pub carrier: Option<&'static str>,
    /// Words that come with one, as "ne" does with "pas".
    pub halves: &'static [&'static str],
    /// Words that have a negation in them, such as "unless", with spaces between them. A star ends a stem.
    pub implied: &'static str,
    /// What gives an adjective one.
    pub prefixes: &'static [&'static str],
    /// Phrases that one language says with a negation and another without, each written without its spaces.
    pub idioms: &'static str,
}

/// Regions that write numbers in another way than the language does as a whole.
pub(crate) struct Regions {
    /// Region subtags, with spaces between them.
    pub codes: &'static str,
    pub marks: NumberMarks,
}

pub struct Profile {
    pub code: &'static str,
    pub name: &'static str,
    /// What a table's header may call it, besides its English name and its own.
    pub(crate) other_names: &'static [&'static str],
    /// What a table's header in this language calls the source and the target, in lower case.
    pub(crate) column_headings: [&'static [&'static str]; 2],
    pub script: Script,
    /// The encodings in which older programs save it.
    pub code_pages: &'static [&'static Encoding],
    pub word_breaks: WordBreaks,
    /// Whether spaces stand between words. Where they do not, matches are counted in characters.
    pub spaced: bool,
    pub right_to_left: bool,
    /// Whether heads, and so predicates, come after all that depends on them.
    pub head_final: bool,
    /// A character that a font must have to show the language.
    pub sample_letter: char,
    /// The tag by which the system picks a font with this language's shapes of the Han characters.
    pub han_locale: Option<&'static str>,
    /// In lower case, without the last full stop.
    pub abbreviations: &'static [&'static str],
    /// Words that are abbreviations only where a number follows, as in "No. 5".
    pub(crate) abbreviations_before_numbers: &'static [&'static str],
    /// Abbreviations that are units after a number, where their full stop is the sentence's.
    pub(crate) abbreviated_units: &'static [&'static str],
    /// Whether "3." is an ordinal, so that its full stop ends no sentence.
    pub(crate) dotted_ordinals: bool,
    /// Whether a heading may have a capital on each content word.
    pub title_case: bool,
    /// Whether every noun has a capital, so that a capital marks no name.
    pub capital_nouns: bool,
    /// What its keyboards call the modifier keys, in lower case. Each is known in text of any language.
    pub key_names: &'static [&'static str],
    /// What may join the parts of a compound, as in "Arbeit|s|blatt".
    pub linking_letters: &'static [&'static str],
    /// Whether a hyphen may stand for the first part of a compound, as in "Zeilen und -spalten".
    pub suspends_compounds: bool,
    /// Words that make an ordinary compound of what a hyphen joins them to, with spaces between them. A star opens an ending.
    pub compound_parts: &'static str,
    /// Words beside which a hyphenated word is a program's name, with spaces between them.
    pub command_cues: &'static str,
    /// Whether a noun stays in the singular after any number.
    pub counts_in_singular: bool,
    /// Whether particles and endings are words of their own, and written with no space before them.
    pub binds_function_words: bool,
    /// Endings that are words of their own, as in "do|n't".
    pub enclitics: &'static [&'static str],
    /// Beginnings that are words of their own, as in "l'|eau".
    pub proclitics: &'static [&'static str],
    /// Each word that joins a preposition and an article, with those two.
    pub contractions: &'static [[&'static str; 3]],
    /// After these, a participle does not agree with the subject.
    pub perfect_auxiliaries: &'static [&'static str],
    /// What the marks of other scripts become, in the order `. , : ( ) “ ” ? !`.
    pub punctuation: [&'static str; 9],
    /// How a question may end with no question mark.
    pub question_endings: &'static [&'static str],
    pub number_marks: NumberMarks,
    /// In a region's profile, the marks of the language as a whole, which its writers use too.
    pub(crate) common_marks: Option<NumberMarks>,
    pub(crate) regions: &'static [Regions],
    /// Numerals that as often mean "a" or "once", so that a translation need not have their number.
    pub vague_numerals: &'static [&'static str],
    pub(crate) number_words: Option<NumberWords>,
    /// Its words for numbers, units, quantities and opposites, in the form that `meaning::senses` describes.
    pub senses: &'static str,
    /// The first that applies wins; an empty modality always applies.
    pub omitted_pronouns: &'static [OmittedPronoun],
    /// Particles that mark the subject of a predicate.
    pub subject_markers: &'static [&'static str],
    /// Those of them that mark the subject of an adjective too. In 胃が痛い, who feels it is still unsaid.
    pub topic_markers: &'static [&'static str],
    pub negation: Negation,
    /// Lemmas that tie a clause to another as its condition, time, cause or purpose, or qualify it.
    pub connectives: &'static [&'static str],
    /// Lemmas of bounds and exceptions, whose loss changes what is to be done.
    pub limits: &'static [&'static str],
    /// Verbs that open instructions and descriptions in manuals, which treebanks lack.
    pub manual_verbs: &'static [&'static str],
    pub grammar: &'static Grammar,
    /// The third person singular of a verb, if it is regular.
    pub third_person: Option<fn(&str) -> Option<String>>,
}

impl Profile {
    /// That of a language of which nothing is known.
    pub fn plain() -> &'static Self {
        &OTHER_IN_LATIN
    }

    /// Whether a full stop after `word` belongs to it. `before` is the text up to the word.
    pub(crate) fn is_abbreviation(&self, before: &str, word: &str) -> bool {
        let word = word.to_lowercase();
        let is_unit = self.abbreviated_units.contains(&word.as_str()) && before.trim_end().ends_with(char::is_numeric);
        self.abbreviations.contains(&word.as_str()) && !is_unit
    }

    /// The opening and the closing quotation mark.
    pub fn quotes(&self) -> [&'static str; 2] {
        [self.punctuation[5], self.punctuation[6]]
    }
}

/// A copy of a profile for each group of its regions, with their codes.
static REGIONAL_PROFILES: LazyLock<Vec<(&str, Profile)>> = LazyLock::new(|| {
    let mut regional = Vec::new();
    for profile in PROFILES {
        for regions in profile.regions {
            let own = Profile { number_marks: regions.marks, common_marks: Some(profile.number_marks), ..*profile };
            regional.push((regions.codes, own));
        }
    }
    regional
});

fn profile_of(tag: &LanguageTag<String>) -> &'static Profile {
    let code = tag.primary_language();
    if code == TRADITIONAL_CHINESE.code && is_traditional(tag) {
        return &TRADITIONAL_CHINESE;
    }
    for (regions, profile) in REGIONAL_PROFILES.iter() {
        if profile.code == code && regions.split(' ').any(|region| Some(region) == tag.region()) {
            return profile;
        }
    }
    match PROFILES.iter().find(|profile| profile.code == code) {
        Some(profile) => profile,
        None if is_written_in_latin(tag) => &OTHER_IN_LATIN,
        None => &OTHER,
    }
}

fn is_traditional(tag: &LanguageTag<String>) -> bool {
    tag.script().map_or(matches!(tag.region(), Some("TW" | "HK" | "MO")), |script| script == "Hant")
}

/// By the tag's script, or else by how the language writes its own name. Most that we know nothing of are.
fn is_written_in_latin(tag: &LanguageTag<String>) -> bool {
    if let Some(script) = tag.script() {
        return script == "Latn";
    }
    let code = tag.primary_language();
    let language = isolang::Language::from_639_1(code).or_else(|| isolang::Language::from_639_3(code));
    let own_name = language.and_then(|language| language.to_autonym()).unwrap_or_default();
    own_name.chars().find(|c| c.is_alphabetic()).is_none_or(script::is_latin)
}

/// Whether a word in lower case heads a column of sources (side 0) or of targets (side 1), in any language.
pub fn is_column_heading(word: &str, side: usize) -> bool {
    PROFILES.iter().any(|profile| profile.column_headings[side].contains(&word))
}

/// A well-formed BCP 47 tag.
#[derive(Clone, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Language {
    tag: String,
    profile: &'static Profile,
}

/// The code of the language that a text is in, where that is plain.
pub fn code_of_text(text: &str) -> Option<&'static str> {
    // Japanese manuals may have more Latin letters than kana.
    let (kana, letters) = (
        text.chars().filter(|c| ('ぁ'..='ヶ').contains(c)).count(),
        text.chars().filter(|c| c.is_alphabetic()).count(),
    );
    if kana > 5 && 8 * kana > letters {
        return Some("ja");
    }
    match whatlang::detect(text).filter(|found| found.is_reliable() && letters >= 100)?.lang() {
        whatlang::Lang::Cmn => Some("zh"),
        language => isolang::Language::from_639_3(language.code())?.to_639_1(),
    }
}

/// The code of a language, by its name in English, in itself or in its profile.
pub fn code_of_name(name: &str) -> Option<String> {
    let name = name.trim().to_lowercase();
    let is_named = |language: &isolang::Language| {
        [Some(language.to_name()), language.to_autonym()].into_iter().flatten().any(|own| own.to_lowercase() == name)
    };
    let found = isolang::languages().filter(|language| language.to_639_1().is_some()).find(is_named);
    let by_profile = || PROFILES.iter().find(|profile| profile.other_names.contains(&name.as_str()));
    let code = found.and_then(|language| language.to_639_1()).or_else(|| Some(by_profile()?.code));
    code.map(str::to_owned)
}

impl Language {
    pub fn tag(&self) -> &str {
        &self.tag
    }

    /// The tag without script or region.
    pub fn primary(&self) -> &str {
        self.tag.split('-').next().unwrap_or_default()
    }

    pub fn profile(&self) -> &'static Profile {
        self.profile
    }

    /// The English name, or the tag where we know none.
    pub fn name(&self) -> &str {
        if self.profile.name.is_empty() { &self.tag } else { self.profile.name }
    }

    /// Nothing if trigrams cannot tell it.
    pub fn detectable(&self) -> Option<whatlang::Lang> {
        match self.primary() {
            "zh" => Some(whatlang::Lang::Cmn),
            "no" => Some(whatlang::Lang::Nob),
            "fa" => Some(whatlang::Lang::Pes),
            code => whatlang::Lang::from_code(isolang::Language::from_639_1(code)?.to_639_3()),
        }
    }

    /// The languages that have a profile of their own.
    pub fn known() -> impl Iterator<Item = Self> {
        PROFILES.iter().map(|profile| Self { tag: profile.code.to_owned(), profile })
    }
}

impl FromStr for Language {
    type Err = TextError;

    fn from_str(text: &str) -> Result<Self, TextError> {
        let malformed =
            |cause: &dyn fmt::Display| TextError::NoLanguageTag { text: text.to_string(), cause: cause.to_string() };
        let tag =
            LanguageTag::parse_and_normalize(&text.trim().replace('_', "-")).map_err(|cause| malformed(&cause))?;
        let primary = tag.primary_language();
        if !(2..=3).contains(&primary.len()) {
            return Err(malformed(&"the language code must have two or three letters"));
        }
        let profile = profile_of(&tag);
        Ok(Self { tag: tag.into_inner(), profile })
    }
}

impl TryFrom<String> for Language {
    type Error = TextError;

    fn try_from(text: String) -> Result<Self, TextError> {
        text.parse()
    }
}

impl From<Language> for String {
    fn from(language: Language) -> Self {
        language.tag
    }
}

impl PartialEq for Language {
    fn eq(&self, other: &Self) -> bool {
        self.tag == other.tag
    }
}

impl fmt::Display for Language {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.tag)
    }
}

impl fmt::Debug for Language {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

#[cfg(test)]
pub fn language(tag: &str) -> Language {
    tag.parse().unwrap()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tags_are_normalised_and_find_their_profile() {
        let brazilian = language("PT_br");
        assert_eq!((brazilian.to_string().as_str(), brazilian.name()), ("pt-BR", "Portuguese"));
        assert_eq!(language("tlh").name(), "tlh");
    }

    #[test]
    fn headings_are_known_in_any_language() {
        assert_eq!(["英語", "Español", "Klingon?"].map(code_of_name), [Some("en".into()), Some("es".into()), None]);
        assert!(is_column_heading("quelle", 0) && is_column_heading("訳文", 1) && !is_column_heading("訳文", 0));
    }

    #[test]
    fn malformed_tags_are_named() {
        for tag in ["", "e", "japanese", "en--US", "日本語", "x-foo"] {
            assert!(tag.parse::<Language>().unwrap_err().to_string().contains(&format!("\"{tag}\"")));
        }
    }
}

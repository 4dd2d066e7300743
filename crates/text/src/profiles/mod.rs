//! One profile for each language.

mod east_asian;
mod european;
mod negations;

use super::grammar;
use super::language::{Profile, Regions, WordBreaks};
use super::numerals::NumberMarks;
use super::script::Script;
pub(crate) use east_asian::TRADITIONAL_CHINESE;
use east_asian::{CHINESE, JAPANESE, KOREAN};
use encoding_rs::WINDOWS_1250;
use european::{DUTCH, ENGLISH, FRENCH, GERMAN, HUNGARIAN, ITALIAN, PORTUGUESE, RUSSIAN, SPANISH};

/// Any language without a profile of its own, by its script.
pub(crate) static OTHER_IN_LATIN: Profile = BASE;
pub(crate) static OTHER: Profile = Profile { script: Script::Other, ..BASE };

// Which language and region has which marks follows CLDR 48. A no-break space stands for its narrow one too.
const DECIMAL_POINT: NumberMarks = NumberMarks { decimal: '.', thousands: ',' };
const DECIMAL_COMMA: NumberMarks = NumberMarks { decimal: ',', thousands: '.' };
const SPACED: NumberMarks = NumberMarks { decimal: ',', thousands: '\u{a0}' };
const SWISS: NumberMarks = NumberMarks { decimal: '.', thousands: '\'' };

const BASE: Profile = Profile {
    code: "",
    name: "",
    other_names: &[],
    column_headings: [&[], &[]],
    script: Script::Latin,
    code_pages: &[],
    word_breaks: WordBreaks::Unicode,
    spaced: true,
    right_to_left: false,
    head_final: false,
    sample_letter: 'a',
    han_locale: None,
    abbreviations: &[],
    // Technical text in any language borrows these from English and German.
    abbreviations_before_numbers: &["no", "p", "ch", "sec", "max", "min", "ver", "s"],
    abbreviated_units: &[],
    dotted_ordinals: false,
    title_case: false,
    capital_nouns: false,
    key_names: &[],
    linking_letters: &[],
    suspends_compounds: false,
    compound_parts: "",
    command_cues: "",
    counts_in_singular: false,
    binds_function_words: false,
    enclitics: &[],
    proclitics: &[],
    contractions: &[],
    perfect_auxiliaries: &[],
    punctuation: [".", ",", ":", "(", ")", "\"", "\"", "?", "!"],
    question_endings: &[],
    number_marks: DECIMAL_COMMA,
    common_marks: None,
    regions: &[],
    vague_numerals: &[],
    number_words: None,
    senses: "",
    omitted_pronouns: &[],
    subject_markers: &[],
    topic_markers: &[],
    negation: negations::NONE,
    limits: &[],
    connectives: &[],
    manual_verbs: &[],
    grammar: &grammar::UNKNOWN,
    third_person: None,
};

const POINT: Profile = Profile { number_marks: DECIMAL_POINT, ..BASE };
const SPACED_THOUSANDS: Profile = Profile { number_marks: SPACED, ..BASE };
const RIGHT_TO_LEFT: Profile = Profile { script: Script::Other, right_to_left: true, ..POINT };

pub(crate) static PROFILES: &[Profile] = &[
    JAPANESE,
    ENGLISH,
    SPANISH,
    PORTUGUESE,
    FRENCH,
    GERMAN,
    HUNGARIAN,
    ITALIAN,
    DUTCH,
    Profile {
        code: "pl",
        name: "Polish",
        senses: include_str!("senses/pl.txt"),
        code_pages: &[WINDOWS_1250],
        dotted_ordinals: true,
        ..SPACED_THOUSANDS
    },
    RUSSIAN,
    CHINESE,
    KOREAN,
    Profile { code: "th", name: "Thai", script: Script::Other, sample_letter: 'ก', spaced: false, ..POINT },
    Profile {
        code: "ar",
        name: "Arabic",
        regions: &[Regions { codes: "DZ LB LY MA MR TN", marks: DECIMAL_COMMA }],
        sample_letter: 'ع',
        ..RIGHT_TO_LEFT
    },
    Profile { code: "fa", name: "Persian", sample_letter: 'ع', ..RIGHT_TO_LEFT },
    Profile { code: "ur", name: "Urdu", sample_letter: 'ع', ..RIGHT_TO_LEFT },
    Profile { code: "he", name: "Hebrew", sample_letter: 'א', ..RIGHT_TO_LEFT },
];

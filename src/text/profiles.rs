//! One profile for each language.

use encoding_rs::{BIG5, EUC_JP, EUC_KR, GBK, KOI8_R, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};

use super::language::{OmittedPronoun, Profile, WordBreaks};
use super::numerals::NumberWords;

/// Any language without a profile of its own.
pub(super) static OTHER: Profile = BASE;

const BASE: Profile = Profile {
    code: "",
    name: "",
    code_pages: &[],
    plural_forms: None,
    word_breaks: WordBreaks::Unicode,
    spaced: true,
    right_to_left: false,
    head_final: false,
    sample_letter: 'a',
    abbreviations: &[],
    dotted_ordinals: false,
    enclitics: &[],
    proclitics: &[],
    contractions: &[],
    perfect_auxiliaries: &[],
    negation_carrier: None,
    punctuation: [".", ",", ":", "(", ")", "\"", "\"", "?", "!"],
    decimal_mark: ',',
    thousands_mark: '.',
    number_words: None,
    omitted_pronouns: &[],
    subject_markers: &[],
    negations: &[],
    manual_verbs: &[],
    third_person: None,
};

const POINT: Profile = Profile { decimal_mark: '.', thousands_mark: ',', ..BASE };
const SPACED_THOUSANDS: Profile = Profile { thousands_mark: '\u{a0}', ..BASE };
const IDEOGRAPHIC: Profile =
    Profile { spaced: false, punctuation: ["。", "、", ":", "(", ")", "「", "」", "？", "！"], ..POINT };

pub(super) static PROFILES: &[Profile] = &[
    JAPANESE,
    ENGLISH,
    SPANISH,
    PORTUGUESE,
    FRENCH,
    GERMAN,
    HUNGARIAN,
    Profile {
        code: "it",
        name: "Italian",
        code_pages: &[WINDOWS_1252],
        plural_forms: Some(2),
        proclitics: &["l'", "un'", "d'", "dell'", "all'", "nell'", "sull'"],
        ..BASE
    },
    Profile { code: "nl", name: "Dutch", code_pages: &[WINDOWS_1252], plural_forms: Some(2), ..BASE },
    Profile {
        code: "pl",
        name: "Polish",
        code_pages: &[WINDOWS_1250],
        plural_forms: Some(3),
        dotted_ordinals: true,
        ..SPACED_THOUSANDS
    },
    Profile {
        code: "ru",
        name: "Russian",
        code_pages: &[WINDOWS_1251, KOI8_R],
        plural_forms: Some(3),
        sample_letter: 'ж',
        ..SPACED_THOUSANDS
    },
    Profile {
        code: "zh",
        name: "Chinese",
        code_pages: &[GBK, BIG5],
        plural_forms: Some(1),
        sample_letter: '的',
        ..IDEOGRAPHIC
    },
    Profile {
        code: "ko",
        name: "Korean",
        code_pages: &[EUC_KR],
        plural_forms: Some(1),
        sample_letter: '한',
        head_final: true,
        ..POINT
    },
    Profile { code: "th", name: "Thai", sample_letter: 'ก', spaced: false, ..POINT },
    Profile { code: "ar", name: "Arabic", sample_letter: 'ع', right_to_left: true, ..POINT },
    Profile { code: "fa", name: "Persian", sample_letter: 'ع', right_to_left: true, ..POINT },
    Profile { code: "ur", name: "Urdu", sample_letter: 'ع', right_to_left: true, ..POINT },
    Profile { code: "he", name: "Hebrew", sample_letter: 'א', right_to_left: true, ..POINT },
];

const JAPANESE: Profile = Profile {
    code: "ja",
    name: "Japanese",
    code_pages: &[SHIFT_JIS, EUC_JP],
    plural_forms: Some(1),
    negations: &["ない", "ん", "ぬ", "ず", "無い", "なし"],
    word_breaks: WordBreaks::Ipadic,
    head_final: true,
    sample_letter: 'あ',
    abbreviations: ENGLISH.abbreviations,
    omitted_pronouns: &[
        OmittedPronoun {
            modality: &["くださる", "下さる", "なさる", "か", "いただける"], pronoun: "あなた"
        },
        OmittedPronoun { modality: &["たい", "う", "の", "ん"], pronoun: "私" },
        OmittedPronoun { modality: &["です", "だ"], pronoun: "これ" },
        OmittedPronoun { modality: &["できる"], pronoun: "あなた" },
        OmittedPronoun { modality: &[], pronoun: "私" },
    ],
    subject_markers: &["は", "が", "も"],
    ..IDEOGRAPHIC
};

const ENGLISH: Profile = Profile {
    code: "en",
    negation_carrier: Some("do"),
    name: "English",
    code_pages: &[WINDOWS_1252],
    plural_forms: Some(2),
    negations: &["not", "n't", "no", "never", "cannot", "without", "none", "nor"],
    abbreviations: &[
        "e.g", "i.e", "cf", "vs", "mr", "mrs", "ms", "dr", "prof", "st", "fig", "figs", "approx", "inc", "ltd", "co",
        "corp", "jr", "sr", "dept", "vol", "pp", "u.s", "a.m", "p.m", "jan", "feb", "aug", "sept", "oct", "nov",
    ],
    enclitics: &["n't", "'s", "'re", "'ve", "'ll", "'m", "'d"],
    number_words: Some(NumberWords { cardinal: english_cardinal, ordinal: english_ordinal, suffix: english_suffix }),
    manual_verbs: &[
        "click", "select", "press", "choose", "enter", "open", "close", "set", "update", "display", "insert", "delete",
        "return", "specify", "define", "check", "replace", "remove", "stop", "start", "turn", "clean", "type", "drag",
        "list", "show", "save", "print", "copy", "move", "add", "use", "change", "edit", "connect", "switch", "empty",
        "fill", "hold", "place", "mark", "format", "sort", "export", "import", "convert", "calculate", "align", "tap",
        "rinse", "unplug", "tighten", "install", "adjust", "lock", "search", "filter", "test", "control", "record",
    ],
    third_person: Some(english_third_person),
    ..POINT
};

const SPANISH: Profile = Profile {
    code: "es",
    contractions: &[["del", "de", "el"], ["al", "a", "el"]],
    perfect_auxiliaries: &["haber"],
    name: "Spanish",
    code_pages: &[WINDOWS_1252],
    plural_forms: Some(2),
    negations: &["no", "nunca", "sin", "ninguno", "ningún", "ni"],
    abbreviations: &[
        "sr", "sra", "srta", "dr", "dra", "ud", "uds", "p", "ej", "p.ej", "pág", "núm", "aprox", "fig", "ee",
    ],
    punctuation: [".", ",", ":", "(", ")", "«", "»", "?", "!"],
    ..BASE
};

const PORTUGUESE: Profile = Profile {
    code: "pt",
    contractions: &[
        ["do", "de", "o"],
        ["da", "de", "a"],
        ["dos", "de", "os"],
        ["das", "de", "as"],
        ["no", "em", "o"],
        ["na", "em", "a"],
        ["nos", "em", "os"],
        ["nas", "em", "as"],
        ["pelo", "por", "o"],
        ["pela", "por", "a"],
        ["pelos", "por", "os"],
        ["pelas", "por", "as"],
        ["ao", "a", "o"],
        ["à", "a", "a"],
        ["aos", "a", "os"],
        ["às", "a", "as"],
    ],
    perfect_auxiliaries: &["ter", "haver"],
    name: "Portuguese",
    code_pages: &[WINDOWS_1252],
    plural_forms: Some(2),
    negations: &["não", "nunca", "sem", "nenhum", "nem"],
    abbreviations: &["sr", "sra", "dr", "dra", "prof", "p", "ex", "p.ex", "pág", "aprox", "fig", "av", "ltda"],
    ..BASE
};

const FRENCH: Profile = Profile {
    code: "fr",
    contractions: &[["du", "de", "le"], ["des", "de", "les"], ["au", "à", "le"], ["aux", "à", "les"]],
    perfect_auxiliaries: &["avoir"],
    name: "French",
    code_pages: &[WINDOWS_1252],
    plural_forms: Some(2),
    negations: &["pas", "jamais", "sans", "aucun", "ni", "non"],
    abbreviations: &["mme", "mlle", "mm", "dr", "p", "ex", "cf", "env", "fig", "av", "c.-à-d", "chap"],
    proclitics: &["l'", "d'", "j'", "m'", "t'", "s'", "n'", "c'", "qu'", "jusqu'", "lorsqu'", "puisqu'"],
    punctuation: [".", ",", ":", "(", ")", "«", "»", "?", "!"],
    ..SPACED_THOUSANDS
};

const GERMAN: Profile = Profile {
    code: "de",
    name: "German",
    code_pages: &[WINDOWS_1252],
    plural_forms: Some(2),
    negations: &["nicht", "kein", "nie", "ohne", "niemals"],
    abbreviations: &[
        "z", "z.b", "d.h", "u.a", "bzw", "ggf", "ca", "nr", "dr", "prof", "abb", "vgl", "evtl", "inkl", "bspw", "sog",
    ],
    dotted_ordinals: true,
    punctuation: [".", ",", ":", "(", ")", "„", "“", "?", "!"],
    ..BASE
};

const HUNGARIAN: Profile = Profile {
    code: "hu",
    name: "Hungarian",
    code_pages: &[WINDOWS_1250],
    plural_forms: Some(2),
    negations: &["nem", "ne", "nincs", "sem", "soha", "nélkül"],
    sample_letter: 'ő',
    abbreviations: &["pl", "kb", "ill", "ún", "dr", "ld", "vö", "ifj", "sz", "max", "min"],
    dotted_ordinals: true,
    punctuation: [".", ",", ":", "(", ")", "„", "”", "?", "!"],
    ..SPACED_THOUSANDS
};

fn english_third_person(verb: &str) -> String {
    match verb.strip_suffix('y') {
        Some(stem) if !stem.ends_with(['a', 'e', 'o', 'u']) => format!("{stem}ies"),
        _ if verb.ends_with(['s', 'x', 'z', 'o']) || verb.ends_with("ch") || verb.ends_with("sh") => {
            format!("{verb}es")
        }
        _ => format!("{verb}s"),
    }
}

fn english_cardinal(number: u64) -> String {
    const SMALL: [&str; 20] = [
        "zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven", "twelve",
        "thirteen", "fourteen", "fifteen", "sixteen", "seventeen", "eighteen", "nineteen",
    ];
    const TENS: [&str; 8] = ["twenty", "thirty", "forty", "fifty", "sixty", "seventy", "eighty", "ninety"];
    const UNITS: [(u64, &str); 4] =
        [(1_000_000_000, "billion"), (1_000_000, "million"), (1000, "thousand"), (100, "hundred")];
    let (head, rest) = match UNITS.iter().find(|(unit, _)| number >= *unit) {
        Some((unit, name)) => (format!("{} {name}", english_cardinal(number / unit)), number % unit),
        None if number >= 20 => (TENS[number as usize / 10 - 2].to_owned(), number % 10),
        None => (SMALL[number as usize].to_owned(), 0),
    };
    if rest == 0 { head } else { format!("{head} {}", english_cardinal(rest)) }
}

fn english_ordinal(number: u64) -> String {
    const IRREGULAR: [(&str, &str); 8] = [
        ("one", "first"),
        ("two", "second"),
        ("three", "third"),
        ("five", "fifth"),
        ("eight", "eighth"),
        ("nine", "ninth"),
        ("twelve", "twelfth"),
        ("y", "ieth"),
    ];
    let cardinal = english_cardinal(number);
    IRREGULAR
        .iter()
        .find_map(|(ending, ordinal)| Some(format!("{}{ordinal}", cardinal.strip_suffix(ending)?)))
        .unwrap_or_else(|| format!("{cardinal}th"))
}

fn english_suffix(number: u64) -> &'static str {
    match (number % 10, number % 100) {
        (_, 11..=13) => "th",
        (1, _) => "st",
        (2, _) => "nd",
        (3, _) => "rd",
        _ => "th",
    }
}

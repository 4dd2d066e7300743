//! The grammars that are little more than lists.

use super::declension::{Cell, Declension, Noun, PLAIN};
use super::{Grammar, UNKNOWN};

/// Its verbs are left to the inflector, since the tagger reads them well.
pub(crate) const ENGLISH: Grammar = Grammar {
    mass_nouns: "*ware luggage baggage furniture equipment information advice feedback evidence homework machinery \
        clothing jewellery jewelry cutlery crockery packaging rubbish garbage bedding footage research staff",
    vague_verbs: "be have do make take get give go come put set turn keep hold leave use run play bring pass draw break cut apply",
    genitives: "of",
    noun_endings: "ing tion sion ment ance ence ness ity",
    particles: "off out up down in on away back over",
    third_persons: &[["is", "are"], ["was", "were"], ["has", "have"], ["does", "do"]],
    euphony: english_article,
    declension: Some(Declension { determiner: english_determiner, ..PLAIN }),
    ..UNKNOWN
};

fn english_determiner(form: &str, _: &Noun, cell: Cell) -> Option<String> {
    let forms = [["this", "these"], ["that", "those"]].into_iter().find(|forms| forms.contains(&form));
    Some(forms.map_or(form, |forms| forms[usize::from(cell.is_plural)]).to_owned())
}

fn english_article(article: &str, next: &str) -> Option<&'static str> {
    const SILENT_H: [&str; 3] = ["hour", "hono", "hone"];
    const SOUNDED_AS_CONSONANT: [&str; 9] = ["unit", "univ", "uniq", "unif", "unio", "us", "ut", "eu", "one"];
    const LETTERS_NAMED_WITH_VOWEL: &str = "AEFHILMNORSX";
    let (first, word) = (next.chars().next().filter(|first| first.is_alphabetic())?, next.to_lowercase());
    let begins = |beginnings: &[&str]| beginnings.iter().any(|beginning| word.starts_with(beginning));
    let has_vowel = match next.chars().any(char::is_lowercase) {
        true => begins(&SILENT_H) || (begins(&["a", "e", "i", "o", "u"]) && !begins(&SOUNDED_AS_CONSONANT)),
        false => LETTERS_NAMED_WITH_VOWEL.contains(first),
    };
    matches!(article, "a" | "an").then_some(if has_vowel { "an" } else { "a" })
}

pub(crate) const JAPANESE: Grammar = Grammar {
    vague_verbs: "する なる 行う 取る とる かける 掛ける つける 付ける 入れる 出す 切る 引く 使う",
    // Each ending goes as far as the auxiliary that decides on the stem.
    conjugations: &[
        "する しない します しまし しませ して した",
        "す さない します しまし しませ して した",
        "く かない きます きまし きませ いて いた",
        "ぐ がない ぎます ぎまし ぎませ いで いだ",
        "つ たない ちます ちまし ちませ って った",
        "ぶ ばない びます びまし びませ んで んだ",
        "む まない みます みまし みませ んで んだ",
        "う わない います いまし いませ って った",
        "る らない ります りまし りませ って った",
        "える えない えます えまし えませ えて えた",
        "ける けない けます けまし けませ けて けた",
        "げる げない げます げまし げませ げて げた",
        "せる せない せます せまし せませ せて せた",
        "てる てない てます てまし てませ てて てた",
        "べる べない べます べまし べませ べて べた",
        "める めない めます めまし めませ めて めた",
        "れる れない れます れまし れませ れて れた",
        "じる じない じます じまし じませ じて じた",
    ],
    irregular_verbs: "いる きる ぎる みる りる びる ちる ねる ぜる でる 見る 出る 来る 得る 着る 寝る 似る 煮る 行く 問う ある さる",
    light_verbs: &["する", "できる"],
    ..UNKNOWN
};

pub(crate) const HUNGARIAN: Grammar = Grammar { euphony: hungarian_article, ..UNKNOWN };

fn hungarian_article(article: &str, next: &str) -> Option<&'static str> {
    let first = next.chars().next().filter(|first| first.is_alphanumeric())?.to_lowercase().next()?;
    // Egy, ezer and öt begin with a vowel, and tíz and száz do not.
    let is_one = first == '1' && next.chars().take_while(char::is_ascii_digit).count() % 3 == 1;
    matches!(article, "a" | "az").then_some(if is_one || "5aáeéiíoóöőuúüű".contains(first) {
        "az"
    } else {
        "a"
    })
}

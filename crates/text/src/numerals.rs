//! Reading numerals, and writing them in the ways that a translation may (Kyoto paper, 3.4).

use unicode_normalization::UnicodeNormalization;

use super::language::Profile;

const MINUS_SIGNS: [char; 2] = ['-', '−'];

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct NumberMarks {
    pub decimal: char,
    pub(crate) thousands: char,
}

impl NumberMarks {
    /// Whether digits with marks between them are a quantity that is written with these.
    fn fit(self, written: &str) -> bool {
        let (whole, fraction) = written.split_once(self.decimal).unwrap_or((written, ""));
        let mut groups = whole.split(self.thousands);
        let first = groups.next().unwrap_or_default();
        fraction.bytes().all(|b| b.is_ascii_digit())
            && first.bytes().all(|b| b.is_ascii_digit())
            && groups.all(|group| group.len() == 3 && first.len() <= 3 && first != "0")
    }

    /// Whether an apostrophe, straight or curly, parts the thousands, as in Switzerland.
    pub fn has_apostrophe(self) -> bool {
        self.thousands == '\''
    }
}

/// The marks that may part whole from fraction in a language, the likelier first. Without a profile, either may.
pub fn decimal_marks(profile: &Profile) -> Vec<char> {
    if profile.code.is_empty() {
        return vec![',', '.'];
    }
    [Some(profile.number_marks), profile.common_marks].into_iter().flatten().map(|marks| marks.decimal).collect()
}

/// Whether a word after a number is the symbol of a unit, which is the same in most languages.
pub fn is_unit(word: &str) -> bool {
    const SYMBOLS: &str = "% ‰ ° °C °F nm µm μm mm cm m km mg g kg ml mL ms s min h Hz kHz MHz GHz mV V kV mA mAh Ah W kW \
        kWh Ω Pa hPa kPa MPa psi Nm kN dB rpm kB KB MB GB TB KiB MiB GiB TiB kbps Mbps Gbps px pt dpi ppm";
    SYMBOLS.split(' ').any(|symbol| symbol == word)
}

/// How a language spells numbers.
#[derive(Clone, Copy)]
pub(crate) struct NumberWords {
    pub(crate) cardinal: fn(u64) -> String,
    pub(crate) ordinal: fn(u64) -> String,
    /// What follows the digits of an ordinal, as in "2nd".
    pub suffix: fn(u64) -> &'static str,
    /// Two digits of a number that is read in pairs, as in "nineteen oh six".
    pub(crate) two_figures: fn(u64) -> String,
    /// A word that may stand between the parts of a number, as in "one hundred and two".
    pub(crate) conjunction: &'static str,
}

/// Whether a word in lower case may stand inside a spelt number without adding to it.
pub fn is_filler(word: &str, profile: &Profile) -> bool {
    word == "-" || profile.number_words.is_some_and(|words| words.conjunction == word)
}

/// How an example translated a numeral. One that fits none of these is the paper's "non-numeral"
/// (8月 → August), and serves only the very same number.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum NumeralType {
    /// Digits, with the target's decimal and thousands marks.
    Digits,
    /// Digits, with the marks of the source.
    Verbatim,
    /// 124 → one hundred twenty-four
    Cardinal,
    /// 2 → second
    Ordinal,
    /// 2 → 2nd
    OrdinalDigits,
    /// 124 → one twenty-four
    TwoFigure,
    /// 124 → one two four
    OneFigure,
}

impl NumeralType {
    const ALL: [Self; 7] = [
        Self::Digits,
        Self::Verbatim,
        Self::Cardinal,
        Self::Ordinal,
        Self::OrdinalDigits,
        Self::TwoFigure,
        Self::OneFigure,
    ];
}

/// A number as written in a source text, in ASCII digits.
#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Numeral {
    /// Its minus sign, if it has one.
    sign: Option<char>,
    written: String,
    /// Whether its marks are the source's decimal and thousands marks, as those of "7.4.2" are not.
    quantity: bool,
    decimal_mark: char,
}

impl Numeral {
    /// Reads ASCII, full-width and kanji numerals.
    pub fn read(text: &str, source: &Profile) -> Option<Self> {
        let marks = source.number_marks;
        let sign = text.chars().next().filter(|first| MINUS_SIGNS.contains(first));
        let text = &text[sign.map_or(0, char::len_utf8)..];
        let plain: String = text.nfkc().map(|c| if c == '’' { '\'' } else { c }).collect();
        let is_digits = plain.starts_with(|c: char| c.is_ascii_digit())
            && plain.ends_with(|c: char| c.is_ascii_digit())
            && plain.chars().all(|c| c.is_ascii_digit() || c == '.' || c == ',' || c == marks.thousands);
        let written = if is_digits { plain } else { kanji_value(&plain)?.to_string() };
        let fitting = [Some(marks), source.common_marks].into_iter().flatten().find(|marks| marks.fit(&written));
        Some(Self { sign, written, quantity: fitting.is_some(), decimal_mark: fitting.unwrap_or(marks).decimal })
    }

    /// The digits alone, which two spellings of one number share.
    pub fn digits(&self) -> String {
        self.written.chars().filter(char::is_ascii_digit).collect()
    }

    fn whole(&self) -> Option<u64> {
        (self.quantity && self.sign.is_none() && !self.written.contains(self.decimal_mark))
            .then(|| self.digits().parse().ok())?
    }

    /// The numeral in the target language, where it can be written that way.
    pub fn write(&self, kind: NumeralType, target: &Profile) -> Option<String> {
        let spell = || Some((target.number_words.as_ref()?, self.whole()?));
        let in_groups = |size: usize| {
            let ((words, _), digits) = (spell()?, self.digits());
            let groups = digits.as_bytes().rchunks(size).rev().map(|group| {
                let value = group.iter().fold(0, |sum, digit| sum * 10 + u64::from(digit - b'0'));
                if group.len() == 2 { (words.two_figures)(value) } else { (words.cardinal)(value) }
            });
            Some(groups.collect::<Vec<_>>().join(" "))
        };
        let unsigned = match kind {
            NumeralType::Digits if self.quantity => Some(
                (self.written.chars())
                    .map(|c| match c {
                        '0'..='9' => c,
                        _ if c == self.decimal_mark => target.number_marks.decimal,
                        _ => target.number_marks.thousands,
                    })
                    .collect(),
            ),
            NumeralType::Digits | NumeralType::Verbatim => Some(self.written.clone()),
            NumeralType::Cardinal => spell().map(|(words, number)| (words.cardinal)(number)),
            NumeralType::Ordinal => spell().map(|(words, number)| (words.ordinal)(number)),
            NumeralType::OrdinalDigits => spell().map(|(words, number)| format!("{number}{}", (words.suffix)(number))),
            NumeralType::TwoFigure => in_groups(2),
            NumeralType::OneFigure => in_groups(1),
        };
        Some(self.sign.into_iter().chain(unsigned?.chars()).collect())
    }

    /// The ways of writing this numeral in the target language, each as lower-case words.
    pub fn spellings(&self, target: &Profile) -> impl Iterator<Item = (NumeralType, String)> {
        let in_words = |text: String| if text.contains(char::is_alphabetic) { text.replace('-', " ") } else { text };
        NumeralType::ALL.into_iter().filter_map(move |kind| Some((kind, in_words(self.write(kind, target)?))))
    }

    /// The way in which `translation` writes this numeral.
    pub fn type_of(&self, translation: &str, target: &Profile) -> Option<NumeralType> {
        if self.sign.is_some() != translation.starts_with(MINUS_SIGNS) {
            return None;
        }
        let plain =
            translation.trim_start_matches(MINUS_SIGNS).nfkc().collect::<String>().to_lowercase().replace('-', " ");
        let words = plain.split_whitespace().filter(|word| !is_filler(word, target));
        self.spellings(target)
            .find(|(_, spelling)| spelling.trim_start_matches(MINUS_SIGNS).split_whitespace().eq(words.clone()))
            .map(|(kind, _)| kind)
    }
}

/// 百二十四, 二〇二六 and 3万.
fn kanji_value(text: &str) -> Option<u64> {
    let (mut total, mut section, mut digits) = (0u64, 0u64, None::<u64>);
    for c in text.chars() {
        let digit = c.to_digit(10).or_else(|| "〇一二三四五六七八九".chars().position(|d| d == c).map(|d| d as u32));
        if let Some(digit) = digit {
            digits = Some(digits.unwrap_or(0).checked_mul(10)?.checked_add(digit.into())?);
        } else if let Some(power) = "十百千".chars().position(|unit| unit == c) {
            section = section.checked_add(digits.take().unwrap_or(1).checked_mul(10u64.pow(power as u32 + 1))?)?;
        } else {
            let power = "万億兆".chars().position(|unit| unit == c)? as u32 + 1;
            let count = std::mem::take(&mut section).checked_add(digits.take().unwrap_or(0))?;
            total = total.checked_add(count.max(1).checked_mul(10_000u64.pow(power))?)?;
        }
    }
    (!text.is_empty()).then(|| total.checked_add(section)?.checked_add(digits.unwrap_or(0)))?
}

#[cfg(test)]
mod tests {
    use super::NumeralType::*;
    use super::*;
    use crate::language::language;

    fn numeral(text: &str, tag: &str) -> Numeral {
        Numeral::read(text, language(tag).profile()).unwrap()
    }

    #[test]
    fn the_five_types_of_the_paper() {
        let type_of = |number, words| numeral(number, "ja").type_of(words, language("en").profile());
        assert_eq!(type_of("124", "one hundred and twenty-four"), Some(Cardinal));
        assert_eq!(type_of("2", "Second"), Some(Ordinal));
        assert_eq!(type_of("124", "one twenty four"), Some(TwoFigure));
        assert_eq!(type_of("124", "one two four"), Some(OneFigure));
        assert_eq!(type_of("8", "August"), None);
    }

    #[test]
    fn full_width_and_kanji_numerals() {
        let write = |number, kind| numeral(number, "ja").write(kind, language("en").profile()).unwrap();
        assert_eq!(write("１３", Ordinal), "thirteenth");
        assert_eq!(write("百二十四", Digits), "124");
        assert_eq!(write("二〇〇六", TwoFigure), "twenty oh six");
        assert_eq!(write("3万5千", Cardinal), "thirty-five thousand");
        assert_eq!(write("二十二", OrdinalDigits), "22nd");
    }

    #[test]
    fn a_minus_stays_with_its_number() {
        let german = language("de").profile();
        assert_eq!(numeral("-1,200.5", "en").write(Digits, german).unwrap(), "-1.200,5");
        assert_eq!(["−2,5", "2,5"].map(|written| numeral("-2.5", "en").type_of(written, german)), [Some(Digits), None]);
    }

    #[test]
    fn marks_follow_the_region() {
        let write = |tag| numeral("12,345.6", "en").write(Digits, language(tag).profile()).unwrap();
        assert_eq!(["es", "es-ES", "es-AR", "de-DE", "pt-BR", "fr-LU"].map(write), ["12.345,6"; 6]);
        assert_eq!(["es-MX", "es-419", "es-Latn-US", "en-GB"].map(write), ["12,345.6"; 4]);
        assert_eq!(["de-CH", "it-CH", "de-CH-1996"].map(write), ["12'345.6"; 3]);
        assert_eq!(["pt-PT", "de-AT", "en-ZA"].map(write), ["12\u{a0}345,6"; 3]);
    }

    #[test]
    fn a_source_is_read_by_the_marks_of_its_region() {
        let in_german = |number, tag| numeral(number, tag).write(Digits, language("de").profile()).unwrap();
        assert_eq!([in_german("1,250", "es"), in_german("1,250", "es-MX")], ["1,250", "1.250"]);
        assert_eq!([in_german("1'250.5", "de-CH"), in_german("1’250.5", "it-CH")], ["1.250,5"; 2]);
        assert_eq!(Numeral::read("1'250", language("de").profile()), None);
    }

    #[test]
    fn a_region_may_still_use_the_marks_of_its_language() {
        let in_english = |number, tag| numeral(number, tag).write(Digits, language("en").profile()).unwrap();
        assert_eq!([in_english("1.250,5", "de-AT"), in_english("2,5", "de-CH")], ["1,250.5", "2.5"]);
    }

    #[test]
    fn and_is_part_of_a_number_only_in_english() {
        assert_eq!(["en", "en-ZA", "es"].map(|tag| is_filler("and", language(tag).profile())), [true, true, false]);
        assert_eq!(numeral("2", "en").type_of("and 2", language("es").profile()), None);
    }

    #[test]
    fn quantities_take_the_targets_marks_and_versions_do_not() {
        let write = |number| numeral(number, "en").write(Digits, language("de").profile()).unwrap();
        assert_eq!(write("13,333.5"), "13.333,5");
        assert_eq!(write("7.4.2"), "7.4.2");
        assert_eq!(write("1,2"), "1,2");
    }
}

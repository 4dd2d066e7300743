//! Reading numerals, and writing them in the ways that a translation may (Kyoto paper, 3.4).

use unicode_normalization::UnicodeNormalization;

use super::language::Profile;

/// How a language spells numbers.
pub(crate) struct NumberWords {
    pub(crate) cardinal: fn(u64) -> String,
    pub(crate) ordinal: fn(u64) -> String,
    /// What follows the digits of an ordinal, as in "2nd".
    pub(crate) suffix: fn(u64) -> &'static str,
}

/// How an example translated a numeral. One that fits none of these is the paper's "non-numeral"
/// (8月 → August), and serves only the very same number.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum NumeralType {
    /// Digits, with the target's decimal and thousands marks.
    Digits,
    /// Digits, with the marks of the source.
    Verbatim,
    /// 124 → one hundred twenty four
    Cardinal,
    /// 2 → second
    Ordinal,
    /// 2 → 2nd
    OrdinalDigits,
    /// 124 → one twenty four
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
pub(crate) struct Numeral {
    written: String,
    /// Whether its marks are the source's decimal and thousands marks, as those of "7.4.2" are not.
    quantity: bool,
    decimal_mark: char,
}

impl Numeral {
    /// Reads ASCII, full-width and kanji numerals.
    pub(crate) fn read(text: &str, source: &Profile) -> Option<Self> {
        let plain: String = text.nfkc().collect();
        let is_digits = plain.starts_with(|c: char| c.is_ascii_digit())
            && plain.ends_with(|c: char| c.is_ascii_digit())
            && plain.chars().all(|c| c.is_ascii_digit() || c == '.' || c == ',');
        let written = if is_digits { plain } else { kanji_value(&plain)?.to_string() };
        let (whole, fraction) = written.split_once(source.decimal_mark).unwrap_or((&written, ""));
        let mut groups = whole.split(source.thousands_mark);
        let first = groups.next().unwrap_or_default();
        let quantity = fraction.bytes().all(|b| b.is_ascii_digit())
            && first.bytes().all(|b| b.is_ascii_digit())
            && groups.all(|group| group.len() == 3 && first.len() <= 3 && first != "0");
        Some(Self { written, quantity, decimal_mark: source.decimal_mark })
    }

    /// The digits alone, which two spellings of one number share.
    pub(crate) fn digits(&self) -> String {
        self.written.chars().filter(char::is_ascii_digit).collect()
    }

    fn whole(&self) -> Option<u64> {
        (self.quantity && !self.written.contains(self.decimal_mark)).then(|| self.digits().parse().ok())?
    }

    /// The numeral in the target language, where it can be written that way.
    pub(crate) fn write(&self, kind: NumeralType, target: &Profile) -> Option<String> {
        let spell = || Some((target.number_words.as_ref()?, self.whole()?));
        let in_groups = |size: usize| {
            let ((words, _), digits) = (spell()?, self.digits());
            let groups = digits.as_bytes().rchunks(size).rev().map(|group| match *group {
                [b'0', b'0'] => "hundred".to_owned(),
                [b'0', last] => format!("oh {}", (words.cardinal)((last - b'0').into())),
                _ => (words.cardinal)(group.iter().fold(0, |sum, digit| sum * 10 + u64::from(digit - b'0'))),
            });
            Some(groups.collect::<Vec<_>>().join(" "))
        };
        match kind {
            NumeralType::Digits if self.quantity => Some(
                (self.written.chars())
                    .map(|c| match c {
                        '0'..='9' => c,
                        _ if c == self.decimal_mark => target.decimal_mark,
                        _ => target.thousands_mark,
                    })
                    .collect(),
            ),
            NumeralType::Digits | NumeralType::Verbatim => Some(self.written.clone()),
            NumeralType::Cardinal => spell().map(|(words, number)| (words.cardinal)(number)),
            NumeralType::Ordinal => spell().map(|(words, number)| (words.ordinal)(number)),
            NumeralType::OrdinalDigits => spell().map(|(words, number)| format!("{number}{}", (words.suffix)(number))),
            NumeralType::TwoFigure => in_groups(2),
            NumeralType::OneFigure => in_groups(1),
        }
    }

    /// The ways of writing this numeral in the target language, each as lower-case words.
    pub(crate) fn spellings(&self, target: &Profile) -> impl Iterator<Item = (NumeralType, String)> {
        NumeralType::ALL.into_iter().filter_map(move |kind| Some((kind, self.write(kind, target)?)))
    }

    /// The way in which `translation` writes this numeral.
    pub(crate) fn type_of(&self, translation: &str, target: &Profile) -> Option<NumeralType> {
        let plain = translation.nfkc().collect::<String>().to_lowercase().replace('-', " ");
        let words = plain.split_whitespace().filter(|word| *word != "and");
        self.spellings(target).find(|(_, spelling)| spelling.split_whitespace().eq(words.clone())).map(|(kind, _)| kind)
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
    use crate::text::language::language;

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
        assert_eq!(write("3万5千", Cardinal), "thirty five thousand");
        assert_eq!(write("二十二", OrdinalDigits), "22nd");
    }

    #[test]
    fn quantities_take_the_targets_marks_and_versions_do_not() {
        let write = |number| numeral(number, "en").write(Digits, language("de").profile()).unwrap();
        assert_eq!(write("13,333.5"), "13.333,5");
        assert_eq!(write("7.4.2"), "7.4.2");
        assert_eq!(write("1,2"), "1,2");
    }
}

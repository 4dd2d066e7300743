//! The numbers that a text writes in digits.

use std::ops::Range;
use std::sync::LazyLock;

use regex::{Captures, Regex};

use reibun_text::numerals::decimal_marks;
use reibun_text::words::WordKind;

use super::figure::{Figure, Weight, value};
use crate::meaning::Side;

const CURRENCY_SIGNS: [char; 6] = ['$', '€', '£', '¥', '₹', '₩'];
const AFTERNOON: [&str; 12] = [
    "pm", "p.m", "p. m", "in the afternoon", "in the evening", "de la tarde", "de la noche", "午後", "下午", "晚",
    "夜", "오후",
];
const MINUS_WORDS: [&str; 12] =
    ["minus", "moins", "menos", "meno", "negativ", "below", "mínusz", "минус", "マイナス", "零下", "氷点下", "영하"];
/// What makes a decade of a year.
const DECADES: [&str; 5] = ["s", "'s", "er", "年代", "-"];
/// The Japanese eras, each with the year before its first.
const ERAS: [(&str, u32); 5] = [("明治", 1867), ("大正", 1911), ("昭和", 1925), ("平成", 1988), ("令和", 2018)];

pub(super) fn read(side: &Side) -> Vec<Figure> {
    static FIGURE: LazyLock<Regex> = LazyLock::new(|| {
        let pattern = r"(?x)
              (?P<date>(?:[0-9]{1,2}[./-][0-9]{1,2}[./-][0-9]{4} | [0-9]{4}[./-][0-9]{1,2}[./-][0-9]{1,2}
                | [0-3][0-9]\.[01][0-9]\.[0-9]{2})(?-u:\b))
            | (?P<time>[0-9]{1,2}(?::[0-9]{2})+(?-u:\b))
            | [0-9]{1,3}(?:\ [0-9]{3}(?-u:\b))+(?:[.,][0-9]+)? | [0-9]+(?:(?:[.,·][0-9]+)|'[0-9]{3})*";
        Regex::new(pattern).expect("the pattern is valid")
    });
    let is_in_placeholder = |found: &Captures| {
        let word = side.words.get(side.words_at(&found.get_match().range()).start);
        word.is_some_and(|word| {
            word.kind == WordKind::Code
                && (word.key.starts_with(['{', '<']) || word.key.contains("$s") || word.key.contains("$d"))
        })
    };
    let found = FIGURE.captures_iter(&side.text).filter(|found| !is_in_placeholder(found));
    found.flat_map(|found| figures(&found, side)).collect()
}

/// The value of digits and marks, where these can be one quantity with this decimal mark.
fn quantity(written: &str, decimal: char) -> Option<String> {
    let (whole, fraction) = written.split_once([decimal, '·']).unwrap_or((written, ""));
    let groups: Vec<&str> = whole.split(|c: char| !c.is_ascii_digit()).collect();
    let is_grouped = match groups[..] {
        // India groups by twos above the thousands.
        [first, ref middle @ .., last] => {
            (1..=3).contains(&first.len())
                && !first.starts_with('0')
                && last.len() == 3
                && [2, 3].iter().any(|size| middle.iter().all(|group| group.len() == *size))
        }
        _ => true,
    };
    (is_grouped && fraction.bytes().all(|byte| byte.is_ascii_digit())).then(|| value(&groups.concat(), fraction))
}

/// Each run of digits in some bytes.
fn runs(text: &str, bytes: Range<usize>) -> Vec<Figure> {
    let (mut runs, mut start) = (Vec::new(), bytes.start);
    for piece in text[bytes].split_inclusive(|c: char| !c.is_ascii_digit()) {
        let digits = piece.trim_end_matches(|c: char| !c.is_ascii_digit());
        runs.push(Figure::new(start..start + digits.len(), vec![value(digits, "")], Weight::Digits));
        start += piece.len();
    }
    runs
}

fn figures(found: &Captures, side: &Side) -> Vec<Figure> {
    /// So many bytes on each side of a number hold all that bears on it.
    const REACH: usize = 24;
    let (text, bytes) = (&side.text, found.get_match().range());
    let before = &text[text.ceil_char_boundary(bytes.start.saturating_sub(REACH))..bytes.start].to_lowercase();
    let after = &text[bytes.end..text.floor_char_boundary(bytes.end + REACH)].to_lowercase();
    let (written, mut parts) = (&text[bytes.clone()], runs(text, bytes.clone()));
    if found.name("date").is_some() {
        for part in &mut parts {
            part.is_field = true;
            part.values.extend((part.bytes.len() == 4).then(|| value(&text[part.bytes.start + 2..part.bytes.end], "")));
        }
        return parts;
    }
    let first = &text[parts[0].bytes.clone()];
    let hour = hour_of_day(first, before, after);
    parts[0].values.extend(hour.into_iter().chain(other_year(first, before, after)));
    if first.len() <= 2 {
        for part in parts[1..].iter_mut().filter(|part| &text[part.bytes.clone()] == "00") {
            part.weight = Weight::Optional;
        }
    }
    if found.name("time").is_some() {
        parts.iter_mut().for_each(|part| part.is_field = true);
        return parts;
    }
    // English may leave out the zero of 0.5.
    let ahead_of_point = before.strip_suffix('.').filter(|ahead| ahead.is_empty() || ahead.ends_with([' ', '(', '-']));
    if let Some(ahead) = ahead_of_point.filter(|_| parts.len() == 1) {
        return vec![with_sign(
            Figure::new(bytes.start - 1..bytes.end, vec![value("", written)], Weight::Digits),
            ahead,
        )];
    }
    let mut values: Vec<String> =
        decimal_marks(side.profile).into_iter().filter_map(|mark| quantity(written, mark)).collect();
    let is_plain = !values.is_empty() && !written.contains(' ');
    if values.is_empty() {
        // Versions, and numbers copied with the other language's marks.
        values.extend(['.', ','].into_iter().filter_map(|mark| quantity(written, mark)).chain([written.to_owned()]));
    }
    if parts.len() == 1 {
        values.clone_from(&parts[0].values);
    }
    // Tenths, as in 3割 and 8折.
    if after.starts_with(['割', '成', '折']) {
        values.extend(
            written.parse::<u8>().into_iter().flat_map(|own| [own, 10 - own.min(10)]).map(|own| format!("{own}0")),
        );
    }
    if is_plain || written.matches('.').count() > 1 {
        parts.clear();
    }
    // The "00" of "15h00"
    let weight = if written == "00" { Weight::Optional } else { Weight::Digits };
    // The 1980s may be the eighties of the 20th century.
    let century = first.parse::<u32>().ok().filter(|year| year % 10 == 0 && other_year(first, "", after).is_some());
    let century =
        century.map(|year| Figure::new(bytes.end..bytes.end, vec![(year / 100 + 1).to_string()], Weight::Optional));
    [with_sign(Figure { parts, ..Figure::new(bytes, values, weight) }, before)].into_iter().chain(century).collect()
}

/// The hour on a clock of 24, for one that is marked as of a clock of 12.
fn hour_of_day(digits: &str, before: &str, after: &str) -> Option<String> {
    let (hour, before, after) = (digits.parse::<u8>().ok()?, before.trim_end(), after.trim_start());
    if hour < 12 && AFTERNOON.iter().any(|mark| after.starts_with(mark) || (!mark.is_ascii() && before.contains(mark)))
    {
        return Some((hour + 12).to_string());
    }
    (hour == 12 && (after.starts_with("am") || after.starts_with("a.m"))).then(|| "0".to_owned())
}

/// The year as another language may write it: 80 for the 1980s or the end of 1979-80, and 2018 for 平成30年.
fn other_year(digits: &str, before: &str, after: &str) -> Option<String> {
    if let Some((_, start)) = ERAS.iter().find(|(era, _)| before.trim_end().ends_with(era)) {
        return Some(start.checked_add(digits.parse().ok()?)?.to_string());
    }
    let is_decade = digits.ends_with('0') && DECADES.iter().any(|ending| after.starts_with(ending));
    let ends_range =
        before.strip_suffix(['-', '/', '~']).is_some_and(|own| own.ends_with(|c: char| c.is_ascii_digit()));
    let is_year = digits.len() == 4 && ["18", "19", "20"].contains(&&digits[..2]);
    (is_year && (is_decade || ends_range)).then(|| value(&digits[2..], ""))
}

/// A hyphen is a minus where it opens a word. After a number, or in a script without spaces, it may be a dash.
fn with_sign(mut figure: Figure, before: &str) -> Figure {
    let negative: Vec<String> = figure.values.iter().map(|value| format!("-{value}")).collect();
    // The minus of an amount may stand on either side of its currency sign.
    let (signed, before) = (before, before.trim_end_matches(CURRENCY_SIGNS));
    let Some(ahead) = before.strip_suffix('-').map(|ahead| ahead.trim_end_matches(CURRENCY_SIGNS)) else {
        if MINUS_WORDS.iter().any(|word| before.trim_end().ends_with(word)) {
            figure.values.extend(negative);
        }
        return figure;
    };
    let opens_word = ahead.is_empty() || ahead.ends_with(|c: char| c.is_whitespace() || "([=<>:".contains(c));
    if opens_word && !ahead.trim_end().ends_with(|c: char| c.is_ascii_digit()) {
        figure.bytes.start -= usize::from(signed.ends_with('-'));
        figure.values = negative;
    } else if !ahead.ends_with(|c: char| c.is_ascii_alphanumeric()) {
        figure.values.extend(negative);
    }
    figure
}

/// The numerator and denominator of each fraction. A month with a day is none, where a
/// leading zero or the size of the day shows that.
pub(super) fn fractions(text: &str) -> Vec<[u32; 2]> {
    const DAYS_PAST_MONTHS: std::ops::RangeInclusive<u32> = 13..=31;
    /// As of an inch.
    const SIXTEENTHS: u32 = 16;
    let mut fractions = Vec::new();
    for run in text.split(|c: char| !c.is_ascii_digit() && c != '/') {
        let Some((above, below)) = run.split_once('/') else { continue };
        let (Ok(numerator), Ok(denominator)) = (above.parse::<u32>(), below.parse::<u32>()) else { continue };
        let has_day = DAYS_PAST_MONTHS.contains(&numerator.max(denominator))
            && numerator.min(denominator) < *DAYS_PAST_MONTHS.start()
            && numerator.max(denominator) != SIXTEENTHS;
        if !has_day && !above.starts_with('0') && !below.starts_with('0') {
            fractions.push([numerator, denominator]);
        }
    }
    fractions
}

pub(super) fn has_plus_minus(text: &str) -> bool {
    let is_before_number =
        |sign: &str| text.split(sign).skip(1).any(|rest| rest.trim_start().starts_with(|c: char| c.is_ascii_digit()));
    text.contains('±') || ["+/-", "+-"].into_iter().any(is_before_number)
}

pub(super) fn has_word_for_minus(text: &str) -> bool {
    let text = text.to_lowercase();
    MINUS_WORDS.iter().any(|word| text.contains(word))
}

//! The parts of the English profile that are rules and not lists.

use super::numerals::NumberWords;

pub(crate) const NUMBER_WORDS: NumberWords = NumberWords { cardinal, ordinal, suffix, two_figures, conjunction: "and" };

pub(crate) fn third_person(verb: &str) -> Option<String> {
    if verb == "have" {
        return None;
    }
    Some(match verb.strip_suffix('y') {
        Some(stem) if !stem.ends_with(['a', 'e', 'o', 'u']) => format!("{stem}ies"),
        _ if verb.ends_with(['s', 'x', 'z', 'o']) || verb.ends_with("ch") || verb.ends_with("sh") => {
            format!("{verb}es")
        }
        _ => format!("{verb}s"),
    })
}

fn two_figures(number: u64) -> String {
    match number {
        0 => "hundred".to_owned(),
        1..10 => format!("oh {}", cardinal(number)),
        _ => cardinal(number),
    }
}

fn cardinal(number: u64) -> String {
    const SMALL: [&str; 20] = [
        "zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven", "twelve",
        "thirteen", "fourteen", "fifteen", "sixteen", "seventeen", "eighteen", "nineteen",
    ];
    const TENS: [&str; 8] = ["twenty", "thirty", "forty", "fifty", "sixty", "seventy", "eighty", "ninety"];
    const UNITS: [(u64, &str); 4] =
        [(1_000_000_000, "billion"), (1_000_000, "million"), (1000, "thousand"), (100, "hundred")];
    let (head, rest) = match UNITS.iter().find(|(unit, _)| number >= *unit) {
        Some((unit, name)) => (format!("{} {name}", cardinal(number / unit)), number % unit),
        None if number >= 20 => (TENS[number as usize / 10 - 2].to_owned(), number % 10),
        None => (SMALL[number as usize].to_owned(), 0),
    };
    if rest == 0 { head } else { format!("{head}{}{}", if number < 100 { '-' } else { ' ' }, cardinal(rest)) }
}

fn ordinal(number: u64) -> String {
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
    let cardinal = cardinal(number);
    IRREGULAR
        .iter()
        .find_map(|(ending, ordinal)| Some(format!("{}{ordinal}", cardinal.strip_suffix(ending)?)))
        .unwrap_or_else(|| format!("{cardinal}th"))
}

fn suffix(number: u64) -> &'static str {
    match (number % 10, number % 100) {
        (_, 11..=13) => "th",
        (1, _) => "st",
        (2, _) => "nd",
        (3, _) => "rd",
        _ => "th",
    }
}

//! The numbers that a text spells, wholly or in part: twenty-one, 3 billion, 35 тыс., 3万5千 and XIV.

use std::ops::Range;

use reibun_text::script::is_han;
use reibun_text::spelling::Case;
use reibun_text::words::WordKind;

use super::figure::{Figure, Weight, value_of};
use crate::meaning::Side;
use crate::meaning::side::Word;

const HAN_DIGITS: [&str; 10] = ["〇零", "一", "二两兩", "三", "四", "五", "六", "七", "八", "九"];
/// With their zeros. Those in hangul count only after digits.
const SCALES: [(&str, i32); 6] = [("十십", 1), ("百백", 2), ("千천", 3), ("万萬만", 4), ("億亿억", 8), ("兆조", 12)];
/// After these, 千 and 兆 are the kilo and mega of a unit.
const PREFIXED_UNITS: &str = "克米瓦焦帕赫卡伏字";
/// A number written as one word has no more bytes.
const LONGEST_SOLID: usize = 80;

/// A part of a number.
#[derive(Clone)]
struct Atom {
    figure: Figure,
    role: Role,
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Digits,
    Word,
    /// A Chinese digit, of which several in a row are read by their places.
    Place,
    Multiplier,
    /// A multiplier that may be something else, as the "m" of "5m".
    Abbreviation,
}

impl Atom {
    fn new(bytes: Range<usize>, amount: f64, role: Role, is_sure: bool) -> Self {
        let weight = if is_sure { Weight::Words } else { Weight::Optional };
        Self { figure: Figure::new(bytes, vec![value_of(amount)], weight), role }
    }

    fn amount(&self) -> f64 {
        self.figure.amounts().next().unwrap_or_default()
    }

    fn multiplies(&self) -> bool {
        matches!(self.role, Role::Multiplier | Role::Abbreviation)
    }
}

/// The figures in digits, joined with the words that belong to them, and those in words alone.
pub(super) fn join(digits: Vec<Figure>, side: &Side) -> Vec<Figure> {
    let (mut figures, written): (Vec<_>, Vec<_>) = digits.into_iter().partition(|figure| figure.bytes.is_empty());
    let mut atoms: Vec<Atom> = written.into_iter().map(|figure| Atom { figure, role: Role::Digits }).collect();
    attached_multipliers(side, &mut atoms);
    listed(side, &mut atoms, &mut figures);
    han_numerals(side, &mut atoms);
    figures.extend(roman_numerals(side));
    atoms.sort_by_key(|atom| (atom.figure.bytes.start, std::cmp::Reverse(atom.figure.bytes.end)));
    atoms.dedup_by(|next, last| next.figure.bytes.start < last.figure.bytes.end);

    let (mut rest, mut joined) = (&atoms[..], Vec::<Figure>::new());
    while !rest.is_empty() {
        let length = (1..rest.len()).find(|&at| !continues(&rest[..at], &rest[at], side)).unwrap_or(rest.len());
        let (own, later) = rest.split_at(length);
        let figure = compose(own, side);
        // In "3 to 5 million" both are millions.
        if let (Some(last), [_, .., scale]) = (joined.last_mut(), own)
            && scale.multiplies()
            && is_range(last.bytes.end..figure.bytes.start, side)
        {
            let multiplier: f64 = own.iter().filter(|own| own.multiplies()).map(Atom::amount).product();
            let scaled: Vec<String> = last.amounts().map(|amount| value_of(amount * multiplier)).collect();
            last.values.extend(scaled);
        }
        joined.push(figure);
        rest = later;
    }
    figures.extend(joined);
    figures.sort_by_key(|figure| figure.bytes.start);
    figures
}

fn is_range(between: Range<usize>, side: &Side) -> bool {
    let word = side.text[between].trim_matches([' ', '$', '€', '£']);
    ["-", "~", "〜"].contains(&word) || ["to", "and"].iter().any(|sense| side.senses.is(word, sense))
}

/// The number that a sense is named after, and whether it is a multiplier.
fn number_of(sense: &str) -> Option<(f64, bool)> {
    let digits = sense.strip_prefix('x').unwrap_or(sense);
    Some((digits.parse::<u64>().ok()? as f64, digits.len() < sense.len()))
}

/// Those that are written onto digits, as in "5bn" and "3만".
fn attached_multipliers(side: &Side, atoms: &mut Vec<Atom>) {
    for at in 0..atoms.len() {
        let mut start = atoms[at].figure.bytes.end;
        let letters = side.text[start..].split(|c: char| !c.is_ascii_alphabetic()).next().unwrap_or_default();
        if let Some((amount, _)) =
            side.senses.of_word(&letters.to_lowercase()).filter_map(|own| number_of(own.0)).find(|own| own.1)
        {
            atoms.push(Atom::new(start..start + letters.len(), amount, Role::Abbreviation, false));
        }
        for letter in side.text[start..].chars().take_while(|&c| !is_han(c)) {
            let Some((_, zeros)) = SCALES.iter().find(|(letters, _)| letters.contains(letter)) else { break };
            // 조 is also an article of a law.
            let role = if letter == '조' { Role::Abbreviation } else { Role::Multiplier };
            atoms.push(Atom::new(start..start + letter.len_utf8(), 10f64.powi(*zeros), role, true));
            start += letter.len_utf8();
        }
    }
}

/// The words of the language's list. One that only hints at a number, as a month does, is a figure by itself.
fn listed(side: &Side, atoms: &mut Vec<Atom>, hints: &mut Vec<Figure>) {
    for mention in &side.mentions {
        let Some((amount, multiplies)) = number_of(mention.sense) else { continue };
        let bytes = side.bytes_of(&mention.words);
        match (mention.is_listed_sure, multiplies) {
            (true, true) => atoms.push(Atom::new(bytes, amount, Role::Multiplier, mention.is_sure)),
            (true, false) => atoms.push(Atom::new(bytes, amount, Role::Word, mention.is_sure)),
            (false, true) => atoms.push(Atom::new(bytes, amount, Role::Abbreviation, false)),
            // As in "twenty-second".
            (false, false) if side.text[..bytes.start].ends_with('-') && amount < 10.0 => {
                atoms.push(Atom::new(bytes, amount, Role::Word, false))
            }
            (false, false) => hints.push(Figure::new(bytes, vec![value_of(amount)], Weight::Optional)),
        }
    }
    if !side.senses.has("solid") {
        return;
    }
    for word in side.words.iter().filter(|word| word.kind == WordKind::Word && word.key.len() <= LONGEST_SOLID) {
        let (mut parts, mut rest) = (Vec::new(), word.key.as_str());
        while let Some((length, number)) = solid_part(rest, side) {
            let role = |multiplies| if multiplies { Role::Multiplier } else { Role::Word };
            parts.extend(
                number.map(|(amount, multiplies)| Atom::new(word.bytes.clone(), amount, role(multiplies), true)),
            );
            rest = &rest[length..];
        }
        if parts.len() > 1 || (parts.len() == 1 && !rest.is_empty()) {
            let (amount, is_sure) =
                (total(&parts, parts[0].amount()), rest.is_empty() && !side.profile.binds_function_words);
            let whole = Atom::new(word.bytes.clone(), amount, Role::Word, is_sure);
            if rest.is_empty() { atoms.push(whole) } else { hints.push(whole.figure) }
        }
    }
}

/// The longest number or joiner with which a word begins, and its length.
fn solid_part(word: &str, side: &Side) -> Option<(usize, Option<(f64, bool)>)> {
    word.char_indices().rev().map(|(at, c)| at + c.len_utf8()).find_map(|end| {
        let mut sure = side.senses.of_word(&word[..end]).filter(|(sense, is_sure)| *is_sure || sense.starts_with('x'));
        sure.find_map(|(sense, _)| (sense == "joiner" || number_of(sense).is_some()).then(|| (end, number_of(sense))))
    })
}

/// Only the tokeniser tells the numeral in 三回 from the letter in 三角.
fn han_numerals(side: &Side, atoms: &mut Vec<Atom>) {
    for (at, letter) in side.text.char_indices().filter(|&(_, c)| is_han(c)) {
        let bytes = at..at + letter.len_utf8();
        let (amount, role) = match SCALES.iter().find(|(letters, _)| letters.contains(letter)) {
            Some(&(_, zeros))
                if zeros % 3 == 0 && side.text[bytes.end..].starts_with(|c| PREFIXED_UNITS.contains(c)) =>
            {
                (10f64.powi(zeros), Role::Abbreviation)
            }
            Some(&(_, zeros)) => (10f64.powi(zeros), Role::Multiplier),
            None => match HAN_DIGITS.iter().position(|letters| letters.contains(letter)) {
                Some(digit) => (digit as f64, Role::Place),
                None => continue,
            },
        };
        let own = side.words_at(&bytes);
        let is_numeral = |word: &Word| {
            let counter =
                word.key.trim_start_matches(|c| HAN_DIGITS.concat().contains(c) || "第十百千万亿".contains(c));
            word.kind == WordKind::Number || (word.is_numeral && counter.chars().count() <= 1)
        };
        atoms.push(Atom::new(
            bytes,
            amount,
            role,
            !side.has_among(own.clone(), "none") && side.words[own].iter().all(is_numeral),
        ));
    }
}

fn roman_numerals<'a>(side: &'a Side) -> impl Iterator<Item = Figure> + 'a {
    const ONES: [&str; 10] = ["", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX"];
    side.words.iter().filter(|word| word.case != Case::Lower).filter_map(|word| {
        let form = &side.text[word.bytes.clone()];
        // As in "XIXe siècle".
        let letters = ["ème", "e", "o"].iter().find_map(|ending| form.strip_suffix(ending)).unwrap_or(form);
        let ones = letters.trim_start_matches('X');
        let amount = 10 * (letters.len() - ones.len()) + ONES.iter().position(|own| *own == ones)?;
        let is_sure = letters.len() > 1 && letters != "XX" && amount < 30;
        (amount > 0).then(|| Atom::new(word.bytes.clone(), amount as f64, Role::Word, is_sure).figure)
    })
}

/// Whether an atom is part of the number that others have begun.
fn continues(begun: &[Atom], next: &Atom, side: &Side) -> bool {
    let last = &begun[begun.len() - 1];
    let gap = side.text[last.figure.bytes.end..next.figure.bytes.start].trim_matches([' ', '-', '多', '余', '餘']);
    let is_touching = last.figure.bytes.end == next.figure.bytes.start;
    let is_joined = gap.is_empty() || (next.role == Role::Word && side.senses.is(gap, "joiner"));
    if !is_joined || last.figure.is_field || (last.role == Role::Abbreviation && !next.multiplies()) {
        return false;
    }
    let fits_below = |own: f64| own % 10f64.powf(next.amount().max(1.0).log10().floor() + 1.0) == 0.0 && own > 0.0;
    match (last.role, next.role) {
        (Role::Multiplier, Role::Abbreviation) => false,
        (Role::Multiplier, Role::Multiplier) => next.amount() > last.amount(),
        (_, Role::Multiplier | Role::Abbreviation) => true,
        (Role::Place, Role::Place) => is_touching,
        (Role::Multiplier, Role::Digits) => {
            let is_east_asian = !side.text[last.figure.bytes.clone()].starts_with(|c: char| c < '\u{3000}');
            is_east_asian && (is_touching || side.profile.spaced) && next.amount() < last.amount()
        }
        (Role::Multiplier, _) => next.amount() < last.amount(),
        // "Soixante-dix"
        (Role::Word, Role::Word) => {
            fits_below(last.amount()) || ([60.0, 80.0].contains(&last.amount()) && next.amount() < 20.0)
        }
        _ => false,
    }
}

/// With `first` for the amount of the first atom.
fn total(atoms: &[Atom], first: f64) -> f64 {
    let (mut groups, mut follows_place) = (Vec::<f64>::new(), false);
    for (at, atom) in atoms.iter().enumerate() {
        let amount = if at == 0 { first } else { atom.amount() };
        if atom.multiplies() {
            // It multiplies all smaller amounts before it, and the digits right before it in any case.
            let is_after_digits = at > 0 && atoms[at - 1].role == Role::Digits;
            let larger = groups.iter().rposition(|&own| own >= amount).map_or(0, |at| at + 1);
            let count: f64 = groups.drain(larger.min(groups.len() - usize::from(is_after_digits))..).sum();
            groups.push(if count == 0.0 && !is_after_digits { amount } else { count * amount });
        } else if let Some(last) = groups.last_mut().filter(|_| follows_place && atom.role == Role::Place) {
            *last = 10.0 * *last + amount;
        } else {
            groups.push(amount);
        }
        follows_place = atom.role == Role::Place;
    }
    groups.iter().sum()
}

fn compose(atoms: &[Atom], side: &Side) -> Figure {
    let (first, last) = (&atoms[0], &atoms[atoms.len() - 1]);
    let mut figure = first.figure.clone();
    if atoms.len() > 1 {
        figure.values = first.figure.amounts().map(|amount| value_of(total(atoms, amount))).collect();
        figure.parts.clear();
        figure.weight = atoms.iter().map(|atom| atom.figure.weight).min().unwrap_or(figure.weight);
        figure.bytes.end = last.figure.bytes.end;
    }
    if atoms.len() > 1 && last.role == Role::Abbreviation {
        let without = compose(&atoms[..atoms.len() - 1], side);
        (figure.bytes, figure.weight) = (without.bytes, without.weight);
        figure.values.extend(without.values);
    }
    // 三四 is "three or four", and "two and three" no sum.
    if atoms.len() > 1 && !atoms.iter().any(Atom::multiplies) {
        figure.parts = atoms.iter().map(|atom| atom.figure.clone()).collect();
    }
    let before = side.text[..figure.bytes.start].trim_end();
    let is_vague = figure.values == ["1"] || (atoms.iter().all(Atom::multiplies) && first.amount() != 10.0);
    if figure.weight == Weight::Words && (is_vague || before.ends_with(['数', '數', '几', '幾', '何'])) {
        figure.weight = Weight::Optional;
    }
    figure
}

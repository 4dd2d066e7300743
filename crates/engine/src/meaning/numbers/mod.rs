//! Whether a translation has the source's numbers: each with its value, its unit and its noun.

mod digits;
mod figure;
mod places;
pub(super) mod units;
mod words;

use super::quantities::QUANTITIES;
use super::{Fault, Finding, Pair, Side};
use figure::{Figure, Weight};
use units::Measure;

/// Of a text with more, such as a table of data, only so many are compared.
const MOST_FIGURES: usize = 500;

pub(super) struct Comparison {
    pub(super) findings: Vec<Finding>,
    /// The values that have no plain equal on the other side.
    pub(super) spare_in_source: Vec<String>,
    pub(super) spare_in_target: Vec<String>,
}

/// A figure of the source, and its equal in the translation.
type Twins<'a> = [&'a Figure; 2];

fn read(side: &Side) -> Vec<Figure> {
    let mut found = digits::read(side);
    found.truncate(MOST_FIGURES);
    let mut figures = words::join(found, side);
    figures.truncate(MOST_FIGURES);
    for figure in figures.iter_mut().filter(|figure| !figure.is_field) {
        figure.measure = Measure::of(&figure.bytes, side);
    }
    figures
}

pub(super) fn compare(pair: Pair) -> Comparison {
    let (ours, theirs) = (read(pair.source), read(pair.target));
    let (mut lost, mut added): (Vec<_>, Vec<_>) = (ours.iter().collect(), theirs.iter().collect());
    let twins = strike_out(&mut lost, &mut added);
    let spare = |figures: &[&Figure], side: usize| {
        let hinted = twins.iter().filter(|own| own[1 - side].weight == Weight::Optional).map(|own| own[side]);
        figures.iter().copied().chain(hinted).flat_map(|figure| figure.values.clone()).collect()
    };
    let (spare_in_source, spare_in_target) = (spare(&lost, 0), spare(&added, 1));
    if agree_in_parts(&lost, &added) {
        (lost, added) = Default::default();
    }
    // A translation may say a number again, or in a second unit too.
    added.retain(|new| !ours.iter().any(|own| own.may_equal(new) || own.converts_to(new)));
    lost.retain(|old| !theirs.iter().any(|own| old.converts_to(own)));
    lost.retain(|old| old.weight == Weight::Digits || !theirs.iter().any(|own| own.may_equal(old)));
    strike_out_halves(pair, &mut lost, &mut added);

    let mut findings = changed_values(pair, &lost, &added);
    findings.extend(twins.iter().filter_map(|&own| changed_unit(pair, own)));
    if findings.is_empty() {
        findings.extend(turned_fraction(pair).or_else(|| places::exchanged(pair, &twins)));
    }
    findings.extend(changed_tolerance(pair));
    Comparison { findings, spare_in_source, spare_in_target }
}

/// Takes the equals out of both lists, and returns them.
fn strike_out<'a>(source: &mut Vec<&'a Figure>, target: &mut Vec<&'a Figure>) -> Vec<Twins<'a>> {
    // Those that must be there, and have one meaning, choose first.
    for figures in [&mut *source, &mut *target] {
        figures.sort_by_key(|figure| (figure.weight, figure.values.len()));
    }
    let tests: [fn(&Figure, &Figure) -> bool; 4] = [
        |old, new| old.may_equal(new) && old.measure.may_equal(&new.measure),
        |old, new| {
            old.may_equal(new)
                && !old.measure.contradicts(&new.measure)
                && old.weight.max(new.weight) < Weight::Optional
        },
        |old, new| old.may_equal(new) && old.weight.max(new.weight) < Weight::Optional,
        |old, new| old.may_equal(new) && old.weight.min(new.weight) < Weight::Optional,
    ];
    let mut twins = Vec::new();
    for are_twins in tests {
        source.retain(|&old| {
            let twin = target.iter().position(|new| are_twins(old, new));
            twins.extend(twin.map(|at| [old, target.remove(at)]));
            twin.is_none()
        });
    }
    for figures in [source, target] {
        figures.sort_by_key(|figure| figure.bytes.start);
    }
    twins
}

/// Whether nothing is left once such figures as "16.30" are read as rows of numbers.
fn agree_in_parts(lost: &[&Figure], added: &[&Figure]) -> bool {
    fn in_parts<'a>(figures: &[&'a Figure]) -> Vec<&'a Figure> {
        let parts = |own: &&'a Figure| if own.parts.is_empty() { std::slice::from_ref(*own) } else { &own.parts[..] };
        figures.iter().flat_map(parts).collect()
    }
    let (mut ours, mut theirs) = (in_parts(lost), in_parts(added));
    strike_out(&mut ours, &mut theirs);
    lost.iter().chain(added).any(|own| !own.parts.is_empty())
        && ours.iter().chain(&theirs).all(|figure| figure.weight == Weight::Optional)
}

/// The numbers for which the other side has "half" or "twice": 30 minutes, 1/2, or one and a half.
fn strike_out_halves(pair: Pair, lost: &mut Vec<&Figure>, added: &mut Vec<&Figure>) {
    let strike = |figures: &mut Vec<&Figure>, others: &mut Vec<&Figure>, side: &Side, other: &Side| {
        if other.mentions_of("half").count() <= side.mentions_of("half").count() {
            return;
        }
        let wholes: Vec<f64> =
            figures.iter().flat_map(|own| own.amounts()).filter(|own| own.fract() == 0.5).map(f64::floor).collect();
        others.retain(|own| own.amounts().all(|amount| !wholes.contains(&amount)));
        let says_half =
            |value: &String| QUANTITIES[0].1.contains(&value.as_str()) || value.ends_with(".5") || value == "1";
        figures.retain(|own| !own.values.iter().any(says_half));
    };
    strike(lost, added, pair.source, pair.target);
    strike(added, lost, pair.target, pair.source);
}

/// Whether a figure that has no equal is a fault even with no other in its place.
fn is_missed(pair: Pair, figure: &Figure, is_in_source: bool) -> bool {
    let (side, other) = if is_in_source { (pair.source, pair.target) } else { (pair.target, pair.source) };
    let is_letter = |c: char| c.is_ascii_alphabetic();
    let (before, after) = (&side.text[..figure.bytes.start], &side.text[figure.bytes.end..]);
    let ends_name = before.strip_suffix('-').unwrap_or(before).ends_with(is_letter);
    match figure.weight {
        // A name may be translated, as HEX2BIN is, or be given in full, as Covid-19 is.
        Weight::Digits if ends_name && (!is_in_source || after.starts_with(is_letter)) => false,
        // In a script without articles, 1 with its counter is as often "a", "next" or "each".
        Weight::Digits => {
            figure.values != ["1"] || side.profile.spaced && (other.profile.spaced || figure.measure.is_known())
        }
        // "The two" is as often "both" or "they".
        Weight::Words if figure.values == ["2"] && !figure.measure.is_known() => {
            is_in_source && !pair.may_be_free() && side.profile.spaced && other.senses.has("half")
        }
        Weight::Words => other.senses.has("half"),
        Weight::Optional => false,
    }
}

fn changed_values(pair: Pair, lost: &[&Figure], added: &[&Figure]) -> Vec<Finding> {
    let Pair { source, target, .. } = pair;
    let plain = |figures: &[&'_ Figure]| -> Vec<Figure> {
        figures.iter().filter(|own| own.weight < Weight::Optional).map(|&own| own.clone()).collect()
    };
    // "One" may be said in any way, but not as another number.
    let is_one =
        |own: &&&Figure| source.sure("1").any(|one| source.bytes_of(&one.words) == own.bytes) && source.profile.spaced;
    let one = lost.iter().find(is_one).filter(|_| !pair.may_be_free() && plain(lost).len() < plain(added).len());
    let (mut lost, added, mut findings) = (plain(lost), plain(added), Vec::new());
    lost.extend(one.map(|&own| own.clone()));
    for at in 0..lost.len().max(added.len()) {
        let fault = match (lost.get(at), added.get(at)) {
            (Some(old), Some(new)) => Fault::NumberChanged([source.quote(&old.bytes), target.quote(&new.bytes)]),
            (Some(old), None) if is_missed(pair, old, true) => Fault::NumberLost(source.quote(&old.bytes)),
            (None, Some(new)) if is_missed(pair, new, false) => Fault::NumberAdded(target.quote(&new.bytes)),
            _ => continue,
        };
        let bytes = |figures: &[Figure]| figures.get(at).map(|own| own.bytes.clone());
        findings.push(pair.finding(fault, bytes(&lost), bytes(&added)));
    }
    findings
}

fn changed_unit(pair: Pair, twins @ [old, new]: Twins) -> Option<Finding> {
    let is_plain = old.weight.min(new.weight) < Weight::Optional;
    (is_plain && old.measure.contradicts(&new.measure)).then(|| {
        let with_unit = |figure: &Figure, side: &Side| {
            let is_after = figure.measure.end > figure.bytes.end;
            let before = side.text[..figure.bytes.start].trim_end();
            let sign = before.char_indices().next_back().filter(|_| !is_after);
            sign.map_or(figure.bytes.start, |(at, _)| at)..figure.measure.end
        };
        let (old, new) = (with_unit(twins[0], pair.source), with_unit(twins[1], pair.target));
        pair.finding(Fault::UnitChanged([pair.source.quote(&old), pair.target.quote(&new)]), [old], [new])
    })
}

fn turned_fraction(pair: Pair) -> Option<Finding> {
    let (ours, theirs) = (digits::fractions(&pair.source.text), digits::fractions(&pair.target.text));
    let is_turned = |&&[above, below]: &&[u32; 2]| {
        theirs.contains(&[below, above]) && !ours.contains(&[below, above]) && !theirs.contains(&[above, below])
    };
    let [above, below] = ours.iter().find(is_turned)?;
    Some(pair.finding(Fault::NumberChanged([format!("{above}/{below}"), format!("{below}/{above}")]), None, None))
}

fn changed_tolerance(pair: Pair) -> Option<Finding> {
    let (ours, theirs) = (&pair.source.text, &pair.target.text);
    let fault = match [ours, theirs].map(|text| digits::has_plus_minus(text)) {
        [true, false] if !digits::has_word_for_minus(theirs) => Fault::SignLost,
        [false, true] if !digits::has_word_for_minus(ours) => Fault::SignAdded,
        _ => return None,
    };
    Some(pair.finding(fault, None, None))
}

//! One number of a text, with all that it may mean.

use std::ops::Range;

use super::units::Measure;

/// How plainly a text says a number.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub(super) enum Weight {
    Digits,
    Words,
    /// The other text may well do without it, like the "00" of "3:00", the "a" of "a day" or the 3 of "March".
    Optional,
}

#[derive(Clone)]
pub(super) struct Figure {
    pub(super) bytes: Range<usize>,
    /// What it may mean, each as an optional minus, digits without idle zeros, and a point for a decimal mark.
    pub(super) values: Vec<String>,
    pub(super) weight: Weight,
    /// The numbers that it may be a row of, if it is not plainly one quantity.
    pub(super) parts: Vec<Figure>,
    /// Whether it is a field of a date or a time, which each language puts in its own order.
    pub(super) is_field: bool,
    pub(super) measure: Measure,
}

impl Figure {
    pub(super) fn new(bytes: Range<usize>, values: Vec<String>, weight: Weight) -> Self {
        Self { bytes, values, weight, parts: Vec::new(), is_field: false, measure: Measure::default() }
    }

    pub(super) fn may_equal(&self, other: &Self) -> bool {
        self.values.iter().any(|value| other.values.contains(value))
    }

    pub(super) fn amounts(&self) -> impl Iterator<Item = f64> {
        self.values.iter().filter_map(|value| value.parse().ok())
    }

    /// Whether the two are one amount in different units.
    pub(super) fn converts_to(&self, other: &Self) -> bool {
        self.amounts().any(|own| other.amounts().any(|theirs| self.measure.converts(own, &other.measure, theirs)))
    }
}

pub(super) fn value(whole: &str, fraction: &str) -> String {
    let (whole, fraction) = (whole.trim_start_matches('0'), fraction.trim_end_matches('0'));
    format!("{}{}{fraction}", if whole.is_empty() { "0" } else { whole }, if fraction.is_empty() { "" } else { "." })
}

/// Of an amount that was worked out, and so may be off in its last digits.
pub(super) fn value_of(amount: f64) -> String {
    let rounded: f64 = format!("{amount:.12e}").parse().unwrap_or(amount);
    rounded.to_string()
}

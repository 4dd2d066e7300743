//! Which pairs are meant.

use std::str::FromStr;

use reibun_text::search::Search;

use crate::error::StoreError;
use crate::store::ImportId;

/// A pair must meet all that is given.
#[derive(Clone, Default)]
pub struct Filter {
    pub origin: Origin,
    /// The whole name that the pair shows, in any case.
    pub author: Option<String>,
    /// Both are inclusive. A pair's date is that of its last change, or else the day on which it was added.
    pub since: Option<Period>,
    pub until: Option<Period>,
    /// In the source or the target.
    pub text: Option<Search>,
}

impl Filter {
    pub fn admits_all(&self) -> bool {
        matches!(self, Self { origin: Origin::Any, author: None, since: None, until: None, text: None })
    }
}

/// As in its provenance, an imported pair becomes the project's own once it is confirmed.
#[derive(Clone, Default, PartialEq)]
pub enum Origin {
    #[default]
    Any,
    Own,
    Imports(Vec<ImportId>),
}

/// A year, a month or a day in UTC, as the start of a date in ISO 8601.
#[derive(Clone, PartialEq, Debug)]
pub struct Period(String);

impl Period {
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl FromStr for Period {
    type Err = StoreError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        const FIELDS: [(usize, u16); 3] = [(4, 9999), (2, 12), (2, 31)];
        let fits = |(field, (digits, most)): (&str, (usize, u16))| {
            let is_digits = field.len() == digits && field.bytes().all(|byte| byte.is_ascii_digit());
            is_digits && field.parse().is_ok_and(|number| (1..=most).contains(&number))
        };
        let text = text.trim();
        match text.split('-').count() <= FIELDS.len() && text.split('-').zip(FIELDS).all(fits) {
            true => Ok(Self(text.to_owned())),
            false => Err(StoreError::NoPeriod),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_period_is_a_year_a_month_or_a_day() {
        assert!(["2024", "2024-03", " 2024-03-31 "].iter().all(|text| text.parse::<Period>().is_ok()));
        for text in ["", "24", "2024-3", "2024-13", "2024-03-00", "2024-03-01-01", "+024", "2024-", "２０２４"] {
            assert!(text.parse::<Period>().is_err(), "{text}");
        }
    }
}

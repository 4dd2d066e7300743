//! A quote as CSV or JSON. What is asked for besides the plain counts comes after them, so that scripts can rely on those.

use serde_json::{Value, json};

use reibun_formats::delimited::csv_line;

use super::{Band, Counts, Quote, Rates, Weighted};
use crate::volume::Volume;

#[derive(Clone, Copy, Default)]
pub struct Report {
    pub by_document: bool,
    /// With rates, the words are weighted too.
    pub rates: Option<Rates>,
}

struct BandRow {
    band: &'static str,
    volume: Volume,
    /// A total has none.
    rate: Option<u8>,
    weighted: Option<Weighted>,
}

impl BandRow {
    fn cells(&self) -> Vec<String> {
        let Volume { segments, words, characters } = self.volume;
        let mut cells = vec![self.band.to_owned(), segments.to_string(), words.to_string(), characters.to_string()];
        if let Some(weighted) = self.weighted {
            cells.extend([self.rate.map(|rate| rate.to_string()).unwrap_or_default(), weighted.to_string()]);
        }
        cells
    }

    fn to_json(&self) -> Value {
        let Volume { segments, words, characters } = self.volume;
        let mut row = json!({"band": self.band, "segments": segments, "words": words, "characters": characters});
        if let Some(rate) = self.rate {
            row["rate"] = json!(rate);
        }
        if let Some(Weighted(hundredths)) = self.weighted {
            row["weighted_words"] = json!(hundredths as f64 / 100.0);
        }
        row
    }
}

impl Report {
    fn bands(&self, counts: &Counts) -> [BandRow; Band::ALL.len()] {
        Band::ALL.map(|band| BandRow {
            band: band.key(),
            volume: counts.of(band),
            rate: self.rates.map(|rates| rates.of(band)),
            weighted: self.rates.map(|rates| rates.weigh_band(counts, band)),
        })
    }

    fn total(&self, counts: &Counts) -> BandRow {
        BandRow {
            band: "total",
            volume: counts.total,
            rate: None,
            weighted: self.rates.map(|rates| rates.weigh(counts)),
        }
    }

    /// The head, the rows of all documents together, and then those of each.
    pub fn table(&self, quote: &Quote) -> Vec<Vec<String>> {
        let mut head = vec!["band", "segments", "words", "characters"];
        head.extend(self.rates.iter().flat_map(|_| ["rate", "weighted_words"]));
        head.extend(self.by_document.then_some("document"));
        let mut table = vec![head.into_iter().map(String::from).collect()];
        let each = quote.documents.iter().filter(|_| self.by_document).map(|(name, counts)| (name.as_str(), counts));
        for (name, counts) in [("", &quote.all)].into_iter().chain(each) {
            for row in self.bands(counts).into_iter().chain([self.total(counts)]) {
                table.push(row.cells().into_iter().chain(self.by_document.then(|| name.to_owned())).collect());
            }
        }
        table
    }

    pub fn csv(&self, quote: &Quote) -> String {
        self.table(quote).iter().map(|row| csv_line(row.iter().map(String::as_str)) + "\n").collect()
    }

    pub fn json(&self, quote: &Quote) -> Value {
        let bands = |counts: &Counts| self.bands(counts).map(|row| row.to_json());
        let mut report = json!({
            "bands": bands(&quote.all),
            "total": self.total(&quote.all).to_json(),
            "confirmed_characters": quote.confirmed_characters,
            "saved_characters": quote.saved_characters,
        });
        if self.by_document {
            let document = |(name, counts): &(String, Counts)| json!({"document": name, "bands": bands(counts), "total": self.total(counts).to_json()});
            report["documents"] = quote.documents.iter().map(document).collect();
        }
        report
    }
}

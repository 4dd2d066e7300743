//! The terms of the current segment, marked in its source.

use std::ops::Range;

use eframe::egui::{RichText, Ui};

use reibun_project::types::translating::FoundTerm;
use reibun_text::records::EntryKind;
use reibun_text::tags::{Stripped, find_word};

use crate::theme::colours;
use crate::widgets::{Mark, Marked, hint};

const TINT_OPACITY: f32 = 0.16;

pub(super) struct SourceTerms<'a>(Vec<(Range<usize>, &'a FoundTerm)>);

impl<'a> SourceTerms<'a> {
    pub(super) fn new(source: &str, terms: &'a [FoundTerm]) -> Self {
        let (stripped, mut places) = (Stripped::new(source), Vec::new());
        for term in terms {
            places.extend(find_word(&stripped.plain, &term.entry.headword).map(|bytes| (stripped.locate(bytes), term)));
        }
        // Within "heat pump", "pump" is no term.
        let is_part = |(bytes, term): &(Range<usize>, &FoundTerm)| {
            let mut rivals = places.iter().filter(|(other, own)| own.entry.kind == term.entry.kind && other != bytes);
            rivals.any(|(other, _)| other.start <= bytes.start && bytes.end <= other.end)
        };
        Self(places.iter().filter(|place| !is_part(place)).cloned().collect())
    }

    /// A term is tinted. One that has a forbidden translation has dots under it.
    pub(super) fn mark<'t>(&self, ui: &Ui, source: Marked<'t>) -> Marked<'t> {
        self.0.iter().fold(source, |source, (bytes, term)| {
            let mark = match term.entry.kind {
                EntryKind::Forbidden => Mark::Dotted(colours(ui).bad),
                _ => Mark::Tint(colours(ui).good.gamma_multiply(TINT_OPACITY)),
            };
            source.mark([bytes.clone()], mark)
        })
    }

    pub(super) fn at(&self, byte: usize) -> Vec<&'a FoundTerm> {
        self.0.iter().filter(|(bytes, _)| bytes.contains(&byte)).map(|(_, term)| *term).collect()
    }
}

/// For the pointer on a term.
pub(super) fn explain(ui: &mut Ui, terms: &[&FoundTerm]) {
    for term in terms {
        let value = &term.entry.value;
        ui.label(match term.entry.kind {
            EntryKind::Forbidden => RichText::new(format!("Forbidden: {value}")).color(colours(ui).bad),
            EntryKind::Admitted => RichText::new(format!("Admitted: {value}")),
            _ => RichText::new(format!("Term: {value}")),
        });
        for text in [&term.listed.definition, &term.listed.note].into_iter().filter(|text| !text.is_empty()) {
            hint(ui, text);
        }
    }
}

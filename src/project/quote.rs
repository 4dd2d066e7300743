//! The analysis from which a job is quoted: how much of it falls in each match band.

use std::collections::HashSet;

use rayon::prelude::*;
use serde::Serialize;

use super::document::{Document, Segment};
use crate::error::Result;
use crate::formats::records::State;
use crate::progress::Progress;
use crate::text::tags;
use crate::text::words::WordKind;
use crate::translate::Engine;

const BANDS: [&str; 8] = ["context", "repetitions", "100", "95-99", "85-94", "75-84", "50-74", "none"];

#[derive(Clone, Default, PartialEq, Debug, Serialize)]
pub(crate) struct Band {
    pub(crate) band: &'static str,
    pub(crate) segments: usize,
    pub(crate) words: usize,
    /// Without spaces.
    pub(crate) characters: usize,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Quote {
    pub(crate) bands: Vec<Band>,
    pub(crate) total: Band,
    /// Of the confirmed translations: their characters, and those that the best proposal had right.
    pub(crate) confirmed_characters: usize,
    pub(crate) saved_characters: usize,
}

impl Quote {
    /// A segment counts as a repetition from its second time on, unless the memory has it.
    pub(crate) fn new(engine: &Engine, documents: &[Document], progress: &Progress) -> Result<Self> {
        let mut seen = HashSet::new();
        let all = documents.iter().flat_map(|document| {
            (0..document.segments.len()).map(move |at| (&document.segments[at], document.context(at)))
        });
        let all: Vec<_> = all.map(|(segment, context)| (segment, context, !seen.insert(segment.source()))).collect();
        progress.begin("Analysing", all.len())?;
        let measure = |&(segment, context, is_repeated): &(&Segment, _, bool)| {
            let best = engine.pairs.matches(segment.source(), context, 1, 50).pop();
            let band = match best.map_or((0, false), |best| (best.percent, best.same_context)) {
                (_, true) => 0,
                (100, _) => 2,
                _ if is_repeated => 1,
                (percent, _) => 3 + [95, 85, 75, 50].iter().filter(|&&least| percent < least).count(),
            };
            let source = tags::plain(segment.source());
            let words =
                engine.analysers[0].tokenize(&source).iter().filter(|token| token.kind != WordKind::Mark).count();
            progress.advance(1).map(|()| (band, words, source.chars().filter(|c| !c.is_whitespace()).count()))
        };
        let (mut bands, mut total) =
            (BANDS.map(|band| Band { band, ..Band::default() }), Band { band: "total", ..Band::default() });
        for (band, words, characters) in all.par_iter().map(measure).collect::<Result<Vec<_>>>()? {
            for band in [&mut bands[band], &mut total] {
                (band.segments, band.words, band.characters) =
                    (band.segments + 1, band.words + words, band.characters + characters);
            }
        }
        let confirmed = || all.iter().map(|(segment, ..)| &segment.work).filter(|work| work.state == State::Confirmed);
        Ok(Self {
            bands: bands.into(),
            total,
            confirmed_characters: confirmed().map(|work| work.target.chars().count()).sum(),
            saved_characters: confirmed().map(|work| work.kept_characters as usize).sum(),
        })
    }

    pub(crate) fn to_csv(&self) -> String {
        let row = |band: &Band| format!("{},{},{},{}\n", band.band, band.segments, band.words, band.characters);
        self.bands
            .iter()
            .chain([&self.total])
            .map(row)
            .fold("band,segments,words,characters\n".to_owned(), |csv, row| csv + &row)
    }

    pub(crate) fn savings(&self) -> String {
        let share = 100 * self.saved_characters / self.confirmed_characters.max(1);
        format!(
            "Proposals saved typing {} of the {} characters confirmed so far ({share}%).",
            self.saved_characters, self.confirmed_characters
        )
    }
}

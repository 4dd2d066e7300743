//! The analysis from which a job is quoted: how much of it falls in each match band.

mod rates;
mod report;

use std::collections::HashSet;

use rayon::prelude::*;

use reibun_engine::translate::Engine;
use reibun_memory::pairs::Place;
use reibun_memory::similarity::differs_only_in_spacing;
use reibun_text::error::Result;
use reibun_text::progress::Progress;
use reibun_text::records::State;
use reibun_text::{SOURCE, files, tags};

use super::document::{Document, Segment};
use super::volume::Volume;
pub use rates::{Rate, Rates, Weighted};
pub use report::Report;

/// Where characters are compared, a match with other spaces may stand behind a few that are no better.
const MATCHES_READ: usize = 5;

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Band {
    Context,
    Repetitions,
    Exact,
    From95,
    From85,
    From75,
    From50,
    NoMatch,
}

impl Band {
    pub const ALL: [Self; 8] = [
        Self::Context,
        Self::Repetitions,
        Self::Exact,
        Self::From95,
        Self::From85,
        Self::From75,
        Self::From50,
        Self::NoMatch,
    ];

    /// In files and commands.
    fn key(self) -> &'static str {
        ["context", "repetitions", "100", "95-99", "85-94", "75-84", "50-74", "none"][self as usize]
    }

    pub fn title(self) -> &'static str {
        ["100% in context", "Repetitions", "100%", "95–99%", "85–94%", "75–84%", "50–74%", "No match"][self as usize]
    }

    /// A segment counts as a repetition from its second time on, unless the memory has it.
    fn of(engine: &Engine, source: &str, place: Place, is_repeated: bool) -> Self {
        let top = if engine.profiles()[SOURCE].spaced { 1 } else { MATCHES_READ };
        let (matches, plain) = (engine.pairs.matches_at(source, place, top, 50), tags::plain(source));
        match matches.first().map_or(0, |best| best.percent) {
            100 if matches[0].same_context => Self::Context,
            100 if matches[0].is_exact() => Self::Exact,
            _ if is_repeated => Self::Repetitions,
            95.. => Self::From95,
            _ if matches
                .iter()
                .any(|hit| hit.pair.penalty == 0 && differs_only_in_spacing(&hit.pair.source, &plain)) =>
            {
                Self::From95
            }
            85.. => Self::From85,
            75.. => Self::From75,
            50.. => Self::From50,
            _ => Self::NoMatch,
        }
    }
}

/// The text of a document, or of all, by band.
#[derive(Clone, Default, Debug)]
pub struct Counts {
    bands: [Volume; Band::ALL.len()],
    pub total: Volume,
}

impl Counts {
    pub fn of(&self, band: Band) -> Volume {
        self.bands[band as usize]
    }

    fn add(&mut self, band: Band, volume: Volume) {
        self.bands[band as usize].add(volume);
        self.total.add(volume);
    }
}

#[derive(Clone, Debug)]
pub struct Quote {
    /// By name. A text that two documents share is a repetition in the later one.
    pub documents: Vec<(String, Counts)>,
    pub all: Counts,
    /// Of the confirmed translations: their characters, and those that the best proposal had right.
    pub confirmed_characters: usize,
    saved_characters: usize,
}

/// Its file's name, or its path if another document has that name too.
fn name(document: &Document, all: &[Document]) -> String {
    match all.iter().filter(|other| other.path.file_name() == document.path.file_name()).count() {
        1 => files::name(&document.path),
        _ => document.path.display().to_string(),
    }
}

impl Quote {
    /// Locked segments are left out.
    pub fn new(engine: &Engine, documents: &[Document], progress: &Progress) -> Result<Self> {
        let (mut seen, mut open) = (HashSet::new(), Vec::new());
        for (number, document) in documents.iter().enumerate() {
            for (at, segment) in document.segments.iter().enumerate().filter(|(_, segment)| !segment.work.locked) {
                open.push((number, segment, document.place(at), !seen.insert(segment.repetition_key())));
            }
        }
        progress.begin("Analysing", open.len())?;
        let measure = |&(number, segment, place, is_repeated): &(usize, &Segment, Place, bool)| {
            let band = Band::of(engine, segment.source(), place, is_repeated);
            progress.advance(1).map(|()| (number, band, Volume::of(segment)))
        };
        let works = || documents.iter().flat_map(|document| &document.segments).map(|segment| &segment.work);
        let confirmed = || works().filter(|work| work.state == State::Confirmed);
        let mut quote = Self {
            documents: documents.iter().map(|document| (name(document, documents), Counts::default())).collect(),
            all: Counts::default(),
            confirmed_characters: confirmed().map(|work| work.target.chars().count()).sum(),
            saved_characters: confirmed().map(|work| work.kept_characters as usize).sum(),
        };
        for (number, band, volume) in open.par_iter().map(measure).collect::<Result<Vec<_>>>()? {
            quote.documents[number].1.add(band, volume);
            quote.all.add(band, volume);
        }
        Ok(quote)
    }

    pub fn savings(&self) -> String {
        let share = 100 * self.saved_characters / self.confirmed_characters.max(1);
        format!(
            "Proposals saved typing {} of the {} characters confirmed so far ({share}%).",
            self.saved_characters, self.confirmed_characters
        )
    }
}

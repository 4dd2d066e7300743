//! What the user charges for a word of each band, as a percentage of the price of a new word.

use std::collections::BTreeMap;
use std::fmt;
use std::io::ErrorKind;
use std::path::Path;
use std::str::FromStr;

use reibun_text::error::{Error, InFile, Result};
use reibun_text::files;

use super::{Band, Counts};
use crate::error::ProjectError;

/// In Reibun's own folder.
const FILE: &str = "rates.ron";

/// Words at their rates, in hundredths of a word, so that sums are exact.
#[derive(Clone, Copy, PartialEq, Debug)]
pub struct Weighted(pub usize);

impl fmt::Display for Weighted {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}.{:02}", self.0 / 100, self.0 % 100)
    }
}

/// A band with its percentage, written `85-94=60`.
#[derive(Clone, Copy, Debug)]
pub struct Rate(pub Band, pub u8);

impl Rate {
    pub const MOST: u8 = 100;

    fn new(key: &str, percent: Option<u8>) -> std::result::Result<Self, ProjectError> {
        let band = Band::ALL.into_iter().find(|band| band.key() == key);
        let band = band.ok_or_else(|| ProjectError::UnknownBand { bands: Band::ALL.map(Band::key).join(", ") })?;
        let percent = percent.filter(|&percent| percent <= Self::MOST);
        Ok(Self(band, percent.ok_or(ProjectError::WrongRate { band: key.to_string(), most: Self::MOST })?))
    }
}

impl FromStr for Rate {
    type Err = ProjectError;

    fn from_str(text: &str) -> std::result::Result<Self, ProjectError> {
        let (key, percent) = text.split_once('=').ok_or(ProjectError::NoRate)?;
        Self::new(key, percent.trim_end_matches('%').parse().ok())
    }
}

#[derive(Clone, Copy, PartialEq, Debug)]
pub struct Rates([u8; Band::ALL.len()]);

impl Default for Rates {
    fn default() -> Self {
        Self([10, 25, 25, 50, 60, 80, 100, 100])
    }
}

impl Rates {
    /// A file that cannot be read is an error, since a quote at other rates than the user's would cost them money.
    pub fn load(home: &Path) -> Result<Self> {
        let (path, mut rates) = (home.join(FILE), Self::default());
        let text = match std::fs::read_to_string(&path) {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(rates),
            read => read.in_file(&path)?,
        };
        for (key, percent) in ron::from_str::<BTreeMap<String, u8>>(&text).in_file(&path)? {
            rates.set(Rate::new(&key, Some(percent)).map_err(|cause| Error::file(&path, cause))?);
        }
        Ok(rates)
    }

    pub fn save(&self, home: &Path) -> Result<()> {
        let (path, rates) = (home.join(FILE), BTreeMap::from(Band::ALL.map(|band| (band.key(), self.of(band)))));
        std::fs::create_dir_all(home).in_file(home)?;
        files::write_text(&path, &ron::to_string(&rates).in_file(&path)?)
    }

    pub fn of(&self, band: Band) -> u8 {
        self.0[band as usize]
    }

    pub fn set(&mut self, Rate(band, percent): Rate) {
        self.0[band as usize] = percent;
    }

    pub fn weigh_band(&self, counts: &Counts, band: Band) -> Weighted {
        Weighted(counts.of(band).words * usize::from(self.of(band)))
    }

    pub fn weigh(&self, counts: &Counts) -> Weighted {
        Weighted(Band::ALL.into_iter().map(|band| self.weigh_band(counts, band).0).sum())
    }
}

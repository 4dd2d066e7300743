//! The checks on a translation, by name.

use serde::{Deserialize, Serialize};

/// Their names are part of the project file, of the store and of the commands' output.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub enum Check {
    Negation,
    Numbers,
    Quantity,
    Opposite,
    Language,
    Debris,
    GluedWords,
    Tags,
    Terms,
    Untranslated,
    Inconsistent,
    EndPunctuation,
    DoubleSpace,
    Spacing,
    Spelling,
}

impl Check {
    pub fn all() -> impl Iterator<Item = Self> {
        <Self as clap::ValueEnum>::value_variants().iter().copied()
    }

    /// Whether a finding of it damages the document, or what it says.
    pub fn is_grave(self) -> bool {
        self <= Self::Tags
    }

    pub fn is_about_meaning(self) -> bool {
        self < Self::Tags
    }

    /// As the commands and the project file have it.
    pub fn key(self) -> String {
        self.name().replace(' ', "-")
    }

    pub fn name(self) -> &'static str {
        self.words().0
    }

    pub fn description(self) -> &'static str {
        self.words().1
    }

    fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::Negation => ("negation", "A negation that is lost or added"),
            Self::Numbers => ("numbers", "A number with another value, unit or noun"),
            Self::Quantity => ("quantity", "Half, twice, all or only, lost or added"),
            Self::Opposite => ("opposite", "Left for right, on for off, and the like"),
            Self::Language => ("language", "Another language or script"),
            Self::Debris => ("debris", "A model's remarks or markup, or a text that breaks off"),
            Self::GluedWords => ("glued words", "Two words with a tag and no space between them"),
            Self::Tags => ("tags", "A tag, placeholder or code that is lost or damaged"),
            Self::Terms => ("terms", "A term that is not used, or a forbidden one that is"),
            Self::Untranslated => ("untranslated", "A copy of the source"),
            Self::Inconsistent => ("inconsistent", "One source with two translations"),
            Self::EndPunctuation => ("end punctuation", "Another mark at the end than the source has"),
            Self::DoubleSpace => ("double space", "Two spaces in a row"),
            Self::Spacing => ("spacing", "A line break or a space at an end that only one side has"),
            Self::Spelling => ("spelling", "A word that the dictionary lacks"),
        }
    }
}

//! What a check can find in a segment, and how that is worded.

use reibun_engine::meaning;
use reibun_engine::translate::warning::TermFault;
use reibun_formats::documents::po::Flaw;
use reibun_text::checks::Check;
use reibun_text::tags::TagFault;

use super::punctuation::Ending;

#[derive(Clone, PartialEq, Debug, thiserror::Error)]
pub enum Fault {
    #[error("{0}")]
    Meaning(meaning::Fault),
    #[error("{0}")]
    Tag(TagFault),
    #[error("{0}")]
    PoEntry(Flaw),
    #[error("The tag or code {0} is missing.")]
    PlaceholderLost(String),
    #[error("The tag or code {0} is not in the source.")]
    PlaceholderAdded(String),
    /// One that is not used, or a forbidden one that is.
    #[error("{0}")]
    Term(TermFault),
    #[error("The translation is the same as the source.")]
    Copied,
    /// The form counts from 0.
    #[error("Plural form {} has no translation.", .0 + 1)]
    EmptyPluralForm(usize),
    /// The other segment counts from 0.
    #[error("Segment {} has the same source and another translation.", .0 + 1)]
    Inconsistent(usize),
    #[error("The source ends with {}, and the translation with {}.", ours.name(), theirs.name())]
    OtherEndMark { ours: Ending, theirs: Ending },
    #[error("The source ends with a space, and the translation does not.")]
    FinalSpaceLost,
    #[error("There are two spaces in a row.")]
    DoubleSpace,
    #[error("“{0}” is not in the dictionary.")]
    Misspelt(String),
}

impl Fault {
    pub fn check(&self) -> Check {
        match self {
            Self::Meaning(fault) => fault.check(),
            Self::PoEntry(flaw) if flaw.is_line_break() => Check::Spacing,
            Self::Tag(_) | Self::PoEntry(_) | Self::PlaceholderLost(_) | Self::PlaceholderAdded(_) => Check::Tags,
            Self::Term(_) => Check::Terms,
            Self::Copied | Self::EmptyPluralForm(_) => Check::Untranslated,
            Self::Inconsistent(_) => Check::Inconsistent,
            Self::OtherEndMark { .. } => Check::EndPunctuation,
            Self::FinalSpaceLost => Check::Spacing,
            Self::DoubleSpace => Check::DoubleSpace,
            Self::Misspelt(_) => Check::Spelling,
        }
    }

    /// Tells it from a segment's other faults of that check. Stores keep this for the ones that are ignored.
    pub(super) fn about(&self) -> String {
        match self {
            Self::Meaning(fault) => fault.about(),
            Self::Tag(fault) => serde_json::json!(fault).to_string(),
            Self::PoEntry(flaw) => serde_json::json!(flaw).to_string(),
            Self::PlaceholderLost(words) | Self::PlaceholderAdded(words) | Self::Misspelt(words) => words.clone(),
            Self::Term(TermFault::NotUsed { headword, term } | TermFault::Forbidden { headword, term }) => {
                format!("{headword}\t{term}")
            }
            Self::EmptyPluralForm(form) => form.to_string(),
            Self::Copied
            | Self::Inconsistent(_)
            | Self::OtherEndMark { .. }
            | Self::FinalSpaceLost
            | Self::DoubleSpace => String::new(),
        }
    }
}

//! What a flag on a proposal can say, and how that is worded.

use reibun_text::checks::Check;

use super::proposal::Concern;
use crate::meaning::Fault;

/// Each holds the words that it is about.
#[derive(Clone, PartialEq, Debug, thiserror::Error)]
pub enum Warning {
    #[error("{0}")]
    Meaning(Fault),
    #[error("A negation may stand in the wrong clause.")]
    StrayNegation,
    #[error("No example shows where “{0}” goes here.")]
    LoneNegation(String),
    #[error("The proposal has part of a negation, and the source has none.")]
    HalfNegation,
    #[error("No example shows how to translate “{0}”, so check the negation.")]
    UnattestedNegation(String),
    #[error("{0} and {1} may have changed places.")]
    CrossedValues(String, String),
    #[error("The example has “{0}” and “{1}” the other way round.")]
    ExchangedRoles(String, String),
    #[error("The example has “{0}”, the opposite. Its translation may still be here.")]
    KeptOpposite(String),
    #[error("The example has “{0}”, which this source lacks. Its translation may still be here.")]
    Unaccounted(String),
    #[error("The proposal leaves out “{0}”.")]
    LeftOut(String),
    #[error("Nothing in the project translates “{0}”.")]
    Untranslated(String),
    #[error("The draft may have left out “{0}”.")]
    DraftLeavesOut(String),
    #[error("The draft is the translation of a similar sentence, which lacks “{0}”.")]
    DraftCopiesMatch(String),
    #[error("The draft has none of the words that the memory expects for this sentence.")]
    DraftUnrelated,
    #[error("{0}")]
    Term(TermFault),
    #[error("Check which words the tags around “{0}” should hold.")]
    DoubtfulTags(String),
}

#[derive(Clone, PartialEq, Debug, thiserror::Error)]
pub enum TermFault {
    #[error("The term for “{headword}” is “{term}”.")]
    NotUsed { headword: String, term: String },
    #[error("“{term}” must not be used for “{headword}”.")]
    Forbidden { headword: String, term: String },
}

impl Warning {
    pub fn concern(&self) -> Concern {
        match self {
            Self::Meaning(Fault::Unusable(_)) => Concern::Unusable,
            Self::Meaning(fault) => match fault.check() {
                Check::Negation => Concern::Negation,
                Check::Numbers | Check::Tags => Concern::Number,
                Check::Quantity => Concern::Quantity,
                Check::Opposite => Concern::Opposite,
                _ => Concern::Debris,
            },
            Self::StrayNegation | Self::LoneNegation(_) | Self::HalfNegation | Self::UnattestedNegation(_) => {
                Concern::Negation
            }
            Self::CrossedValues(..) => Concern::Number,
            Self::ExchangedRoles(..) | Self::KeptOpposite(_) => Concern::Opposite,
            Self::Unaccounted(_) => Concern::Unaccounted,
            Self::LeftOut(_) | Self::DraftLeavesOut(_) | Self::DraftCopiesMatch(_) | Self::DraftUnrelated => {
                Concern::Omitted
            }
            Self::Untranslated(_) => Concern::Unknown,
            Self::Term(_) => Concern::Term,
            Self::DoubtfulTags(_) => Concern::Tag,
        }
    }
}

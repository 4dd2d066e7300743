//! What the check can find, and how each is worded.

use std::fmt;

use reibun_text::checks::Check;

/// Words are as their text has them. Of two, the source's come first.
#[derive(Clone, PartialEq, Eq, Debug)]
pub enum Fault {
    NegationLost,
    FewerNegations,
    NegationAdded,
    MoreNegations,
    NumberLost(String),
    NumberAdded(String),
    NumberChanged([String; 2]),
    UnitChanged([String; 2]),
    /// The ± of a tolerance.
    SignLost,
    SignAdded,
    /// Two numbers, each of which stands where the other belongs.
    NumbersExchanged([String; 2]),
    CodeLost(String),
    CodeAdded(String),
    QuantityLost(String),
    QuantityAdded(String),
    Opposite([String; 2]),
    /// Two opposites of the translation, each of which stands where the other belongs.
    OppositesExchanged([String; 2]),
    /// Words of the source's script.
    LeftOver(String),
    /// The text as a whole is no translation.
    Unusable(Unusable),
    /// A model's greeting or markup, beside a translation.
    Debris(String),
    BreaksOff,
    Glued(String),
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Unusable {
    Untranslated,
    WrongLanguage,
    Declined,
    Chatty,
    TooLong,
    TooShort,
    Garbled,
}

impl Fault {
    pub fn check(&self) -> Check {
        match self {
            Self::NegationLost | Self::FewerNegations | Self::NegationAdded | Self::MoreNegations => Check::Negation,
            Self::NumberLost(_)
            | Self::NumberAdded(_)
            | Self::NumberChanged(_)
            | Self::UnitChanged(_)
            | Self::SignLost
            | Self::SignAdded
            | Self::NumbersExchanged(_) => Check::Numbers,
            Self::CodeLost(_) | Self::CodeAdded(_) => Check::Tags,
            Self::QuantityLost(_) | Self::QuantityAdded(_) => Check::Quantity,
            Self::Opposite(_) | Self::OppositesExchanged(_) => Check::Opposite,
            Self::LeftOver(_) | Self::Unusable(Unusable::Untranslated) => Check::Untranslated,
            Self::Unusable(Unusable::WrongLanguage) => Check::Language,
            Self::Unusable(_) | Self::Debris(_) | Self::BreaksOff => Check::Debris,
            Self::Glued(_) => Check::GluedWords,
        }
    }

    /// Whether it says that a text is no finished translation, and not what has changed in one.
    pub(crate) fn is_about_whole_text(&self) -> bool {
        matches!(self, Self::Unusable(_) | Self::LeftOver(_) | Self::BreaksOff)
    }

    /// Tells it from the other faults of its check in one translation, and stays when its message is reworded.
    pub fn about(&self) -> String {
        match self {
            Self::NumberLost(words)
            | Self::NumberAdded(words)
            | Self::CodeLost(words)
            | Self::CodeAdded(words)
            | Self::QuantityLost(words)
            | Self::QuantityAdded(words)
            | Self::LeftOver(words)
            | Self::Debris(words)
            | Self::Glued(words) => words.clone(),
            Self::NumberChanged(both)
            | Self::UnitChanged(both)
            | Self::NumbersExchanged(both)
            | Self::Opposite(both)
            | Self::OppositesExchanged(both) => both.join("\t"),
            _ => String::new(),
        }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::NegationLost => write!(out, "The source has a negation, and the translation has none."),
            Self::FewerNegations => write!(out, "The source has more negations than the translation."),
            Self::NegationAdded => write!(out, "The translation has a negation, and the source has none."),
            Self::MoreNegations => write!(out, "The translation has more negations than the source."),
            Self::NumberLost(number) => write!(out, "The number {number} is missing."),
            Self::NumberAdded(number) => write!(out, "The number {number} is not in the source."),
            Self::NumberChanged([old, new]) if old == new => {
                write!(out, "The number {old} has another value in the translation's language.")
            }
            Self::NumberChanged([old, new]) => write!(out, "The number {old} has become {new}."),
            Self::UnitChanged([old, new]) => write!(out, "“{old}” has become “{new}”."),
            Self::SignLost => write!(out, "The sign ± is missing."),
            Self::SignAdded => write!(out, "The sign ± is not in the source."),
            Self::NumbersExchanged([one, other]) => write!(out, "The numbers {one} and {other} have changed places."),
            Self::CodeLost(code) => write!(out, "The tag or code {code} is missing."),
            Self::CodeAdded(code) => write!(out, "The tag or code {code} is not in the source."),
            Self::QuantityLost(words) => write!(out, "Nothing in the translation says “{words}”."),
            Self::QuantityAdded(words) => write!(out, "Nothing in the source says “{words}”."),
            Self::Opposite([old, new]) => write!(out, "“{new}” is the opposite of “{old}”."),
            Self::OppositesExchanged([one, other]) => write!(out, "“{one}” and “{other}” have changed places."),
            Self::LeftOver(words) => write!(out, "“{words}” is not translated."),
            Self::Unusable(Unusable::Untranslated) => write!(out, "The translation repeats the source."),
            Self::Unusable(Unusable::WrongLanguage) => write!(out, "The translation is in another language."),
            Self::Unusable(Unusable::Declined) => write!(out, "This is a model's refusal, and no translation."),
            Self::Unusable(Unusable::Chatty) => write!(out, "The translation has remarks that the source has not."),
            Self::Unusable(Unusable::TooLong) => write!(out, "The translation is far longer than its source."),
            Self::Unusable(Unusable::TooShort) => write!(out, "The translation is far shorter than its source."),
            Self::Unusable(Unusable::Garbled) => write!(out, "The translation is garbled."),
            Self::Debris(text) => write!(out, "“{text}” does not belong to the translation."),
            Self::BreaksOff => write!(out, "The translation breaks off before its end."),
            Self::Glued(words) => write!(out, "“{words}” needs a space at its tag."),
        }
    }
}

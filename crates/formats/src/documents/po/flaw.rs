//! What is wrong with an entry or with its translation.

#[derive(Clone, PartialEq, Debug, serde::Serialize, thiserror::Error)]
pub enum Flaw {
    #[error("“{start}” is not a valid placeholder.")]
    InvalidPlaceholder { start: String },
    #[error("Placeholders with and without a number or name are mixed.")]
    MixedNumbering,
    #[error("{placeholder} has no placeholder before it to refer to.")]
    NothingToReferTo { placeholder: String },
    #[error("{first} and {second} take one value as two types.")]
    TwoTypes { first: String, second: String },
    #[error("The placeholder {placeholder} is missing.")]
    PlaceholderMissing { placeholder: String },
    #[error("The placeholder {placeholder} is not in the source.")]
    PlaceholderAdded { placeholder: String },
    #[error("{placeholder} gets the value that is meant for {meant}.")]
    WrongValue { placeholder: String, meant: String },
    #[error("These placeholders cannot change places: the program fills them in order.")]
    FixedOrder,
    #[error("The source {edge}s with a line break, and the translation does not.")]
    LineBreakLost { edge: &'static str },
    #[error("The translation {edge}s with a line break, and the source does not.")]
    LineBreakAdded { edge: &'static str },
    #[error("The entry on line {line} has the same source and context.")]
    Duplicate { line: usize },
    #[error("The file's header has no valid plural rule. Exporting writes one.")]
    NoPluralRule,
    #[error("The plural rule has no form {form}. Clear this one.")]
    NoSuchForm { form: usize },
    #[error("The singular and plural source differ in a line break at an end.")]
    LineBreaksDiffer,
}

impl Flaw {
    pub fn is_line_break(&self) -> bool {
        matches!(self, Self::LineBreakLost { .. } | Self::LineBreakAdded { .. })
    }
}

//! Why CoNLL-U cannot be read, or a tree not be edited so.

#[derive(Clone, PartialEq, Debug, thiserror::Error)]
pub enum ConlluError {
    #[error("line {line}: {error}")]
    OnLine { line: usize, error: Box<Self> },
    #[error("There is no next word.")]
    NoNextWord,
    #[error("There is no such word.")]
    NoSuchWord,
    #[error("A word cannot be its own head.")]
    OwnHead,
    #[error("That would make a cycle: “{head}” already depends on “{word}”.")]
    WouldMakeCycle { head: String, word: String },
    #[error("The words of a multiword token cannot be split or joined.")]
    InMultiwordToken,
    #[error("Both parts need a letter.")]
    EmptyPart,
    #[error("An empty node follows one of the two words.")]
    EmptyNodeFollows,
    #[error("the sentence above has a head that is none of its words")]
    HeadOutside,
    #[error("the heads of the sentence above form a cycle")]
    Cycle,
    #[error("the sentence above has no words, or a multiword token without all of its own")]
    WordsLacking,
    #[error("a CoNLL-U row needs 10 columns with tabs between them")]
    NotTenColumns,
    #[error("\"{text}\" is not a word number")]
    NoWordNumber { text: String },
    #[error("word {wanted} was expected, not {found}")]
    WrongWordNumber { wanted: usize, found: usize },
    #[error("the word has no form")]
    NoForm,
    #[error("the sentence passes the limit of {limit} words")]
    TooManyWords { limit: usize },
}

//! What the commands themselves refuse.

#[derive(Debug, thiserror::Error)]
pub(crate) enum CommandError {
    #[error("{other} is not attached to it")]
    NotAttached { other: String },
    #[error("standard output: {cause}")]
    StandardOutput { cause: String },
    #[error("standard input: line {line}: {cause}")]
    StandardInput { line: usize, cause: String },
    #[error("there is no such action to undo; `reibun history` lists them")]
    NothingToUndo,
    #[error("no pair has corrected or imported links")]
    NoCorrectedLinks,
    #[error("the memory lacks this source; give its translation too")]
    SourceNotInMemory,
    #[error("the pair has no sentence {number} of 1 to 120 words a side")]
    NoSuchSentence { number: String },
    #[error("the model would replace this treebank; choose another name")]
    WouldReplaceTreebank,
    #[error("this is neither a command nor a .reibun file")]
    NoCommandNorProject,
    #[error("TBX holds terms, and the filters choose pairs")]
    FiltersWithTerms,
    #[error("no row has a source, a tab and a target")]
    NoRows,
    #[error("it must be a number from 0 to 10")]
    WeightOutOfRange,
    #[error("the project has no document; name one after it")]
    NoDocument,
    #[error("it has no change to segment {segment}")]
    NoChange { segment: String },
    #[error("no entry or rule is named \"{name}\"")]
    NoSuchRule { name: String },
    #[error("it has {own} trees, and {other_file} has {other}")]
    TreeCounts { own: usize, other_file: String, other: usize },
    #[error("line {line}: {cause}")]
    BadTree { line: usize, cause: reibun_language::error::LanguageError },
    #[error("the project comes first: reibun sync P.reibun postgresql://…")]
    AddressFirst,
    #[error("the project has no team yet; give the server's address: reibun sync P.reibun postgresql://…")]
    NoTeam,
    #[error("the rows give no phrase pair to train or test on")]
    NoPhrasePairs,
    #[error("{written}; problems: {problems}")]
    FolderProblems { written: String, problems: usize },
    #[error("the text to find is empty")]
    NothingToFind,
    #[error("there is no pair {number}")]
    NoSuchPair { number: i64 },
    #[error("pair {number} is in none of these groups")]
    PairInNoGroup { number: i64 },
}

//! What the engine refuses.

#[derive(Debug, thiserror::Error)]
pub enum EngineError {
    #[error("character {place}: {error}")]
    InPattern { place: usize, error: Box<Self> },
    #[error("only {rows} rows could be held out, and tuning needs {least}: use a larger memory")]
    TooFewRows { rows: usize, least: usize },
    #[error("\"{key}\" is none of word, lemma, tag, rel and link")]
    UnknownKey { key: String },
    #[error("the value is too long")]
    ValueTooLong,
    #[error("\"{value}\" is none of {known}")]
    UnknownValue { value: String, known: String },
    #[error("a test such as tag=NOUN, or ], was expected")]
    TestExpected,
    #[error("a word, or tests in brackets such as [rel=obj], was expected")]
    WordExpected,
    #[error("a pattern has at most {limit} words")]
    PatternTooLong { limit: usize },
    #[error("one of ~ > < . was expected")]
    TieExpected,
}

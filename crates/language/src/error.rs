//! Why a model, a treebank or a bracketed tree cannot be used.

#[derive(Debug, thiserror::Error)]
pub enum LanguageError {
    #[error("this is not a model that `reibun train` wrote")]
    NoModel,
    #[error("the model has format {found} and this Reibun reads {known}; train it again")]
    NewerModel { found: String, known: u8 },
    #[error("the model is damaged")]
    DamagedModel,
    #[error("the model is for {found}, not {wanted}")]
    OtherLanguage { found: String, wanted: String },
    #[error("the treebank has no sentence of 1 to {limit} words")]
    NoSentences { limit: usize },
    #[error("the model cannot be packed: {cause}")]
    ModelNotPacked { cause: String },
    #[error("a tree such as (S (N word) …) with 1 to {limit} words was expected")]
    NoTree { limit: usize },
    #[error("a closing bracket is missing")]
    BracketMissing,
    #[error("\"{start}\" is no phrase")]
    NoPhrase { start: String },
    #[error("text follows the end of the tree")]
    TextAfterTree,
    #[error("a number from 0 up was expected")]
    NegativeNumber,
}

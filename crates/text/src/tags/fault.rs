//! What is wrong with a translation's tags, or was put right.

#[derive(Clone, PartialEq, Debug, serde::Serialize, thiserror::Error)]
pub enum TagFault {
    #[error("The tag {tag} is missing.")]
    Missing { tag: String },
    #[error("The tag {tag} is not in the source.")]
    NotInSource { tag: String },
    #[error("The tag {tag} stands twice.")]
    Twice { tag: String },
    #[error("The tag {tag} stands after its end.")]
    AfterItsEnd { tag: String },
    #[error("The tags ‹{outer}› and ‹{inner}› cross.")]
    Crossing { outer: u32, inner: u32 },
    #[error("The tag {tag} was missing, and is put at the {edge}.")]
    PutBack { tag: String, edge: String },
    #[error("The tag {tag} is left out.")]
    LeftOut { tag: String },
    #[error("The tag {old} became {new}.")]
    Relabelled { old: String, new: String },
    #[error("The placeholder {placeholder} is left out.")]
    PlaceholderLeftOut { placeholder: String },
}

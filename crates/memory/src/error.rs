//! Why a store cannot be used, or a filter not be read.

#[derive(Debug, thiserror::Error)]
pub enum StoreError {
    #[error("{error} ({cause})")]
    Explained { error: Box<Self>, cause: rusqlite::Error },
    #[error("there is no backup in {folder}")]
    NoBackup { folder: String },
    #[error("another program holds the store, so it cannot be copied; try again")]
    Held,
    #[error("the store is open in a window or a command; close that first, and try again")]
    InUse,
    #[error("the store was moved or deleted; put it back")]
    Moved,
    #[error("another program is writing to the store; try again")]
    Busy,
    #[error("the disk is full")]
    DiskFull,
    #[error("the store or its folder is read-only")]
    ReadOnly,
    #[error("the store cannot be written; the disk may be full")]
    NotWritable,
    #[error("the store cannot be used")]
    Unusable,
    #[error("a store of that name exists already")]
    Exists,
    #[error("the project's store is missing; put it back, or correct `store` in the project file")]
    Missing,
    #[error("it does not start as a Reibun store does")]
    NoStore,
    #[error("a newer Reibun wrote this store (format {found}, and this version reads {known}); please update")]
    NewerFormat { found: usize, known: usize },
    #[error("the store is for {source_tag} → {target_tag}, and the project for {wanted_source} → {wanted_target}")]
    OtherLanguages { source_tag: String, target_tag: String, wanted_source: String, wanted_target: String },
    #[error("another file has taken the store's place; put the store back, or open the project again")]
    Replaced,
    #[error("Write a date as 2024, 2024-03 or 2024-03-31.")]
    NoPeriod,
}

//! What a project refuses.

use reibun_text::error::Cause;

#[derive(Debug, thiserror::Error)]
pub enum ProjectError {
    #[error("this is no whole pack of a project: {0}")]
    DamagedPack(Cause),
    /// What had to be left out of a file, or guessed.
    #[error("{0}")]
    Remark(String),
    #[error("there is no action {id}")]
    NoSuchAction { id: String },
    #[error("that would split or join segments that have been translated since; split or join them in the editor")]
    WouldRecut,
    #[error("that was done in {project}, which shares the store")]
    DoneElsewhere { project: String },
    #[error("only a project or a TBX termbase can be attached; import this file into a project first")]
    NotAttachable,
    #[error("it is a project from {from} to {to}")]
    OtherLanguages { from: String, to: String },
    #[error("it has this project's own memory")]
    OwnMemory,
    #[error("this is not one of the project's documents")]
    UnknownDocument,
    #[error("this is another of the project's documents; remove it first")]
    AnotherDocument,
    #[error("line {line}: the project file is damaged: {cause}")]
    DamagedFile { line: usize, cause: String },
    #[error("the project file is damaged: there is no format 0")]
    FormatZero,
    #[error("a newer Reibun wrote this project (format {found}, and this version reads {known}); please update")]
    NewerFormat { found: String, known: String },
    #[error("the name is not valid Unicode; rename the file")]
    NameNotUnicode,
    #[error("this is a file; name a folder")]
    NotAFolder,
    #[error("this is the source folder, or inside it, or around it; choose another")]
    SourceFolder,
    #[error("it could not be read")]
    NotRead,
    #[error("this name leads out of the folder")]
    OutsideFolder,
    #[error("this is a source document or a file of the project")]
    OwnFileInFolder,
    #[error("a project's name must end in .reibun")]
    WrongEnding,
    #[error("a project of that name exists already")]
    Exists,
    #[error("the source and the target language are both {language}")]
    SameLanguages { language: String },
    #[error("this is a source document or a file of the project; choose another name")]
    OwnFile,
    #[error("this term is in an attached termbase, which is never changed. Edit it to give the project its own")]
    AttachedTerm,
    #[error("it has this project's own store, so there is nothing to merge")]
    OwnStore,
    #[error(
        "it does not seem to be a translation of {original}: too few of their sentences match. If it is one, \
         importing a memory or a dictionary first helps"
    )]
    NoTranslationOf { original: String },
    #[error("it has the same text as the source, so it is no translation")]
    SameText,
    #[error("it has no text")]
    NoText,
    #[error("source and target seem to be swapped: the {language} document must come first")]
    Swapped { language: String },
    #[error("it seems to be in another language: {found}, not {wanted}")]
    WrongLanguage { found: String, wanted: String },
    #[error("the bands are {bands}")]
    UnknownBand { bands: String },
    #[error("the rate of {band} must be a whole number from 0 to {most}")]
    WrongRate { band: String, most: u8 },
    #[error("write a band and its percentage, as in 85-94=60")]
    NoRate,
    #[error("this is not one of the project's documents; add it first")]
    DocumentNotAdded,
    #[error("it has no text to review")]
    NothingToReview,
    #[error("this is the review of another document{title}, or of other languages{unreadable}")]
    OtherReview { title: String, unreadable: String },
    #[error("it exists and is not an empty folder; choose another")]
    FolderNotEmpty,
    #[error("a file in it lies in another folder")]
    PackHasFolders,
    #[error("it unpacks to more than {times} times its size")]
    PackGrowsTooMuch { times: u64 },
    #[error("it has no project file")]
    PackLacksProject,
    #[error("it names memories outside it")]
    PackNamesOthers,
    #[error("it lacks {file}")]
    PackLacks { file: String },
    #[error("another program is syncing the store with another team")]
    OtherTeam,
    #[error("it has {own} sentences, and {other_file} has {other}")]
    SentenceCounts { own: usize, other_file: String, other: usize },
    #[error("line {line}: {from}-{to} lies outside sentences of {height} and {width} words")]
    LinkOutside { line: usize, from: String, to: String, height: usize, width: usize },
    #[error("each of the files needs a name of its own")]
    SameOutputs,
    #[error("end the name in .dix for the dictionary, or in .t1x for the shallow rules")]
    RulesEnding,
    #[error("no file named {file} was imported")]
    NeverImported { file: String },
    #[error("This segment is locked.")]
    Locked,
    #[error("Click in the source where the segment should be split, then split it.")]
    NoPlaceToSplit,
    #[error("Only segments of one paragraph can be joined, and this is the last of its paragraph.")]
    LastOfParagraph,
    #[error("One of the two segments is locked.")]
    OneIsLocked,
    #[error("The segments of a bilingual file are fixed by the file.")]
    CutByFile,
}

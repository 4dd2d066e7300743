//! What a file is chosen for.

use reibun_project::import::ImportKind;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    OpenProject,
    AddDocument,
    AddFolder,
    ExportFolder,
    Import(ImportKind),
    ExportTranslation,
    ExportMemory,
    ExportSelection,
    ExportTerms,
    ReplaceDocument,
    ExportAnalysis,
    ExportReview,
    ImportReview,
    ImportTrees,
    ExportTrees,
    ExportFigure,
    OpenWordList,
    ExportRules,
    Pack,
    Unpack,
    Merge,
    Attach,
}

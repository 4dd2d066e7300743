//! Asks for a file: through the system's dialog where there is one, and by a typed path always.

use std::path::PathBuf;

use eframe::egui::{Context, Ui};

use reibun_project::import::ImportKind;
use reibun_project::types::files::{
    Choices, DOCUMENT_TYPES, FormatError, IMPORT_TYPES, MEMORY_EXPORT_TYPES, TERM_EXPORT_TYPES, TERM_IMPORT_TYPES,
    trados,
};
use reibun_project::unclear::Unclear;
use reibun_project::{attached, sharing};

use super::Caution;
use super::{Answer, Questions};
use crate::picker::{Picked, Picker, typed_path};
use crate::purpose::Purpose;
use crate::theme::{SMALL, colours};
use crate::widgets::{field, footer, hint, submitted};

pub(crate) const NO_SYSTEM_DIALOG: &str =
    "This system has no file dialog. Type the path, or drop the file on the window.";

impl Purpose {
    /// Its title, its button, what it takes, and the extensions to offer.
    fn wording(self) -> (&'static str, &'static str, String, &'static [&'static str]) {
        match self {
            Self::OpenProject => ("Open project", "Open", "A .reibun file, a colleague's pack, or a document or package to make a project of.".into(), &["reibun", sharing::EXTENSION, trados::PROJECT_PACKAGE, trados::RETURN_PACKAGE]),
            Self::AddFolder => ("Add folder", "Add", "All documents in it and in its folders. No file is changed.".into(), &[]),
            Self::ExportFolder => ("Export the whole folder", "Export", "Its documents are written translated and its other files are copied, in the same shape.".into(), &[]),
            Self::AddDocument => (
                "Add document",
                "Add",
                format!("A folder, or a file: {}. It is never changed.", DOCUMENT_TYPES.names),
                &DOCUMENT_TYPES.extensions,
            ),
            Self::ReplaceDocument => (
                "Replace with a new version",
                "Replace",
                "Unchanged segments keep their work, and changed ones are marked.".into(),
                &DOCUMENT_TYPES.extensions,
            ),
            Self::Import(ImportKind::Memory) => (
                "Import memory",
                "Import",
                format!("{}. An SRX file sets where sentences end.", IMPORT_TYPES.names), &IMPORT_TYPES.extensions,
            ),
            Self::Import(ImportKind::Terms) => {
                ("Import terms", "Import", format!("{}.", TERM_IMPORT_TYPES.names), &TERM_IMPORT_TYPES.extensions)
            }
            Self::Import(ImportKind::Dictionary) => (
                "Import dictionary",
                "Import",
                "EDICT, FreeDict's .index file, or rows of a word, a tab and its translation.".into(),
                &[],
            ),
            Self::Import(ImportKind::Thesaurus) => (
                "Import thesaurus",
                "Import",
                "Sudachi, WordNet, MyThes, or rows of a word, a tab and its definition.".into(),
                &[],
            ),
            Self::Import(ImportKind::Drafts) => (
                "Import drafts",
                "Import",
                "A machine's translations, as a table, TMX or XLIFF. They stay out of the memory.".into(),
                &IMPORT_TYPES.extensions,
            ),
            Self::ExportTranslation => {
                ("Export translation", "Export", "Segments with no translation keep their source.".into(), &[])
            }
            Self::ExportMemory | Self::ExportSelection => (
                if self == Self::ExportMemory { "Export memory" } else { "Export the listed pairs" },
                "Export",
                format!("As {}. Only TMX keeps tags, dates and authors.", MEMORY_EXPORT_TYPES.names), &MEMORY_EXPORT_TYPES.extensions,
            ),
            Self::ExportReview => (
                "Export for review",
                "Export",
                "End the name in .docx for a table that tracks changes, or in .xlf for XLIFF 2.".into(),
                &reibun_project::types::files::REVIEW_EXTENSIONS,
            ),
            Self::ImportReview => (
                "Import a reviewer's copy",
                "Import",
                "A DOCX or XLIFF file that was exported for review. Nothing changes until you accept it.".into(),
                &reibun_project::types::files::REVIEW_EXTENSIONS,
            ),
            Self::ImportTrees => (
                "Import trees and links",
                "Import",
                "Choose the source's file, such as NAME.ja.conllu. NAME.en.conllu stands beside it, and perhaps NAME.links with Pharaoh links.".into(),
                &["conllu"],
            ),
            Self::ExportTrees => (
                "Export trees and links",
                "Export",
                "A CoNLL-U file for each language, and Pharaoh links, beside each other.".into(),
                &["conllu"],
            ),
            Self::ExportRules => (
                "Export for Apertium",
                "Export",
                "End the name in .dix for the dictionary, or in .t1x for the shallow rules.".into(),
                &["dix", "t1x"],
            ),
            Self::Pack => (
                "Pack for a colleague",
                "Export",
                "One file with the project, its documents, its memory and all work.".into(),
                &[sharing::EXTENSION],
            ),
            Self::Unpack => (
                "Unpack a project",
                "Unpack",
                "It gets a new folder beside the file, and opens.".into(),
                &[sharing::EXTENSION],
            ),
            Self::Merge => (
                "Merge a colleague's work",
                "Merge",
                "Their pack, or their project. Where you both changed a segment, yours stays and theirs becomes a note.".into(),
                &[sharing::EXTENSION, "reibun", "sqlite"],
            ),
            Self::Attach => (
                "Attach a memory or termbase",
                "Attach",
                "Another project with these languages, in either direction, or a TBX file. It is only read.".into(),
                &attached::EXTENSIONS,
            ),
            Self::ExportFigure => {
                ("Export figure", "Export", "End the name in .svg, .png, or .tex for TikZ.".into(), &["svg", "png", "tex"])
            }
            Self::OpenWordList => {
                ("Open word list", "Open", "Rows of a meaning and two words, or a LingPy or CLDF list.".into(), &[])
            }
            Self::ExportTerms => ("Export terms", "Export", format!("As {}.", TERM_EXPORT_TYPES.names), &TERM_EXPORT_TYPES.extensions),
            Self::ExportAnalysis => {
                ("Export analysis", "Export", "Counts and weighted words, by band and document.".into(), &["csv"])
            }
        }
    }

    pub(crate) fn title(self) -> &'static str {
        self.wording().0
    }

    fn writes(self) -> bool {
        self.wording().1 == "Export"
    }
}

pub(crate) struct PathPrompt {
    pub(crate) purpose: Purpose,
    text: String,
    /// That of the suggested name. A file that is written gets it if its name has none.
    extension: Option<String>,
    picker: Option<Picker>,
    has_no_picker: bool,
    is_new: bool,
    /// On what was unclear about the file.
    questions: Option<Questions>,
    dropped: Vec<PathBuf>,
}

impl PathPrompt {
    pub(crate) fn new(context: &Context, purpose: Purpose, suggestion: Option<PathBuf>, native: bool) -> Self {
        let is_file = purpose.writes() && purpose != Purpose::ExportFolder;
        let extension =
            suggestion.as_ref().filter(|_| is_file).and_then(|path| Some(path.extension()?.to_str()?.to_owned()));
        // On Windows this also shortens a way that leads up from the project's folder.
        let suggestion = suggestion.map(|path| std::path::absolute(&path).unwrap_or(path));
        let text = suggestion.map(|path| path.to_string_lossy().into_owned()).unwrap_or_default();
        let mut prompt = Self {
            purpose,
            text,
            extension,
            picker: None,
            has_no_picker: false,
            is_new: true,
            questions: None,
            dropped: Vec::new(),
        };
        if native {
            prompt.browse(context);
        }
        prompt
    }

    pub(crate) fn settling(context: &Context, purpose: Purpose, unclear: Unclear) -> Self {
        let path = unclear.path.clone();
        Self {
            questions: Some(Questions::all(&unclear)),
            is_new: false,
            ..Self::new(context, purpose, Some(path), false)
        }
    }

    /// Files that are dropped on a prompt for reading answer it. Returns those that it has no use for.
    pub(crate) fn offer(&mut self, paths: Vec<PathBuf>) -> Vec<PathBuf> {
        if self.purpose.writes() { paths } else { std::mem::replace(&mut self.dropped, paths) }
    }

    fn choices(&self) -> Result<Choices, FormatError> {
        self.questions.as_ref().map_or(Ok(Choices::default()), Questions::choices)
    }

    fn with_extension(&self, path: PathBuf) -> PathBuf {
        let is_lacking = path.extension().is_none() && !path.is_dir();
        self.extension.as_ref().filter(|_| is_lacking).map(|own| path.with_extension(own)).unwrap_or(path)
    }

    fn browse(&mut self, context: &Context) {
        let ((title, _, _, extensions), path) = (self.purpose.wording(), typed_path(&self.text));
        self.picker = Some(match self.purpose {
            Purpose::AddFolder => Picker::for_folders(context, title),
            _ => Picker::open(context, title, extensions, self.purpose.writes().then_some(&path)),
        });
    }

    pub(crate) fn show(&mut self, ui: &mut Ui, caution: &Caution) -> Answer<(Vec<PathBuf>, Choices)> {
        let dropped = (!self.dropped.is_empty()).then(|| Picked::Files(std::mem::take(&mut self.dropped)));
        match dropped.or_else(|| Picker::poll(&mut self.picker)) {
            // The system's dialog has not asked about replacing a file of the whole name, so ours does.
            Some(Picked::Files(paths)) if paths.len() == 1 && self.with_extension(paths[0].clone()) != paths[0] => {
                self.text = self.with_extension(paths[0].clone()).to_string_lossy().into_owned();
                self.is_new = true;
            }
            Some(Picked::Files(paths)) => return Answer::Given((paths, self.choices().unwrap_or_default())),
            Some(Picked::Cancelled) => return Answer::Cancelled,
            Some(Picked::Unavailable) => self.has_no_picker = true,
            None => {}
        }
        let (_, action, description, _) = self.purpose.wording();
        hint(ui, description);
        caution.show(ui);
        ui.add_space(SMALL);
        let advice = match self.purpose {
            Purpose::AddFolder => "Type a folder's path, or drop the folder here",
            Purpose::ExportFolder => "Path of the folder",
            purpose if purpose.writes() => "Path of the file",
            _ => "Type a file's path, or drop the file here",
        };
        let (input, browse) =
            ui.horizontal(|ui| (field(ui, &mut self.text, "Path", advice, 470.0), ui.button("Browse…"))).inner;
        if !ui.is_sizing_pass() && std::mem::take(&mut self.is_new) {
            input.request_focus();
        }
        if browse.clicked() {
            self.browse(ui.ctx());
        }
        if self.has_no_picker {
            hint(ui, NO_SYSTEM_DIALOG);
        }
        let is_answered = self.questions.as_mut().is_some_and(|questions| questions.show(ui));
        let (is_submitted, choices) = (is_answered || submitted(ui, &input), self.choices());
        let (path, is_ready) =
            (self.with_extension(typed_path(&self.text)), !self.text.trim().is_empty() && choices.is_ok());
        // Enter has taken the caret out of the field.
        self.is_new |= !is_ready && submitted(ui, &input);
        let replaces = self.purpose.writes() && path.is_file();
        if replaces {
            ui.colored_label(colours(ui).warning, "A file of this name exists, and will be replaced.");
        }
        if self.purpose == Purpose::ExportFolder && path.is_dir() {
            ui.colored_label(
                colours(ui).warning,
                "This folder exists. Files of the same names in it will be replaced.",
            );
        }
        match footer(ui, if replaces { "Replace" } else { action }, is_ready) {
            (accepted, _) if accepted || (is_ready && is_submitted) => {
                Answer::Given((vec![path], choices.unwrap_or_default()))
            }
            (_, true) => Answer::Cancelled,
            _ => Answer::Waiting,
        }
    }
}

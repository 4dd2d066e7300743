//! Asks for a file: through the system's dialog where there is one, and by a typed path always.

use std::path::PathBuf;

use eframe::egui::{Context, Ui};

use super::Answer;
use crate::app::picker::{Picked, Picker, typed_path};
use crate::app::theme::{SMALL, colours};
use crate::app::widgets::{field, footer, hint, submitted};
use crate::project::import::ImportKind;

pub(super) const NO_SYSTEM_DIALOG: &str =
    "This system has no file dialog. Type the path, or drop the file on the window.";

#[derive(Clone, Copy, PartialEq)]
pub(in crate::app) enum Purpose {
    OpenProject,
    AddDocument,
    Import(ImportKind),
    ExportTranslation,
    ExportMemory,
    ExportAnalysis,
}

impl Purpose {
    /// Its title, its button, what it takes, and the extensions to offer.
    fn wording(self) -> (&'static str, &'static str, &'static str, &'static [&'static str]) {
        match self {
            Self::OpenProject => ("Open project", "Open", "A .reibun file.", &["reibun"]),
            Self::AddDocument => {
                ("Add document", "Add", "A plain text file. It stays where it is, and is never changed.", &["txt"])
            }
            Self::Import(ImportKind::Memory) => {
                ("Import memory", "Import", "Rows of a source, a tab and its translation.", &["tsv", "gz", "txt"])
            }
            Self::Import(ImportKind::Terms) => {
                ("Import terms", "Import", "Rows of a term, a tab and its translation.", &["tsv", "txt"])
            }
            Self::Import(ImportKind::Dictionary) => (
                "Import dictionary",
                "Import",
                "EDICT, FreeDict's .index file, or rows of a word, a tab and its translation.",
                &[],
            ),
            Self::Import(ImportKind::Thesaurus) => (
                "Import thesaurus",
                "Import",
                "Sudachi, WordNet, MyThes, or rows of a word, a tab and its definition.",
                &[],
            ),
            Self::ExportTranslation => {
                ("Export translation", "Export", "Segments with no translation keep their source.", &[])
            }
            Self::ExportMemory => ("Export memory", "Export", "Rows of a source, a tab and its translation.", &["tsv"]),
            Self::ExportAnalysis => {
                ("Export analysis", "Export", "Segments, words and characters by match band.", &["csv"])
            }
        }
    }

    pub(super) fn title(self) -> &'static str {
        self.wording().0
    }

    fn writes(self) -> bool {
        matches!(self, Self::ExportTranslation | Self::ExportMemory | Self::ExportAnalysis)
    }
}

pub(in crate::app) struct PathPrompt {
    pub(super) purpose: Purpose,
    text: String,
    picker: Option<Picker>,
    has_no_picker: bool,
    is_new: bool,
}

impl PathPrompt {
    pub(super) fn new(context: &Context, purpose: Purpose, suggestion: Option<PathBuf>, native: bool) -> Self {
        let text = suggestion.map(|path| path.to_string_lossy().into_owned()).unwrap_or_default();
        let mut prompt = Self { purpose, text, picker: None, has_no_picker: false, is_new: true };
        if native {
            prompt.browse(context);
        }
        prompt
    }

    fn browse(&mut self, context: &Context) {
        let ((title, _, _, extensions), path) = (self.purpose.wording(), typed_path(&self.text));
        self.picker = Some(Picker::open(context, title, extensions, self.purpose.writes().then_some(&path)));
    }

    pub(super) fn show(&mut self, ui: &mut Ui) -> Answer<Vec<PathBuf>> {
        match Picker::poll(&mut self.picker) {
            Some(Picked::Files(paths)) => return Answer::Given(paths),
            Some(Picked::Cancelled) => return Answer::Cancelled,
            Some(Picked::Unavailable) => self.has_no_picker = true,
            None => {}
        }
        let (_, action, description, _) = self.purpose.wording();
        hint(ui, description);
        ui.add_space(SMALL);
        let (input, browse) = ui
            .horizontal(|ui| (field(ui, &mut self.text, "Path", "Path of the file", 470.0), ui.button("Browse…")))
            .inner;
        if !ui.is_sizing_pass() && std::mem::take(&mut self.is_new) {
            input.request_focus();
        }
        if browse.clicked() {
            self.browse(ui.ctx());
        }
        if self.has_no_picker {
            hint(ui, NO_SYSTEM_DIALOG);
        }
        let (path, is_ready) = (typed_path(&self.text), !self.text.trim().is_empty());
        let replaces = self.purpose.writes() && path.is_file();
        if replaces {
            ui.colored_label(colours(ui).warning, "A file of this name exists, and will be replaced.");
        }
        match footer(ui, if replaces { "Replace" } else { action }, is_ready) {
            (accepted, _) if accepted || (is_ready && submitted(ui, &input)) => Answer::Given(vec![path]),
            (_, true) => Answer::Cancelled,
            _ => Answer::Waiting,
        }
    }
}

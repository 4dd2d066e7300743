//! The form for an old document and its translation, which two pages share.

use std::path::PathBuf;

use eframe::egui::{Key, Ui};

use reibun_project::types::files::{Choices, DOCUMENT_TYPES};
use reibun_project::unclear::Unclear;
use reibun_text::error::Result;
use reibun_text::{SOURCE, TARGET};

use super::pressed;
use crate::dialogs::{NO_SYSTEM_DIALOG, Questions};
use crate::picker::{Picked, Picker, typed_path};
use crate::theme::{LARGE, MEDIUM};
use crate::widgets::{centred, field, hint, primary, submitted};

const NAMES: [&str; 2] = ["Old document", "Its translation"];
const WIDTH: f32 = 560.0;
const FIELD_WIDTH: f32 = 470.0;

/// The two files, and how each is read.
pub(super) struct Files {
    pub(super) paths: [PathBuf; 2],
    pub(super) choices: [Choices; 2],
}

/// What came of work on the files, unless it failed for good.
pub(super) type Outcome<T> = std::result::Result<T, Unclear>;

pub(super) fn outcome<T>(result: Result<T>) -> Result<Outcome<T>> {
    match result {
        Ok(done) => Ok(Ok(done)),
        Err(error) => Unclear::of(error).map(Err),
    }
}

/// What a page says on the form.
pub(super) struct Wording {
    pub(super) title: &'static str,
    pub(super) sentence: &'static str,
    pub(super) action: &'static str,
}

#[derive(Default)]
struct Side {
    text: String,
    picker: Option<Picker>,
    encoding: Option<Questions>,
}

impl Side {
    fn is_empty(&self) -> bool {
        self.text.trim().is_empty()
    }

    fn choices(&self) -> Option<Choices> {
        self.encoding.as_ref().map_or(Some(Choices::default()), |question| question.choices().ok())
    }
}

#[derive(Default)]
pub(super) struct TwoDocuments {
    sides: [Side; 2],
    /// Whether the form stands in place of a page's results.
    pub(super) is_open: bool,
    wants_focus: bool,
    has_no_picker: bool,
}

impl TwoDocuments {
    fn files(&self) -> Option<Files> {
        let choices = [self.sides[SOURCE].choices()?, self.sides[TARGET].choices()?];
        let paths = self.sides.each_ref().map(|side| typed_path(&side.text));
        self.sides.iter().all(|side| !side.is_empty()).then_some(Files { paths, choices })
    }

    /// Puts the caret in the first empty field, or else in the last, where Enter starts.
    pub(super) fn focus(&mut self) {
        self.wants_focus = true;
    }

    pub(super) fn open(&mut self) {
        (self.is_open, self.wants_focus) = (true, true);
    }

    /// Fills the empty field, or else starts again with the first.
    pub(super) fn take(&mut self, paths: Vec<PathBuf>) {
        for path in paths {
            if self.sides.iter().all(|side| !side.is_empty()) {
                self.sides = Default::default();
            }
            self.sides[usize::from(!self.sides[SOURCE].is_empty())].text = path.to_string_lossy().into_owned();
        }
        self.open();
    }

    /// A result closes the form, and a file that is unclear gets its question.
    pub(super) fn settle<T>(&mut self, outcome: Outcome<T>) -> Option<T> {
        self.is_open = outcome.is_err();
        let ask = |unclear: Unclear| {
            if let Some(side) = self.sides.iter_mut().find(|side| typed_path(&side.text) == unclear.path) {
                side.encoding = Some(Questions::on_encoding(&unclear));
            }
        };
        outcome.map_err(ask).ok()
    }

    /// `more` adds the page's own buttons. Returns the files when the work is to start.
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        wording: &Wording,
        is_busy: bool,
        takes_keys: bool,
        more: impl FnOnce(&mut Ui),
    ) -> Option<Files> {
        let has_no_focus = ui.memory(|memory| memory.focused().is_none());
        let mut is_started = takes_keys && has_no_focus && pressed(ui, Key::Enter);
        centred(ui, WIDTH, |ui| {
            ui.heading(wording.title);
            hint(ui, wording.sentence);
            is_started |= self.show_fields(ui);
            ui.add_space(LARGE);
            ui.horizontal_wrapped(|ui| {
                let is_ready = !is_busy && self.files().is_some();
                is_started |= ui.add_enabled_ui(is_ready, |ui| primary(ui, wording.action)).inner.clicked();
                if ui.button("Swap").on_hover_text("Exchanges the two files").clicked() {
                    self.sides.reverse();
                }
                more(ui);
            });
            ui.add_space(MEDIUM);
            let advice = match (is_busy, self.has_no_picker) {
                (true, _) => "Working. The line below shows how far it is.",
                (false, true) => NO_SYSTEM_DIALOG,
                (false, false) => "Both files can be dropped on this page. Enter starts.",
            };
            hint(ui, advice);
        });
        let files = self.files();
        self.wants_focus |= is_started && files.is_none();
        files.filter(|_| is_started && !is_busy)
    }

    /// Returns whether Enter was pressed in one.
    fn show_fields(&mut self, ui: &mut Ui) -> bool {
        let focused = std::mem::take(&mut self.wants_focus).then(|| usize::from(!self.sides[SOURCE].is_empty()));
        let mut is_submitted = false;
        for (at, (side, name)) in self.sides.iter_mut().zip(NAMES).enumerate() {
            match Picker::poll(&mut side.picker) {
                Some(Picked::Files(paths)) => {
                    let text = paths.first().map(|path| path.to_string_lossy().into_owned()).unwrap_or_default();
                    (*side, self.wants_focus) = (Side { text, ..Side::default() }, true);
                }
                Some(Picked::Unavailable) => self.has_no_picker = true,
                Some(Picked::Cancelled) | None => {}
            }
            ui.add_space(LARGE);
            ui.label(name);
            ui.horizontal(|ui| {
                let input = field(ui, &mut side.text, name, &DOCUMENT_TYPES.names, FIELD_WIDTH);
                is_submitted |= submitted(ui, &input);
                side.encoding.take_if(|_| input.changed());
                if focused == Some(at) {
                    input.request_focus();
                }
                if ui.button("Browse…").accessible_name(format!("Browse: {name}")).clicked() {
                    side.picker = Some(Picker::open(ui.ctx(), name, &DOCUMENT_TYPES.extensions, None));
                }
            });
            if let Some(question) = &mut side.encoding {
                is_submitted |= ui.push_id(name, |ui| question.show(ui)).inner;
            }
        }
        is_submitted
    }
}

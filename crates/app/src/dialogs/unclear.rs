//! What a file leaves open, as questions to the user.

use eframe::egui::{Grid, Label, RichText, Ui};

use reibun_project::types::files::{Choices, FormatError, encoding_named, two_columns, two_languages};
use reibun_project::unclear::{Question, Unclear};
use reibun_text::files;
use reibun_text::spelling::capitalise;

use crate::theme::{SMALL, colours};
use crate::widgets::{field, hint, submitted};

const FIELD_WIDTH: f32 = 330.0;

/// Each with the name and the hint of its field.
const QUESTIONS: [(Question, &str, &str); 3] = [
    (Question::Encoding, "Encoding", "Such as Shift_JIS or windows-1252"),
    (Question::Columns, "Columns", "Of the source and the target, such as 1,3"),
    (Question::Languages, "Languages", "Of the source and the target, such as en-US,fr-FR"),
];

/// People know a file's script sooner than the name of its encoding.
const ENCODINGS: [[&str; 2]; 13] = [
    ["Western European", "windows-1252"],
    ["Central European", "windows-1250"],
    ["Cyrillic", "windows-1251"],
    ["Greek", "windows-1253"],
    ["Turkish", "windows-1254"],
    ["Hebrew", "windows-1255"],
    ["Arabic", "windows-1256"],
    ["Baltic", "windows-1257"],
    ["Japanese", "Shift_JIS"],
    ["Japanese", "EUC-JP"],
    ["Simplified Chinese", "GBK"],
    ["Traditional Chinese", "Big5"],
    ["Korean", "EUC-KR"],
];

pub(crate) struct Questions {
    problem: String,
    /// As typed, to the first so many of [`QUESTIONS`].
    answers: Vec<String>,
    /// The question that is yet to get the caret.
    focus: Option<usize>,
}

impl Questions {
    pub(super) fn all(unclear: &Unclear) -> Self {
        let focus = QUESTIONS.iter().position(|(own, ..)| *own == unclear.question);
        let control = format!("“{}”", QUESTIONS[focus.unwrap_or_default()].1);
        let problem = format!("{}; {}", unclear.error, unclear.question.remedy(&control));
        Self { problem, answers: vec![String::new(); QUESTIONS.len()], focus }
    }

    /// For one of several documents, which has no columns or languages to choose.
    pub(crate) fn on_encoding(unclear: &Unclear) -> Self {
        let problem = format!("In {}, {}", files::name(&unclear.path), Self::all(unclear).problem);
        Self { problem, answers: vec![String::new()], focus: Some(0) }
    }

    pub(crate) fn choices(&self) -> Result<Choices, FormatError> {
        let answer = |at: usize| self.answers.get(at).map(|text| text.trim()).filter(|text| !text.is_empty());
        Ok(Choices {
            encoding: answer(0).map(encoding_named).transpose()?,
            columns: answer(1).map(two_columns).transpose()?,
            languages: answer(2).map(two_languages).transpose()?,
        })
    }

    /// Returns whether Enter was pressed in an answer.
    pub(crate) fn show(&mut self, ui: &mut Ui) -> bool {
        ui.add_space(SMALL);
        ui.add(Label::new(RichText::new(capitalise(&self.problem)).color(colours(ui).warning)).wrap());
        let mut is_submitted = false;
        Grid::new("questions").num_columns(2).show(ui, |ui| {
            for (at, ((_, name, hint), answer)) in QUESTIONS.iter().zip(&mut self.answers).enumerate() {
                ui.label(*name);
                ui.horizontal(|ui| {
                    let input = field(ui, answer, name, hint, FIELD_WIDTH);
                    is_submitted |= submitted(ui, &input);
                    if !ui.is_sizing_pass() && self.focus.take_if(|own| *own == at).is_some() {
                        input.request_focus();
                    }
                    if at == 0
                        && let Some(encoding) = choose_encoding(ui)
                    {
                        (*answer, self.focus) = (encoding.to_owned(), Some(at));
                    }
                });
                ui.end_row();
            }
        });
        if let Err(problem) = self.choices() {
            hint(ui, problem.to_string());
        }
        is_submitted
    }
}

fn choose_encoding(ui: &mut Ui) -> Option<&'static str> {
    let list = |ui: &mut Ui| ENCODINGS.iter().find(|[script, name]| ui.button(format!("{script} ({name})")).clicked());
    let menu = ui.menu_button("Choose…", list);
    menu.response.accessible_name("Choose an encoding");
    menu.inner.flatten().map(|[_, name]| *name)
}

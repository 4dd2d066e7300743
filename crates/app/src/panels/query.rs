//! What the user is looking for. Find and Replace ask for it alike.

use eframe::egui::{Button, Label, Popup, PopupKind, Response, RichText, Ui};

use reibun_text::error::TextError;
use reibun_text::search::{Options, Search};

use crate::theme::{SMALL, colours};

const PROBLEM_WIDTH: f32 = 360.0;

#[derive(Clone, Default, PartialEq)]
pub(crate) struct Query {
    pub text: String,
    pub options: Options,
}

impl Query {
    /// Nothing for an empty text, or for a pattern that is wrong, which the second value then explains.
    pub(crate) fn search(&self) -> (Option<Search>, Option<TextError>) {
        match Search::new(&self.text, self.options) {
            Ok(search) => (search, None),
            Err(problem) => (None, Some(problem)),
        }
    }

    /// Each option with its name, and a short one for a bar.
    fn switches(&mut self) -> [(&mut bool, &'static str, &'static str); 3] {
        let Options { match_case, whole_words, is_pattern } = &mut self.options;
        [
            (match_case, "Match case", "Aa"),
            (whole_words, "Whole words", "Word"),
            (is_pattern, "Regular expression", ".*"),
        ]
    }

    pub(crate) fn show_options(&mut self, ui: &mut Ui) {
        for (is_on, name, _) in self.switches() {
            ui.checkbox(is_on, name);
        }
    }

    pub(crate) fn show_options_in_bar(&mut self, ui: &mut Ui) {
        ui.scope(|ui| {
            (ui.spacing_mut().item_spacing.x, ui.spacing_mut().button_padding.x) = (SMALL / 2.0, SMALL);
            for (is_on, name, short) in self.switches() {
                let button = ui.add(Button::selectable(*is_on, short)).accessible_name(format!("Find: {name}"));
                *is_on ^= button.on_hover_text(name).clicked();
            }
        });
    }
}

pub(crate) fn show_problem(ui: &mut Ui, problem: &dyn std::fmt::Display) {
    ui.add(Label::new(RichText::new(problem.to_string()).color(colours(ui).bad)).wrap());
}

/// For a field in a bar, which has no room for a sentence.
pub(crate) fn show_problem_under(field: &Response, problem: &dyn std::fmt::Display) {
    let popup = Popup::from_response(field).id(field.id.with("problem")).kind(PopupKind::Tooltip).gap(SMALL);
    popup.width(PROBLEM_WIDTH).show(|ui| show_problem(ui, problem));
}

//! Asks for the number of a segment.

use eframe::egui::Context;

use crate::dialogs::{Answer, modal};
use crate::widgets::{field, footer, grouped, hint, submitted};

pub(crate) struct GoTo {
    segments: usize,
    typed: String,
}

impl GoTo {
    pub(crate) fn new(segments: usize) -> Self {
        Self { segments, typed: String::new() }
    }

    /// The number may be typed as the grid shows it, with commas.
    fn segment(&self) -> Option<usize> {
        let number: usize = self.typed.replace([',', ' '], "").parse().ok()?;
        number.checked_sub(1).filter(|at| *at < self.segments)
    }

    pub(crate) fn show(&mut self, context: &Context) -> Answer<usize> {
        let ((is_accepted, is_cancelled), is_closed) = modal(context, "Go to segment", 260.0, |ui| {
            let input = field(ui, &mut self.typed, "Segment's number", "Number", f32::INFINITY);
            let is_submitted = submitted(ui, &input);
            if ui.memory(|memory| memory.focused().is_none()) || self.typed.is_empty() && !input.has_focus() {
                input.request_focus();
            }
            hint(ui, format!("Type a number from 1 to {}.", grouped(self.segments)));
            let (is_accepted, is_cancelled) = footer(ui, "Go", self.segment().is_some());
            (is_accepted || is_submitted, is_cancelled)
        });
        self.segment().filter(|_| is_accepted).map_or(Answer::none(is_cancelled || is_closed), Answer::Given)
    }
}

//! Asks before something is removed. Enter does not answer, since the key that asked may still be down.

use eframe::egui::{Align, Button, Context, Layout, RichText, Ui};

use super::{Answer, modal};
use crate::theme::{LARGE, colours};

/// `T` is what it is about.
pub(crate) struct Question<T> {
    pub title: &'static str,
    pub text: String,
    /// The name of the button that says yes.
    pub(crate) consent: String,
    pub(crate) subject: T,
}

impl<T: Clone> Question<T> {
    pub(crate) fn show(&self, context: &Context) -> Answer<T> {
        let ((is_given, is_cancelled), is_closed) = modal(context, self.title, 460.0, |ui| {
            ui.label(&self.text);
            ui.add_space(LARGE);
            let buttons = |ui: &mut Ui| {
                let consent = Button::new(RichText::new(&self.consent).color(colours(ui).paper)).fill(colours(ui).bad);
                (ui.add(consent).clicked(), ui.button("Cancel").clicked())
            };
            ui.horizontal(|ui| ui.with_layout(Layout::right_to_left(Align::Center), buttons).inner).inner
        });
        if is_given { Answer::Given(self.subject.clone()) } else { Answer::none(is_cancelled || is_closed) }
    }
}

//! What the user should know before a translation is exported.

use eframe::egui::{Label, RichText, ScrollArea, Ui};

use crate::theme::colours;
use crate::widgets::{counted, hint};

const MOST_LISTED: usize = 200;
const LIST_HEIGHT: f32 = 180.0;

/// Each with whether it is grave.
pub(crate) type FindingLines = Vec<(String, bool)>;

#[derive(PartialEq)]
pub(crate) struct Caution {
    pub(crate) unconfirmed: Option<String>,
    /// Nothing while the checks run.
    pub(crate) findings: Option<FindingLines>,
}

impl Caution {
    pub(crate) const NONE: Self = Self { unconfirmed: None, findings: Some(Vec::new()) };

    pub(super) fn show(&self, ui: &mut Ui) {
        let colours = colours(ui);
        if let Some(text) = &self.unconfirmed {
            ui.colored_label(colours.warning, text);
        }
        let Some(findings) = &self.findings else { return drop(hint(ui, "Checking the translation…")) };
        if findings.is_empty() {
            return;
        }
        ui.colored_label(
            colours.warning,
            format!("Neither mended nor ignored: {}.", counted(findings.len(), "finding")),
        );
        ScrollArea::vertical().max_height(LIST_HEIGHT).auto_shrink([false, true]).show(ui, |ui| {
            for (line, is_grave) in findings.iter().take(MOST_LISTED) {
                let colour = if *is_grave { colours.bad } else { colours.text };
                ui.add(Label::new(RichText::new(line).small().color(colour)).wrap());
            }
        });
    }
}

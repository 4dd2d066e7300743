//! Find and replace in the translations, with a preview.

use eframe::egui::{Context, ScrollArea};

use super::Panels;
use crate::app::dialogs::modal;
use crate::app::theme::{self, MEDIUM};
use crate::app::widgets::{Mark, Marked, counted, field, footer, hint, submitted};
use crate::app::workspace::Workspace;
use crate::memory::similarity::differences;
use crate::memory::store::Work;
use crate::project::editing::Edit;
use crate::text::spelling::finder;

const PREVIEWS: usize = 50;

#[derive(Default)]
pub(super) struct Replace {
    /// What to find, what to put in its place, and whether case must match.
    terms: (String, String, bool),
    changes: Vec<(usize, Work)>,
    has_focused: bool,
}

impl Panels {
    pub(in crate::app) fn open_replace(&mut self, selection: &str) {
        self.replace = Some(Replace { terms: (selection.to_owned(), String::new(), false), ..Replace::default() });
    }
}

pub(super) fn show(context: &Context, workspace: &mut Workspace) {
    let (Some(mut replace), Some(document)) = (workspace.panels.replace.take(), workspace.document()) else { return };
    let ((is_accepted, is_cancelled), is_closed) = modal(context, "Find and replace", 640.0, |ui| {
        let (before, (text, replacement, match_case)) = (replace.terms.clone(), &mut replace.terms);
        let inputs = |ui: &mut eframe::egui::Ui| {
            let inputs = [
                field(ui, text, "Text to replace", "Find in the translations", 250.0),
                field(ui, replacement, "Replacement", "Replace with", 250.0),
            ];
            ui.checkbox(match_case, "Match case");
            inputs
        };
        let inputs = ui.horizontal(inputs).inner;
        let is_new = !ui.is_sizing_pass() && !std::mem::replace(&mut replace.has_focused, true);
        if is_new {
            inputs[usize::from(!text.is_empty())].request_focus();
        }
        if is_new || replace.terms != before {
            let (text, replacement, match_case) = &replace.terms;
            replace.changes =
                finder(text, *match_case).map(|finder| document.replace_all(&finder, replacement)).unwrap_or_default();
        }
        hint(
            ui,
            format!(
                "{} will change. Confirmed ones become drafts; locked ones stay as they are.",
                counted(replace.changes.len(), "segment")
            ),
        );
        ui.add_space(MEDIUM);
        ScrollArea::vertical().auto_shrink(false).min_scrolled_height(260.0).max_height(260.0).show(ui, |ui| {
            for (at, work) in replace.changes.iter().take(PREVIEWS) {
                let old = &document.segments[*at].work.target;
                let [gone, new] = differences([old, &work.target], document.profiles[1].spaced);
                ui.weak(format!("Segment {}", at + 1));
                Marked::minor(ui, old).mark(gone, Mark::Tint(theme::piece_tint(6, false))).show(ui);
                Marked::new(ui, &work.target).mark(new, Mark::Tint(theme::piece_tint(0, true))).show(ui);
                ui.separator();
            }
        });
        let (is_accepted, is_cancelled) = footer(ui, "Replace all", !replace.changes.is_empty());
        (is_accepted || (submitted(ui, &inputs[1]) && !replace.changes.is_empty()), is_cancelled)
    });
    if is_accepted {
        // A task may have changed the document since the preview.
        let (text, replacement, match_case) = &replace.terms;
        let changes =
            finder(text, *match_case).map(|finder| document.replace_all(&finder, replacement)).unwrap_or_default();
        workspace.status = format!("Replaced in {}.", counted(changes.len(), "segment"));
        workspace.edit(|_| Edit::Work(changes), false);
    } else if !is_cancelled && !is_closed {
        workspace.panels.replace = Some(replace);
    }
}

//! Gives each pane of the dock its input. What one asks for is served before the next one is drawn, so that no pane
//! acts on a segment that has been left.

use eframe::egui::{ScrollArea, Ui};

use super::Workspace;
use crate::backend::outcomes::Report;
use crate::dock::{Contents, Tool};
use crate::panels::{
    Editor, ProposalsPanel, TreesPanel, checks, completion_key, empty_grid, exported, note, show_bulk_bar, terms, why,
};
use crate::request::Request;
use crate::theme;

pub(super) struct Tools<'a> {
    pub(super) workspace: &'a mut Workspace,
    /// Whether a dialog has the keyboard.
    pub(super) is_covered: bool,
    /// Whether an input method has it.
    pub(super) composing: bool,
}

impl Contents for Tools<'_> {
    fn count(&self, tool: Tool) -> usize {
        let desk = &self.workspace.desk;
        match tool {
            Tool::Terms => desk.help.terms.len(),
            Tool::Checks => desk.documents.shown().map_or(0, |open| open.checks.count()),
            Tool::Note => desk.documents.segment().is_some_and(|segment| !segment.work.note.is_empty()).into(),
            Tool::Export => self.report().map_or(0, |report| report.lines.len()),
            _ => 0,
        }
    }

    fn show(&mut self, ui: &mut Ui, tool: Tool) {
        let requests = match tool {
            Tool::Segments => self.show_grid(ui),
            _ => Vec::from_iter(theme::tool().show(ui, |ui| self.show_tool(ui, tool)).inner),
        };
        if !requests.is_empty() {
            ui.ctx().request_repaint();
        }
        self.workspace.serve(requests);
    }
}

fn scrolled<R>(ui: &mut Ui, content: impl FnOnce(&mut Ui) -> R) -> R {
    ScrollArea::vertical().auto_shrink(false).min_scrolled_height(0.0).show(ui, content).inner
}

impl Tools<'_> {
    /// What the last export of the shown document had to remark.
    pub(super) fn report(&self) -> Option<&Report> {
        let document = self.workspace.desk.documents.document()?;
        self.workspace.panels.report.as_ref().filter(|report| report.document == document.id)
    }

    fn show_tool(&mut self, ui: &mut Ui, tool: Tool) -> Option<Request> {
        let Workspace { desk, panels, backend, .. } = &mut *self.workspace;
        let wants_focus = panels.wants_focus.take_if(|own| *own == tool).is_some();
        let (segment, help, highlight) = (desk.documents.segment(), &desk.help, &mut panels.highlight);
        let overview = desk.memory.overview.as_ref();
        match tool {
            Tool::Segments => None,
            Tool::Proposals => ProposalsPanel {
                help,
                highlight,
                is_memory_empty: overview.is_some_and(|overview| overview.pairs + overview.attached_pairs == 0),
                is_analysed: desk.memory.is_analysed(),
                source: segment.map(|segment| segment.source()),
                tag_names: desk
                    .documents
                    .document()
                    .zip(segment)
                    .map(|(document, segment)| document.tag_names(segment))
                    .unwrap_or_default(),
                is_waiting: desk.sources.is_waiting(),
                absent_draft: desk.absent_draft(),
            }
            .show(ui),
            Tool::Trees => {
                let (caret, shows_proposal) = (&desk.caret, desk.trees_show_proposal);
                TreesPanel { segment, caret, help, overview, shows_proposal, highlight }.show(ui)
            }
            Tool::Preview => panels.preview.show(ui, desk.documents.shown()),
            Tool::Why => scrolled(ui, |ui| why::show(ui, segment, help, highlight)),
            Tool::Terms => terms::show(ui, &help.terms, &backend.queues),
            Tool::Concordance => panels.concordance.show(ui, wants_focus, &backend.queues),
            Tool::Checks => scrolled(ui, |ui| checks::show(ui, desk.documents.shown(), &overview?.checks_off)),
            Tool::Export => scrolled(ui, |ui| exported::show(ui, panels.report.as_ref()?, desk.documents.document()?)),
            Tool::Note => scrolled(ui, |ui| note::show(ui, segment?, wants_focus)),
        }
    }

    fn show_grid(&mut self, ui: &mut Ui) -> Vec<Request> {
        let Workspace { desk, panels, .. } = &mut *self.workspace;
        let Some(open) = desk.documents.shown().filter(|open| !open.document().segments.is_empty()) else {
            let is_open = desk.memory.overview.is_some() && !desk.documents.is_reading_again();
            return Vec::from_iter(empty_grid(ui, is_open, desk.documents.shown().is_some()));
        };
        let mut requests = panels.grid.show_filter(ui, open, std::mem::take(&mut desk.cues));
        requests.extend(show_bulk_bar(ui, desk));
        requests.extend(completion_key(ui, open, &desk.caret));
        self.workspace.serve(requests);

        let Workspace { desk, panels, .. } = &mut *self.workspace;
        let Some(open) = desk.documents.shown() else { return Vec::new() };
        let editor = Editor {
            open,
            place: desk.documents.shown_at,
            help: &desk.help,
            caret: &mut desk.caret,
            lit: panels.highlight.lit,
            is_covered: self.is_covered,
            composing: self.composing,
        };
        panels.grid.show(ui, editor, &desk.saving, &desk.selection)
    }
}

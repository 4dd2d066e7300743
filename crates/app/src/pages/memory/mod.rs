//! The project's own memory: filter its pairs, find duplicates and rivals, and edit, replace in, delete or export them.

mod filters;
mod imports;

use std::sync::Arc;

use eframe::egui::{Align, Button, Layout, Panel, Ui};

use reibun_project::Import;
use reibun_project::import::ImportKind;
use reibun_project::types::memory::{Filter, Grouping, Selection};
use reibun_project::upkeep::Listed;
use reibun_text::error::Cause;

use super::searching::{LINKS_WIDTH, show_hits, show_links, table, tool_rows};
use crate::backend::{Event, Queues, Reader, Scan};
use crate::commands::Command;
use crate::dialogs::Question;
use crate::jobs::upkeep;
use crate::panels::MemoryReplace;
use crate::provenance::provenance_cell;
use crate::request::Request;
use crate::theme::{self, LARGE, SMALL};
use crate::widgets::{Marked, clicked_once, counted, empty_state, grouped, heading};
use crate::wrapped_rows::{ROOMY, Width, WrappedRows, cells, show_heads};
use filters::Filters;

/// So many pairs are listed at first.
const FIRST_ROWS: usize = 2000;
const IMPORTS_WIDTH: f32 = 230.0;
const COLUMNS: [Width; 4] = [Width::Share(0.5), Width::Share(0.5), Width::Points(170.0), Width::Points(LINKS_WIDTH)];
const IMPORT: Request = Request::Command(Command::Import(ImportKind::Memory));

struct Found {
    filter: Filter,
    grouping: Option<Grouping>,
    selection: Arc<Selection>,
    /// The first of the selection.
    listed: Vec<Option<Listed>>,
    imports: Vec<Import>,
}

impl Found {
    fn is_whole_memory(&self) -> bool {
        self.filter.admits_all() && self.grouping.is_none()
    }
}

#[derive(Default)]
pub(super) struct Memory {
    pub(super) filters: Filters,
    /// What is wrong with them.
    problem: Option<Cause>,
    /// How many pairs the user has asked for beyond the first.
    further_rows: usize,
    found: Option<Found>,
    rows: WrappedRows,
    reader: Reader,
    searching: Scan<Found>,
}

impl Memory {
    pub(super) fn refresh(&mut self, queues: &Queues) {
        let (grouping, most) = (self.filters.grouping, FIRST_ROWS + self.further_rows);
        (self.problem, self.searching) = match self.filters.filter() {
            Err(problem) => (Some(problem), Scan::default()),
            Ok(filter) => {
                let searching = self.reader.ask(queues, move |project, progress| {
                    let selection = Arc::new(project.memory().select(&filter, grouping, progress)?);
                    let listed = project.memory().list(&selection.pairs()[..most.min(selection.pairs().len())])?;
                    Ok(Found { filter, grouping, selection, listed, imports: project.memory().imports()? })
                });
                (None, searching)
            }
        };
    }

    pub(super) fn receive(&mut self, queues: &Queues) {
        let Some(found) = self.searching.take() else { return };
        if self.filters.follow_imports(&found.imports) {
            self.refresh(queues);
        }
        self.found = Some(found);
    }

    pub(super) fn selection(&self) -> Option<Arc<Selection>> {
        self.found.as_ref().map(|found| found.selection.clone())
    }

    pub(super) fn show(&mut self, ui: &mut Ui, queues: &Queues) -> Option<Request> {
        let of_tools = tool_rows(ui, |ui| self.show_tools(ui, queues));
        let imports = self.found.as_ref().map_or(&[][..], |found| &found.imports);
        let side = Panel::right("imports").frame(theme::pane(ui)).resizable(true).default_size(IMPORTS_WIDTH);
        let side = side.size_range(IMPORTS_WIDTH..=2.0 * IMPORTS_WIDTH);
        let of_imports = side.show(ui, |ui| imports::show_imports(ui, imports)).inner;
        table(ui, "pairs", |ui| self.show_pairs(ui, queues)).or(of_imports).or(of_tools)
    }

    fn show_tools(&mut self, ui: &mut Ui, queues: &Queues) -> Option<Request> {
        let imports = self.found.as_ref().map_or(&[][..], |found| &found.imports);
        let is_changed = ui.horizontal_wrapped(|ui| self.filters.show(ui, imports)).inner;
        ui.add_space(SMALL);
        let second_row = |ui: &mut Ui| {
            if self.filters.show_views(ui) || is_changed {
                self.further_rows = 0;
                self.rows.rewind();
                self.refresh(queues);
            }
            ui.separator();
            ui.weak(self.count());
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| self.show_actions(ui)).inner
        };
        ui.horizontal(second_row).inner
    }

    /// What the filters give as they are now. An action must never take the pairs of earlier ones.
    fn current(&self) -> Option<&Found> {
        self.found.as_ref().filter(|_| self.problem.is_none() && !self.searching.is_waiting())
    }

    fn count(&self) -> String {
        let Some(Found { selection, .. }) = self.current() else {
            return if self.searching.is_waiting() { "Searching…".into() } else { String::new() };
        };
        match (counted(selection.pairs().len(), "pair"), selection.groups().len()) {
            (pairs, 0) => pairs,
            (pairs, groups) => format!("{pairs} in {}", counted(groups, "group")),
        }
    }

    /// From right to left.
    fn show_actions(&self, ui: &mut Ui) -> Option<Request> {
        let found = self.current().filter(|found| !found.selection.pairs().is_empty());
        let action = |ui: &mut Ui, name: &str| {
            let is_clicked = ui.add_enabled(found.is_some(), Button::new(name)).clicked();
            found.filter(|_| is_clicked)
        };
        let export = action(ui, "Export…").map(|found| {
            Request::Command(if found.is_whole_memory() { Command::ExportMemory } else { Command::ExportSelection })
        });
        let import = ui.button("Import…").clicked().then_some(IMPORT);
        ui.separator();
        let deleting = if self.filters.grouping.is_some() { "Keep the first of each…" } else { "Delete…" };
        let delete = action(ui, deleting).map(|found| Request::DeletePairs(deletion(found)));
        let replace = action(ui, "Replace…").map(|found| {
            let dialog = MemoryReplace::new(found.selection.clone(), self.filters.trimmed_query(), self.reader.clone());
            Request::ReplaceInMemory(Box::new(dialog))
        });
        export.or(import).or(delete).or(replace)
    }

    fn show_pairs(&mut self, ui: &mut Ui, queues: &Queues) -> Option<Request> {
        if let Some(problem) = &self.problem {
            empty_state(ui, "The filter is not complete", &problem.to_string(), None);
            return None;
        }
        let found = self.found.as_ref()?;
        let (listed, total) = (found.listed.len(), found.selection.pairs().len());
        if total == 0 {
            return show_nothing(ui, found);
        }
        show_heads(ui, &COLUMNS, &["Source", "Translation", "Memory, author, date"]);
        let (mut request, mut wants_more) = (None, false);
        self.rows.show(ui, listed + usize::from(listed < total), ROOMY, |ui, at| match found.listed.get(at) {
            Some(Some(pair)) => request = show_pair(ui, found, at, pair, queues).or(request.take()),
            Some(None) => {}
            None => {
                wants_more = ui.button(format!("These are the first {}. List more pairs", grouped(listed))).clicked()
            }
        });
        if wants_more {
            self.further_rows += listed;
            self.refresh(queues);
        }
        request
    }
}

fn show_nothing(ui: &mut Ui, found: &Found) -> Option<Request> {
    let (title, sentence) = match found.grouping {
        Some(Grouping::Duplicates) => {
            ("No duplicates", "No two of these pairs are the same but for case, spacing or tags.")
        }
        Some(Grouping::Rivals) => ("No rival translations", "Among these pairs, each source has one translation."),
        None if found.is_whole_memory() => {
            let sentence =
                "Each segment that you confirm is kept here. Old translations can come from a TMX file or a table.";
            return empty_state(ui, "The memory is empty", sentence, Some("Import memory…")).then_some(IMPORT);
        }
        None => ("Nothing found", "No pair fits all the filters. An author's name must be written in full."),
    };
    empty_state(ui, title, sentence, None);
    None
}

fn show_pair(ui: &mut Ui, found: &Found, at: usize, listed: &Listed, queues: &Queues) -> Option<Request> {
    let (pair, texts, group) = (&listed.pair, listed.texts(), found.selection.group_at(at));
    if let Some((number, members)) = group.filter(|(_, members)| members[0] == pair.id) {
        ui.add_space(SMALL);
        heading(ui, &format!("Group {} · {}", grouped(number + 1), counted(members.len(), "pair")));
    }
    let (mut is_opened, mut links, mut is_kept) = (false, [false; 2], false);
    cells(ui, &COLUMNS, LARGE, |ui, column| match texts.get(column) {
        Some(text) => {
            let hits = found.filter.text.iter().flat_map(|search| search.find(text)).map(|hit| hit.bytes);
            is_opened |= show_hits(ui, Marked::new(ui, text), hits);
        }
        None if column == 2 => provenance_cell(ui, &listed.provenance),
        None => {
            links = show_links(ui, &format!("the pair {}", pair.source));
            if group.is_some() {
                let link = ui.link("Keep this").accessible_name(format!("Keep only {}", pair.target));
                is_kept = clicked_once(&link.on_hover_text("Deletes the other pairs of this group"));
            }
        }
    });
    let ([is_edited, is_deleted], id) = (links, pair.id);
    if let Some((_, members)) = group.filter(|_| is_kept) {
        upkeep::delete(Arc::new(Selection::led_by(id, members)), queues);
    } else if is_deleted {
        queues.change(move |project| project.memory_mut().replace_pair(id, None).map(|()| Event::MemoryChanged));
    }
    (is_edited || is_opened).then(|| Request::EditExample(pair.clone()))
}

fn deletion(found: &Found) -> Question<Arc<Selection>> {
    let (title, what) = match found.grouping {
        Some(_) => (
            "Keep the first of each group?",
            "Each group keeps its first pair: a confirmed one if it has any, and of those the latest.",
        ),
        None if found.is_whole_memory() => {
            ("Delete the whole memory?", "No filter is set, so every pair leaves the memory.")
        }
        None => ("Delete these pairs?", "All pairs that fit the filters leave the memory."),
    };
    Question {
        title,
        text: format!("{what} Documents keep their translations. Edit > Recent changes brings the pairs back."),
        consent: format!("Delete {}", counted(found.selection.surplus(), "pair")),
        subject: found.selection.clone(),
    }
}

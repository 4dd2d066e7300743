//! The memory: search, edit and delete pairs, and take back a whole import.

use eframe::egui::{Align, Label, Layout, Panel, RichText, ScrollArea, Ui};
use regex::Regex;

use super::searching::{LINKS_WIDTH, Search, show_found, show_links, table, tool_bar};
use crate::app::backend::{Event, Pending, Queues};
use crate::app::commands::Command;
use crate::app::dialogs::Question;
use crate::app::provenance::provenance_cell;
use crate::app::request::Request;
use crate::app::theme::{self, LARGE, MEDIUM};
use crate::app::widgets::{Marked, counted, empty_state, grouped, heading, hint, utc_time};
use crate::app::wrapped_rows::{ROOMY, Width, WrappedRows, cells, show_heads};
use crate::memory::pairs::Hits;
use crate::memory::provenance::Provenance;
use crate::project::import::ImportKind;
use crate::project::{Import, ImportId};

/// So many of the newest pairs are listed at first.
const FIRST_ROWS: usize = 2000;
const IMPORTS_WIDTH: f32 = 230.0;
const COLUMNS: [Width; 4] = [Width::Share(0.5), Width::Share(0.5), Width::Points(170.0), Width::Points(LINKS_WIDTH)];
const IMPORT: Request = Request::Command(Command::Import(ImportKind::Memory));

struct Found {
    finder: Option<Regex>,
    hits: Hits,
    /// One for each pair.
    provenances: Vec<Provenance>,
    imports: Vec<Import>,
}

#[derive(Default)]
pub(super) struct Memory {
    pub(super) search: Search,
    /// How many pairs the user has asked for beyond the first.
    further_rows: usize,
    found: Option<Found>,
    rows: WrappedRows,
    searching: Pending<Found>,
}

impl Memory {
    pub(super) fn refresh(&mut self, queues: &Queues) {
        let (finder, most) = (self.search.finder(), FIRST_ROWS + self.further_rows);
        self.searching = queues.ask(move |core| {
            core.catch_up()?;
            let hits = core.snapshot.engine.pairs.search(finder.as_ref(), most);
            Ok(Found {
                provenances: core.project.provenances(&hits.pairs)?,
                imports: core.project.imports()?,
                finder,
                hits,
            })
        });
    }

    pub(super) fn receive(&mut self) {
        self.found = self.searching.take().or(self.found.take());
    }

    pub(super) fn show(&mut self, ui: &mut Ui, queues: &Queues) -> Option<Request> {
        let of_tools = tool_bar(ui, |ui| self.show_tools(ui, queues));
        let imports = self.found.as_ref().map_or(&[][..], |found| &found.imports);
        let side = Panel::right("imports").frame(theme::pane(ui)).resizable(true).default_size(IMPORTS_WIDTH);
        let side = side.size_range(IMPORTS_WIDTH..=2.0 * IMPORTS_WIDTH);
        let of_imports = side.show(ui, |ui| show_imports(ui, imports)).inner;
        table(ui, "pairs", |ui| self.show_pairs(ui, queues)).or(of_imports).or(of_tools)
    }

    fn show_tools(&mut self, ui: &mut Ui, queues: &Queues) -> Option<Request> {
        if self.search.show(ui, "Search the memory", "Search either language") {
            self.further_rows = 0;
            self.rows.rewind();
            self.refresh(queues);
        }
        if let Some(Found { hits, .. }) = &self.found {
            ui.weak(counted(hits.total, "pair") + if hits.is_partial { " or more" } else { "" });
        }
        let buttons = |ui: &mut Ui| {
            let exports = ui.button("Export…").clicked().then_some(Request::Command(Command::ExportMemory));
            ui.button("Import…").clicked().then_some(IMPORT).or(exports)
        };
        ui.with_layout(Layout::right_to_left(Align::Center), buttons).inner
    }

    fn show_pairs(&mut self, ui: &mut Ui, queues: &Queues) -> Option<Request> {
        let Found { finder, hits, provenances, .. } = self.found.as_ref()?;
        if hits.total == 0 && finder.is_some() {
            empty_state(ui, "Nothing found", "No pair has this text in its source or its translation.", None);
            return None;
        } else if hits.total == 0 {
            let sentence =
                "Each segment that you confirm is kept here. Old translations can come from a TMX file or a table.";
            return empty_state(ui, "The memory is empty", sentence, Some("Import memory…")).then_some(IMPORT);
        }
        show_heads(ui, &COLUMNS, &["Source", "Translation", "Memory, author, date"]);
        let (listed, mut request, mut wants_more) = (hits.pairs.len(), None, false);
        self.rows.show(ui, listed + usize::from(hits.is_partial || listed < hits.total), ROOMY, |ui, at| {
            let Some((pair, provenance)) = hits.pairs.get(at).zip(provenances.get(at)) else {
                wants_more = ui.button(format!("These are the newest {}. List older pairs", grouped(listed))).clicked();
                return;
            };
            let (mut is_opened, mut links) = (false, [false; 2]);
            cells(ui, &COLUMNS, LARGE, |ui, column| match [&pair.source, &pair.target].get(column) {
                Some(text) => is_opened |= show_found(ui, Marked::new(ui, text), text, finder.as_ref()),
                None if column == 2 => provenance_cell(ui, provenance),
                None => links = show_links(ui, &format!("the pair {}", pair.source)),
            });
            let ([is_edited, is_deleted], id) = (links, pair.id);
            if is_deleted {
                queues.change(move |project| project.replace_pair(id, None).map(|()| Event::MemoryChanged));
            } else if is_edited || is_opened {
                request = Some(Request::EditExample(pair.clone()));
            }
        });
        if wants_more {
            self.further_rows += listed;
            self.refresh(queues);
        }
        request
    }
}

fn show_imports(ui: &mut Ui, imports: &[Import]) -> Option<Request> {
    heading(ui, "Imports");
    if imports.is_empty() {
        hint(ui, "Nothing has been imported.");
    }
    let mut request = None;
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = theme::SMALL / 2.0;
        for import in imports {
            ui.add_space(MEDIUM);
            ui.add(Label::new(&import.file).wrap());
            let facts = format!("{} · {}", counted(import.records as usize, "record"), utc_time(&import.created));
            ui.add(Label::new(RichText::new(facts).small().weak()).wrap());
            if ui.link("Take back…").accessible_name(format!("Take back {}", import.file)).clicked() {
                request = Some(Request::TakeBack(question(import)));
            }
        }
    });
    request
}

fn question(import: &Import) -> Question<ImportId> {
    Question {
        title: "Take back the import?",
        text: format!(
            "What {} brought leaves the project. Pairs that you have confirmed and terms that you have edited since then \
             stay. Edit > Recent changes brings it back.",
            import.file
        ),
        consent: format!("Remove {}", counted(import.records as usize, "record")),
        subject: import.id,
    }
}

//! The termbase: browse, search, add, edit and delete terms.

use std::sync::Arc;

use eframe::egui::{Align, Layout, Ui};
use regex::Regex;

use reibun_project::import::ImportKind;
use reibun_project::termbase::Termbase;
use reibun_text::records::{Entry, EntryKind};
use reibun_text::spelling::capitalise;

use super::searching::{LINKS_WIDTH, SearchField, show_found, show_links, table, tool_bar};
use crate::backend::{Event, Pending, Queues};
use crate::commands::Command;
use crate::request::Request;
use crate::theme::{LARGE, colours};
use crate::widgets::{Marked, badge, counted, empty_state, grouped, primary};
use crate::wrapped_rows::{ROOMY, Width, WrappedRows, cells, show_heads};

const COLUMNS: [Width; 6] = [
    Width::Share(0.2),
    Width::Share(0.2),
    Width::Points(76.0),
    Width::Share(0.3),
    Width::Share(0.3),
    Width::Points(LINKS_WIDTH),
];
const NEW_TERM: Request = Request::Command(Command::NewTerm);

struct Found {
    termbase: Arc<Termbase>,
    finder: Option<Regex>,
    places: Vec<usize>,
}

#[derive(Default)]
pub(super) struct TermbasePage {
    pub(super) search: SearchField,
    /// Nothing for all.
    status: Option<EntryKind>,
    found: Option<Found>,
    /// Whether the store may have other terms than `found`.
    is_stale: bool,
    rows: WrappedRows,
    searching: Pending<Found>,
}

impl TermbasePage {
    pub(super) fn refresh(&mut self, queues: &Queues) {
        self.is_stale = true;
        self.ask(queues);
    }

    /// A keystroke searches the terms that were read before.
    fn ask(&mut self, queues: &Queues) {
        let known = self.found.as_ref().filter(|_| !self.is_stale).map(|found| found.termbase.clone());
        let (finder, status) = (self.search.finder(), self.status);
        self.searching = queues.ask(move |core| {
            let termbase = known.map_or_else(|| core.project.terms().list().map(Arc::new), Ok)?;
            Ok(Found { places: termbase.search(finder.as_ref(), status), termbase, finder })
        });
    }

    pub(super) fn receive(&mut self) {
        if let Some(found) = self.searching.take() {
            (self.found, self.is_stale) = (Some(found), false);
        }
    }

    pub(super) fn show(&mut self, ui: &mut Ui, queues: &Queues) -> Option<Request> {
        let of_tools = tool_bar(ui, |ui| self.show_tools(ui, queues));
        table(ui, "terms", |ui| self.show_terms(ui, queues)).or(of_tools)
    }

    fn show_tools(&mut self, ui: &mut Ui, queues: &Queues) -> Option<Request> {
        let mut is_changed = self.search.show(ui, "Search the termbase", "Search terms, definitions and notes");
        let statuses = EntryKind::STATUSES.map(|(kind, name)| (Some(kind), name));
        for (status, name) in [(None, "all")].into_iter().chain(statuses) {
            is_changed |= ui.selectable_value(&mut self.status, status, capitalise(name)).changed();
        }
        if is_changed {
            self.rows.rewind();
            self.ask(queues);
        }
        if let Some(Found { termbase, places, .. }) = &self.found {
            let all = counted(termbase.terms.len(), "term");
            ui.weak(if places.len() < termbase.terms.len() {
                format!("{} of {all}", grouped(places.len()))
            } else {
                all
            });
        }
        let buttons = |ui: &mut Ui| {
            let tip = Command::NewTerm.key_name(ui.ctx());
            let adds = primary(ui, "New term…").on_hover_text(tip).clicked().then_some(Command::NewTerm);
            let exports = ui.button("Export…").clicked().then_some(Command::ExportTerms);
            let imports = ui.button("Import…").clicked().then_some(Command::Import(ImportKind::Terms));
            adds.or(exports).or(imports).map(Request::Command)
        };
        ui.with_layout(Layout::right_to_left(Align::Center), buttons).inner
    }

    fn show_terms(&mut self, ui: &mut Ui, queues: &Queues) -> Option<Request> {
        let Found { termbase, finder, places } = self.found.as_ref()?;
        if termbase.terms.is_empty() {
            let sentence =
                "Proposals use your terms, and the check asks for them. Add one, or import a TBX file or a table.";
            return empty_state(ui, "No terms yet", sentence, Some("Add a term…")).then_some(NEW_TERM);
        } else if places.is_empty() {
            return empty_state(ui, "Nothing found", "No term fits this search.", Some("Add a term…"))
                .then_some(NEW_TERM);
        }
        show_heads(ui, &COLUMNS, &["Source", "Translation", "Status", "Definition", "Note"]);
        let mut request = None;
        self.rows.show(ui, places.len(), ROOMY, |ui, at| {
            let term = &termbase.terms[places[at]];
            let [is_edited, is_deleted] = show_term(ui, term, finder.as_ref());
            if is_deleted {
                let term = term.clone();
                queues
                    .change(move |project| project.terms_mut().delete_entries(&[term]).map(|()| Event::MemoryChanged));
            } else if is_edited {
                request = Some(Request::EditTerm(term.clone()));
            }
        });
        request
    }
}

/// Returns whether it is to be edited, and whether deleted.
fn show_term(ui: &mut Ui, term: &Entry, finder: Option<&Regex>) -> [bool; 2] {
    let Entry { kind, headword, value, definition, note } = term;
    let (mut is_opened, mut links) = (false, [false; 2]);
    cells(ui, &COLUMNS, LARGE, |ui, column| match column {
        0 => is_opened |= show_found(ui, Marked::new(ui, headword), headword, finder),
        1 => is_opened |= show_found(ui, Marked::new(ui, value), value, finder),
        2 => show_status(ui, *kind),
        3 => is_opened |= show_found(ui, Marked::minor(ui, definition), definition, finder),
        4 => is_opened |= show_found(ui, Marked::minor(ui, note), note, finder),
        _ => links = show_links(ui, &format!("the term {headword} = {value}")),
    });
    [is_opened || links[0], links[1]]
}

fn show_status(ui: &mut Ui, kind: EntryKind) {
    let colour = match kind {
        EntryKind::Forbidden => colours(ui).bad,
        EntryKind::Admitted => colours(ui).faint,
        _ => colours(ui).accent,
    };
    badge(ui, kind.status().unwrap_or_default(), colour);
}

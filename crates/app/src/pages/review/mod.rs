//! A reviewer's changes and comments, to accept or reject.

mod rows;

use std::collections::HashSet;
use std::path::PathBuf;

use eframe::egui::{Align, Key, Layout, Ui};

use reibun_project::document::Document;
use reibun_project::review::{Acceptance, Review, Standing};
use reibun_text::files;

use super::searching::tool_bar;
use super::table::Table;
use super::{choose, keyed_button, sheet};
use crate::backend::{Pending, Tasks};
use crate::commands::Command;
use crate::desk::Desk;
use crate::messages::Messages;
use crate::widgets::{clicked_once, counted, empty_state, grouped, hint};

#[derive(Clone, Copy, PartialEq)]
enum Decision {
    Accept,
    Reject,
    KeepComment,
    AcceptAll,
    RejectAll,
    KeepAllComments,
}

/// A decision, as undo needs it. An edit is in the document's own history.
struct Decided {
    row: usize,
    is_edit: bool,
    /// The rows that it rejected, or whose rejection it lifted.
    flipped: Vec<usize>,
}

#[derive(Default)]
pub(crate) struct ReviewPage {
    review: Option<Review>,
    reading: Pending<Review>,
    /// Rejecting changes nothing in the project. What is accepted is told from the document itself.
    rejected: HashSet<usize>,
    current: usize,
    table: Table,
    undo: Vec<Decided>,
    redo: Vec<Decided>,
}

impl ReviewPage {
    pub(crate) fn read(&mut self, path: Option<PathBuf>, tasks: &mut Tasks) {
        let Some(path) = path else { return };
        self.reading = tasks.ask(move |task| {
            task.progress.begin("Reading the review", 1)?;
            // A lookup waits for all that is still to be saved.
            task.queues.wait_for(|_| Ok(()))?;
            Ok(task.project()?.reviews_mut().read(&path)?.1)
        });
    }

    pub(super) fn receive(&mut self, is_shown: bool) {
        if let Some(review) = self.reading.take() {
            *self = Self { review: Some(review), ..Self::default() };
        }
        // Elsewhere the document's history gains steps that are not this page's.
        if !is_shown {
            self.undo.clear();
            self.redo.clear();
        }
    }

    /// Undoes a decision, or redoes one.
    pub(crate) fn travel(&mut self, back: bool, desk: &mut Desk, messages: &mut Messages) {
        let place = self.review.as_ref().and_then(|review| desk.documents.position(&review.document));
        let (from, to) = if back { (&mut self.undo, &mut self.redo) } else { (&mut self.redo, &mut self.undo) };
        let (Some(place), Some(step)) = (place, from.pop()) else {
            let verb = if back { "undo" } else { "redo" };
            messages.status = format!("There is nothing to {verb} here. Edit > Recent changes has earlier decisions.");
            return;
        };
        messages.status.clear();
        if step.is_edit {
            desk.show_document(place);
            desk.travel(back, messages);
        }
        flip(&mut self.rejected, &step.flipped);
        self.current = step.row;
        to.push(step);
    }

    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        takes_keys: bool,
        desk: &mut Desk,
        messages: &mut Messages,
    ) -> Option<Command> {
        let place = self.review.as_ref().and_then(|review| desk.documents.position(&review.document));
        let (Some(review), Some(place)) = (&self.review, place) else {
            let is_busy = self.reading.is_waiting() || desk.documents.is_reading_again();
            return sheet(ui, |ui| if is_busy { None } else { invite(ui, desk.documents.segment().is_some()) });
        };
        let (document, count) = (desk.documents.open[place].document(), review.suggestions.len());
        if count == 0 {
            let sentence = format!("“{}” has no changes and no comments. {}", review.file, absence(review));
            let asks = sheet(ui, |ui| empty_state(ui, "Nothing was changed", &sentence, Some("Import another…")));
            return asks.then_some(Command::ImportReview);
        }
        choose(ui, &mut self.current, count, takes_keys);
        let decision = tool_bar(ui, |ui| self.show_tools(ui, review, document, takes_keys));
        let clicked = sheet(ui, |ui| {
            let name = files::name(&document.path);
            hint(ui, format!("“{}”, a review of “{name}”. {}", review.file, absence(review)));
            self.table.show(ui, &rows::COLUMNS, count, Some(self.current), |ui, at| {
                rows::row(ui, &review.suggestions[at], document, self.rejected.contains(&at))
            })
        });
        self.current = clicked.unwrap_or(self.current);
        if let Some(decision) = decision {
            self.decide(decision, place, desk, messages);
            ui.ctx().request_repaint();
        }
        None
    }

    fn show_tools(&self, ui: &mut Ui, review: &Review, document: &Document, takes_keys: bool) -> Option<Decision> {
        let suggestion = &review.suggestions[self.current];
        let (standing, is_rejected) = (suggestion.standing(document), self.rejected.contains(&self.current));
        // Another key, so that running down the list with A cannot write over the translator's later text.
        let (accept, key) = match standing {
            Standing::Conflict(_) => ("Write over mine", Key::W),
            _ => ("Accept", Key::A),
        };
        let mut decision = None;
        for (own, name, key, is_possible) in [
            (Decision::Accept, accept, key, standing.can_be_accepted()),
            (Decision::Reject, "Reject", Key::R, is_undecided(&standing) && !is_rejected),
            (Decision::KeepComment, "Keep as a note", Key::N, suggestion.has_comments_to_keep(document)),
        ] {
            if ui.add_enabled_ui(is_possible, |ui| keyed_button(ui, name, key, takes_keys && !is_shifted(ui))).inner {
                decision = Some(own);
            }
        }
        ui.weak(format!("{} of {}", grouped(self.current + 1), grouped(review.suggestions.len())));
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            for (own, name, key) in [
                (Decision::KeepAllComments, "Keep all comments", Key::N),
                (Decision::RejectAll, "Reject all", Key::R),
                (Decision::AcceptAll, "Accept all", Key::A),
            ] {
                let button = eframe::egui::Button::new(name).shortcut_text(format!("Shift+{}", key.name()));
                let is_pressed = takes_keys && is_shifted(ui) && super::pressed(ui, key);
                if clicked_once(&ui.add(button).accessible_name(name)) || is_pressed {
                    decision = Some(own);
                }
            }
        });
        decision
    }

    fn decide(&mut self, decision: Decision, place: usize, desk: &mut Desk, messages: &mut Messages) {
        let Some(review) = &self.review else { return };
        let (document, all) = (desk.documents.open[place].document(), &review.suggestions);
        let waits = |at: &usize| !self.rejected.contains(at) && is_undecided(&all[*at].standing(document));
        let (mut acceptance, mut flipped, row) = (Acceptance::new(document), Vec::new(), self.current);
        messages.status = match decision {
            Decision::Accept => {
                if acceptance.accept(&all[row]) && self.rejected.contains(&row) {
                    flipped.push(row);
                }
                acceptance.remarks.join(" ")
            }
            Decision::AcceptAll => {
                let waiting: Vec<usize> = (0..all.len()).filter(waits).collect();
                let left: Vec<usize> =
                    waiting.iter().copied().filter(|&at| !acceptance.accept_if_open(&all[at])).collect();
                self.current = left.first().copied().unwrap_or(row);
                let accepted = format!("{} accepted.", counted(waiting.len() - left.len(), "change"));
                match left.len() {
                    0 => accepted,
                    left => format!("{accepted} {} left, with a warning to read first.", grouped(left)),
                }
            }
            Decision::Reject => {
                flipped.push(row);
                String::new()
            }
            Decision::RejectAll => {
                flipped.extend((0..all.len()).filter(waits));
                format!("{} rejected.", counted(flipped.len(), "change"))
            }
            Decision::KeepComment | Decision::KeepAllComments => {
                let chosen = if decision == Decision::KeepComment { &all[row..=row] } else { &all[..] };
                let kept = chosen.iter().filter(|suggestion| acceptance.keep_comments(suggestion)).count();
                format!("Comments kept in the notes of {}.", counted(kept, "segment"))
            }
        };
        // A comment stops the way down, so that it is read.
        if matches!(decision, Decision::Accept | Decision::Reject) {
            let is_next = |at: &usize| waits(at) || (*at > row && all[*at].text.is_none());
            self.current = (row + 1..all.len()).chain(0..row).find(is_next).unwrap_or(row);
        }
        let edit = acceptance.into_edit();
        let step = Decided { row, is_edit: edit.segments() > 0, flipped };
        let is_note = matches!(decision, Decision::KeepComment | Decision::KeepAllComments);
        let what = if is_note { "Keep the reviewer's comments on" } else { "Accept the reviewer's text for" };
        desk.edit_many(place, edit, what);
        flip(&mut self.rejected, &step.flipped);
        if step.is_edit || !step.flipped.is_empty() {
            self.undo.push(step);
            self.redo.clear();
        }
    }
}

/// By the key's own event, since Shift may be let go within the same frame.
fn is_shifted(ui: &Ui) -> bool {
    use eframe::egui::Event;
    let has_shift = |event: &Event| matches!(event, Event::Key { pressed: true, modifiers, .. } if modifiers.shift);
    ui.input(|input| input.events.iter().any(has_shift))
}

fn is_undecided(standing: &Standing) -> bool {
    !matches!(standing, Standing::Accepted | Standing::CommentOnly)
}

fn flip(rejected: &mut HashSet<usize>, rows: &[usize]) {
    for row in rows {
        if !rejected.remove(row) {
            rejected.insert(*row);
        }
    }
}

fn absence(review: &Review) -> String {
    match review.absent {
        0 => String::new(),
        absent => format!("It has no row for {}.", counted(absent, "segment")),
    }
}

fn invite(ui: &mut Ui, has_document: bool) -> Option<Command> {
    let sentence = "Send the document to a reviewer as a Word table or as XLIFF. When their copy comes back, \
        import it or drop it here, and decide on each change.";
    let imports = empty_state(ui, "No review is open", sentence, Some("Import a reviewer's copy…"));
    let exports = has_document && ui.vertical_centered(|ui| ui.button("Export for review…").clicked()).inner;
    imports.then_some(Command::ImportReview).or(exports.then_some(Command::ExportReview))
}

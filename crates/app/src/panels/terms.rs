//! The terms of the current segment, with their definitions and notes.

use eframe::egui::{Align, Label, Layout, RichText, ScrollArea, Ui};

use reibun_project::types::translating::FoundTerm;
use reibun_text::records::{Entry, EntryKind};

use crate::backend::{Event, Queues};
use crate::commands::Command;
use crate::commands::Page;
use crate::request::Request;
use crate::theme::{SMALL, colours};
use crate::widgets::{badge, clicked_once, hint};

pub(crate) fn show(ui: &mut Ui, terms: &[FoundTerm], queues: &Queues) -> Option<Request> {
    let content = |ui: &mut Ui| {
        ui.spacing_mut().interact_size.y = 0.0;
        ui.spacing_mut().item_spacing.y = SMALL / 2.0;
        if terms.is_empty() {
            let keys = Command::NewTerm.key_name(ui.ctx());
            hint(ui, format!("No term in this segment. Select words and press {keys} to make one."));
        }
        let mut request = None;
        // Forbidden translations come last, so the others' places are the ranks of their keys.
        for (rank, term) in terms.iter().enumerate() {
            request = ui.push_id(rank, |ui| show_term(ui, term, rank, queues)).inner.or(request);
        }
        show_explanations(ui, terms);
        let links = |ui: &mut Ui| {
            let adds = ui.link(RichText::new("New term…").small()).clicked().then_some(Command::NewTerm);
            let opens = ui.link(RichText::new("Open the termbase").small()).clicked();
            adds.or(opens.then_some(Command::Open(Page::Termbase))).map(Request::Command)
        };
        ui.horizontal(links).inner.or(request)
    };
    ScrollArea::vertical().id_salt("terms").auto_shrink(false).min_scrolled_height(0.0).show(ui, content).inner
}

fn show_term(ui: &mut Ui, term: &FoundTerm, rank: usize, queues: &Queues) -> Option<Request> {
    let (Entry { kind, headword, value, .. }, mut request) = (&*term.listed, None);
    let line = |ui: &mut Ui| {
        ui.spacing_mut().item_spacing.x = SMALL;
        let link = |ui: &mut Ui, verb: &str| {
            let text = RichText::new(verb).small().color(colours(ui).faint);
            clicked_once(&ui.link(text).accessible_name(format!("{verb} the term {value}")))
        };
        if link(ui, "Delete") {
            let term = term.clone();
            queues.change(move |project| project.terms_mut().delete(&term).map(|()| Event::MemoryChanged));
        }
        if link(ui, "Edit") {
            request = Some(Request::EditTerm(Entry::clone(&term.listed)));
        }
        let words = |ui: &mut Ui| {
            ui.label(format!("{headword} ="));
            if *kind == EntryKind::Forbidden {
                ui.label(RichText::new(value).strikethrough());
            } else {
                let tip = format!("Insert it  {}", Command::InsertTerm(rank).key_name(ui.ctx()));
                if ui.link(value).accessible_name(format!("Insert the term {value}")).on_hover_text(tip).clicked() {
                    request = Some(Request::Insert(value.clone()));
                }
            }
            show_status(ui, term);
        };
        ui.vertical(|ui| ui.horizontal_wrapped(words));
    };
    ui.horizontal(|ui| ui.with_layout(Layout::right_to_left(Align::Min), line));
    request
}

/// Below all the terms, so that a long definition pushes none of them out of a small pane.
fn show_explanations(ui: &mut Ui, terms: &[FoundTerm]) {
    let mut shown = Vec::new();
    for Entry { headword, value, definition, note, .. } in terms.iter().map(|term| &*term.listed) {
        for (subject, text) in [(headword, definition), (value, note)] {
            if !text.is_empty() && !shown.contains(&text) {
                ui.add(Label::new(RichText::new(format!("{subject}: {text}")).small().color(colours(ui).faint)).wrap());
                shown.push(text);
            }
        }
    }
}

fn show_status(ui: &mut Ui, term: &FoundTerm) {
    match term.entry.kind {
        EntryKind::Forbidden => drop(badge(ui, "forbidden", colours(ui).bad)),
        EntryKind::Admitted => drop(badge(ui, "admitted", colours(ui).faint)),
        _ => {}
    }
    if term.used && term.entry.kind != EntryKind::Forbidden {
        badge(ui, "used", colours(ui).good);
    }
}

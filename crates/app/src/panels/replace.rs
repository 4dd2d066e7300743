//! Find and replace in the translations: hit by hit, or all at once after a preview.

use std::collections::VecDeque;

use eframe::egui::{
    Align, Button, Context, Event, Frame, IdSalt, Key, KeyboardShortcut, Layout, Modifiers, RichText, ScrollArea,
    Stroke, Ui,
};

use reibun_project::replacing::Tally;
use reibun_text::error::TextError;
use reibun_text::files;

use super::query::{Query, show_problem};
use crate::desk::Desk;
use crate::desk::documents::Documents;
use crate::desk::replacing::{Round, Stop, consequences};
use crate::dialogs::{Answer, modal};
use crate::theme::{self, LARGE, MEDIUM, RADIUS, SMALL, colours};
use crate::widgets::{Mark, Marked, counted, field, grouped, hint, primary, submitted};

const WIDTH: f32 = 720.0;
const PREVIEW_HEIGHT: f32 = 320.0;
const PREVIEWS: usize = 30;
const FIELDS: [&str; 2] = ["Text to replace", "Replacement"];

#[derive(Clone, Copy, PartialEq)]
enum Step {
    Replace,
    Skip,
    ReplaceAll,
    Close,
}

#[derive(Clone, Default, PartialEq)]
struct ReplaceForm {
    query: Query,
    replacement: String,
    in_all_documents: bool,
}

#[derive(Default)]
pub(crate) struct Replace {
    form: ReplaceForm,
    /// The form for which the round was begun.
    searched: ReplaceForm,
    round: Option<Round>,
    problem: Option<TextError>,
    /// What the user has asked for. Keys may come faster than hits are found.
    steps: VecDeque<Step>,
    done: Tally,
    has_focused: bool,
}

impl Replace {
    pub(crate) fn new(selection: &str) -> Self {
        let query = Query { text: selection.to_owned(), ..Query::default() };
        Self { form: ReplaceForm { query, ..ReplaceForm::default() }, ..Self::default() }
    }

    /// Once it is closed, it gives a report of what it has replaced, if anything.
    pub(crate) fn show(&mut self, context: &Context, desk: &mut Desk) -> Answer<String> {
        self.take_keys(context);
        let ((), is_closed) = modal(context, "Find and replace", WIDTH, |ui| {
            self.show_form(ui, desk.documents.open.len());
            self.search(&desk.documents);
            ui.add_space(SMALL);
            self.show_summary(ui);
            ui.add_space(MEDIUM);
            let area = ScrollArea::vertical().auto_shrink(false).min_scrolled_height(PREVIEW_HEIGHT);
            area.max_height(PREVIEW_HEIGHT).show(ui, |ui| {
                self.round.iter().for_each(|round| show_previews(ui, round, &desk.documents));
            });
            ui.add_space(LARGE);
            ui.horizontal(|ui| self.show_buttons(ui));
        });
        if !self.steps.is_empty() || self.round.as_ref().is_some_and(Round::is_searching) {
            context.request_repaint();
        }
        if !self.take_steps(desk) && !is_closed {
            return Answer::Waiting;
        }
        match self.done.hits {
            0 => Answer::Cancelled,
            hits => Answer::Given(format!("Replaced {}.{}", counted(hits, "hit"), consequences(self.done, true))),
        }
    }

    fn take_keys(&mut self, context: &Context) {
        let step_of = |event: &Event| match event {
            Event::Key { key, pressed: true, modifiers, .. } if modifiers.matches_exact(Modifiers::COMMAND) => {
                [(Key::Enter, Step::Replace), (Key::ArrowDown, Step::Skip)].into_iter().find(|(own, _)| own == key)
            }
            _ => None,
        };
        context.input_mut(|input| {
            let keys = input.events.extract_if(.., |event| step_of(event).is_some());
            self.steps.extend(keys.filter_map(|event| step_of(&event)).map(|(_, step)| step));
        });
    }

    fn show_form(&mut self, ui: &mut Ui, documents: usize) {
        let (form, width) = (&mut self.form, (ui.available_width() - MEDIUM) / 2.0);
        let new = if form.query.options.is_pattern { "Replace with; $1 is the first group" } else { "Replace with" };
        let first_empty = usize::from(!form.query.text.is_empty());
        let show_fields = |ui: &mut Ui| {
            // A field must have the focus before it is drawn, or it would miss this frame's keys.
            if !ui.is_sizing_pass() && !std::mem::replace(&mut self.has_focused, true) {
                let id = ui.make_persistent_id(IdSalt::new(FIELDS[first_empty]));
                ui.memory_mut(|memory| memory.request_focus(id));
            }
            [
                field(ui, &mut form.query.text, FIELDS[0], "Find in the translations", width),
                field(ui, &mut form.replacement, FIELDS[1], new, width),
            ]
        };
        let inputs = ui.horizontal(show_fields).inner;
        if submitted(ui, &inputs[0]) {
            inputs[1].request_focus();
        } else if submitted(ui, &inputs[1]) {
            self.steps.push_back(Step::ReplaceAll);
        }
        ui.horizontal(|ui| {
            form.query.show_options(ui);
            if documents > 1 {
                ui.checkbox(&mut form.in_all_documents, "All documents");
            }
        });
    }

    /// Begins anew if the form has changed.
    fn search(&mut self, documents: &Documents) {
        if self.form != self.searched {
            self.searched = self.form.clone();
            let ReplaceForm { query, replacement, in_all_documents } = &self.form;
            let (search, problem) = query.search();
            self.problem = problem.or(search.as_ref().and_then(|search| search.check(replacement).err()));
            let search = search.filter(|_| self.problem.is_none());
            self.round = search.map(|search| Round::new(search, replacement, documents, *in_all_documents));
        }
        self.round.iter_mut().for_each(|round| round.search_on(documents));
    }

    fn show_summary(&self, ui: &mut Ui) {
        let Some(round) = &self.round else {
            match &self.problem {
                Some(problem) => show_problem(ui, problem),
                None => drop(hint(ui, "Tags are no obstacle to a hit, and stay in the translation.")),
            }
            return;
        };
        let tally = round.tally();
        let ahead = match tally.hits {
            0 if round.is_searching() => "Searching…".to_owned(),
            0 => "There is nothing to replace.".to_owned(),
            hits => format!("{} in {}.", counted(hits, "hit"), counted(tally.segments, "segment")),
        };
        let behind = if self.done.hits > 0 { format!("{} replaced. ", grouped(self.done.hits)) } else { String::new() };
        hint(ui, [behind, ahead, consequences(tally, false)].concat());
    }

    fn show_buttons(&mut self, ui: &mut Ui) {
        let has_hits = self.round.as_ref().is_some_and(|round| !round.stops().is_empty());
        for (step, name, key) in [(Step::Replace, "Replace", Key::Enter), (Step::Skip, "Skip", Key::ArrowDown)] {
            let keys = ui.ctx().format_shortcut(&KeyboardShortcut::new(Modifiers::COMMAND, key));
            if ui.add_enabled(has_hits, Button::new(name).shortcut_text(keys)).accessible_name(name).clicked() {
                self.steps.push_back(step);
            }
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if ui.add_enabled_ui(has_hits, |ui| primary(ui, "Replace all")).inner.clicked() {
                self.steps.push_back(Step::ReplaceAll);
            }
            if ui.button("Close").clicked() {
                self.steps = [Step::Close].into();
            }
        });
    }

    /// Returns whether the dialog is over.
    fn take_steps(&mut self, desk: &mut Desk) -> bool {
        while let Some(step) = self.steps.pop_front() {
            match (step, &mut self.round) {
                (Step::Close, _) => return true,
                (_, Some(round)) if round.stops().is_empty() && round.is_searching() => {
                    self.steps.push_front(step);
                    break;
                }
                (_, Some(round)) if round.stops().is_empty() => {}
                (Step::ReplaceAll, round) => {
                    let Some(round) = round.take() else { continue };
                    self.done += desk.replace_all(round);
                    return true;
                }
                (_, Some(round)) => self.done += desk.decide_hit(round, step == Step::Replace),
                (_, None) => {}
            }
        }
        false
    }
}

fn show_previews(ui: &mut Ui, round: &Round, documents: &Documents) {
    for (rank, stop) in round.stops().iter().take(PREVIEWS).enumerate() {
        let mut frame = Frame::new().inner_margin(MEDIUM).corner_radius(RADIUS);
        if rank == 0 {
            frame = frame.fill(colours(ui).paper).stroke(Stroke::new(1.0, colours(ui).accent));
        }
        frame.show(ui, |ui| {
            ui.set_width(ui.available_width());
            show_preview(ui, round, stop, documents, rank == 0);
        });
    }
    if let Some(more @ 1..) = round.stops().len().checked_sub(PREVIEWS) {
        hint(ui, format!("And {}.", counted(more, "more segment")));
    }
}

/// A translation before and after. That of the next hit has its source too, and shows that hit alone.
fn show_preview(ui: &mut Ui, round: &Round, stop: &Stop, documents: &Documents, is_next: bool) {
    let Some(segment) = stop.segment(documents) else { return };
    let (document, mut hits) = (documents.open[stop.place].document(), round.hits(stop, segment).peekable());
    let replacement = match hits.peek() {
        Some(hit) if is_next => round.replace_one(segment, hit),
        _ => round.replace_rest(stop, segment),
    };
    let Some(work) = &replacement.work else { return };
    let old = hits.take(replacement.places.len()).map(|hit| hit.bytes);
    let new = replacement.places.iter().map(|place| place.bytes.clone());
    let mut title = format!("{}, segment {}", files::name(&document.path), grouped(stop.at + 1));
    if replacement.tally.confirmed > 0 {
        title += " · confirmed";
    }
    ui.label(RichText::new(if is_next { format!("Next hit: {title}") } else { title }).small().weak());
    if is_next {
        Marked::minor(ui, segment.source()).of_segment(document, segment).show(ui);
    }
    let before = if is_next { Marked::new(ui, &segment.work.target) } else { Marked::minor(ui, &segment.work.target) };
    before.of_segment(document, segment).mark(old, Mark::Tint(theme::piece_tint(6, false))).show(ui);
    let after = Marked::new(ui, &work.target).of_segment(document, segment);
    after.mark(new, Mark::Tint(theme::piece_tint(0, true))).show(ui);
}

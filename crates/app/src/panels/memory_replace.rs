//! Replaces text in the pairs that the memory's page lists, after a preview.

use std::sync::Arc;

use eframe::egui::{Context, ScrollArea, Ui};

use reibun_project::types::memory::{Preview, Rewrite, Sample, Selection};
use reibun_text::error::TextError;

use super::query::{Query, show_problem};
use crate::backend::{Queues, Reader, Scan};
use crate::dialogs::{Answer, modal};
use crate::jobs::upkeep;
use crate::theme::{self, MEDIUM, SMALL};
use crate::widgets::{Mark, Marked, counted, field, footer, hint};

const WIDTH: f32 = 720.0;
const PREVIEW_HEIGHT: f32 = 320.0;
const SAMPLES: usize = 30;

#[derive(Clone, Default, PartialEq)]
struct RewriteForm {
    query: Query,
    replacement: String,
    in_source: bool,
}

impl RewriteForm {
    /// Nothing while there is no text to find. The error tells the user what is wrong.
    fn rewrite(&self) -> Result<Option<Rewrite>, TextError> {
        let (search, problem) = self.query.search();
        let rewrite = search.map(|search| Rewrite::new(search, [&self.query.text, &self.replacement], self.in_source));
        problem.map_or(rewrite.transpose(), Err)
    }
}

pub(crate) struct MemoryReplace {
    selection: Arc<Selection>,
    reader: Reader,
    form: RewriteForm,
    /// The form to which the rest belongs.
    searched: RewriteForm,
    problem: Option<TextError>,
    found: Option<(Rewrite, Preview)>,
    searching: Scan<(Rewrite, Preview)>,
    wants_focus: bool,
}

impl MemoryReplace {
    pub(crate) fn new(selection: Arc<Selection>, query: Query, reader: Reader) -> Self {
        let (form, searched) = (RewriteForm { query, ..RewriteForm::default() }, RewriteForm::default());
        Self {
            selection,
            reader,
            form,
            searched,
            problem: None,
            found: None,
            searching: Scan::default(),
            wants_focus: true,
        }
    }

    pub(crate) fn show(&mut self, context: &Context, queues: &Queues) -> Answer<()> {
        self.found = self.searching.take().or(self.found.take());
        let ((is_accepted, is_cancelled), is_closed) = modal(context, "Replace in the memory", WIDTH, |ui| {
            self.show_form(ui);
            self.search(queues);
            ui.add_space(SMALL);
            match &self.problem {
                Some(problem) => show_problem(ui, problem),
                None => drop(hint(ui, self.summary())),
            }
            ui.add_space(MEDIUM);
            let area = ScrollArea::vertical().auto_shrink(false).min_scrolled_height(PREVIEW_HEIGHT);
            area.max_height(PREVIEW_HEIGHT).show(ui, |ui| {
                self.found.iter().for_each(|(rewrite, preview)| show_samples(ui, rewrite, preview));
            });
            let has_hits = self.found.as_ref().is_some_and(|(_, preview)| preview.hits > 0);
            footer(ui, "Replace all", has_hits && !self.searching.is_waiting())
        });
        let Some((rewrite, preview)) = self.found.take_if(|_| is_accepted) else {
            return Answer::none(is_cancelled || is_closed);
        };
        upkeep::rewrite(preview.pairs, rewrite, queues);
        Answer::Given(())
    }

    fn show_form(&mut self, ui: &mut Ui) {
        let (form, width) = (&mut self.form, (ui.available_width() - MEDIUM) / 2.0);
        let advice = if form.query.options.is_pattern { "Replace with; $1 is the first group" } else { "Replace with" };
        ui.horizontal(|ui| {
            let old = field(ui, &mut form.query.text, "Text to replace", "Find", width);
            let new = field(ui, &mut form.replacement, "Replacement", advice, width);
            if !ui.is_sizing_pass() && std::mem::take(&mut self.wants_focus) {
                if form.query.text.is_empty() { old } else { new }.request_focus();
            }
        });
        ui.horizontal(|ui| {
            form.query.show_options(ui);
            ui.separator();
            ui.radio_value(&mut form.in_source, false, "In translations");
            ui.radio_value(&mut form.in_source, true, "In sources");
        });
    }

    /// Begins anew if the form has changed.
    fn search(&mut self, queues: &Queues) {
        if self.form == self.searched {
            return;
        }
        (self.searched, self.problem) = (self.form.clone(), None);
        match self.form.rewrite() {
            Ok(Some(rewrite)) => {
                let selection = self.selection.clone();
                self.searching = self.reader.ask(queues, move |project, progress| {
                    project
                        .memory()
                        .preview_rewrite(selection.pairs(), &rewrite, SAMPLES, progress)
                        .map(|preview| (rewrite, preview))
                });
            }
            other => (self.problem, self.found, self.searching) = (other.err(), None, Scan::default()),
        }
    }

    fn summary(&self) -> String {
        let listed = counted(self.selection.pairs().len(), "listed pair");
        let preview = match &self.found {
            _ if self.searching.is_waiting() => return "Searching…".into(),
            None => return format!("This looks through the {listed}. Tags stay, and documents are not changed."),
            Some((_, preview)) => preview,
        };
        let mut summary = match preview.hits {
            0 => format!("There is nothing to replace in the {listed}."),
            hits => format!("{} in {}, of the {listed}.", counted(hits, "hit"), counted(preview.pairs.len(), "pair")),
        };
        if preview.protected > 0 {
            summary += &format!(" Left alone: {} in text that a tag stands for.", counted(preview.protected, "hit"));
        }
        if preview.emptied > 0 {
            summary += &format!(" Left alone: {} that would have no text.", counted(preview.emptied, "pair"));
        }
        summary
    }
}

fn show_samples(ui: &mut Ui, rewrite: &Rewrite, preview: &Preview) {
    for Sample { old, new, .. } in &preview.samples {
        let hits = rewrite.search().find(old).into_iter().map(|hit| hit.bytes);
        Marked::minor(ui, old).mark(hits, Mark::Tint(theme::piece_tint(6, false))).show(ui);
        let places = new.places.iter().map(|place| place.bytes.clone());
        Marked::new(ui, &new.text).mark(places, Mark::Tint(theme::piece_tint(0, true))).show(ui);
        ui.add_space(MEDIUM);
    }
    if let more @ 1.. = preview.pairs.len() - preview.samples.len() {
        hint(ui, format!("And {}.", counted(more, "more pair")));
    }
}

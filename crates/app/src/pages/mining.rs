//! The review list for mined terms.

use std::sync::Arc;

use eframe::egui::{Align, Key, Layout, Panel, RichText, ScrollArea, Ui};

use reibun_project::types::files::Choices;
use reibun_project::types::inspection::mining;
use reibun_text::records::{Entry, EntryKind};
use reibun_text::{SOURCE, TARGET};

use super::documents::{Files, Outcome, TwoDocuments, Wording, outcome};
use super::table::{Column, Row, Table};
use super::{choose, keyed_button, sheet};
use crate::backend::{Backend, Event, Pending, Queues, Tasks};
use crate::messages::Messages;
use crate::theme::{self, LARGE, SMALL, colours};
use crate::widgets::{Mark, Marked, counted, empty_state, heading, hint};

/// After so many verdicts the classifier learns again, and the list is ranked anew.
const VERDICTS_A_ROUND: usize = 10;
const COLUMNS: [Column; 3] = [Column::text("Source"), Column::text("Translation"), Column::number("Score", 56.0)];
const FROM_MEMORY: &str = "Find terms in the memory";
const FORM: Wording = Wording {
    title: "Make a glossary from an old translation",
    sentence: "Reibun finds phrases and their translations, even where the text was rewritten or reordered. Those that \
               you accept become terms.",
    action: "Find terms in them",
};

#[derive(Default)]
pub(super) struct Mining {
    result: Option<mining::Mining>,
    current: usize,
    /// Those since the last ranking began.
    verdicts: Vec<([String; 2], bool)>,
    /// The list as it was mined, and all verdicts on it, from which it is made again when one is undone.
    unjudged: Option<Arc<mining::Mining>>,
    judged: Vec<([String; 2], Entry)>,
    remaking: Pending<mining::Mining>,
    table: Table,
    mining: Pending<Outcome<mining::Mining>>,
    /// Nothing comes of a ranking that is cancelled.
    ranking: Pending<Option<mining::Mining>>,
}

impl Mining {
    /// With no documents, from the memory.
    fn mine(&mut self, files: Option<Files>, tasks: &mut Tasks) {
        self.mining = tasks.ask(move |task| {
            let (paths, choices) = files.map(|files| (files.paths, files.choices)).unzip();
            let choices: [Choices; 2] = choices.unwrap_or_default();
            outcome(task.project()?.pairings().mine(
                &task.snapshot()?.engine,
                paths.as_ref(),
                choices.each_ref(),
                &task.progress,
            ))
        });
    }

    pub(super) fn receive(&mut self, documents: &mut TwoDocuments, messages: &mut Messages) {
        if let Some(result) = self.mining.take().and_then(|outcome| documents.settle(outcome)) {
            *self = Self { unjudged: Some(Arc::new(result.clone())), result: Some(result), ..Self::default() };
            messages.notice = None;
        }
        if let Some(Some(ranked)) = self.ranking.take() {
            self.adopt(ranked);
        }
        if let Some(mut remade) = self.remaking.take() {
            let is_listed =
                |list: &mining::Mining, texts: [&str; 2]| list.pairs().iter().any(|own| own.texts() == texts);
            // A pair whose verdict was undone comes back under the cursor.
            for ([source, target], _) in &self.judged {
                if self.result.as_ref().is_some_and(|old| !is_listed(old, [source, target])) {
                    self.current = remade.hold([source, target], self.current);
                }
            }
            self.result = Some(remade);
        }
    }

    /// Makes the list again with those verdicts that the project still holds.
    pub(super) fn follow_entries(&mut self, queues: &Queues) {
        let (Some(unjudged), judged) = (self.unjudged.clone(), self.judged.clone()) else { return };
        self.ranking = Pending::default();
        self.remaking = queues.ask(move |core| {
            let (entries, mut list) = (core.project.terms().entries()?, (*unjudged).clone());
            for ([source, target], entry) in judged.iter().filter(|(_, entry)| entries.contains(entry)) {
                list.judge([source, target], matches!(entry.kind, EntryKind::Term | EntryKind::Admitted));
            }
            Ok(list)
        });
    }

    fn judge(&mut self, is_term: bool, backend: &mut Backend) {
        let Self { result: Some(result), current, verdicts, ranking, judged, .. } = self else { return };
        let Some(texts) = result.pairs().get(*current).map(|own| own.texts().map(str::to_owned)) else { return };
        let entry =
            Entry::new(if is_term { EntryKind::Term } else { EntryKind::Rejected }, &texts[SOURCE], &texts[TARGET]);
        let status = format!(
            "“{}” = “{}” is {}.",
            texts[SOURCE],
            texts[TARGET],
            if is_term { "now a term" } else { "rejected" }
        );
        judged.push((texts.clone(), entry.clone()));
        backend.queues.change(move |project| project.terms_mut().add_entry(&entry).map(|()| Event::Status(status)));
        result.judge([&texts[SOURCE], &texts[TARGET]], is_term);
        verdicts.push((texts, is_term));
        if verdicts.len() >= VERDICTS_A_ROUND && !ranking.is_waiting() {
            verdicts.clear();
            let mut copy = result.clone();
            *ranking = backend.tasks.ask(move |task| Ok(copy.rank(&task.progress).is_ok().then_some(copy)));
        }
    }

    /// The pair under the cursor stays there, so that the next key judges what the person has read.
    fn adopt(&mut self, mut ranked: mining::Mining) {
        let Some(old) = &self.result else { return };
        self.verdicts.iter().for_each(|([source, target], is_term)| ranked.judge([source, target], *is_term));
        if let Some(read) = old.pairs().get(self.current) {
            self.current = ranked.hold(read.texts(), self.current);
        }
        self.result = Some(ranked);
    }

    pub(super) fn show(&mut self, ui: &mut Ui, documents: &mut TwoDocuments, takes_keys: bool, backend: &mut Backend) {
        let Some(result) = self.result.as_ref().filter(|_| !documents.is_open) else {
            return sheet(ui, |ui| self.show_form(ui, documents, takes_keys, &mut backend.tasks));
        };
        choose(ui, &mut self.current, result.pairs().len(), takes_keys);
        let verdict = result.pairs().get(self.current).and_then(|chosen| {
            let panel = Panel::right("contexts").frame(theme::pane(ui)).resizable(true).default_size(480.0);
            panel.show(ui, |ui| show_candidate(ui, chosen, takes_keys)).inner
        });
        if let Some(is_term) = verdict {
            self.judge(is_term, backend);
        }
        sheet(ui, |ui| self.show_list(ui, documents, &mut backend.tasks));
    }

    fn show_form(&mut self, ui: &mut Ui, documents: &mut TwoDocuments, takes_keys: bool, tasks: &mut Tasks) {
        let (mut takes_memory, mut is_left) = (false, false);
        let more = |ui: &mut Ui| {
            takes_memory = ui.button(FROM_MEMORY).clicked();
            is_left = self.result.is_some() && ui.button("Back to the list").clicked();
        };
        let files = documents.show(ui, &FORM, self.mining.is_waiting(), takes_keys, more);
        if files.is_some() || takes_memory {
            self.mine(files, tasks);
        }
        documents.is_open &= !is_left;
    }

    fn show_list(&mut self, ui: &mut Ui, documents: &mut TwoDocuments, tasks: &mut Tasks) {
        let Self { result: Some(result), current, table, .. } = self else { return };
        let pairs = result.pairs();
        if pairs.is_empty() {
            let sentence = "Terms are found where a phrase and its translation occur together more than once.";
            if empty_state(ui, "No more terms were found", sentence, Some("Look somewhere else…")) {
                documents.open();
            }
            return;
        }
        let tools = |ui: &mut Ui| {
            if ui.button("Other documents…").clicked() {
                documents.open();
            }
            ui.button(FROM_MEMORY).clicked()
        };
        let header = ui.horizontal(|ui| {
            hint(ui, format!("{} to judge, the likeliest first.", counted(pairs.len(), "phrase")));
            ui.with_layout(Layout::right_to_left(Align::Center), tools).inner
        });
        ui.add_space(SMALL);
        let row = |_: &Ui, at: usize| {
            let [source, target] = pairs[at].texts();
            let side = |text: &str| RichText::new(text).font(theme::text_font()).into();
            let cells = vec![side(source), side(target), format!("{:.2}", pairs[at].score).into()];
            Row { name: format!("Pair {source} = {target}"), cells }
        };
        *current = table.show(ui, &COLUMNS, pairs.len(), Some(*current), row).unwrap_or(*current);
        if header.inner {
            self.mine(None, tasks);
        }
    }
}

/// Returns a verdict: whether it is a term.
fn show_candidate(ui: &mut Ui, candidate: &mining::Candidate, takes_keys: bool) -> Option<bool> {
    ui.take_available_width();
    let verdicts = [(true, "Accept as a term", Key::A), (false, "Reject", Key::R)];
    let given = ui.horizontal(|ui| {
        verdicts.map(|(is_term, name, key)| keyed_button(ui, name, key, takes_keys).then_some(is_term))
    });
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        for ((text, bytes), name) in candidate.contexts.iter().zip(["In the source", "In the translation"]) {
            ui.add_space(LARGE);
            heading(ui, name);
            Marked::new(ui, text)
                .mark([bytes.clone()], Mark::Tint(theme::piece_tint(0, false)))
                .mark([bytes.clone()], Mark::Underline(colours(ui).accent))
                .show(ui);
        }
    });
    given.inner.into_iter().flatten().next()
}

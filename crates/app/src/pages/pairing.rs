//! The review grid for the sentence pairs of an old document and its translation.

use eframe::egui::{Align, Key, Layout, RichText, Ui};

use reibun_project::pairing::{self, Mend, Row};

use super::documents::{Files, Outcome, TwoDocuments, Wording, outcome};
use super::table::{self, Column, Table};
use super::{choose, keyed_button};
use crate::backend::{Backend, Event, Pending, Queues, TaskKind, Tasks};
use crate::messages::Messages;
use crate::theme::{SMALL, colours};
use crate::widgets::{Marked, clicked_once, counted, grouped, hint, primary};

const MOST_UNDONE: usize = 30;
const MENDS: [(Mend, &str, Key); 7] = [
    (Mend::Split, "Split", Key::S),
    (Mend::Join, "Join with next", Key::J),
    (Mend::Down(0), "Source down", Key::Num1),
    (Mend::Up(0), "Source up", Key::Num2),
    (Mend::Down(1), "Translation down", Key::Num3),
    (Mend::Up(1), "Translation up", Key::Num4),
    (Mend::Drop, "Remove", Key::Delete),
];
const COLUMNS: [Column; 4] =
    [Column::number("Row", 44.0), Column::text("Source"), Column::text("Translation"), Column::narrow("State", 120.0)];
const FORM: Wording = Wording {
    title: "Make a memory from an old translation",
    sentence: "Reibun pairs the sentences of a document with those of its translation. You check the pairs before they \
               join the memory.",
    action: "Pair the sentences",
};

/// How many rows there are of each kind.
#[derive(Clone, Copy)]
struct RowCounts {
    pairs: usize,
    doubtful: usize,
    unpaired: usize,
}

impl RowCounts {
    fn of(rows: &[Row]) -> Self {
        let unpaired = rows.iter().filter(|row| row.sides.iter().any(Vec::is_empty)).count();
        Self { pairs: rows.len() - unpaired, doubtful: rows.iter().filter(|row| row.is_doubtful).count(), unpaired }
    }

    fn describe(self) -> String {
        let doubts = match self.doubtful {
            0 => "No pair is left to check.".to_owned(),
            count => format!("{} to check.", counted(count, "pair")),
        };
        match self.unpaired {
            0 => doubts,
            count => format!("{doubts} {} with no partner will be left out.", counted(count, "row")),
        }
    }
}

#[derive(Default)]
pub(crate) struct Pairing {
    result: Option<pairing::Pairing>,
    current: usize,
    /// What undo and redo go to, with the row that was mended.
    history: [Vec<(usize, Vec<Row>)>; 2],
    /// Counted again after a change.
    tally: Option<RowCounts>,
    table: Table,
    pairing: Pending<Outcome<pairing::Pairing>>,
    resuming: Pending<Option<pairing::Pairing>>,
}

impl Pairing {
    fn pair(&mut self, Files { paths, choices }: Files, tasks: &mut Tasks) {
        self.pairing = tasks.ask(move |task| {
            outcome(task.project()?.pairings().pair(
                &task.snapshot()?.engine,
                &paths,
                choices.each_ref(),
                false,
                &task.progress,
            ))
        });
    }

    /// Asks for the review that the project keeps.
    pub(crate) fn resume(&mut self, queues: &Queues) {
        self.resuming = queues.ask(|core| core.project.pairings().saved());
    }

    pub(super) fn receive(&mut self, documents: &mut TwoDocuments, queues: &Queues, messages: &mut Messages) {
        if let Some(result) = self.pairing.take().and_then(|outcome| documents.settle(outcome)) {
            self.discard(queues);
            queues.save_review(result.clone());
            self.result = Some(result);
            messages.notice = None;
        }
        if let Some(saved) = self.resuming.take()
            && saved.as_ref().map(|own| &own.rows) != self.result.as_ref().map(|own| &own.rows)
        {
            if saved.is_some() {
                messages.status = "Your review of paired sentences waits under Tools > Pair a document.".into();
            }
            (self.result, self.current, self.history, self.tally) = (saved, 0, Default::default(), None);
        }
    }

    fn save(&mut self, queues: &Queues) {
        // What was asked for before this mend must not take its place.
        self.resuming = Pending::default();
        self.tally = None;
        if let Some(result) = &self.result {
            queues.save_review(result.clone());
        }
    }

    /// The list of recent changes can bring the review back.
    fn discard(&mut self, queues: &Queues) {
        if let Some(old) = std::mem::take(self).result {
            queues.change(move |project| project.pairings_mut().discard(&old).map(|()| Event::Acted));
        }
    }

    pub(super) fn travel(&mut self, back: bool, queues: &Queues) {
        let Self { result: Some(result), current, history, .. } = self else { return };
        if let Some((at, rows)) = history[usize::from(!back)].pop() {
            history[usize::from(back)].push((at, std::mem::replace(&mut result.rows, rows)));
            *current = at;
            self.save(queues);
        }
    }

    fn mend(&mut self, mend: Mend, queues: &Queues) {
        let Self { result: Some(result), current, history, .. } = self else { return };
        history[0].drain(..history[0].len().saturating_sub(MOST_UNDONE));
        history[0].push((*current, result.rows.clone()));
        history[1].clear();
        result.mend(*current, mend);
        self.save(queues);
    }

    fn go_to_doubtful(&mut self) {
        let Self { result: Some(pairing::Pairing { rows, .. }), current, .. } = self else { return };
        let mut order = (*current + 1..rows.len()).chain(0..rows.len());
        *current = order.find(|&at| rows[at].is_doubtful).unwrap_or(*current);
    }

    pub(super) fn show(&mut self, ui: &mut Ui, documents: &mut TwoDocuments, takes_keys: bool, backend: &mut Backend) {
        let Some(result) = self.result.as_ref().filter(|_| !documents.is_open) else {
            return self.show_form(ui, documents, takes_keys, &mut backend.tasks);
        };
        let tally = *self.tally.get_or_insert_with(|| RowCounts::of(&result.rows));
        ui.horizontal(|ui| self.show_ending(ui, tally, documents, backend));
        ui.add_space(SMALL);
        ui.horizontal_wrapped(|ui| self.show_mends(ui, tally, takes_keys, &backend.queues));
        ui.add_space(SMALL);
        let Self { result: Some(result), current, table, .. } = self else { return };
        choose(ui, current, result.rows.len(), takes_keys);
        let clicked = table.show(ui, &COLUMNS, result.rows.len(), Some(*current), |ui, at| row_of(ui, result, at));
        *current = clicked.unwrap_or(*current);
    }

    fn show_form(&mut self, ui: &mut Ui, documents: &mut TwoDocuments, takes_keys: bool, tasks: &mut Tasks) {
        let mut is_left = false;
        let way_back = |ui: &mut Ui| is_left = self.result.is_some() && ui.button("Back to the review").clicked();
        if let Some(files) = documents.show(ui, &FORM, self.pairing.is_waiting(), takes_keys, way_back) {
            self.pair(files, tasks);
        }
        documents.is_open &= !is_left;
    }

    /// What is left to do, and the ways to end the review.
    fn show_ending(&mut self, ui: &mut Ui, tally: RowCounts, documents: &mut TwoDocuments, backend: &mut Backend) {
        let name = format!("Add {} to the memory", counted(tally.pairs, "pair"));
        let is_ready = tally.pairs > 0 && !backend.tasks.is_learning();
        if clicked_once(&ui.add_enabled_ui(is_ready, |ui| primary(ui, &name)).inner)
            && let Some(result) = &self.result
        {
            accept(result.clone(), &mut backend.tasks);
        }
        hint(ui, tally.describe());
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if ui.button("Discard the review").clicked() {
                self.discard(&backend.queues);
            }
            if ui.button("Other documents…").clicked() {
                documents.open();
            }
        });
    }

    fn show_mends(&mut self, ui: &mut Ui, tally: RowCounts, takes_keys: bool, queues: &Queues) {
        let rows = self.result.as_ref().map(|result| &result.rows);
        let is_doubtful = rows.and_then(|rows| rows.get(self.current)).is_some_and(|row| row.is_doubtful);
        let mut button = |is_enabled: bool, name: &str, key: Key| {
            ui.add_enabled_ui(is_enabled, |ui| keyed_button(ui, name, key, takes_keys)).inner
        };
        if button(tally.doubtful > 0, "Next to check", Key::N) {
            self.go_to_doubtful();
        }
        if button(is_doubtful, "It is right", Key::A) {
            self.mend(Mend::Keep, queues);
            self.go_to_doubtful();
        }
        ui.separator();
        for (mend, name, key) in MENDS {
            if keyed_button(ui, name, key, takes_keys) {
                self.mend(mend, queues);
            }
        }
    }
}

fn row_of(ui: &Ui, pairing: &pairing::Pairing, at: usize) -> table::Row {
    let row = &pairing.rows[at];
    let state = match row.sides.each_ref().map(Vec::len) {
        [0, _] | [_, 0] => RichText::new("left out").weak(),
        _ if row.is_doubtful => RichText::new("check this pair").color(colours(ui).warning),
        [1, 1] => RichText::default(),
        [sources, targets] => RichText::new(format!("{} to {targets}", counted(sources, "sentence"))).weak(),
    };
    let [source, target] = pairing.texts(row).map(|text| Marked::new(ui, &text).job(f32::INFINITY).into());
    let cells = vec![RichText::new(grouped(at + 1)).weak().into(), source, target, state.into()];
    table::Row { name: format!("Row {}", at + 1), cells }
}

fn accept(pairing: pairing::Pairing, tasks: &mut Tasks) {
    tasks.start(TaskKind::Learns, move |task| {
        // A mend that was saved later would open the review again.
        task.queues.wait_for(|_| Ok(()))?;
        let (report, snapshot) = task.project()?.pairings_mut().accept(&pairing, &task.progress)?;
        Ok(Event::Learned(Box::new(snapshot), Some(report.summary())))
    });
}

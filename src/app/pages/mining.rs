//! The review list for mined terms.

use eframe::egui::{Button, Key, Panel, RichText, Ui};

use super::{ROW, cell, choose, list, pressed, row, takes_keys};
use crate::app::theme::{self, MEDIUM};
use crate::app::widgets::{Mark, Marked, counted, heading, hint};
use crate::app::workspace::Workspace;
use crate::formats::records::{Entry, EntryKind};
use crate::learn::mining;
use crate::progress::Progress;
use crate::project::Project;
use crate::translate::Engine;

/// After so many verdicts the classifier learns again, and the list is ranked anew.
const VERDICTS_A_ROUND: usize = 10;

#[derive(Default)]
pub(super) struct Mining {
    result: Option<mining::Mining>,
    current: usize,
    /// Those since the last ranking began.
    verdicts: Vec<([String; 2], bool)>,
    is_ranking: bool,
}

impl Workspace {
    fn mine(&mut self, from_documents: bool) {
        let (paths, path) = (self.pages.documents.paths().filter(|_| from_documents), self.path.clone());
        let mine = move |engine: &mut Engine, progress: &Progress| {
            Project::open(&path)?.mine(engine, paths.as_ref(), &Default::default(), progress)
        };
        self.start_with_engine(mine, |workspace, result| {
            (workspace.pages.mining, workspace.notice) = (Mining { result: Some(result), ..Mining::default() }, None)
        });
    }

    fn judge(&mut self, is_term: bool) {
        let Mining { result: Some(result), current, verdicts, is_ranking } = &mut self.pages.mining else { return };
        let Some(texts) = result.pairs().get(*current).map(|own| own.texts().map(str::to_owned)) else { return };
        let entry = Entry::new(if is_term { EntryKind::Term } else { EntryKind::Rejected }, &texts[0], &texts[1]);
        let status = format!("“{}” = “{}” is {}.", texts[0], texts[1], if is_term { "now a term" } else { "rejected" });
        self.worker.run(
            None,
            move |core| core.project.store.add_entry(&entry),
            |workspace, ()| workspace.status = status,
        );
        result.judge([&texts[0], &texts[1]], is_term);
        verdicts.push((texts, is_term));
        if verdicts.len() >= VERDICTS_A_ROUND && !std::mem::replace(is_ranking, true) {
            verdicts.clear();
            let mut copy = result.clone();
            self.start(
                false,
                move |progress| copy.rank(progress).map(|()| copy),
                |workspace, ranked| workspace.pages.mining.adopt(ranked.ok()),
            );
        }
    }
}

impl Mining {
    /// The pair under the cursor stays there, so that the next key judges what the person has read.
    fn adopt(&mut self, ranked: Option<mining::Mining>) {
        let (true, Some(mut ranked), Some(old)) = (std::mem::take(&mut self.is_ranking), ranked, &self.result) else {
            return;
        };
        self.verdicts.iter().for_each(|([source, target], is_term)| ranked.judge([source, target], *is_term));
        if let Some(read) = old.pairs().get(self.current) {
            self.current = ranked.hold(read.texts(), self.current);
        }
        self.result = Some(ranked);
    }
}

pub(super) fn show(ui: &mut Ui, workspace: &mut Workspace) {
    let takes_keys = takes_keys(ui, workspace);
    ui.horizontal_wrapped(|ui| {
        workspace.pages.documents.show(ui);
        let from_documents =
            ui.add_enabled(workspace.pages.documents.paths().is_some(), Button::new("Find terms in them")).clicked();
        if ui.button("Find terms in the memory").clicked() || from_documents {
            workspace.mine(from_documents);
        }
    });
    ui.add_space(MEDIUM);
    let Mining { result: Some(result), current, .. } = &mut workspace.pages.mining else {
        hint(
            ui,
            "Name or drop a document and its translation, even one that was rewritten or reordered. Or look for terms in the memory.",
        );
        return;
    };
    let (pairs, before, mut verdict) = (result.pairs(), *current, None);
    choose(ui, current, pairs.len(), takes_keys);
    Panel::right("contexts").frame(theme::pane(ui)).exact_size(420.0).show(ui, |ui| {
        let Some(chosen) = pairs.get(*current) else { return drop(hint(ui, "No more terms were found.")) };
        ui.horizontal(|ui| {
            for (is_term, name, key) in [(true, "Accept as a term", Key::A), (false, "Reject", Key::R)] {
                let is_given = ui.add(Button::new(name).shortcut_text(key.name())).accessible_name(name).clicked()
                    || (takes_keys && pressed(ui, key));
                verdict = verdict.or(is_given.then_some(is_term));
            }
        });
        for ((text, bytes), name) in chosen.contexts.iter().zip(["In the source", "In the translation"]) {
            ui.add_space(MEDIUM);
            heading(ui, name);
            Marked::new(ui, text).mark([bytes.clone()], Mark::Tint(theme::piece_tint(1, true))).show(ui);
        }
    });
    let width = (ui.available_width() - 110.0) / 2.0;
    let columns = |ui: &mut Ui, texts: [RichText; 3]| {
        _ = ui.horizontal(|ui| {
            texts.into_iter().zip([width, width, 60.0]).for_each(|(text, width)| cell(ui, width, text))
        })
    };
    columns(ui, [&counted(pairs.len(), "phrase"), "Translation", "Score"].map(|name| RichText::new(name).weak()));
    list(ui, ROW, pairs.len(), (*current != before).then_some(*current), |ui, at| {
        let ([source, target], score) = (pairs[at].texts(), format!("{:.2}", pairs[at].score));
        *current = if row(ui, &format!("Pair {source} = {target}"), at == *current, |ui| {
            columns(ui, [source, target, &score].map(RichText::new))
        }) {
            at
        } else {
            *current
        };
    });
    verdict.into_iter().for_each(|is_term| workspace.judge(is_term));
}

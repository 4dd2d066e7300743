//! The concordance: how a text was translated before.

use eframe::egui::Ui;

use crate::app::backend::{Pending, Queues};
use crate::app::commands::Command;
use crate::app::request::Request;
use crate::app::theme::{self, SMALL};
use crate::app::widgets::{Mark, Marked, counted, field, hint};
use crate::linguistics::concordance::Concordance;

const HITS_SHOWN: usize = 60;
const TRANSLATIONS_SHOWN: usize = 8;

#[derive(Default)]
pub(in crate::app) struct ConcordancePanel {
    text: String,
    result: Concordance,
    searching: Pending<Concordance>,
}

impl ConcordancePanel {
    pub(in crate::app) fn search(&mut self, text: String, queues: &Queues) {
        self.text.clone_from(&text);
        self.searching = queues.ask(move |core| Ok(Concordance::of(core.snapshot.engine.corpus(), &text)));
    }

    pub(in crate::app) fn receive(&mut self) {
        if let Some(result) = self.searching.take() {
            self.result = result;
        }
    }

    pub(in crate::app) fn show(&mut self, ui: &mut Ui, wants_focus: bool, queues: &Queues) -> Option<Request> {
        let input = field(ui, &mut self.text, "Concordance search", "Words of either language", f32::INFINITY);
        if wants_focus {
            input.request_focus();
        }
        let mut chosen = None;
        match self.result.total {
            _ if self.text.trim().is_empty() => {
                hint(ui, format!("Type here, or select words and press {}.", Command::Concordance.key_name(ui.ctx())))
            }
            0 => hint(ui, "The memory does not have this text."),
            total => hint(ui, counted(total, "hit") + if self.result.is_partial { " or more" } else { "" }),
        };
        ui.horizontal_wrapped(|ui| {
            for (translation, count) in
                self.result.translations.iter().take(TRANSLATIONS_SHOWN).filter(|(text, _)| text.len() <= 60)
            {
                if ui.button(format!("{translation} ({count})")).on_hover_text("Insert it").clicked() {
                    chosen = Some(translation.clone());
                }
            }
        });
        for hit in self.result.hits.iter().take(HITS_SHOWN) {
            ui.add_space(SMALL);
            for (text, bytes) in [&hit.pair.source, &hit.pair.target].into_iter().zip(hit.marked.clone()) {
                Marked::new(ui, text).mark(bytes, Mark::Tint(theme::piece_tint(1, true))).show(ui);
            }
            ui.separator();
        }
        if input.changed() {
            self.search(self.text.clone(), queues);
        }
        chosen.map(Request::Insert)
    }
}

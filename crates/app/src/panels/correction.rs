//! Corrects or deletes one pair of the memory.

use std::sync::Arc;

use eframe::egui::{Context, RichText, TextEdit};

use reibun_project::types::memory::{MemoryId, Pair, PairId};
use reibun_text::records::Unit;
use reibun_text::tags;

use crate::backend::{Event, Queues};
use crate::dialogs::{Answer, modal};
use crate::theme::{self, MEDIUM, colours};
use crate::widgets::{footer, heading, hint};

pub(crate) struct Correction {
    id: PairId,
    unit: Unit,
    is_edited: bool,
}

impl Correction {
    pub(crate) fn of(pair: &Pair) -> Self {
        let [source, target] =
            pair.tagged.as_deref().cloned().unwrap_or_else(|| [pair.source.clone(), pair.target.clone()]);
        Self { id: pair.id, unit: Unit { source, target }, is_edited: false }
    }

    /// Gives the pair if it is to be opened in the alignment view.
    pub(crate) fn show(&mut self, context: &Context, queues: &Queues) -> Answer<Arc<Pair>> {
        let (id, unit) = (self.id, &mut self.unit);
        let mut is_inspected = false;
        let ((is_deleted, (is_saved, is_cancelled)), is_closed) = modal(context, "Edit the example", 560.0, |ui| {
            for (name, text) in [("Example's source", &mut unit.source), ("Example's translation", &mut unit.target)] {
                heading(ui, name);
                let input = TextEdit::multiline(text)
                    .font(theme::text_font())
                    .desired_rows(2)
                    .desired_width(f32::INFINITY)
                    .return_key(None);
                self.is_edited |= ui.add(input).accessible_name(name).changed();
                ui.add_space(MEDIUM);
            }
            is_inspected = ui.button("Open in the alignment view").clicked();
            let is_own = id.memory() == MemoryId::OWN;
            if !is_own {
                hint(ui, "It is in an attached memory, which is never changed. Saving gives the project its own pair.");
            }
            let is_deleted =
                is_own && ui.button(RichText::new("Delete it from the memory").color(colours(ui).bad)).clicked();
            (is_deleted, footer(ui, "Save", !unit.source.trim().is_empty() && !unit.target.trim().is_empty()))
        });
        if is_saved || is_deleted {
            let correction =
                is_saved.then(|| Unit { source: unit.source.trim().to_owned(), target: unit.target.trim().to_owned() });
            queues.change(move |project| {
                project.memory_mut().replace_pair(id, correction.as_ref()).map(|()| Event::MemoryChanged)
            });
        } else if is_inspected {
            return Answer::Given(Pair::loose(&tags::plain(&unit.source), &tags::plain(&unit.target)));
        }
        // A stray click beside the dialog must not cost what was typed in it.
        let is_stray = self.is_edited && context.input(|input| input.pointer.any_click());
        Answer::none(is_saved || is_deleted || is_cancelled || (is_closed && !is_stray))
    }
}

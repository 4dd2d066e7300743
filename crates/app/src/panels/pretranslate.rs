//! Asks how sure a proposal must be to be filled in, and shows how much would be sent for the missing drafts.

use std::sync::Arc;

use eframe::egui::{Context, Key, Slider, Ui};

use reibun_project::document::Document;
use reibun_project::types::translating::PRETRANSLATED_PERCENT;
use reibun_text::error::Error;
use reibun_text::progress::Progress;

use crate::backend::{Pending, Queues};
use crate::dialogs::{Answer, modal};
use crate::jobs::pretranslating::Plan;
use crate::sources::{Batch, ServiceSource};
use crate::theme::MEDIUM;
use crate::widgets::{footer, hint};

pub(crate) struct Pretranslate {
    least_percent: u8,
    allows_gaps: bool,
    /// Nothing if the project has no service.
    batch: Option<Batch>,
    sends: bool,
    counting: Pending<Option<Batch>>,
    progress: Arc<Progress>,
}

impl Pretranslate {
    pub(crate) fn new(document: &Document, service: &ServiceSource, queues: &Queues) -> Self {
        let (progress, mut counting) = (Arc::<Progress>::default(), Pending::default());
        if service.standing().is_some() {
            let (service, document, progress) = (service.clone(), document.clone(), progress.clone());
            counting = queues.detach(move |queues| match Batch::count(service, &document, queues, &progress) {
                Err(Error::Cancelled) => Ok(None),
                counted => counted,
            });
        }
        Self { least_percent: PRETRANSLATED_PERCENT, allows_gaps: false, batch: None, sends: true, counting, progress }
    }

    pub(crate) fn show(&mut self, context: &Context) -> Answer<Plan> {
        let is_ready = !self.counting.is_waiting();
        if let Some(batch) = self.counting.take() {
            self.batch = batch;
            context.request_repaint();
        }
        let ((is_accepted, is_cancelled), is_closed) = modal(context, "Pre-translate the document", 440.0, |ui| {
            hint(
                ui,
                "The best proposal is filled in wherever it is sure enough and has no warning, and marked as proposed. Your own text and locked segments stay as they are.",
            );
            ui.add_space(MEDIUM);
            ui.spacing_mut().slider_width = 240.0;
            ui.add(Slider::new(&mut self.least_percent, 0..=100).suffix("%").text("Least confidence"));
            ui.checkbox(&mut self.allows_gaps, "Also where words are left out or not translated");
            self.show_batch(ui);
            footer(ui, "Pre-translate", is_ready)
        });
        // What goes to a service may cost money, so a key that is still down must not send it.
        let sends = self.sends && self.batch.as_ref().is_some_and(|batch| batch.estimate.segments > 0);
        let is_entered = is_ready && !sends && !is_cancelled && context.input(|input| input.key_pressed(Key::Enter));
        if is_accepted || is_entered {
            // A proposal shown as 75% sure passes 75%.
            let least_confidence = (f32::from(self.least_percent) - 0.5) / 100.0;
            Answer::Given(Plan {
                least_confidence,
                allows_gaps: self.allows_gaps,
                batch: self.batch.take_if(|_| sends),
            })
        } else {
            Answer::none(is_cancelled || is_closed)
        }
    }

    fn show_batch(&mut self, ui: &mut Ui) {
        if self.counting.is_waiting() {
            ui.add_space(MEDIUM);
            hint(ui, "Counting what would be sent…");
        }
        let Some(batch) = &self.batch else { return };
        ui.add_space(MEDIUM);
        if batch.estimate.segments == 0 {
            hint(ui, "No draft is missing, so nothing is sent.");
        } else {
            ui.checkbox(&mut self.sends, format!("First ask {} for the missing drafts", batch.service.host()));
            hint(ui, if self.sends { batch.estimate.to_string() } else { "Nothing is sent.".into() });
        }
    }
}

impl Drop for Pretranslate {
    fn drop(&mut self) {
        self.progress.cancel();
    }
}

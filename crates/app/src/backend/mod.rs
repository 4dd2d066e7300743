//! The threads behind an open project: one that saves, one that looks up, and one for each long task.
//!
//! Work ends in one of two ways. An answer that concerns one part of the window comes to that part as a [`Pending`]
//! value. What concerns the project as a whole, and every failure, comes to the workspace as an [`Event`].

mod event;
pub(crate) mod outcomes;
mod pending;
mod queues;
mod reader;
mod saver;
mod tasks;
mod worker;

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, channel};

use eframe::egui::Context;

use reibun_project::speller::Speller;
use reibun_project::{Opener, Project};
use reibun_text::TARGET;
use reibun_text::error::Result;

use crate::backend::outcomes::read_new;
pub(crate) use event::Event;
use event::{Letter, Mailbox};
pub(crate) use pending::Pending;
pub(crate) use queues::{Core, Queues};
pub(crate) use reader::{Reader, Scan};
use saver::Saver;
pub(crate) use saver::Unsaved;
pub(crate) use tasks::{TaskContext, TaskKind, Tasks};
use worker::Worker;
pub(crate) use worker::guarded;

/// Dropping it waits for all that is still to be saved, before anything else.
pub(crate) struct Backend {
    _saver: Worker<Saver>,
    _lookups: Worker<Core>,
    pub(crate) tasks: Tasks,
    pub(crate) queues: Queues,
    letters: Receiver<Letter>,
}

impl Backend {
    /// `open` runs first, on the thread that saves. If it fails, the workspace hears why and no job is done.
    pub(crate) fn start(
        context: &Context,
        opener: Opener,
        open: impl FnOnce(&Opener) -> Result<Project> + Send + 'static,
        spelling_folders: Vec<PathBuf>,
    ) -> Self {
        let (mailbox, letters) = Mailbox::new(context);
        let (core_sender, core_receiver) = channel();
        let (errand, own_opener, own_mailbox) = (mailbox.errand(), opener.clone(), mailbox.clone());
        let saver = Worker::start(move || {
            let opened = guarded(|| {
                let mut project = open(&own_opener)?;
                let core = load_core(&own_opener)?;
                let documents = read_new(&mut project, &[]);
                Ok((project, core, documents))
            });
            match opened {
                Ok((mut project, core, documents)) => {
                    errand.finish(Ok(Event::Opened(core.snapshot.overview(), documents)));
                    project
                        .documents_mut()
                        .take_warnings()
                        .into_iter()
                        .for_each(|warning| own_mailbox.send(Err(warning), None));
                    load_speller(&core, spelling_folders, &own_mailbox);
                    let _ = core_sender.send(core);
                    Some(Saver::new(project, own_mailbox))
                }
                Err(error) => {
                    errand.finish(Ok(Event::NotOpened(error)));
                    None
                }
            }
        });
        let lookups = Worker::start(move || core_receiver.recv().ok());
        let queues = Queues::new(saver.queue(), lookups.queue(), mailbox, opener);
        Self { _saver: saver, _lookups: lookups, tasks: Tasks::new(queues.clone()), queues, letters }
    }

    pub(crate) fn next_event(&mut self) -> Option<Event> {
        let Letter { event, ended_task } = self.letters.try_recv().ok()?;
        if let Some(progress) = ended_task {
            self.tasks.forget(&progress);
        }
        Some(event)
    }

    /// Whether a long task or a change of the project is under way.
    pub(crate) fn is_working(&self) -> bool {
        !self.tasks.running().is_empty() || self.queues.is_changing()
    }

    #[cfg(test)]
    pub(crate) fn is_idle(&self) -> bool {
        self.tasks.running().is_empty() && self.queues.mailbox.is_idle()
    }
}

/// With a connection of its own to the store.
fn load_core(opener: &Opener) -> Result<Core> {
    let mut project = opener.open()?;
    Ok(Core {
        snapshot: project.analysis_mut().plain_snapshot()?,
        project,
        proposals: Default::default(),
        completions: Default::default(),
        speller: Arc::default(),
    })
}

fn load_speller(core: &Core, folders: Vec<PathBuf>, mailbox: &Mailbox) {
    let (slot, language, errand) = (core.speller.clone(), core.project.languages()[TARGET].clone(), mailbox.errand());
    std::thread::spawn(move || {
        if let Some(found) = Speller::find(&language, &folders) {
            let _ = slot.set(found);
            errand.finish(Ok(Event::SpellingChanged));
        }
    });
}

//! What the window knows of the memory, and keeping the engine up to date with it.

use reibun_project::Snapshot;
use reibun_project::lookup::Overview;

use crate::backend::{Event, Pending, Queues, TaskKind, Tasks, guarded};

#[derive(Default)]
pub(crate) struct Memory {
    /// Nothing until the project is open.
    pub(crate) overview: Option<Overview>,
    /// Whether analysing was cancelled or failed. Then it waits until the user asks again.
    pub(crate) analysis_stopped: bool,
    catching_up: Pending<Overview>,
}

impl Memory {
    /// Lookups that are queued after this see the store as it is now.
    pub(crate) fn catch_up(&mut self, queues: &Queues) {
        let own = queues.clone();
        self.catching_up = queues.ask(move |core| {
            // Proposals from before the latest change are better than none.
            if let Err(error) = core.catch_up() {
                own.tell(Event::Failed(error));
            }
            core.completions = Default::default();
            Ok(core.snapshot.overview())
        });
    }

    /// Returns whether anything has changed that the checks heed, whoever changed it.
    pub(crate) fn receive(&mut self, tasks: &mut Tasks) -> bool {
        let Some(overview) = self.catching_up.take() else { return false };
        let heeded = |own: &Overview| {
            (own.revisions.entries, own.revisions.verdicts, own.attached.len(), own.checks_off.clone(), own.analysed)
        };
        let now = heeded(&overview);
        let before = self.overview.replace(overview);
        self.analyse_if_due(tasks);
        before.is_some_and(|before| heeded(&before) != now)
    }

    pub(crate) fn is_analysed(&self) -> bool {
        self.overview.as_ref().is_some_and(|overview| overview.analysed)
    }

    pub(crate) fn resume_analysis(&mut self, tasks: &mut Tasks) {
        self.analysis_stopped = false;
        self.analyse_if_due(tasks);
    }

    fn analyse_if_due(&self, tasks: &mut Tasks) {
        if self.is_analysed() || self.analysis_stopped || tasks.is_learning() {
            return;
        }
        tasks.start(TaskKind::Learns, |task| {
            let analysed = guarded(|| {
                let plain = task.queues.wait_for(|core| Ok(core.snapshot.clone()))?;
                task.project()?.analysis_mut().analyse(plain, &task.progress)
            });
            Ok(match analysed {
                Ok(snapshot) => Event::Learned(Box::new(snapshot), None),
                Err(error) => Event::AnalysisStopped(error),
            })
        });
    }
}

/// Puts a newly analysed memory in the place of the one that lookups use.
pub(crate) fn adopt(snapshot: Snapshot, queues: &Queues) {
    queues.run(|core| {
        (core.snapshot, core.proposals) = (snapshot, Default::default());
        Ok(Event::Done)
    });
}

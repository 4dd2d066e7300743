//! The findings of a document, kept current in the background.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::sync::Arc;

use reibun_project::checks::{Finding, Subject, check_with_spelling};
use reibun_project::document::{Document, Segment};
use reibun_project::{BasisKind, Changes, Snapshot};
use reibun_text::error::{Error, Result};
use reibun_text::progress::Progress;
use reibun_text::records::State;

use crate::backend::{Core, Pending, Queues};

/// Each of these holds up the lookups, so more are checked as a whole, on a thread of their own.
const MOST_CHECKED_SINGLY: usize = 32;

/// A segment's findings, and its mended bytes.
type Checked = (Vec<Finding>, Vec<Range<usize>>);

#[derive(Default)]
pub(crate) struct Checks {
    /// Of the segments that have any.
    findings: BTreeMap<usize, Vec<Finding>>,
    count: usize,
    /// The bytes that Reibun changed in the drafts which nobody has looked at.
    mended: BTreeMap<usize, Vec<Range<usize>>>,
    /// The segment that is being typed, whose findings are not told.
    hushed: Option<usize>,
    /// Whether the whole document must be checked again.
    is_outdated: bool,
    /// Segments whose findings stem from before an edit.
    due: BTreeSet<usize>,
    /// Segments that were edited after the check of the whole began, which so has no say on them.
    overtaken: BTreeSet<usize>,
    /// Nothing comes of a check that is cancelled.
    checking_whole: Pending<Option<Vec<Checked>>>,
    checking_due: Pending<Vec<(usize, Checked)>>,
    progress: Arc<Progress>,
}

pub(super) fn findings_of(subject: &Subject, core: &Core) -> Vec<Finding> {
    subject.check_with_spelling(&core.snapshot.engine, core.speller.get())
}

fn is_mended(segment: &Segment) -> bool {
    segment.work.state != State::Confirmed
        && segment.work.basis.is_some_and(|own| own.kind == BasisKind::Mended && !own.is_edited)
}

fn mended_in(segment: &Segment, snapshot: &Snapshot) -> Vec<Range<usize>> {
    if is_mended(segment) { snapshot.changes_to_draft(segment.source(), &segment.work.target) } else { Vec::new() }
}

impl Checks {
    /// Of a document that is yet to be checked.
    pub(super) fn new() -> Self {
        let mut checks = Self::default();
        checks.outdate();
        checks
    }

    pub(crate) fn of(&self, segment: usize) -> &[Finding] {
        self.findings.get(&segment).filter(|_| self.hushed != Some(segment)).map_or(&[], Vec::as_slice)
    }

    pub(crate) fn mended(&self, at: usize, segment: &Segment) -> Vec<Range<usize>> {
        self.mended.get(&at).filter(|_| is_mended(segment)).cloned().unwrap_or_default()
    }

    pub(super) fn hush(&mut self, segment: Option<usize>) {
        self.hushed = segment;
    }

    pub(crate) fn is_hushed(&self) -> bool {
        self.hushed.is_some()
    }

    /// Takes away a finding that was ignored, without waiting for the next check.
    pub(super) fn remove(&mut self, at: usize, finding: &Finding) {
        let others = self.of(at).iter().filter(|own| *own != finding).cloned().collect();
        self.set_findings(at, others);
    }

    pub(crate) fn count(&self) -> usize {
        self.count - self.hushed.and_then(|at| self.findings.get(&at)).map_or(0, Vec::len)
    }

    /// Each finding with the number of its segment: from `first` to the end, and then those before.
    pub(crate) fn all_from(&self, first: usize) -> impl Iterator<Item = (usize, &Finding)> {
        let segments = self.findings.range(first..).chain(self.findings.range(..first));
        segments
            .filter(|(at, _)| self.hushed != Some(**at))
            .flat_map(|(&at, own)| own.iter().map(move |finding| (at, finding)))
    }

    fn set(&mut self, at: usize, (findings, mended): Checked) {
        self.set_findings(at, findings);
        drop(if mended.is_empty() { self.mended.remove(&at) } else { self.mended.insert(at, mended) });
    }

    fn set_findings(&mut self, at: usize, findings: Vec<Finding>) {
        self.count += findings.len();
        let old = if findings.is_empty() { self.findings.remove(&at) } else { self.findings.insert(at, findings) };
        self.count -= old.map_or(0, |old| old.len());
    }

    pub(crate) fn is_checking(&self) -> bool {
        self.is_outdated || self.checking_whole.is_waiting()
    }

    /// Whether all findings are those of the text as it is now.
    pub(crate) fn is_current(&self) -> bool {
        !self.is_checking() && self.due.is_empty()
    }

    /// For a change that may concern any segment, such as one of the terms.
    pub(super) fn outdate(&mut self) {
        self.is_outdated = true;
    }

    /// An edit concerns its segments and their repetitions. A split or a join renumbers all that follow.
    pub(super) fn follow(&mut self, changes: &Changes, document: &Document) {
        if changes.cuts.is_some() {
            *self = Self::new();
            return;
        } else if changes.segments.len() > MOST_CHECKED_SINGLY {
            return self.outdate();
        }
        for at in changes.segments.iter().flat_map(|(key, ..)| document.with_source(&key.source)) {
            if !(document.segments[at].work.target.is_empty()
                && !self.findings.contains_key(&at)
                && !self.is_checking())
            {
                self.due.insert(at);
                self.overtaken.insert(at);
            }
        }
        self.is_outdated |= self.due.len() > MOST_CHECKED_SINGLY;
    }

    /// Asks for all that is not current.
    pub(super) fn renew(&mut self, document: &Document, queues: &Queues) {
        if std::mem::take(&mut self.is_outdated) {
            std::mem::take(&mut self.progress).cancel();
            self.due.clear();
            self.overtaken.clear();
            self.checking_due = Pending::default();
            let (document, progress) = (document.clone(), self.progress.clone());
            self.checking_whole = queues.detach(move |queues| match check_whole(&document, queues, &progress) {
                Err(Error::Cancelled) => Ok(None),
                checked => checked.map(Some),
            });
        } else if !self.due.is_empty() {
            let subjects: Vec<_> =
                self.due.iter().map(|&at| (at, Subject::of(document, at), document.segments[at].clone())).collect();
            self.checking_due = queues.ask(move |core| {
                let check = |(at, own, segment): &(usize, Subject, Segment)| {
                    (*at, (findings_of(own, core), mended_in(segment, &core.snapshot)))
                };
                Ok(subjects.iter().map(check).collect())
            });
        }
    }

    /// Returns whether the findings of the whole document have come.
    pub(super) fn receive(&mut self) -> bool {
        for (at, findings) in self.checking_due.take().into_iter().flatten() {
            self.set(at, findings);
            self.due.remove(&at);
        }
        let Some(Some(whole)) = self.checking_whole.take() else { return false };
        for (at, findings) in whole.into_iter().enumerate() {
            if !self.overtaken.contains(&at) {
                self.set(at, findings);
            }
        }
        true
    }
}

/// With a copy of the engine, so that lookups go on meanwhile.
fn check_whole(document: &Document, queues: &Queues, progress: &Progress) -> Result<Vec<Checked>> {
    let (snapshot, speller) = queues.wait_for(|core| Ok((core.snapshot.clone(), core.speller.clone())))?;
    let findings = check_with_spelling(&snapshot.engine, document, speller.get(), progress)?;
    Ok(findings.into_iter().zip(document.segments.iter().map(|segment| mended_in(segment, &snapshot))).collect())
}

impl Drop for Checks {
    fn drop(&mut self) {
        self.progress.cancel();
    }
}

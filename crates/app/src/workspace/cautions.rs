//! What is still wrong with a translation that is about to be exported.

use reibun_project::checks::{Finding, check_with_spelling};
use reibun_project::document::Document;
use reibun_text::checks::Check;
use reibun_text::files;
use reibun_text::progress::Progress;

use super::Workspace;
use crate::dialogs::{Caution, FindingLines};
use crate::jobs::{exports, folders};
use crate::purpose::Purpose;

/// Each with its place in words, the grave ones first. Misspelt words would bury the rest.
fn lines<'a>(findings: impl Iterator<Item = (String, &'a Finding)>) -> FindingLines {
    let listed = findings.filter(|(_, finding)| finding.check() != Check::Spelling);
    let mut lines: Vec<_> =
        listed.map(|(place, own)| (format!("{place}: {}", own.fault), own.check().is_grave())).collect();
    lines.sort_by_key(|(_, is_grave)| !is_grave);
    lines
}

impl Workspace {
    fn folder_documents(&self, folder: &str) -> impl Iterator<Item = &Document> {
        let documents = self.desk.documents.open.iter().map(|open| open.document());
        documents.filter(move |document| document.member.as_ref().is_some_and(|own| own.folder == folder))
    }

    /// Checks what has not been checked: the segment that is being typed, or a folder's other documents.
    pub(crate) fn prepare_caution(&mut self, purpose: Purpose) {
        self.desk.stop_typing();
        let Some(folder) = self.desk.documents.folder_at_hand().filter(|_| purpose == Purpose::ExportFolder) else {
            return;
        };
        let documents: Vec<Document> = self.folder_documents(folder).cloned().collect();
        self.folder_findings.1 = self.backend.queues.detach(move |queues| {
            let (engine, mut found) = (queues.wait_for(|core| Ok(core.snapshot.engine.clone()))?, Vec::new());
            for document in &documents {
                for (at, findings) in
                    check_with_spelling(&engine, document, None, &Progress::default())?.into_iter().enumerate()
                {
                    found.extend(
                        findings
                            .into_iter()
                            .map(|own| (format!("{}, segment {}", files::name(&document.path), at + 1), own)),
                    );
                }
            }
            Ok(lines(found.iter().map(|(place, finding)| (place.clone(), finding))))
        });
    }

    pub(crate) fn caution(&mut self, purpose: Purpose) -> Caution {
        let (known, pending) = &mut self.folder_findings;
        pending.take().into_iter().for_each(|found| *known = found);
        match (purpose, self.desk.documents.folder_at_hand(), self.desk.documents.shown()) {
            (Purpose::ExportFolder, Some(folder), _) => {
                let (known, pending) = &self.folder_findings;
                let findings = (!pending.is_waiting()).then(|| known.clone());
                Caution { unconfirmed: folders::unconfirmed(self.folder_documents(folder)), findings }
            }
            (Purpose::ExportTranslation, _, Some(open)) => {
                let all = open.checks.all_from(0).map(|(at, finding)| (format!("Segment {}", at + 1), finding));
                Caution {
                    unconfirmed: exports::unconfirmed(open.document()),
                    findings: open.checks.is_current().then(|| lines(all)),
                }
            }
            _ => Caution::NONE,
        }
    }
}

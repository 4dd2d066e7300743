//! The panels and dialogs for translating, one to a file.
//!
//! A panel owns its state, borrows only what it shows, and returns what it wants done as a `Request`.

mod analysis;
pub(crate) mod attached;
mod changes;
pub(crate) mod checks;
mod concordance;
mod connect;
mod correction;
mod dictionaries;
mod editor;
pub(crate) mod exported;
mod filter;
mod go_to;
mod grid;
mod highlight;
mod keyboard;
mod long_list;
mod memory_replace;
pub(crate) mod note;
mod pretranslate;
mod preview;
mod proposals;
pub(crate) mod query;
mod replace;
mod rivals;
mod source_terms;
mod status;
mod suggestions;
mod team;
mod term_form;
pub(crate) mod terms;
mod tracing;
mod trees;
pub(crate) mod why;

use std::path::PathBuf;
use std::sync::Arc;

use reibun_project::ImportId;
use reibun_project::types::memory::Selection;

use super::dialogs::Question;
use super::dock::Tool;
use crate::backend::outcomes::Report;
pub(crate) use analysis::{Analysis, UserRates};
pub(crate) use changes::show_changes;
pub(crate) use connect::{ConnectForm, Decision};
pub(crate) use correction::Correction;
pub(crate) use dictionaries::DictionaryOffer;
pub(crate) use editor::{Editor, completion_key, editor_id};
pub(crate) use go_to::GoTo;
pub(crate) use grid::{empty_grid, show_bulk_bar};
pub(crate) use memory_replace::MemoryReplace;
pub(crate) use pretranslate::Pretranslate;
pub(crate) use proposals::ProposalsPanel;
pub(crate) use replace::Replace;
pub(crate) use status::StatusBar;
pub(crate) use team::{Membership, TeamForm};
pub(crate) use term_form::TermForm;
pub(crate) use trees::TreesPanel;

/// The panels that keep a state from frame to frame. A dialog has one while it is open.
#[derive(Default)]
pub(crate) struct Panels {
    pub(crate) grid: grid::Grid,
    pub(crate) preview: preview::Preview,
    pub(crate) concordance: concordance::ConcordancePanel,
    /// What the last export had to remark, if anything.
    pub(crate) report: Option<Report>,
    /// The tool whose first field is to take the focus.
    pub(crate) wants_focus: Option<Tool>,
    pub(crate) highlight: highlight::Highlight,
    pub analysis: Option<Analysis>,
    pub attached: Option<attached::AttachedList>,
    pub(crate) term: Option<TermForm>,
    pub(crate) taking_back: Option<Question<ImportId>>,
    pub(crate) deleting_pairs: Option<Question<Arc<Selection>>>,
    pub(crate) memory_replace: Option<Box<MemoryReplace>>,
    pub connect: Option<ConnectForm>,
    pub team: Option<TeamForm>,
    pub(crate) correction: Option<Correction>,
    pub(crate) go_to: Option<GoTo>,
    pub replace: Option<Replace>,
    pub(crate) pretranslate: Option<Pretranslate>,
    /// About the document at this path.
    pub(crate) removal: Option<Question<PathBuf>>,
    pub(crate) shows_changes: bool,
    pub(crate) chooses_checks: bool,
}

impl Panels {
    pub(crate) fn has_dialog(&self) -> bool {
        self.analysis.is_some()
            || self.attached.is_some()
            || self.term.is_some()
            || self.taking_back.is_some()
            || self.deleting_pairs.is_some()
            || self.memory_replace.is_some()
            || self.connect.is_some()
            || self.team.is_some()
            || self.correction.is_some()
            || self.go_to.is_some()
            || self.replace.is_some()
            || self.pretranslate.is_some()
            || self.removal.is_some()
            || self.shows_changes
            || self.chooses_checks
    }

    /// Takes in the answers that the panels have asked for.
    pub(crate) fn receive(&mut self) {
        self.concordance.receive();
    }
}

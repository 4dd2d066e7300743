//! The panels and dialogs for translating, one to a file.
//!
//! A panel owns its state, borrows only what it shows, and returns what it wants done as a `Request`.

mod analysis;
pub(super) mod attached;
mod changes;
pub(super) mod checks;
mod concordance;
mod connect;
mod correction;
mod dictionaries;
mod editor;
pub(super) mod exported;
mod filter;
mod go_to;
mod grid;
mod highlight;
mod keyboard;
mod long_list;
mod memory_replace;
pub(super) mod note;
mod pretranslate;
mod preview;
mod proposals;
pub(super) mod query;
mod replace;
mod source_terms;
mod status;
mod suggestions;
mod team;
mod term_form;
pub(super) mod terms;
mod tracing;
mod trees;
pub(super) mod why;

use std::path::PathBuf;
use std::sync::Arc;

use super::dialogs::Question;
use super::dock::Tool;
use super::jobs::exports::Report;
use crate::memory::upkeep::Selection;
use crate::project::ImportId;
pub(super) use analysis::{Analysis, UserRates};
pub(super) use changes::show_changes;
pub(super) use connect::{ConnectForm, Decision};
pub(super) use correction::Correction;
pub(super) use dictionaries::DictionaryOffer;
pub(super) use editor::{Editor, completion_key, editor_id};
pub(super) use go_to::GoTo;
pub(super) use grid::{empty_grid, show_bulk_bar};
pub(super) use memory_replace::MemoryReplace;
pub(super) use pretranslate::Pretranslate;
pub(super) use proposals::ProposalsPanel;
pub(super) use replace::Replace;
pub(super) use status::StatusBar;
pub(super) use team::{Membership, TeamForm};
pub(super) use term_form::TermForm;
pub(super) use trees::TreesPanel;

/// The panels that keep a state from frame to frame. A dialog has one while it is open.
#[derive(Default)]
pub(super) struct Panels {
    pub(super) grid: grid::Grid,
    pub(super) preview: preview::Preview,
    pub(super) concordance: concordance::ConcordancePanel,
    /// What the last export had to remark, if anything.
    pub(super) report: Option<Report>,
    /// The tool whose first field is to take the focus.
    pub(super) wants_focus: Option<Tool>,
    pub(super) highlight: highlight::Highlight,
    pub(super) analysis: Option<Analysis>,
    pub(super) attached: Option<attached::AttachedList>,
    pub(super) term: Option<TermForm>,
    pub(super) taking_back: Option<Question<ImportId>>,
    pub(super) deleting_pairs: Option<Question<Arc<Selection>>>,
    pub(super) memory_replace: Option<Box<MemoryReplace>>,
    pub(super) connect: Option<ConnectForm>,
    pub(super) team: Option<TeamForm>,
    pub(super) correction: Option<Correction>,
    pub(super) go_to: Option<GoTo>,
    pub(super) replace: Option<Replace>,
    pub(super) pretranslate: Option<Pretranslate>,
    /// About the document at this path.
    pub(super) removal: Option<Question<PathBuf>>,
    pub(super) shows_changes: bool,
    pub(super) chooses_checks: bool,
}

impl Panels {
    pub(super) fn has_dialog(&self) -> bool {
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
    pub(super) fn receive(&mut self) {
        self.concordance.receive();
    }
}

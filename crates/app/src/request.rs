//! What a panel or a page can ask of the rest of the window.

use std::ops::Range;
use std::sync::Arc;

use reibun_project::bulk::Bulk;
use reibun_project::checks::Finding;
use reibun_project::types::memory::{Pair, Selection};
use reibun_project::{Action, ImportId, Rival};
use reibun_text::checks::Check;
use reibun_text::records::Entry;

use super::commands::Command;
use super::desk::moving::Spot;
use super::desk::selection::Pick;
use super::desk::suggestions::Offer;
use super::dialogs::Question;
use super::panels::MemoryReplace;

pub(crate) enum Request {
    Command(Command),
    GoTo(usize),
    GoToSpot(usize, Spot),
    Select(Pick),
    EditSelection(Bulk),
    /// Gives the repetitions of this segment its translation.
    PushToTwins(usize),
    DeclineTwinOffer,
    /// The editor's text after a keystroke.
    Type(String),
    /// The user has paused over a text that seems whole.
    StopTyping,
    TakeSuggestion(Offer),
    DismissSuggestion(Offer),
    /// In this segment.
    Ignore(usize, Finding),
    SwitchCheck(Check, bool),
    /// Text for the place of the cursor.
    Insert(String),
    ReplaceBytes(Range<usize>, String),
    TakeCompletion {
        whole: bool,
    },
    /// For the word at this byte of the translation.
    SuggestSpelling(usize),
    Annotate(String),
    TakeRival(Rival),
    DropRival(Rival),
    ChooseProposal(usize),
    InsertProposal(usize),
    SwapPiece {
        rank: usize,
        piece: usize,
        alternative: usize,
    },
    ShowProposalInTrees(bool),
    AddToDictionary(String),
    /// Undoes one of the recent changes, or redoes it if it is undone.
    Reverse(Action),
    AnalyseMemory,
    /// Goes back to a service that has failed.
    RetryService,
    EditExample(Arc<Pair>),
    EditTerm(Entry),
    /// Asks this before an import is taken back.
    TakeBack(Question<ImportId>),
    /// Asks this before pairs are deleted.
    DeletePairs(Question<Arc<Selection>>),
    ReplaceInMemory(Box<MemoryReplace>),
    /// Opens a pair in the alignment view.
    Align(Arc<Pair>),
    LeavePage,
}

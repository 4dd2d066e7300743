//! A handle for each concern of a project. `project.team()` reads, and `project.team_mut()` also changes. A handle's
//! methods stand in the modules of its concern.

use super::Project;

macro_rules! handles {
    ($($(#[$doc:meta])* $handle:ident: $read:ident, $change:ident;)*) => {$(
        $(#[$doc])*
        pub struct $handle<P> {
            pub(crate) project: P,
        }

        impl Project {
            pub fn $read(&self) -> $handle<&Self> {
                $handle { project: self }
            }

            pub fn $change(&mut self) -> $handle<&mut Self> {
                $handle { project: self }
            }
        }
    )*};
}

handles! {
    /// The documents and the work on their segments.
    Documents: documents, documents_mut;
    /// The project's own pairs: importing, listing, correcting and exporting them.
    Memory: memory, memory_mut;
    /// The termbase, dictionaries, and the entries that switch rules off.
    Terms: terms, terms_mut;
    /// The memories and termbases that the project only reads.
    Attachments: attachments, attachments_mut;
    /// Making a [`Snapshot`](crate::Snapshot), and keeping it up to date.
    Analysis: analysis, analysis_mut;
    /// Machine drafts, and the service that they come from.
    Drafts: drafts, drafts_mut;
    /// Which checks are on, what was ignored, and the words that spelling accepts.
    Checks: checks, checks_mut;
    /// The actions that can be undone.
    History: history, history_mut;
    /// Backups, packs, and merging a colleague's work.
    Copies: copies, copies_mut;
    /// Exchanging changes with a team's server.
    Team: team, team_mut;
    /// A reviewer's copy of a document.
    Reviews: reviews, reviews_mut;
    /// Pairing an old manual with its translation, and mining terms from the two.
    Pairings: pairings, pairings_mut;
}

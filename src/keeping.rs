//! `backup`, `restore`, `pack`, `unpack`, `merge`, `history`, `undo` and `redo`.

use std::path::PathBuf;

use clap::Subcommand;

use reibun_project::{Action, ActionId, Project};
use reibun_text::error::Error;

use super::console::{Outcome, print, with_progress};
use crate::console::open;
use crate::error::CommandError;

#[derive(Subcommand)]
pub(crate) enum Keeping {
    /// Copy the store to its folder of backups now
    Backup { project: PathBuf },
    /// Put the newest whole backup in the store's place; the store is kept under another name
    Restore { project: PathBuf },
    /// Write the project with its documents and its store as one file, NAME.reibunpack
    Pack { project: PathBuf, output: PathBuf },
    /// Unpack a project into a new folder, and print its project file
    Unpack { pack: PathBuf, folder: Option<PathBuf> },
    /// Take in a colleague's work, from their pack, their project or a copy of the store
    Merge { project: PathBuf, other: PathBuf },
    /// List the imports, merges, deletions and other actions that can be undone, the newest first
    History { project: PathBuf },
    /// Undo an action by its number in the history, or else the newest
    Undo { project: PathBuf, action: Option<ActionId> },
    /// Do again an action that was undone, by its number in the history
    Redo { project: PathBuf, action: ActionId },
}

impl Keeping {
    pub(crate) fn run(self) -> Outcome {
        match self {
            Self::Backup { project } => {
                open(&project)?.copies().back_up(true)?.into_iter().try_for_each(|backup| print(backup.display()))
            }
            Self::Restore { project } => print(Project::restore(&project)?),
            Self::Pack { project, output } => Ok(open(&project)?.copies().pack(&output)?),
            Self::Unpack { pack, folder } => print(Project::unpack(&pack, folder.as_deref())?.display()),
            Self::Merge { project, other } => {
                let mut project = open(&project)?;
                print(project.copies_mut().merge(&other)?)?;
                Ok(with_progress(|progress| project.analysis_mut().snapshot(progress)).map(drop)?)
            }
            Self::History { project } => {
                for Action { id, title, author, created, is_undone, .. } in
                    open(&project)?.history().actions(usize::MAX)?
                {
                    let (title, state) =
                        (title.replace(char::is_control, " "), if is_undone { "undone" } else { "done" });
                    print(format_args!("{id}\t{created}\t{author}\t{state}\t{title}"))?;
                }
                Ok(())
            }
            Self::Undo { project: path, action } => {
                let mut project = open(&path)?;
                let is_meant = |own: &Action| !own.is_undone && action.is_none_or(|id| id == own.id);
                let Some(action) = project.history().actions(usize::MAX)?.into_iter().find(is_meant) else {
                    return Err(Error::file(&path, CommandError::NothingToUndo).into());
                };
                project.history_mut().undo(action.id)?;
                print(format_args!("Undone: {}", action.title))
            }
            Self::Redo { project, action } => Ok(open(&project)?.history_mut().redo(action)?),
        }
    }
}

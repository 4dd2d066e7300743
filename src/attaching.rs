//! `attach` and `detach`.

use std::path::PathBuf;

use clap::Subcommand;

use reibun_project::attached::{MOST_PENALTY, Standing};
use reibun_text::error::Error;

use super::console::{Outcome, print, with_progress};
use crate::console::open;
use crate::error::CommandError;

#[derive(Subcommand)]
pub(crate) enum Attaching {
    /// Read another project's memory and terms too, or a TBX termbase; with none, list those that are attached
    Attach {
        project: PathBuf,
        other: Option<PathBuf>,
        /// What is taken off the percentage of its matches; 0 at first
        #[arg(long, requires = "other", value_parser = clap::value_parser!(u8).range(0..=i64::from(MOST_PENALTY)))]
        penalty: Option<u8>,
        /// What its matches are called; that of its file at first
        #[arg(long, requires = "other")]
        name: Option<String>,
        /// Its place in the list, from 1; of equally good matches, the earlier memory's comes first
        #[arg(long, requires = "other", value_parser = clap::value_parser!(u16).range(1..))]
        position: Option<u16>,
    },
    /// Stop reading an attached memory, given by its file or its name
    Detach { project: PathBuf, other: PathBuf },
}

fn describe(Standing { attachment, contents }: &Standing) -> String {
    let contents =
        contents.as_ref().map_or_else(String::clone, |[pairs, terms]| format!("pairs: {pairs}; terms: {terms}"));
    let cells = [&attachment.name, &attachment.penalty.to_string(), &attachment.path, &contents];
    cells.map(|cell| cell.replace(char::is_control, " ")).join("\t")
}

impl Attaching {
    pub(crate) fn run(self) -> Outcome {
        match self {
            Self::Attach { project, other: None, .. } => {
                open(&project)?.attachments().standings().iter().map(describe).try_for_each(print)
            }
            Self::Attach { project, other: Some(other), penalty, name, position } => {
                let mut project = open(&project)?;
                let standing = project.attachments_mut().attach(&other, name, penalty)?;
                if let (Some(position), Some(at)) = (position, project.attachments().find(&other)) {
                    let mut list = project.attachments().list().to_vec();
                    let moved = list.remove(at);
                    list.insert(list.len().min(usize::from(position) - 1), moved);
                    project.attachments_mut().set(list)?;
                }
                with_progress(|progress| project.analysis_mut().snapshot(progress))?;
                print(describe(&standing))
            }
            Self::Detach { project: path, other } => {
                let mut project = open(&path)?;
                let missing = || Error::file(&path, CommandError::NotAttached { other: other.display().to_string() });
                let (at, mut list) =
                    (project.attachments().find(&other).ok_or_else(missing)?, project.attachments().list().to_vec());
                list.remove(at);
                Ok(project.attachments_mut().set(list)?)
            }
        }
    }
}

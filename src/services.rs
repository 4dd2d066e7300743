//! `connect`, `disconnect` and `style`, and the drafts that other commands get from a connected service.

use std::io::IsTerminal;
use std::path::PathBuf;

use clap::Subcommand;
use rustc_hash::FxHashSet;

use reibun_engine::translate::drafts::{Draft, key};
use reibun_engine::translate::{Engine, Method};
use reibun_project::Project;
use reibun_project::drafts::{Drafter, Passage, Setbacks, orders, uses_drafts};
use reibun_services::{Keys, Protocol, Service};
use reibun_text::error::{Error, Result};
use reibun_text::progress::Progress;

use super::console::{Outcome, print, tell, with_progress};
use crate::console::open;

#[derive(Subcommand)]
pub(crate) enum Services {
    /// Let Reibun send this project's text to a translation service, for drafts; connecting sends nothing
    ///
    /// The consent is this user's, for the project where it is now. The key comes from REIBUN_API_KEY, or else from
    /// the system's keychain, where the window puts it.
    Connect {
        project: PathBuf,
        /// The protocol that it speaks
        #[arg(long, value_name = "openai|deepl|libretranslate")]
        service: Protocol,
        /// Its address; for openai the base, such as http://HOST/v1
        #[arg(long)]
        url: String,
        /// The model to ask, for openai
        #[arg(long, value_name = "NAME")]
        model: Option<String>,
    },
    /// Send no more of this project's text to its service; the drafts that it has stay
    Disconnect { project: PathBuf },
    /// Print the project's style note, which a chat model gets with each segment, or set it
    Style { project: PathBuf, note: Option<String> },
}

impl Services {
    pub(crate) fn run(self) -> Outcome {
        match self {
            Self::Connect { project, service, url, model } => {
                let service = Service::new(service, &url, &model.unwrap_or_default())?;
                open(&project)?.drafts_mut().connect(&service)?;
                print(service.statement())
            }
            Self::Disconnect { project } => match open(&project)?.drafts().disconnect()? {
                Some(service) => print(format_args!("Nothing more is sent to {}.", service.host())),
                None => print("The project was not connected."),
            },
            Self::Style { project, note: Some(note) } => Ok(open(&project)?.drafts_mut().set_style_note(&note)?),
            Self::Style { project, note: None } => print(open(&project)?.drafts().style_note()),
        }
    }
}

/// Gives an engine the drafts that it lacks, if the project is connected. A failure is a warning, and no error.
pub(crate) struct Supply<'a> {
    project: &'a mut Project,
    drafter: Option<Drafter>,
    setbacks: Setbacks,
    /// The sources whose answer was of no use.
    refused: FxHashSet<String>,
}

fn warn(message: impl std::fmt::Display) {
    tell(format_args!("reibun: warning: {message} Segments with no draft are translated from the examples alone."));
}

impl<'a> Supply<'a> {
    pub(crate) fn new(project: &'a mut Project, method: Method) -> Self {
        let drafter = if uses_drafts(method) { project.drafts().drafter(&Keys::system()) } else { Ok(None) };
        let drafter = drafter.unwrap_or_else(|error| {
            warn(format_args!("{error}."));
            None
        });
        Self { project, drafter, setbacks: Setbacks::default(), refused: FxHashSet::default() }
    }

    pub(crate) fn is_connected(&self) -> bool {
        self.drafter.is_some()
    }

    /// For a segment that is to be answered before the next is known.
    pub(crate) fn fetch_one(&mut self, engine: &mut Engine, passage: &Passage) -> Result<()> {
        let Some(drafter) = &self.drafter else { return Ok(()) };
        let source = passage.source();
        if self.refused.contains(&key(source)) || !passage.needs_draft(engine) {
            return Ok(());
        }
        if !is_still_allowed(self.project, drafter) {
            self.drafter = None;
            return Ok(());
        }
        let answer = drafter.fetch(&passage.order(engine), &Progress::default());
        self.setbacks.note(&answer).into_iter().for_each(warn);
        if self.setbacks.has_given_up() {
            self.drafter = None;
        }
        match answer {
            Ok(draft) => keep(self.project, engine, source, draft)?,
            Err(_) => _ = self.refused.insert(key(source)),
        }
        Ok(())
    }

    pub(crate) fn fetch_all(self, engine: &mut Engine, passages: impl Iterator<Item = Passage>) -> Result<()> {
        let Self { project, drafter: Some(drafter), .. } = self else { return Ok(()) };
        let passages: Vec<_> = passages.collect();
        let orders = with_progress(|progress| orders(&passages, engine, progress))?;
        if !orders.is_empty() && std::io::stderr().is_terminal() {
            tell(format_args!("{}: {}", drafter.service().host(), drafter.estimate(&orders)));
        }
        let fetched = with_progress(|progress| {
            drafter.fetch_all(&orders, progress, |source, draft| {
                if !is_still_allowed(project, &drafter) {
                    progress.cancel();
                }
                keep(project, engine, source, draft)
            })
        });
        match fetched {
            Ok(fetched) => fetched.message.into_iter().for_each(warn),
            Err(Error::Cancelled) => warn("The project was disconnected."),
            Err(error) => return Err(error),
        }
        Ok(())
    }

    /// For the rows of a job.
    pub(crate) fn fetch_lines(self, engine: &mut Engine, lines: &[&str]) -> Result<()> {
        self.fetch_all(engine, (0..lines.len()).map(|at| Passage::among(lines, at)))
    }
}

/// The user may take their consent back while a command runs.
fn is_still_allowed(project: &Project, drafter: &Drafter) -> bool {
    project.drafts().connection().is_ok_and(|service| service.as_ref() == Some(drafter.service()))
}

fn keep(project: &mut Project, engine: &mut Engine, source: &str, draft: Draft) -> Result<()> {
    project.drafts_mut().keep(source, &draft)?;
    engine.drafts.insert(source, draft);
    Ok(())
}

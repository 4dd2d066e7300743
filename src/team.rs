//! `sync` and `name`.

use std::path::{Path, PathBuf};

use clap::Subcommand;

use reibun_project::team::{Exchange, Link, Tally};
use reibun_project::{Project, home, user};
use reibun_services::Keys;
use reibun_services::team::{Address, Fault};
use reibun_text::error::{Error, Result};
use reibun_text::progress::Progress;

use super::console::{Outcome, print, tell, with_progress};
use crate::console::open;
use crate::error::CommandError;

#[derive(Subcommand)]
pub(crate) enum Team {
    /// Exchange the memory and the terms with a team's PostgreSQL server, and remember its address
    ///
    /// The address is remembered for this user and the project where it is now, without its password. That comes from
    /// the address, from PGPASSWORD, or else from the system's keychain.
    Sync {
        project: PathBuf,
        /// postgresql://USER@HOST:PORT/DATABASE; the last one by default
        address: Option<String>,
        /// Which of the database's memories; by default the one named after the languages, such as en-es
        #[arg(long, value_name = "NAME", requires = "address")]
        memory: Option<String>,
        /// Forget the address, and exchange nothing more
        #[arg(long, conflicts_with = "address")]
        leave: bool,
        /// Print the counts as JSON
        #[arg(long, conflicts_with = "leave")]
        json: bool,
    },
    /// Print your name, which is recorded as the author of your changes, or set it
    Name { name: Option<String> },
}

impl Team {
    pub(crate) fn run(self) -> Outcome {
        match self {
            Self::Name { name: Some(name) } => Ok(user::set_name(&home(), &name)?),
            Self::Name { name: None } => print(user::name(&home())),
            Self::Sync { project, leave: true, .. } => {
                open_named(&project)?.team().leave()?;
                print("Nothing more is exchanged with a team. The memory stays as it is.")
            }
            Self::Sync { project, address, memory, json, .. } => {
                let mut project = open_named(&project)?;
                let link = reach(&mut project, address.as_deref(), memory.as_deref())?;
                sync(&mut project, link, json)
            }
        }
    }
}

fn open_named(path: &Path) -> Result<Project> {
    // The usual message would quote the address, with its password.
    if path.to_string_lossy().contains("://") {
        return Err(Error::other(CommandError::AddressFirst));
    }
    open(path)
}

fn reach(project: &mut Project, address: Option<&str>, memory: Option<&str>) -> Result<Link> {
    let (keys, progress) = (Keys::system(), Progress::default());
    let Some(address) = address else {
        let unknown = CommandError::NoTeam;
        let address = project.team().address()?.ok_or_else(|| Error::other(unknown))?;
        return Ok(project.team().reach(&address, keys.password(&address).as_ref(), &progress)?);
    };
    let (mut address, given) = Address::parse(address)?;
    if let Some(name) = memory {
        address = address.with_memory(name);
    }
    let link = project.team().reach(&address, given.clone().or_else(|| keys.password(&address)).as_ref(), &progress);
    let known = project.team().address().ok().flatten();
    // An address that may be mistyped does not replace one that has worked.
    let is_worth_keeping = link.is_ok() || (known.is_none() && matches!(link, Err(Fault::Away(_))));
    if is_worth_keeping && known.as_ref() != Some(&address) {
        project.team_mut().join(&address)?;
    }
    let link = link?;
    if let Some(password) = given {
        keys.set_password(&address, password);
    }
    Ok(link)
}

fn sync(project: &mut Project, mut link: Link, json: bool) -> Outcome {
    let Tally { sent, received, unreadable } = with_progress(|progress| {
        let mut exchange = Exchange::new(progress, &|| ());
        project.team_mut().sync(&mut link, &mut exchange).map(|()| exchange.tally).map_err(Error::from)
    })?;
    let waiting = project.team_mut().waiting_changes()?;
    if unreadable > 0 {
        tell(format_args!("reibun: warning: records on the server that are unreadable, and left out: {unreadable}"));
    }
    if link.is_read_only {
        tell("reibun: warning: your role may only read the team's memory, so your changes stay local.");
    }
    match json {
        true => print(serde_json::json!({ "sent": sent, "received": received, "waiting": waiting })),
        false => print(format_args!("changes sent: {sent}; received: {received}; waiting: {waiting}")),
    }
}

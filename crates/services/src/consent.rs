//! Which project this user lets be sent to which service, and to which team.
//!
//! The record is in the user's own folder, a file for each project, so that no project and no pack can bring one along.
//! It holds for one path and one identity together: neither a copy elsewhere nor a newcomer at that path has it.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use reibun_text::error::{Error, InFile, Result};
use reibun_text::files::write_atomically;
use reibun_text::hashing::hash_bytes;

use super::Service;
use super::team::Address;
use crate::error::SetupError;

#[derive(Serialize, Deserialize)]
struct Consent {
    project: String,
    identity: String,
    service: String,
    url: String,
    model: String,
}

impl Consent {
    fn service(&self) -> Result<Service> {
        Service::new(self.service.parse().map_err(Error::other)?, &self.url, &self.model)
    }
}

#[derive(Serialize, Deserialize)]
struct Membership {
    project: String,
    identity: String,
    address: String,
}

#[derive(Clone)]
pub struct Consents {
    folder: PathBuf,
}

impl Consents {
    pub fn new(folder: &Path) -> Self {
        Self { folder: folder.join("services") }
    }

    /// `identity` is something that no other project has, not even one that was made from a pack of this one.
    pub fn get(&self, project: &Path, identity: &str) -> Result<Option<Service>> {
        let (project, file) = self.locate(project)?;
        match read::<Consent>(&file)? {
            Some(consent) if consent.project == project && consent.identity == identity && !identity.is_empty() => {
                consent.service().map(Some).in_file(&file)
            }
            _ => Ok(None),
        }
    }

    pub fn grant(&self, project: &Path, identity: &str, service: &Service) -> Result<()> {
        if identity.is_empty() {
            return Err(Error::file(project, SetupError::NoIdentity));
        }
        let (project, file) = self.locate(project)?;
        let consent = Consent {
            project,
            identity: identity.to_owned(),
            service: service.protocol().to_string(),
            url: service.url().to_owned(),
            model: service.model().to_owned(),
        };
        fs::create_dir_all(&self.folder).in_file(&self.folder)?;
        write_atomically(&file, &serde_json::to_vec_pretty(&consent).in_file(&file)?)
    }

    /// Returns what was connected. A damaged record goes too.
    pub fn revoke(&self, project: &Path) -> Result<Option<Service>> {
        let (_, file) = self.locate(project)?;
        let service = read::<Consent>(&file).ok().flatten().and_then(|consent| consent.service().ok());
        match fs::remove_file(&file) {
            Err(cause) if cause.kind() != ErrorKind::NotFound => Err(Error::file(&file, cause)),
            _ => Ok(service),
        }
    }

    pub fn team(&self, project: &Path, identity: &str) -> Result<Option<Address>> {
        let (project, file) = self.locate_team(project)?;
        let membership = read::<Membership>(&file)?.filter(|own| own.project == project && own.identity == identity);
        membership.map(|own| Address::parse(&own.address).map(|(address, _)| address).in_file(&file)).transpose()
    }

    pub fn join_team(&self, project: &Path, identity: &str, address: &Address) -> Result<()> {
        let (project, file) = self.locate_team(project)?;
        let membership = Membership { project, identity: identity.to_owned(), address: address.to_string() };
        fs::create_dir_all(&self.folder).in_file(&self.folder)?;
        write_atomically(&file, &serde_json::to_vec_pretty(&membership).in_file(&file)?)
    }

    pub fn leave_team(&self, project: &Path) -> Result<()> {
        let (_, file) = self.locate_team(project)?;
        match fs::remove_file(&file) {
            Err(cause) if cause.kind() != ErrorKind::NotFound => Err(Error::file(&file, cause)),
            _ => Ok(()),
        }
    }

    fn locate_team(&self, project: &Path) -> Result<(String, PathBuf)> {
        self.locate(project).map(|(project, file)| (project, file.with_extension("team.json")))
    }

    /// A project's canonical path, and the file of its record.
    fn locate(&self, project: &Path) -> Result<(String, PathBuf)> {
        let path = fs::canonicalize(project).in_file(project)?;
        let name = format!("{:016x}.json", hash_bytes(path.as_os_str().as_encoded_bytes()));
        Ok((path.to_string_lossy().into_owned(), self.folder.join(name)))
    }
}

fn read<T: serde::de::DeserializeOwned>(file: &Path) -> Result<Option<T>> {
    let bytes = match fs::read(file) {
        Err(cause) if cause.kind() == ErrorKind::NotFound => return Ok(None),
        other => other.in_file(file)?,
    };
    let damaged = |_| Error::file(file, SetupError::DamagedConsent);
    serde_json::from_slice(&bytes).map(Some).map_err(damaged)
}

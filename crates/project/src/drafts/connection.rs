//! What a service is told of a project, and whether this user allows it to be told anything.

use std::ops::Deref;

use reibun_services::{Keys, Service};
use reibun_text::error::Result;

use super::Drafter;
use crate::Project;
use crate::handles::Drafts;

impl<P: Deref<Target = Project>> Drafts<P> {
    /// How the client wants to be translated, in words for a chat model.
    pub fn style_note(&self) -> &str {
        &self.project.file.style_note
    }

    /// The service to which this user lets this project's text be sent. The consent is for this very store under
    /// this very path, so neither a copy nor another project in its place has it.
    pub fn connection(&self) -> Result<Option<Service>> {
        match self.project.store.consent_token()? {
            Some(token) => self.project.consents().get(&self.project.path, &token),
            None => Ok(None),
        }
    }

    /// Returns what was connected. Its drafts stay.
    pub fn disconnect(&self) -> Result<Option<Service>> {
        self.project.consents().revoke(&self.project.path)
    }

    /// None unless the project is connected.
    pub fn drafter(&self, keys: &Keys) -> Result<Option<Drafter>> {
        Ok(self.connection()?.map(|service| Drafter::new(service, keys, self.style_note())))
    }
}

impl Drafts<&mut Project> {
    pub fn set_style_note(&mut self, note: &str) -> Result<()> {
        self.project
            .change_file(|file, _| Ok(std::mem::replace(&mut file.style_note, note.trim().to_owned())))
            .map(drop)
    }

    /// Sends nothing.
    pub fn connect(&mut self, service: &Service) -> Result<()> {
        let token = self.project.store.make_consent_token()?;
        self.project.consents().grant(&self.project.path, &token, service)
    }
}

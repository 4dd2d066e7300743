//! What a service is told of a project, and whether this user allows it to be told anything.

use reibun_services::{Keys, Service};
use reibun_text::error::Result;

use super::Drafter;
use crate::Project;

impl Project {
    /// How the client wants to be translated, in words for a chat model.
    pub fn style_note(&self) -> &str {
        &self.file.style_note
    }

    pub fn set_style_note(&mut self, note: &str) -> Result<()> {
        self.change_file(|file, _| Ok(std::mem::replace(&mut file.style_note, note.trim().to_owned()))).map(drop)
    }

    /// The service to which this user lets this project's text be sent. The consent is for this very store under
    /// this very path, so neither a copy nor another project in its place has it.
    pub fn connection(&self) -> Result<Option<Service>> {
        match self.store.consent_token()? {
            Some(token) => self.consents().get(&self.path, &token),
            None => Ok(None),
        }
    }

    /// Sends nothing.
    pub fn connect(&mut self, service: &Service) -> Result<()> {
        let token = self.store.make_consent_token()?;
        self.consents().grant(&self.path, &token, service)
    }

    /// Returns what was connected. Its drafts stay.
    pub fn disconnect(&self) -> Result<Option<Service>> {
        self.consents().revoke(&self.path)
    }

    /// None unless the project is connected.
    pub fn drafter(&self, keys: &Keys) -> Result<Option<Drafter>> {
        Ok(self.connection()?.map(|service| Drafter::new(service, keys, self.style_note())))
    }
}

//! Where a team's memory is: a PostgreSQL connection URI. It never holds the password, so it is safe to show and keep.

use std::fmt;
use std::net::IpAddr;
use std::path::PathBuf;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use reibun_text::error::{Error, InFile, Result};

use crate::Key;
use crate::error::{AddressFault, SetupError};

const DEFAULT_PORT: u16 = 5432;
const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_');
const ESCAPED_IN_QUERY: &AsciiSet = &ESCAPED.remove(b'/');

#[derive(Clone, Copy, PartialEq, Debug)]
pub(super) enum Security {
    Plain,
    /// Encrypted if the server offers it.
    Preferred,
    /// With whoever answers.
    Encrypted,
    Verified,
}

/// libpq's values of `sslmode`.
const MODES: [(&str, Security); 6] = [
    ("disable", Security::Plain),
    ("prefer", Security::Preferred),
    ("allow", Security::Preferred),
    ("require", Security::Encrypted),
    ("verify-full", Security::Verified),
    ("verify-ca", Security::Verified),
];

#[derive(Clone, Default, PartialEq, Debug)]
pub struct Address {
    pub(super) user: String,
    /// Or the folder of a Unix socket.
    pub(super) host: String,
    pub(super) port: u16,
    pub(super) database: String,
    /// Empty for the one that is named after the project's languages.
    pub(super) memory: String,
    mode: Option<Security>,
    /// The certificates to trust in place of the system's.
    pub(super) roots: Option<PathBuf>,
}

/// It quotes nothing of the address, since a password may be in any part of a mistyped one.
fn malformed(fault: AddressFault) -> Error {
    Error::other(SetupError::TeamAddress(fault))
}

fn decoded(text: &str) -> Result<String> {
    let text = percent_decode_str(text).decode_utf8().ok().filter(|text| !text.contains('\0'));
    text.map(String::from).ok_or_else(|| malformed(AddressFault::WrongEscape))
}

fn port(digits: &str) -> Result<u16> {
    digits.parse().ok().filter(|&port| port > 0).ok_or_else(|| malformed(AddressFault::WrongPort))
}

impl Address {
    /// Also returns the password that was in it.
    pub fn parse(text: &str) -> Result<(Self, Option<Key>)> {
        let rest = ["postgresql://", "postgres://"].iter().find_map(|scheme| text.trim().strip_prefix(scheme));
        let rest = rest.ok_or_else(|| malformed(AddressFault::WrongScheme))?;
        let (rest, query) = rest.split_once('?').unwrap_or((rest, ""));
        let (authority, database) = rest.split_once('/').unwrap_or((rest, ""));
        if database.contains('@') {
            return Err(malformed(AddressFault::SlashBeforeAt));
        }
        let (account, place) = authority.rsplit_once('@').unwrap_or(("", authority));
        let (user, password) = account.split_once(':').unwrap_or((account, ""));
        let (host, port) = match place.rsplit_once(':') {
            Some((host, digits)) if !digits.ends_with(']') => (host, port(digits)?),
            _ => (place, DEFAULT_PORT),
        };
        let (user, host, database) = (decoded(user)?, decoded(host.trim_matches(['[', ']']))?, decoded(database)?);
        let (mut address, mut password) = (Self { user, host, port, database, ..Self::default() }, decoded(password)?);
        for parameter in query.split('&').filter(|parameter| !parameter.is_empty()) {
            match parameter.split_once('=').unwrap_or((parameter, "")) {
                ("password", value) => password = decoded(value)?,
                (name, value) => address.set(name, decoded(value)?)?,
            }
        }
        if address.host.is_empty() || address.host.contains(',') {
            return Err(malformed(AddressFault::NotOneHost));
        }
        Ok((address, Key::password(&password)))
    }

    fn set(&mut self, parameter: &str, value: String) -> Result<()> {
        match parameter {
            "user" => self.user = value,
            "host" => self.host = value,
            "port" => self.port = port(&value)?,
            "dbname" => self.database = value,
            "memory" => self.memory = value,
            "sslmode" => {
                let mode = MODES.iter().find(|mode| mode.0 == value);
                self.mode = Some(mode.ok_or_else(|| malformed(AddressFault::UnknownSslMode))?.1);
            }
            "sslrootcert" if value == "system" => self.mode = self.mode.or(Some(Security::Verified)),
            "sslrootcert" => self.roots = Some(std::path::absolute(&value).in_file("sslrootcert".as_ref())?),
            // Reibun sets these itself.
            "application_name" | "connect_timeout" => {}
            _ => return Err(malformed(AddressFault::UnknownParameter)),
        }
        Ok(())
    }

    pub fn with_memory(self, name: &str) -> Self {
        Self { memory: name.trim().to_owned(), ..self }
    }

    pub fn memory(&self) -> &str {
        &self.memory
    }

    pub fn host(&self) -> &str {
        &self.host
    }

    /// Whose password it needs.
    pub(crate) fn account(&self) -> String {
        Self { user: self.user.clone(), host: self.host.clone(), port: self.port, ..Self::default() }.to_string()
    }

    /// By the address alone, as for a service.
    fn is_local(&self) -> bool {
        match self.host.parse::<IpAddr>() {
            Ok(address) => address.to_canonical().is_loopback(),
            Err(_) => self.host == "localhost" || (cfg!(unix) && self.host.starts_with('/')),
        }
    }

    pub(super) fn security(&self) -> Security {
        match self.mode {
            Some(Security::Encrypted) | None if self.roots.is_some() => Security::Verified,
            Some(mode) => mode,
            None if self.is_local() => Security::Preferred,
            None => Security::Verified,
        }
    }

    /// What is sent where, for the user to agree to.
    pub fn statement(&self) -> String {
        let way = match self.security() {
            _ if self.is_local() => "which is this computer",
            Security::Verified => "encrypted",
            Security::Encrypted => "encrypted, but with no check of who answers",
            Security::Plain | Security::Preferred => "perhaps unencrypted",
        };
        format!(
            "This project's whole memory and its terms, with their authors' names, are sent to {}, {way}. \
             Its documents and drafts stay here.",
            self.host
        )
    }
}

impl fmt::Display for Address {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let escaped = |text| utf8_percent_encode(text, ESCAPED).to_string();
        let user = if self.user.is_empty() { String::new() } else { escaped(&self.user) + "@" };
        let is_ipv6 = self.host.parse::<std::net::Ipv6Addr>().is_ok();
        let host = if is_ipv6 { format!("[{}]", self.host) } else { escaped(&self.host) };
        write!(formatter, "postgresql://{user}{host}:{}/{}", self.port, escaped(&self.database))?;
        let mode = MODES.iter().find(|mode| Some(mode.1) == self.mode).map_or("", |mode| mode.0);
        let roots = self.roots.as_ref().map(|path| path.to_string_lossy()).unwrap_or_default();
        let mut separator = '?';
        for (name, value) in [("memory", self.memory.as_str()), ("sslmode", mode), ("sslrootcert", &roots)] {
            if !value.is_empty() {
                write!(formatter, "{separator}{name}={}", utf8_percent_encode(value, ESCAPED_IN_QUERY))?;
                separator = '&';
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_address_is_written_without_its_password_and_reads_back() {
        for (text, written) in [
            ("postgres://ana:se@cr%20et@db.invalid/tm", "postgresql://ana@db.invalid:5432/tm"),
            ("postgresql://[::1]/?password=se@cr%20et&memory=a%26b", "postgresql://[::1]:5432/?memory=a%26b"),
            ("postgresql://:se%40cr et@/tm?host=/run/pg&port=7", "postgresql://%2Frun%2Fpg:7/tm"),
        ] {
            let (address, password) = Address::parse(text).unwrap();
            assert_eq!((address.to_string().as_str(), password.unwrap().reveal()), (written, "se@cr et"));
            assert_eq!(Address::parse(written).unwrap().0, address);
        }
    }

    #[test]
    fn a_mistyped_address_is_not_quoted() {
        for rest in ["ana:secret", "ana:1/secret@host/tm", "ana:1?secret@host", "h?sslmode=secret", "ana:secret@"] {
            let error = Address::parse(&format!("postgresql://{rest}")).unwrap_err().to_string();
            assert!(!error.contains("secret"), "{error}");
        }
    }

    #[test]
    fn the_certificate_is_verified_unless_the_host_is_this_computer_or_the_user_says_otherwise() {
        for (rest, security) in [
            ("db.invalid", Security::Verified),
            ("localhost.invalid", Security::Verified),
            ("localhost?host=db.invalid", Security::Verified),
            ("127.0.0.1", Security::Preferred),
            ("localhost?sslrootcert=ca.pem", Security::Verified),
            ("db.invalid?sslmode=require", Security::Encrypted),
            ("db.invalid?sslmode=disable", Security::Plain),
        ] {
            assert_eq!(Address::parse(&format!("postgresql://{rest}")).unwrap().0.security(), security, "{rest}");
        }
    }
}

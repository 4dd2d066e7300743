//! Which service is asked, and where it is.

use std::fmt;
use std::net::IpAddr;
use std::str::FromStr;

use ureq::http::Uri;

use reibun_text::error::{Error, Result};

use super::Request;
use crate::error::{AddressFault, SetupError};

/// A server on this computer shares its cores between the requests, so that more would only wait and time out.
const LOCAL_REQUESTS_AT_ONCE: usize = 2;
const REMOTE_REQUESTS_AT_ONCE: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Protocol {
    /// OpenAI's chat completions, which most servers of language models speak.
    Chat,
    DeepL,
    LibreTranslate,
}

impl Protocol {
    pub const ALL: [Self; 3] = [Self::Chat, Self::DeepL, Self::LibreTranslate];

    pub fn name(self) -> &'static str {
        match self {
            Self::Chat => "OpenAI-compatible",
            Self::DeepL => "DeepL",
            Self::LibreTranslate => "LibreTranslate",
        }
    }

    pub fn has_models(self) -> bool {
        self == Self::Chat
    }

    /// Whether it is sent matches, terms and the style note.
    pub fn takes_examples(self) -> bool {
        self == Self::Chat
    }

    fn takes_neighbours(self) -> bool {
        self != Self::LibreTranslate
    }
}

impl fmt::Display for Protocol {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Self::Chat => "openai",
            Self::DeepL => "deepl",
            Self::LibreTranslate => "libretranslate",
        })
    }
}

impl FromStr for Protocol {
    type Err = SetupError;

    fn from_str(text: &str) -> std::result::Result<Self, SetupError> {
        let found = Self::ALL.into_iter().find(|protocol| protocol.to_string().eq_ignore_ascii_case(text));
        found.ok_or_else(|| SetupError::UnknownProtocol { text: text.to_string() })
    }
}

/// A well-known service at its usual address.
pub struct Preset {
    pub name: &'static str,
    pub protocol: Protocol,
    pub url: &'static str,
    pub needs_key: bool,
}

pub const PRESETS: &[Preset] = &[
    Preset { name: "llama.cpp", protocol: Protocol::Chat, url: "http://localhost:8080/v1", needs_key: false },
    Preset { name: "Ollama", protocol: Protocol::Chat, url: "http://localhost:11434/v1", needs_key: false },
    Preset { name: "LM Studio", protocol: Protocol::Chat, url: "http://localhost:1234/v1", needs_key: false },
    Preset { name: "OpenAI", protocol: Protocol::Chat, url: "https://api.openai.com/v1", needs_key: true },
    Preset { name: "DeepL Free", protocol: Protocol::DeepL, url: "https://api-free.deepl.com", needs_key: true },
    Preset { name: "DeepL Pro", protocol: Protocol::DeepL, url: "https://api.deepl.com", needs_key: true },
    Preset {
        name: "LibreTranslate",
        protocol: Protocol::LibreTranslate,
        url: "http://localhost:5000",
        needs_key: false,
    },
];

#[derive(Clone, PartialEq, Debug)]
pub struct Service {
    protocol: Protocol,
    /// In its normal form: the origin, then the path with no slash at its end.
    url: String,
    origin: String,
    host: String,
    model: String,
}

impl Service {
    /// No error repeats the address, which may be a key that was pasted into the wrong field.
    pub fn new(protocol: Protocol, url: &str, model: &str) -> Result<Self> {
        let refuse = |fault| Error::other(SetupError::ServiceAddress(fault));
        let url = url.trim();
        if url.contains('@') {
            return Err(refuse(AddressFault::HasUser));
        }
        if url.contains(['?', '#']) {
            return Err(refuse(AddressFault::HasQuery));
        }
        let malformed = || refuse(AddressFault::NoWebAddress);
        let uri: Uri = url.parse().map_err(|_| malformed())?;
        let scheme = uri.scheme_str().unwrap_or_default().to_lowercase();
        let authority = uri.authority().ok_or_else(malformed)?;
        let host = authority.host().to_lowercase();
        let usual_port = match scheme.as_str() {
            "http" if !host.is_empty() => 80,
            "https" if !host.is_empty() => 443,
            _ => return Err(malformed()),
        };
        let origin = match authority.port_u16() {
            None if authority.as_str() == authority.host() => format!("{scheme}://{host}"),
            Some(port) if port == usual_port => format!("{scheme}://{host}"),
            None | Some(0) => return Err(refuse(AddressFault::PortOutOfRange)),
            Some(port) => format!("{scheme}://{host}:{port}"),
        };
        let model = if protocol.has_models() { model.trim() } else { "" };
        let url = format!("{origin}{}", uri.path().trim_end_matches('/'));
        Ok(Self { protocol, url, origin, host, model: model.to_owned() })
    }

    pub fn protocol(&self) -> Protocol {
        self.protocol
    }

    pub fn url(&self) -> &str {
        &self.url
    }

    /// Empty where the server chooses.
    pub fn model(&self) -> &str {
        &self.model
    }

    pub fn host(&self) -> &str {
        &self.host
    }

    /// The scheme, the host and the port, to which a key is bound.
    pub fn origin(&self) -> &str {
        &self.origin
    }

    /// The address without any of these endings, as a user may have copied that of one endpoint.
    pub(crate) fn base(&self, endings: &[&str]) -> &str {
        let path = &self.url[self.origin.len()..];
        let ending = endings.iter().find(|ending| path.ends_with(**ending));
        &self.url[..self.url.len() - ending.map_or(0, |ending| ending.len())]
    }

    /// What its drafts are said to come from.
    pub fn provider(&self) -> String {
        match self.protocol {
            Protocol::Chat if self.model.is_empty() => format!("the model at {}", self.place()),
            Protocol::Chat => self.model.clone(),
            protocol => protocol.name().to_owned(),
        }
    }

    /// How a message about it begins.
    pub fn title(&self) -> String {
        let name = if self.protocol == Protocol::Chat { "The service" } else { self.protocol.name() };
        format!("{name} at {}", self.place())
    }

    fn place(&self) -> &str {
        self.origin.split_once("://").map_or(&self.origin, |(_, place)| place)
    }

    /// By the address alone, since looking a name up would already tell the network of it.
    pub fn leaves_machine(&self) -> bool {
        match self.host.trim_matches(['[', ']']).parse::<IpAddr>() {
            Ok(address) => !address.to_canonical().is_loopback() && !address.is_unspecified(),
            Err(_) => self.host != "localhost",
        }
    }

    /// What is sent where, for the user to agree to.
    pub fn statement(&self) -> String {
        let what = match self.protocol {
            Protocol::Chat => {
                "Each segment, the segments around it and its closest matches from the memory with their \
                 translations, its terms and the style note are sent"
            }
            Protocol::DeepL => "Each segment and the segments around it are sent",
            Protocol::LibreTranslate => "Each segment is sent",
        };
        let reach = if !self.leaves_machine() {
            "That is a program on this computer: the text stays here, unless that program passes it on."
        } else if self.origin.starts_with("https") {
            "The text leaves this computer."
        } else {
            "The text leaves this computer unencrypted, and so does the key: others on the network can read both."
        };
        format!("{what} to {}. {reach}", self.place())
    }

    pub fn requests_at_once(&self) -> usize {
        if self.leaves_machine() { REMOTE_REQUESTS_AT_ONCE } else { LOCAL_REQUESTS_AT_ONCE }
    }

    /// How many characters of the project's text a request sends.
    pub fn characters(&self, request: &Request) -> usize {
        let request = request.trimmed();
        let mut texts = vec![&request.source];
        if self.protocol.takes_neighbours() {
            texts.extend(request.neighbours());
        }
        if self.protocol.takes_examples() {
            texts.extend(request.examples());
        }
        texts.iter().map(|text| reibun_text::tags::plain(text).chars().count()).sum()
    }
}

//! Where a pair comes from.

/// The name of the memory that holds what was confirmed here.
pub const OWN_MEMORY: &str = "This project";

#[derive(Clone, Default, PartialEq, Debug)]
pub struct Provenance {
    /// The file that brought the pair, or [`OWN_MEMORY`].
    pub memory: String,
    /// Who confirmed it, or who its file says last changed it.
    pub author: Option<String>,
    /// The days in UTC, as ISO 8601, on which it was last changed and on which it came into the store.
    pub changed: Option<String>,
    pub added: Option<String>,
}

impl Provenance {
    /// The author and the date, as far as they are known.
    pub fn signature(&self) -> String {
        let date = self.changed.clone().or_else(|| self.added.as_ref().map(|day| format!("added {day}")));
        self.author.iter().cloned().chain(date).collect::<Vec<_>>().join(" · ")
    }
}

impl std::fmt::Display for Provenance {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self.signature() {
            signature if signature.is_empty() => formatter.write_str(&self.memory),
            signature => write!(formatter, "{} · {signature}", self.memory),
        }
    }
}

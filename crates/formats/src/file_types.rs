//! Formats as a dialog or a message offers them.

/// The names and extensions of some rows of a table of formats.
pub struct FileTypes {
    /// As in "TBX, CSV or TSV".
    pub names: String,
    /// In lower case, with no full stop.
    pub extensions: Vec<&'static str>,
}

impl FileTypes {
    pub fn of(formats: impl IntoIterator<Item = (&'static str, &'static [&'static str])>) -> Self {
        let (names, extensions): (Vec<_>, Vec<_>) = formats.into_iter().unzip();
        Self { names: one_of(&names), extensions: extensions.concat() }
    }

    pub fn has(&self, extension: &str) -> bool {
        self.extensions.contains(&extension)
    }

    /// As in ".tbx, .csv or .tsv".
    pub fn endings(&self) -> String {
        let endings: Vec<String> = self.extensions.iter().map(|extension| format!(".{extension}")).collect();
        one_of(&endings)
    }
}

fn one_of<Name: std::borrow::Borrow<str>>(names: &[Name]) -> String {
    match names.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} or {}", others.join(", "), last.borrow()),
        _ => names.concat(),
    }
}

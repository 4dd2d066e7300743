//! JSON, also with comments and trailing commas, and Flutter's ARB.

use std::ops::Range;

use super::message::{self, Apostrophes};
use super::{MOST_DEPTH, fault, is_source_language};
use crate::documents::Languages;
use crate::documents::pass::Pass;
use crate::options::Options;

/// Where a browser extension and FormatJS have an entry's text. The rest of such an entry is for the translator.
const TEXT_KEYS: [&str; 2] = ["message", "defaultMessage"];
const ARB_LOCALE: &str = "@@locale";

enum Value {
    /// Its bytes include the quotes.
    Text(String, Range<usize>),
    /// An object, or an array with empty keys.
    Members(Vec<(String, Value)>),
    Other,
}

impl Value {
    fn members(&self) -> &[(String, Value)] {
        if let Self::Members(members) = self { members } else { &[] }
    }

    fn member(&self, name: &str) -> Option<&Self> {
        self.members().iter().find(|(key, _)| key == name).map(|(_, value)| value)
    }

    /// The text of an entry that has only such fields as a catalogue of messages has.
    fn entry_text(&self) -> Option<&Self> {
        let is_known = |key: &str| {
            TEXT_KEYS.contains(&key) || ["description", "placeholders", "id", "file", "start", "end"].contains(&key)
        };
        let text = TEXT_KEYS.iter().find_map(|key| self.member(key));
        text.filter(|_| self.members().iter().all(|(key, _)| is_known(key)))
    }
}

pub(in crate::documents) fn traverse(pass: &mut Pass, options: &Options) -> Result<Languages, String> {
    let source = pass.source;
    let root = Parser { source, at: 0 }.file()?;
    // Flutter reads apostrophes as text unless it is told otherwise.
    let is_arb = root.members().iter().any(|(key, _)| key.starts_with('@'));
    let apostrophes = if is_arb { Apostrophes::Text } else { Apostrophes::of(source) };
    let style = Style { apostrophes, is_ascii: source.is_ascii() && source.contains("\\u") };
    match root.members().iter().map(|(_, entry)| entry.entry_text()).collect::<Option<Vec<_>>>() {
        Some(texts) if !texts.is_empty() => texts.into_iter().for_each(|text| offer(pass, text, style)),
        _ => offer(pass, &root, style),
    }
    if let Some(Value::Text(code, bytes)) = root.member(ARB_LOCALE)
        && is_source_language(code, options)
        && pass.has_changes_in(0..source.len())
    {
        pass.replace(bytes.clone(), style.quote(&options.languages[1].tag().replace('-', "_")));
    }
    Ok(Languages::default())
}

fn offer(pass: &mut Pass, value: &Value, style: Style) {
    if let Value::Text(text, bytes) = value
        && let Some(translation) = message::translate(pass, text, style.apostrophes)
    {
        pass.replace(bytes.clone(), style.quote(&translation));
    }
    for (_, member) in value.members().iter().filter(|(key, _)| !is_metadata(key)) {
        offer(pass, member, style);
    }
}

fn is_metadata(key: &str) -> bool {
    key.starts_with('@') || ["$schema", "$id", "$ref", "$comment", "_comment", "//"].contains(&key)
}

#[derive(Clone, Copy)]
struct Style {
    apostrophes: Apostrophes,
    /// Whether the file escapes all else.
    is_ascii: bool,
}

impl Style {
    fn quote(self, text: &str) -> String {
        let quoted = serde_json::Value::from(text).to_string();
        if !self.is_ascii {
            return quoted;
        }
        let write = |unit: u16| match u8::try_from(unit) {
            Ok(byte) if byte.is_ascii() => char::from(byte).to_string(),
            _ => format!("\\u{unit:04x}"),
        };
        quoted.encode_utf16().map(write).collect()
    }
}

/// Unlike serde's, it knows where each string stands.
struct Parser<'a> {
    source: &'a str,
    at: usize,
}

impl<'a> Parser<'a> {
    fn file(mut self) -> Result<Value, String> {
        let root = self.value(0)?;
        if self.rest().is_empty() { Ok(root) } else { Err(self.expected("the end of the file")) }
    }

    fn expected(&self, what: &str) -> String {
        match self.at == self.source.len() {
            true => fault(self.source, self.at, "the JSON is cut short"),
            false => fault(self.source, self.at, &format!("the JSON is damaged: {what} was expected")),
        }
    }

    /// Moves past white space and comments.
    fn rest(&mut self) -> &'a str {
        let mut rest = self.source[self.at..].trim_start();
        while let Some(end) = [("//", "\n"), ("/*", "*/")].iter().find(|own| rest.starts_with(own.0)).map(|own| own.1) {
            rest = rest[2..].split_once(end).map_or("", |(_, after)| after).trim_start();
        }
        self.at = self.source.len() - rest.len();
        rest
    }

    fn take(&mut self, mark: char) -> bool {
        let is_next = self.rest().starts_with(mark);
        self.at += usize::from(is_next);
        is_next
    }

    fn value(&mut self, depth: usize) -> Result<Value, String> {
        if depth == MOST_DEPTH {
            return Err(fault(self.source, self.at, &format!("values are nested past the limit of {MOST_DEPTH}")));
        } else if self.take('{') {
            return self.members('}', depth);
        } else if self.take('[') {
            return self.members(']', depth);
        }
        let (rest, start) = (self.rest(), self.at);
        if rest.starts_with('"') {
            let text = self.string()?;
            return Ok(Value::Text(text, start..self.at));
        }
        let word = rest.split(|c: char| !c.is_ascii_alphanumeric() && !"+-.".contains(c)).next().unwrap_or_default();
        if !["true", "false", "null"].contains(&word) && word.parse::<f64>().is_err() {
            return Err(self.expected("a value"));
        }
        self.at += word.len();
        Ok(Value::Other)
    }

    fn members(&mut self, end: char, depth: usize) -> Result<Value, String> {
        let mut members = Vec::new();
        while !self.take(end) {
            let key = if end == '}' { self.string()? } else { String::new() };
            if end == '}' && !self.take(':') {
                return Err(self.expected("a colon"));
            }
            members.push((key, self.value(depth + 1)?));
            if !self.take(',') && !self.rest().starts_with(end) {
                return Err(self.expected(&format!("a comma or {end}")));
            }
        }
        Ok(Value::Members(members))
    }

    fn string(&mut self) -> Result<String, String> {
        let rest = self.rest();
        if !rest.starts_with('"') {
            return Err(self.expected("a key in double quotes"));
        }
        let mut strings = serde_json::Deserializer::from_str(rest).into_iter::<String>();
        match strings.next() {
            Some(Ok(text)) => {
                self.at += strings.byte_offset();
                Ok(text)
            }
            Some(Err(cause)) if cause.is_eof() => Err(fault(self.source, self.at, "the JSON is cut short in a string")),
            _ => Err(fault(self.source, self.at, "a string has a bad escape or a control character, or is not closed")),
        }
    }
}

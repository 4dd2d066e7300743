//! A start tag's attributes, with their places.

use std::ops::Range;
use std::sync::LazyLock;

use regex::Regex;

use super::super::markup::masking::Masked;
use super::super::markup::pattern;

pub(super) struct Field {
    name: String,
    /// With the white space before it.
    pub(super) whole: Range<usize>,
    /// Without its quotes.
    pub(super) value: Range<usize>,
    pub(super) quote: Option<char>,
}

pub(super) struct Tag<'a> {
    source: &'a str,
    /// In lower case.
    pub(super) name: String,
    /// Where its last attribute ends, or its name.
    pub(super) end: usize,
    fields: Vec<Field>,
}

/// The name in a start or end tag. A template may follow it with no space.
pub(super) fn name_of(tag: &str) -> String {
    let name = tag.trim_start_matches(['<', '/']);
    let end = name.find(|c: char| c.is_ascii_whitespace() || "/><{$".contains(c));
    name[..end.unwrap_or(name.len())].to_ascii_lowercase()
}

impl<'a> Tag<'a> {
    /// Reads the start tag that opens these bytes.
    pub(super) fn read(masked: &Masked<'a>, bytes: Range<usize>) -> Option<Self> {
        static FIELD: LazyLock<Regex> =
            LazyLock::new(|| pattern(r#"^[\s/]*([^\s/>=]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]*)))?"#));
        let raw = masked.source.get(bytes.clone())?;
        let name = name_of(raw);
        if !raw.starts_with('<') || raw[1..].starts_with(['<', '/']) {
            return None;
        }
        let mut tag = Self { source: masked.source, end: bytes.start + 1 + name.len(), name, fields: Vec::new() };
        while let Some(found) = FIELD.captures(masked.text.get(tag.end..bytes.end)?) {
            let place = |group: usize| found.get(group).map(|own| tag.end + own.start()..tag.end + own.end());
            let (whole, mut name) = (place(0)?, place(1)?);
            // A template may stand right before a name, as in `{% if a %}title="b"`.
            while name.start < name.end && masked.hides_any(&(name.start..name.start + 1)) {
                name.start += 1;
            }
            let quote = [(2, '"'), (3, '\'')].into_iter().find_map(|(group, mark)| found.get(group).map(|_| mark));
            let value = place(2).or(place(3)).or(place(4)).unwrap_or(whole.end..whole.end);
            tag.end = whole.end;
            tag.fields.push(Field { name: masked.text.get(name)?.to_ascii_lowercase(), whole, value, quote });
        }
        Some(tag)
    }

    pub(super) fn field(&self, name: &str) -> Option<&Field> {
        self.fields.iter().find(|field| field.name == name)
    }

    /// In lower case.
    pub(super) fn value(&self, name: &str) -> Option<String> {
        Some(self.source.get(self.field(name)?.value.clone())?.trim().to_lowercase())
    }
}

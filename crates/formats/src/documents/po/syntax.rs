//! The grammar of a PO file. As for `msgfmt`, line ends mean nothing outside strings and comments.

use std::ops::Range;

use crate::FormatError;

const ESCAPES: [(u8, u8); 9] = [
    (b'n', b'\n'),
    (b't', b'\t'),
    (b'r', b'\r'),
    (b'"', b'"'),
    (b'\\', b'\\'),
    (b'a', 7),
    (b'b', 8),
    (b'f', 12),
    (b'v', 11),
];

/// A keyword's strings, joined.
#[derive(Default)]
pub(super) struct Field {
    pub(super) text: String,
    /// From the keyword to the last quote.
    pub(super) bytes: Range<usize>,
}

pub(super) struct Comment<'a> {
    pub(super) text: &'a str,
    /// With its line end.
    pub(super) bytes: Range<usize>,
}

#[derive(Default)]
pub(super) struct PoEntry<'a> {
    pub(super) line: usize,
    /// Where its first keyword stands.
    pub(super) start: usize,
    pub(super) comments: Vec<Comment<'a>>,
    pub(super) context: Option<String>,
    pub(super) id: String,
    pub(super) plural_id: Option<String>,
    /// There is at least one.
    pub(super) forms: Vec<Field>,
}

impl<'a> Comment<'a> {
    pub(super) fn flags(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        let list = ["#,", "#=", "#!"].iter().find_map(|mark| self.text.strip_prefix(mark)).unwrap_or_default();
        list.split([',', ' ', '\t']).filter(|flag| !flag.is_empty())
    }
}

impl PoEntry<'_> {
    pub(super) fn is_header(&self) -> bool {
        self.id.is_empty() && self.context.is_none()
    }

    pub(super) fn flags(&self) -> impl Iterator<Item = &str> {
        self.comments.iter().flat_map(|comment| comment.flags())
    }

    pub(super) fn is_fuzzy(&self) -> bool {
        self.flags().any(|flag| flag == "fuzzy")
    }

    /// How many forms there are up to the last that has text.
    pub(super) fn filled_forms(&self) -> usize {
        self.forms.iter().rposition(|form| !form.text.is_empty()).map_or(0, |last| last + 1)
    }

    pub(super) fn form_bytes(&self) -> Range<usize> {
        self.forms[0].bytes.start..self.forms[self.forms.len() - 1].bytes.end
    }
}

struct Reader<'a> {
    source: &'a str,
    at: usize,
    line: usize,
    line_end: char,
}

impl<'a> Reader<'a> {
    fn rest(&self) -> &'a str {
        &self.source[self.at..]
    }

    fn advance(&mut self, length: usize) {
        self.line += self.rest()[..length].matches(self.line_end).count();
        self.at += length;
    }

    fn skip_space(&mut self) {
        let mut rest = self.rest().trim_start();
        while let Some(joined) = rest.strip_prefix("\\\n") {
            rest = joined.trim_start();
        }
        self.advance(self.rest().len() - rest.len());
    }

    fn fail<T>(&self, cause: FormatError) -> Result<T, FormatError> {
        Err(cause.on_line(self.line))
    }

    /// Those before an obsolete entry are that entry's, and are left out.
    fn comments(&mut self, comments: &mut Vec<Comment<'a>>) {
        self.skip_space();
        while self.rest().starts_with('#') {
            let line = self.rest().split_inclusive(self.line_end).next().unwrap_or_default();
            if line.starts_with("#~") {
                comments.clear();
            } else {
                comments.push(Comment { text: line.trim_end(), bytes: self.at..self.at + line.len() });
            }
            self.advance(line.len());
            self.skip_space();
        }
    }

    /// The field that stands next, if it has this keyword.
    fn field(&mut self, keyword: &str) -> Result<Option<Field>, FormatError> {
        self.skip_space();
        let (start, rest) = (self.at, self.rest());
        if rest.split(|c: char| !c.is_ascii_alphabetic() && c != '_').next() != Some(keyword) {
            return Ok(None);
        }
        self.advance(keyword.len());
        self.skip_space();
        if keyword == "msgstr" && self.rest().starts_with('[') {
            let after = self.rest()[1..].trim_start_matches(|c: char| c.is_ascii_digit() || c.is_whitespace());
            let Some(after) = after.strip_prefix(']') else { return self.fail(FormatError::UnexpectedPoLine) };
            self.advance(self.rest().len() - after.len());
            self.skip_space();
        }
        if !self.rest().starts_with('"') {
            return self.fail(FormatError::PoStringExpected);
        }
        let (mut text, mut end) = (Vec::new(), self.at);
        while self.rest().starts_with('"') {
            let Some(length) = unquote(self.rest().as_bytes(), self.line_end as u8, &mut text) else {
                return self.fail(FormatError::PoStringNotClosed);
            };
            self.advance(length);
            end = self.at;
            self.skip_space();
        }
        Ok(Some(Field { text: String::from_utf8_lossy(&text).into_owned(), bytes: start..end }))
    }

    fn entry(&mut self, mut comments: Vec<Comment<'a>>) -> Result<PoEntry<'a>, FormatError> {
        let (line, start) = (self.line, self.at);
        let context = self.field("msgctxt")?.map(|field| field.text);
        self.comments(&mut comments);
        let Some(id) = self.field("msgid")? else { return self.fail(FormatError::UnexpectedPoLine) };
        self.comments(&mut comments);
        let plural_id = self.field("msgid_plural")?.map(|field| field.text);
        self.comments(&mut comments);
        let mut forms = Vec::new();
        while (forms.is_empty() || plural_id.is_some())
            && let Some(form) = self.field("msgstr")?
        {
            forms.push(form);
        }
        if forms.is_empty() {
            return Err(FormatError::NoMsgstr.on_line(line));
        }
        Ok(PoEntry { line, start, comments, context, id: id.text, plural_id, forms })
    }
}

pub(super) fn parse(source: &str) -> Result<Vec<PoEntry<'_>>, FormatError> {
    let mut reader = Reader { source, at: 0, line: 1, line_end: if source.contains('\n') { '\n' } else { '\r' } };
    let mut entries = Vec::new();
    loop {
        let mut comments = Vec::new();
        reader.comments(&mut comments);
        if reader.rest().is_empty() {
            return Ok(entries);
        }
        if reader.field("domain")?.is_none() {
            entries.push(reader.entry(comments)?);
        }
    }
}

/// Adds the string at the start of `quoted` to `text`, and returns its length with the quotes.
fn unquote(quoted: &[u8], line_end: u8, text: &mut Vec<u8>) -> Option<usize> {
    let mut at = 1;
    loop {
        match *quoted.get(at)? {
            b'"' => return Some(at + 1),
            b'\\' => at += unescape(&quoted[at + 1..], text),
            byte if byte == line_end => return None,
            byte => text.push(byte),
        }
        at += 1;
    }
}

/// Adds what follows a backslash to `text`, and returns how many bytes that took.
fn unescape(escape: &[u8], text: &mut Vec<u8>) -> usize {
    if let Some((_, byte)) = ESCAPES.iter().find(|(letter, _)| escape.first() == Some(letter)) {
        text.push(*byte);
        return 1;
    }
    let (prefix, radix, most_digits) = match escape {
        [b'\n', ..] => return 1,
        [b'\r', b'\n', ..] => return 2,
        [b'\'' | b'?', ..] => return 0,
        [b'x', ..] => (1, 16, 2),
        _ => (0, 8, 3),
    };
    let digits: Vec<u32> =
        escape[prefix..].iter().take(most_digits).map_while(|&byte| char::from(byte).to_digit(radix)).collect();
    if digits.is_empty() {
        text.push(b'\\');
        return 0;
    }
    text.push(digits.iter().fold(0, |value, digit| value * radix + digit) as u8);
    prefix + digits.len()
}

/// What follows a keyword: one line, or a line for each of the text's.
pub(super) fn quote(text: &str, line_end: &str) -> String {
    let mut lines = Vec::new();
    for line in text.split_inclusive('\n') {
        let mut quoted = String::from('"');
        for c in line.chars().filter(|&c| c != '\0') {
            match ESCAPES.iter().find(|(_, byte)| char::from(*byte) == c) {
                Some((letter, _)) => quoted.extend(['\\', char::from(*letter)]),
                None => quoted.push(c),
            }
        }
        lines.push(quoted + "\"");
    }
    if lines.len() != 1 {
        lines.insert(0, "\"\"".to_owned());
    }
    lines.join(line_end)
}

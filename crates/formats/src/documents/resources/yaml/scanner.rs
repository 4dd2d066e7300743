//! Finds the strings of a YAML file. It builds no tree: how far a string reaches depends only on the column of the
//! latest key or dash, and on the open brackets.

use super::super::fault;
use super::scalar::{self, BLANKS, Scalar, Style};

const FLOW_MARKS: [char; 5] = [',', '[', ']', '{', '}'];

#[derive(Default)]
pub(super) struct Strings {
    pub(super) values: Vec<Scalar>,
    /// The keys that start their lines.
    pub(super) top_keys: Vec<Scalar>,
}

#[derive(Default)]
struct Scanner<'a> {
    source: &'a str,
    at: usize,
    line_start: usize,
    /// What a line needs to go on with the value that comes next.
    least_indent: usize,
    /// The brackets that will close the open ones.
    flow: Vec<char>,
    /// Where the anchor or tag of the next node starts, if on this line.
    properties: Option<usize>,
    /// Whether a tag, such as `!!binary`, says that the next node is no text.
    is_tagged: bool,
    /// Whether a key waits for its value.
    has_key: bool,
    /// Whether that key stands on this line.
    is_after_key: bool,
    /// Whether a value has ended, after which only a key, a dash or a comma may come.
    is_after_value: bool,
    found: Strings,
}

pub(super) fn scan(source: &str) -> Result<Strings, String> {
    if let Some((at, _)) = source.match_indices('\r').find(|&(at, _)| !source[at + 1..].starts_with('\n')) {
        return Err(fault(source, at, "a line ends in CR alone; save the file with LF or CR LF"));
    }
    let mut scanner = Scanner { source, ..Scanner::default() };
    while let Some(first) = scanner.next_token()? {
        scanner.token(first)?;
    }
    match scanner.flow.last() {
        Some(mark) => Err(scanner.fault(&format!("the YAML is cut short before a {mark}"))),
        None => Ok(scanner.found),
    }
}

fn ends_word(rest: &str) -> bool {
    rest.chars().next().is_none_or(|c| c.is_ascii_whitespace())
}

fn is_document_mark(line: &str) -> bool {
    line.strip_prefix("---").or(line.strip_prefix("...")).is_some_and(ends_word)
}

fn indent_of(line: &str) -> usize {
    line.len() - line.trim_start_matches(' ').len()
}

impl<'a> Scanner<'a> {
    fn fault(&self, cause: &str) -> String {
        fault(self.source, self.at, cause)
    }

    fn rest(&self) -> &'a str {
        &self.source[self.at..]
    }

    /// The rest of the line from a place, with its line end.
    fn line_from(&self, at: usize) -> &'a str {
        self.source[at..].split_inclusive('\n').next().unwrap_or_default()
    }

    /// Moves past white space, comments and directives.
    fn next_token(&mut self) -> Result<Option<char>, String> {
        let start = self.at;
        while let Some(c) = self.rest().chars().next() {
            match c {
                ' ' | '\t' | '\r' => self.at += 1,
                '\n' => {
                    self.at += 1;
                    (self.line_start, self.properties, self.is_after_key) = (self.at, None, false);
                }
                '#' => self.at += self.line_from(self.at).trim_end_matches('\n').len(),
                '%' if self.at == self.line_start => self.at += self.line_from(self.at).trim_end_matches('\n').len(),
                _ if self.flow.is_empty()
                    && self.line_start >= start
                    && self.source[self.line_start..].starts_with('\t') =>
                {
                    return Err(self.fault("YAML is indented with spaces, and this line has a tab"));
                }
                _ => return Ok(Some(c)),
            }
        }
        Ok(None)
    }

    fn token(&mut self, first: char) -> Result<(), String> {
        let (rest, in_flow) = (self.rest(), !self.flow.is_empty());
        let stands_alone = ends_word(&rest[first.len_utf8()..]);
        match first {
            '-' | '.' if self.at == self.line_start && is_document_mark(rest) => {
                (self.least_indent, self.is_after_value) = (0, false);
                self.at += 2;
            }
            '-' if stands_alone && !in_flow => self.expect_value(self.at, false),
            '?' if stands_alone => return Err(self.fault("keys that start with ? are not supported")),
            // The key was an alias or a collection.
            ':' if stands_alone => {
                self.expect_value(self.line_start + indent_of(&self.source[self.line_start..]), true)
            }
            '[' | '{' => {
                self.flow.push(if first == '[' { ']' } else { '}' });
                (self.has_key, self.is_tagged, self.is_after_value) = (false, false, false);
            }
            ']' | '}' if self.flow.last() == Some(&first) => {
                self.flow.pop();
                self.is_after_value = true;
            }
            ',' if in_flow => (self.has_key, self.is_after_value) = (false, false),
            '&' | '!' | '*' => {
                let is_end = |c: char| c.is_ascii_whitespace() || (in_flow && FLOW_MARKS.contains(&c));
                let word = rest.split(is_end).next().unwrap_or(rest);
                self.is_tagged |= first == '!' && word != "!" && word != "!!str";
                self.properties.get_or_insert(self.at);
                self.at += word.len() - 1;
            }
            '|' | '>' if !in_flow => return self.block(first == '>'),
            '"' | '\'' => return self.quoted(first),
            ']' | '}' | ',' | '|' | '>' | '@' | '`' => {
                return Err(self.fault(&format!("the YAML is damaged: a value that starts with {first} needs quotes")));
            }
            _ => return self.plain(),
        }
        self.at += 1;
        Ok(())
    }

    /// After the key or dash that starts at `start`.
    fn expect_value(&mut self, start: usize, has_key: bool) {
        if self.flow.is_empty() {
            self.least_indent = start.saturating_sub(self.line_start) + 1;
        }
        (self.has_key, self.is_after_key) = (has_key, has_key);
        (self.properties, self.is_tagged, self.is_after_value) = (None, false, false);
    }

    /// Takes a plain or quoted scalar, which is a key if a colon follows.
    fn key_or_value(&mut self, scalar: Scalar) -> Result<(), String> {
        self.at = scalar.bytes.end;
        let colon = self.rest().trim_start_matches(BLANKS).strip_prefix(':');
        let Some(after) = colon.filter(|after| ends_word(after) || !self.flow.is_empty()) else {
            return self.value(scalar);
        };
        if self.flow.is_empty() && (self.is_after_key || self.source[scalar.bytes.clone()].contains('\n')) {
            return Err(
                self.fault("the YAML is damaged: a key is indented too far, or a value with a colon needs quotes")
            );
        }
        self.at = self.source.len() - after.len();
        self.expect_value(self.properties.unwrap_or(scalar.bytes.start), true);
        if scalar.bytes.start == self.line_start {
            self.found.top_keys.push(scalar);
        }
        Ok(())
    }

    fn value(&mut self, scalar: Scalar) -> Result<(), String> {
        if std::mem::replace(&mut self.is_after_value, true) {
            return Err(fault(self.source, scalar.bytes.start, "the YAML is damaged: this text belongs to no key"));
        }
        let is_typed = matches!(scalar.style, Style::Plain { .. }) && scalar::is_typed(&scalar.text);
        let is_lone_key = self.flow.last() == Some(&'}') && !self.has_key;
        if !std::mem::take(&mut self.is_tagged) && !is_typed && !is_lone_key {
            self.found.values.push(scalar);
        }
        Ok(())
    }

    fn quoted(&mut self, quote: char) -> Result<(), String> {
        let (bytes, mut end) = (self.source.as_bytes(), self.at + 1);
        loop {
            match (quote, bytes.get(end)) {
                (_, None) => return Err(self.fault("the YAML is cut short, or a quote is not closed")),
                ('"', Some(b'\\')) => end += 2,
                ('\'', Some(b'\'')) if bytes.get(end + 1) == Some(&b'\'') => end += 2,
                (_, Some(&byte)) if char::from(byte) == quote => break,
                _ => end += 1,
            }
        }
        let style = if quote == '"' { Style::Double } else { Style::Single };
        let text = scalar::read_flow(&self.source[self.at + 1..end], style);
        let text = text.ok_or_else(|| self.fault("a string has an escape that YAML does not know"))?;
        self.key_or_value(Scalar { text, bytes: self.at..end + 1, style })
    }

    /// Where the plain text ends that starts at a place, as far as its line goes.
    fn plain_end(&self, start: usize) -> usize {
        let (rest, in_flow) = (&self.source[start..], !self.flow.is_empty());
        let is_end = |&(at, c): &(usize, char)| match c {
            '\r' | '\n' => true,
            '#' => at == 0 || rest[..at].ends_with(BLANKS),
            ':' => ends_word(&rest[at + 1..]) || (in_flow && rest[at + 1..].starts_with(FLOW_MARKS)),
            _ => in_flow && FLOW_MARKS.contains(&c),
        };
        let end = rest.char_indices().find(is_end).map_or(rest.len(), |(at, _)| at);
        start + rest[..end].trim_end_matches(BLANKS).len()
    }

    fn plain(&mut self) -> Result<(), String> {
        let (mut end, in_flow) = (self.plain_end(self.at), !self.flow.is_empty());
        if end == self.at {
            return Err(self.fault("the YAML is damaged: a colon has no key"));
        }
        loop {
            let next = self.source.len() - self.source[end..].trim_start_matches([' ', '\t', '\r', '\n']).len();
            let Some(line_break) = self.source[end..next].rfind('\n') else { break };
            let line = &self.source[end + line_break + 1..];
            let is_inside = in_flow || indent_of(line) >= self.least_indent;
            if !is_inside || is_document_mark(line) || self.plain_end(next) == next {
                break;
            }
            end = self.plain_end(next);
        }
        let style = Style::Plain { in_flow };
        let text = scalar::read_flow(&self.source[self.at..end], style).unwrap_or_default();
        self.key_or_value(Scalar { text, bytes: self.at..end, style })
    }

    fn block(&mut self, is_folded: bool) -> Result<(), String> {
        let header = self.line_from(self.at);
        let marks = header[1..].split('#').next().unwrap_or_default().trim();
        if marks.len() > 2 || !marks.chars().all(|c| "+-123456789".contains(c)) {
            return Err(self.fault("the YAML is damaged: a value that starts with | or > needs quotes"));
        }
        let stated = marks.chars().find_map(|c| c.to_digit(10));
        let mut indent = stated.map(|more| self.least_indent.saturating_sub(1) + more as usize);
        let (mut next, mut start) = (self.at + header.len(), None);
        self.at += header.trim_end_matches(['\r', '\n']).len();
        while next < self.source.len() {
            let line = self.line_from(next);
            if !line.trim_ascii().is_empty() {
                let own = indent_of(line);
                if own < indent.unwrap_or(self.least_indent) || is_document_mark(line) {
                    break;
                }
                indent.get_or_insert(own);
                start.get_or_insert(next + own);
                self.at = next + line.trim_end_matches(['\r', '\n']).len();
            }
            next += line.len();
        }
        let (bytes, indent) = (start.unwrap_or(self.at)..self.at, indent.unwrap_or(0));
        let text = scalar::read_block(&self.source[bytes.clone()], indent, is_folded);
        self.value(Scalar { text, bytes, style: Style::Block { indent, is_folded } })
    }
}

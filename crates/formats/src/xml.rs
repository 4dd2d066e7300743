//! XML as a tree that knows where each element stands in the text. Nothing outside the file is ever loaded.

use std::collections::HashMap;
use std::io::{self, BufRead, Read};
use std::ops::Range;
use std::sync::LazyLock;

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};
use regex::Regex;

use reibun_text::xml::clean;

pub(crate) use reibun_text::xml::{escape, escape_attribute};

use crate::FormatError;

pub(crate) const MOST_DEPTH: usize = 256;
/// In one tree. A streamed file's units count only while they are read.
const MOST_ELEMENTS: usize = 10_000_000;
/// What the entities that a file defines may add to it, in bytes.
const MOST_EXPANSION: usize = 1 << 20;
const MOST_ENTITY_DEPTH: usize = 8;

pub(crate) enum Node {
    Element(Element),
    Text(String),
}

impl Node {
    pub(crate) fn element(&self) -> Option<&Element> {
        if let Self::Element(element) = self { Some(element) } else { None }
    }

    pub(crate) fn text(&self) -> String {
        match self {
            Self::Element(element) => element.text(),
            Self::Text(text) => text.clone(),
        }
    }
}

#[derive(Default)]
pub(crate) struct Element {
    /// With its prefix.
    pub name: String,
    pub attributes: Vec<(String, String)>,
    pub children: Vec<Node>,
    pub bytes: Range<usize>,
    /// Between its tags; for `<a/>`, empty and at its end.
    pub inner: Range<usize>,
    pub line: usize,
}

fn local(name: &str) -> &str {
    name.split_once(':').map_or(name, |(_, local)| local)
}

impl Element {
    pub(crate) fn local_name(&self) -> &str {
        local(&self.name)
    }

    /// With its colon.
    pub(crate) fn prefix(&self) -> &str {
        &self.name[..self.name.len() - self.local_name().len()]
    }

    /// By its name without the prefix.
    pub(crate) fn attribute(&self, name: &str) -> Option<&str> {
        self.named_attribute(name).map(|(_, value)| value)
    }

    /// An attribute's whole name and its value, by its name without the prefix.
    pub(crate) fn named_attribute(&self, name: &str) -> Option<(&str, &str)> {
        let found = self.attributes.iter().find(|(own, _)| own == name);
        let found =
            found.or_else(|| self.attributes.iter().find(|(own, _)| local(own) == name && !own.starts_with("xmlns")));
        found.map(|(name, value)| (name.as_str(), value.as_str()))
    }

    pub(crate) fn elements(&self) -> impl Iterator<Item = &Self> {
        self.children.iter().filter_map(Node::element)
    }

    pub(crate) fn child(&self, name: &str) -> Option<&Self> {
        self.elements().find(|child| child.local_name() == name)
    }

    /// The outermost elements below that pass the test.
    pub(crate) fn find_all(&self, is_wanted: &impl Fn(&Self) -> bool) -> Vec<&Self> {
        self.elements()
            .flat_map(|child| if is_wanted(child) { vec![child] } else { child.find_all(is_wanted) })
            .collect()
    }

    pub(crate) fn all_named(&self, name: &str) -> Vec<&Self> {
        self.find_all(&|element| element.local_name() == name)
    }

    pub(crate) fn text(&self) -> String {
        self.children.iter().map(Node::text).collect()
    }

    pub(crate) fn start_tag(&self) -> Range<usize> {
        self.bytes.start..self.inner.start
    }

    pub(crate) fn end_tag(&self) -> Range<usize> {
        self.inner.end..self.bytes.end
    }

    /// Where an attribute stands in the text, with the space before it.
    pub(crate) fn attribute_bytes(&self, source: &str, name: &str) -> Option<Range<usize>> {
        let mut start = self.bytes.start + 1 + self.name.len();
        loop {
            let tag = source.get(start..self.inner.start)?;
            let open = tag.find(['"', '\''])?;
            let end = start + open + 2 + tag[open + 1..].find(&tag[open..=open])?;
            if tag[..open].split('=').next()?.trim() == name {
                return Some(start..end);
            }
            start = end;
        }
    }

    /// Its content as XML that needs no namespace or entity from around it.
    pub(crate) fn inner_xml(&self) -> String {
        let own = |node: &Node| match node {
            Node::Element(element) => element.to_xml(),
            Node::Text(text) => escape(text),
        };
        self.children.iter().map(own).collect()
    }

    pub(crate) fn to_xml(&self) -> String {
        format!("<{0}{1}>{2}</{0}>", self.local_name(), write_attributes(&self.portable_attributes()), self.inner_xml())
    }

    pub(crate) fn portable_attributes(&self) -> Vec<(String, String)> {
        let is_portable = |name: &str| {
            let name = name.strip_prefix("xml:").unwrap_or(name);
            name != "xmlns"
                && name.starts_with(char::is_alphabetic)
                && name.chars().all(|c| c.is_alphanumeric() || c == '-')
        };
        self.attributes.iter().filter(|(name, _)| is_portable(name)).cloned().collect()
    }

    fn push_text(&mut self, text: &str) {
        match self.children.last_mut() {
            Some(Node::Text(before)) => *before += text,
            _ => self.children.push(Node::Text(text.to_owned())),
        }
    }
}

/// Each with a space before it.
pub(crate) fn write_attributes(attributes: &[(String, String)]) -> String {
    attributes.iter().map(|(name, value)| format!(" {name}=\"{}\"", escape_attribute(value))).collect()
}

/// The encoding that the XML declaration names.
pub(crate) fn declared_encoding(text: &str) -> Option<&str> {
    declaration(text).map(|bytes| &text[bytes])
}

pub(crate) fn declaration(text: &str) -> Option<Range<usize>> {
    static NAME: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r#"^\s*<\?xml[^>]*encoding\s*=\s*["']([^"']+)"#).expect("the pattern is valid"));
    Some(NAME.captures(text)?.get(1)?.range())
}

/// The root element's name without its prefix, from the start of a file.
pub(crate) fn root_name(opening: &str) -> Option<String> {
    let mut reader = Reader::from_str(opening);
    loop {
        match reader.read_event().ok()? {
            Event::Start(tag) | Event::Empty(tag) => return Some(local(tag.name().0).to_lowercase()),
            Event::Text(text) if text.trim().is_empty() => {}
            Event::Decl(_) | Event::DocType(_) | Event::Comment(_) | Event::PI(_) => {}
            _ => return None,
        }
    }
}

#[derive(Default)]
struct Entities {
    /// An external one has no text.
    defined: HashMap<String, Option<String>>,
    expanded: usize,
}

impl Entities {
    fn define(&mut self, doctype: &str) {
        static ENTITY: LazyLock<Regex> = LazyLock::new(|| {
            Regex::new(r#"<!ENTITY\s+([^\s%]+)\s+(?:"([^"]*)"|'([^']*)')?"#).expect("the pattern is valid")
        });
        for found in ENTITY.captures_iter(doctype) {
            let text = found.get(2).or(found.get(3)).map(|text| text.as_str().to_owned());
            self.defined.entry(found[1].to_owned()).or_insert(text);
        }
    }

    fn resolve(&mut self, name: &str, depth: usize) -> Result<String, FormatError> {
        if let Some(number) = name.strip_prefix('#') {
            let code =
                number.strip_prefix(['x', 'X']).map_or_else(|| number.parse(), |hex| u32::from_str_radix(hex, 16));
            return code
                .ok()
                .and_then(char::from_u32)
                .map(String::from)
                .ok_or(FormatError::NoCharacter { name: name.to_string() });
        } else if let Some(text) = quick_xml::escape::resolve_xml_entity(name) {
            return Ok(text.to_owned());
        }
        let text = self.defined.get(name).cloned().ok_or(FormatError::UndefinedEntity { name: name.to_string() })?;
        let text = text.ok_or(FormatError::ExternalEntity { name: name.to_string() })?;
        self.expanded += text.len();
        if self.expanded > MOST_EXPANSION || depth >= MOST_ENTITY_DEPTH {
            return Err(FormatError::EntityLimit { levels: MOST_ENTITY_DEPTH });
        }
        self.expand(&text, depth + 1)
    }

    fn expand(&mut self, text: &str, depth: usize) -> Result<String, FormatError> {
        let mut parts = text.split('&');
        let first = parts.next().unwrap_or_default().to_owned();
        parts.try_fold(first, |done, part| {
            let (name, rest) = part.split_once(';').ok_or(FormatError::BareAmpersand)?;
            Ok(done + &self.resolve(name, depth)? + rest)
        })
    }

    fn element(&mut self, tag: &BytesStart, bytes: Range<usize>, line: usize) -> Result<Element, FormatError> {
        let mut attributes = Vec::new();
        for attribute in tag.attributes() {
            let attribute = attribute.map_err(|cause| FormatError::BadAttribute { cause: cause.to_string() })?;
            attributes.push((attribute.key.0.to_owned(), self.expand(&attribute.value, 0)?));
        }
        Ok(Element {
            name: tag.name().0.to_owned(),
            attributes,
            children: Vec::new(),
            inner: bytes.end..bytes.end,
            bytes,
            line,
        })
    }
}

/// Counts the lines that have been read.
struct Lines<R>(R, usize);

impl<R: BufRead> BufRead for Lines<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.0.fill_buf()
    }

    fn consume(&mut self, amount: usize) {
        if amount > 0 {
            self.1 +=
                self.0.fill_buf().map_or(0, |bytes| bytes.iter().take(amount).filter(|&&byte| byte == b'\n').count());
            self.0.consume(amount);
        }
    }
}

impl<R: BufRead> Read for Lines<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.fill_buf()?.read(buffer).inspect(|&length| self.consume(length))
    }
}

/// The root element. An error names the line.
pub(crate) fn parse(text: &str) -> Result<Element, FormatError> {
    // The reader would skip a second byte-order mark without counting it.
    if text.starts_with('\u{feff}') {
        return Err(FormatError::TwoMarks.on_line(1));
    }
    stream(text.as_bytes(), |_| false)
}

/// Offers each element to `take` as it ends, and leaves those that it takes out of the tree.
pub(crate) fn stream(input: impl BufRead, take: impl FnMut(&Element) -> bool) -> Result<Element, FormatError> {
    let mut reader = Reader::from_reader(Lines(input, 1));
    build(&mut reader, take).map_err(|cause| cause.on_line(reader.get_ref().1))
}

fn build(
    reader: &mut Reader<Lines<impl BufRead>>,
    mut take: impl FnMut(&Element) -> bool,
) -> Result<Element, FormatError> {
    // Each open element, with how many there were before it.
    let (mut open, mut root, mut count) = (Vec::<(Element, usize)>::new(), None, 0);
    let (mut entities, mut buffer) = (Entities::default(), Vec::new());
    loop {
        buffer.clear();
        let (start, line) = (reader.buffer_position() as usize, reader.get_ref().1);
        let event = reader.read_event_into(&mut buffer).map_err(|error| match error {
            quick_xml::Error::Io(cause) => match cause.get_ref().and_then(|own| own.downcast_ref::<FormatError>()) {
                Some(own) => own.clone(),
                None => FormatError::foreign(cause),
            },
            quick_xml::Error::Syntax(cause) => FormatError::XmlSyntax { cause: cause.to_string() },
            cause => FormatError::XmlDamaged { cause: cause.to_string() },
        })?;
        let (bytes, mut text) = (start..reader.buffer_position() as usize, None);
        match &event {
            Event::Start(_) | Event::Empty(_) if root.is_some() => {
                return Err(FormatError::SecondRoot);
            }
            Event::Start(_) | Event::Empty(_) if open.len() == MOST_DEPTH => {
                return Err(FormatError::ElementsTooDeep { limit: MOST_DEPTH });
            }
            Event::Start(_) | Event::Empty(_) if count == MOST_ELEMENTS => {
                return Err(FormatError::TooManyElements { limit: MOST_ELEMENTS });
            }
            Event::Start(tag) | Event::Empty(tag) => {
                open.push((entities.element(tag, bytes.clone(), line)?, count));
                count += 1;
            }
            Event::Text(own) => text = Some(own.xml10_content()),
            Event::CData(own) => text = Some(own.xml10_content()),
            Event::GeneralRef(name) => text = Some(entities.resolve(name, 0)?.into()),
            Event::DocType(doctype) => entities.define(doctype),
            Event::Eof => {
                let cut_short =
                    |(last, _): &(Element, _)| FormatError::CutShortInside { element: last.name.to_string() };
                return root.ok_or_else(|| open.last().map_or(FormatError::NoXml, cut_short));
            }
            Event::End(_) | Event::Decl(_) | Event::Comment(_) | Event::PI(_) => {}
        }
        if let (Some(text), Some((parent, _))) = (text, open.last_mut()) {
            parent.push_text(&text);
        }
        if let Some((mut element, before)) = open.pop_if(|_| matches!(event, Event::End(_) | Event::Empty(_))) {
            (element.inner.end, element.bytes.end) = (bytes.start.max(element.inner.start), bytes.end);
            for node in &mut element.children {
                if let Node::Text(text) = node {
                    clean(text);
                }
            }
            match open.last_mut() {
                None => root = Some(element),
                Some(_) if take(&element) => count = before,
                Some((parent, _)) => parent.children.push(Node::Element(element)),
            }
        }
    }
}

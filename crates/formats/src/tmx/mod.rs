//! TMX 1.1 to 1.4b. It is read a unit at a time, and written as 1.4.

pub(crate) mod dates;
pub(crate) mod rewording;

use std::collections::BTreeSet;
use std::fmt::Write;
use std::path::Path;

use reibun_text::error::{Error, InFile, Result};
use reibun_text::language::Language;
use reibun_text::records::{Details, Record, Records, SkipReason, Skipped, Unit};
use reibun_text::tags::{self, Role};
use reibun_text::{SOURCE, TARGET};

use super::documents::inline::{Inline, Native};
use super::encoding::Stream;
use super::options::{Options, normal_code};
use super::xml::{self, Element, Node};
use crate::FormatError;

/// Streams the elements of one name through `read`, which gets each one's variants by language. Where the file
/// names the languages without their regions, it is read again with those.
pub(crate) fn read_variants<T>(
    path: &Path,
    options: &Options,
    [roots, units, variants]: [&[&'static str]; 3],
    read: &impl Fn(&Element, [Vec<&&Element>; 2]) -> std::result::Result<T, SkipReason>,
) -> Result<Records<T>> {
    let (mut records, mut found) = (Records::default(), BTreeSet::new());
    let take = |unit: &Element| {
        if !units.contains(&unit.local_name()) {
            return false;
        }
        let all = unit.elements().filter(|variant| variants.contains(&variant.local_name()));
        let all: Vec<_> = all.filter_map(|variant| Some((normal_code(variant.attribute("lang")?), variant))).collect();
        found.extend(all.iter().map(|(code, _)| code.clone()));
        match read(unit, [0, 1].map(|side| options.select(side, &all))) {
            Ok(record) => records.kept.push(record),
            Err(cause) => records.skipped.push(Skipped { line: unit.line, cause }),
        }
        true
    };
    let root = xml::stream(Stream::open(path, xml::declared_encoding, options)?, take).in_file(path)?;
    if !roots.contains(&root.local_name()) {
        return Err(Error::file(
            path,
            FormatError::WrongRoot { wanted: roots[0], found: root.name }.on_line(root.line),
        ));
    } else if found.is_empty() {
        return Ok(records);
    }
    let widened = options.widened(&found).in_file(path)?;
    widened.map_or(Ok(records), |options| read_variants(path, &options, [roots, units, variants], read))
}

pub(crate) fn read(path: &Path, options: &Options) -> Result<Records<Record>> {
    read_variants(path, options, [&["tmx"], &["tu"], &["tuv"]], &|unit, variants| {
        let [source, target] = variants.map(|own| {
            own.into_iter().find_map(|variant| Some((*variant, variant.child("seg").filter(|seg| has_text(seg))?)))
        });
        let sides = [source.ok_or(SkipReason::NoSourceText)?, target.ok_or(SkipReason::NoTargetText)?];
        let texts = texts_of(sides.map(|(_, seg)| seg));
        let elements = [unit, sides[SOURCE].0, sides[TARGET].0];
        let mut attributes = elements.map(Element::portable_attributes);
        attributes
            .iter_mut()
            .for_each(|own| own.retain(|(name, _)| !["lang", "xml:lang", "srclang"].contains(&name.as_str())));
        let notes = elements.map(|element| {
            element
                .elements()
                .filter(|child| matches!(child.local_name(), "prop" | "note") && !is_usage(child))
                .map(Element::to_xml)
                .collect()
        });
        let segments = sides.map(|(_, seg)| seg.elements().next().map(|_| seg.inner_xml()));
        let changed = last_change(&attributes);
        let usage = unit.elements().find(|child| is_usage(child)).map(read_usage).unwrap_or_default();
        let details = Details { attributes, notes, segments };
        Ok(Record { unit: texts, details: (details != Details::default()).then(|| Box::new(details)), usage, changed })
    })
}

fn texts_of([source, target]: [&Element; 2]) -> Unit {
    let mut inline = Inline::default();
    collect(source, &mut inline);
    let source = inline.finish().trim().to_owned();
    collect(target, &mut inline);
    Unit { source, target: with_edges(target, &inline.finish()) }
}

/// Those of a unit, its source and its target.
type Attributes = [Vec<(String, String)>; 3];

/// The target's own date of change comes first, since the unit's also moves when another language changes.
fn last_change([unit, source, target]: &Attributes) -> Option<i64> {
    let date =
        |attributes: &[(String, String)], name: &str| dates::parse(&attributes.iter().find(|(own, _)| own == name)?.1);
    let latest = |attributes: &[(String, String)]| date(attributes, "changedate").max(date(attributes, "creationdate"));
    date(target, "changedate").or(latest(unit).max(latest(target))).or(latest(source))
}

/// The attributes, made to say this date of change if they say another.
fn dated(mut attributes: Attributes, changed: Option<i64>) -> Attributes {
    let Some(changed) = changed else { return attributes };
    for place in [0, 2] {
        if last_change(&attributes) != Some(changed) {
            attributes[place].retain(|(name, _)| name != "changedate");
            attributes[place].push(("changedate".into(), dates::write(changed)));
        }
    }
    attributes
}

/// The type of the property that holds [`Record::usage`]. It has JSON's escapes, since XML holds no control characters.
const USAGE: &str = "x-usage";

fn is_usage(element: &Element) -> bool {
    element.local_name() == "prop" && element.attribute("type") == Some(USAGE)
}

fn read_usage(property: &Element) -> String {
    let text = property.text();
    serde_json::from_str(&format!("\"{text}\"")).unwrap_or(text)
}

fn write_usage(usage: &str) -> String {
    if usage.is_empty() {
        return String::new();
    }
    let quoted = serde_json::Value::from(usage).to_string();
    format!("<prop type=\"{USAGE}\">{}</prop>", xml::escape(&quoted[1..quoted.len() - 1]))
}

fn has_text(element: &Element) -> bool {
    element.children.iter().any(|node| match node {
        Node::Text(text) => !text.trim().is_empty(),
        Node::Element(child) => matches!(child.local_name(), "hi" | "g" | "mrk") && has_text(child),
    })
}

/// The type of a placeholder that stands for a [`tags::EDGE`].
const EDGE: &str = "x-edge";

/// A segment's text without the white space around it, except inside its edges.
fn with_edges(seg: &Element, text: &str) -> String {
    let is_edge = |node: Option<&Node>| matches!(node, Some(Node::Element(own)) if own.attribute("type") == Some(EDGE));
    let text = if is_edge(seg.children.first()) { [tags::EDGE, text].concat() } else { text.trim_start().to_owned() };
    if is_edge(seg.children.last()) { text + tags::EDGE } else { text.trim_end().to_owned() }
}

fn collect(parent: &Element, inline: &mut Inline) {
    for node in &parent.children {
        match node {
            Node::Text(text) => inline.text(text),
            Node::Element(code) => {
                let (name, pair) = (code.local_name(), code.attribute("i").unwrap_or_default());
                let identity = code.attribute("x").or(code.attribute("i")).map_or_else(|| code.text(), str::to_owned);
                let identity = format!("{name} {identity}");
                match name {
                    "bpt" => inline.open(pair, &identity, Native::default()),
                    "ept" => inline.close(pair, Native::default()),
                    "hi" | "g" | "mrk" => {
                        inline.open(name, &identity, Native::default());
                        collect(code, inline);
                        inline.close(name, Native::default());
                    }
                    _ if code.attribute("type") == Some(EDGE) => {}
                    _ if code.attribute("type") == Some(LABEL) => {
                        inline.alone(&identity, &code.text(), Native::default())
                    }
                    _ => inline.alone(&identity, "", Native::default()),
                }
            }
        }
    }
}

/// The type of a placeholder whose content is the text that it stands for.
const LABEL: &str = "x-verbatim";

fn segment(text: &str) -> String {
    let mut written = String::new();
    let place =
        |number: u32, role: Role| tags::find(text).position(|(_, tag)| (tag.number, tag.role) == (number, role));
    for (before, tag) in tags::parts(text) {
        written += &xml::escape(&tags::unescape(before));
        let Some(tag @ tags::Tag { number, role, label }) = tag else { break };
        let is_paired =
            place(number, Role::Open).zip(place(number, Role::Close)).is_some_and(|(open, close)| open < close);
        let _ = match role {
            Role::Open if is_paired => write!(written, r#"<bpt i="{number}" x="{number}"/>"#),
            Role::Close if is_paired => write!(written, r#"<ept i="{number}"/>"#),
            Role::Open => write!(written, r#"<it pos="begin" x="{number}"/>"#),
            Role::Close => write!(written, r#"<it pos="end" x="{number}"/>"#),
            Role::Alone if tag.to_string() == tags::EDGE => write!(written, r#"<ph type="{EDGE}"/>"#),
            Role::Alone if label.is_empty() => write!(written, r#"<ph x="{number}"/>"#),
            Role::Alone => write!(written, r#"<ph x="{number}" type="{LABEL}">{}</ph>"#, xml::escape(label)),
        };
    }
    written
}

pub(crate) fn write(records: &[Record], languages: [&Language; 2]) -> String {
    let mut tmx = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<tmx version=\"1.4\">\n  <header creationtool=\"Reibun\" \
         creationtoolversion=\"{}\" segtype=\"sentence\" o-tmf=\"Reibun\" adminlang=\"en\" srclang=\"{}\" \
         datatype=\"plaintext\"/>\n  <body>\n",
        env!("CARGO_PKG_VERSION"),
        languages[SOURCE]
    );
    let none = Details::default();
    for Record { unit, details, usage, changed } in records {
        let Details { attributes, notes, segments } = details.as_deref().unwrap_or(&none);
        let attributes = dated(attributes.clone(), *changed);
        let _ = writeln!(tmx, "    <tu{}>{}{}", xml::write_attributes(&attributes[0]), notes[0], write_usage(usage));
        for (side, text) in [&unit.source, &unit.target].into_iter().enumerate() {
            let (own, seg) = (xml::write_attributes(&attributes[side + 1]), segments[side].clone());
            let (language, notes, seg) = (languages[side], &notes[side + 1], seg.unwrap_or_else(|| segment(text)));
            let _ = writeln!(tmx, "      <tuv xml:lang=\"{language}\"{own}>{notes}<seg>{seg}</seg></tuv>");
        }
        tmx += "    </tu>\n";
    }
    tmx + "  </body>\n</tmx>\n"
}

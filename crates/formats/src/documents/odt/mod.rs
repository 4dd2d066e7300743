//! OpenDocument text. Spans that look alike are merged, and those that only record an editing session make no tag.

mod roles;
mod styles;
#[cfg(test)]
mod tests;

use std::collections::HashMap;

use reibun_text::tags;

use super::inline::{Inline, Item};
use super::pass::{Pass, Visitor};
use crate::FormatError;
use crate::options::Options;
use crate::package::Package;
use crate::xml::{self, Element, Node};
use roles::Roles;
use styles::{Family, Styles};

const TEXT_NAMESPACE: &str = "urn:oasis:names:tc:opendocument:xmlns:text:1.0";
/// Elements with attributes that show as text: link tips, the choices of lists, and the captions of form controls.
const TEXT_ATTRIBUTES: [(&str, &str); 13] = [
    ("a", "title"),
    ("list-item", "display-text"),
    ("option", "label"),
    ("item", "label"),
    ("button", "label"),
    ("checkbox", "label"),
    ("radio", "label"),
    ("fixed-text", "label"),
    ("frame", "label"),
    ("hidden-text", "string-value"),
    ("conditional-text", "string-value-if-true"),
    ("conditional-text", "string-value-if-false"),
    ("placeholder", "description"),
];
/// Elements whose content is text that a person wrote, outside any paragraph's own text.
const TEXT_ELEMENTS: [&str; 7] = [
    "note-continuation-notice-backward",
    "text-input",
    "placeholder",
    "hidden-text",
    "conditional-text",
    "index-title-template",
    "note-continuation-notice-forward",
];
const MOST_SPACES: usize = 1000;

/// The body, and the styles, which hold the headers and footers.
fn parts(package: &mut Package) -> Result<Vec<String>, FormatError> {
    let manifest = "META-INF/manifest.xml";
    if package.has(manifest) && !package.xml(manifest)?.1.all_named("encryption-data").is_empty() {
        return Err(FormatError::Encrypted);
    }
    Ok(["content.xml"]
        .into_iter()
        .chain(package.has("styles.xml").then_some("styles.xml"))
        .map(str::to_owned)
        .collect())
}

struct Walk<'a> {
    /// That of the text namespace.
    prefix: String,
    /// What shows of each automatic style.
    looks: HashMap<&'a str, String>,
    styles: Styles<'a>,
    roles: Roles<'a>,
    /// How many paragraphs have been translated.
    translated: usize,
    /// Whether the innermost paragraph is translated.
    is_in_translation: bool,
}

pub(super) fn traverse_package(
    bytes: &[u8],
    options: &Options,
    visit: Visitor,
) -> Result<Option<Vec<u8>>, FormatError> {
    let mut package = Package::open(bytes)?;
    let parts = parts(&mut package)?;
    let common = if package.has("styles.xml") { Some(package.xml("styles.xml")?.1) } else { None };
    for name in parts {
        package.edit(&name, |source, root| {
            let mut pass = Pass::new(source, visit);
            traverse(
                &mut pass,
                root,
                Styles::new(root, common.as_ref(), &options.languages),
                Roles::new(root, common.as_ref()),
            )?;
            Ok(pass.finish())
        })?;
    }
    package.finish()
}

fn traverse<'a>(pass: &mut Pass, root: &'a Element, styles: Styles<'a>, roles: Roles<'a>) -> Result<(), FormatError> {
    if root.child("body").is_some_and(|body| body.child("text").is_none()) {
        return Err(FormatError::NoTextDocument);
    }
    let declared = root
        .attributes
        .iter()
        .find(|(_, value)| value == TEXT_NAMESPACE)
        .and_then(|(name, _)| name.strip_prefix("xmlns:"));
    let look = |style| {
        let style: &Element = style;
        let shows =
            |(name, _): &&(String, String)| !["rsid", "language", "country"].iter().any(|unseen| name.contains(unseen));
        let mut traits: Vec<String> = style
            .elements()
            .flat_map(|own| &own.attributes)
            .filter(shows)
            .map(|(name, value)| format!("{name}={value} "))
            .collect();
        traits.sort();
        Some((style.attribute("name")?, traits.concat() + style.attribute("parent-style-name").unwrap_or_default()))
    };
    let looks = root.child("automatic-styles").into_iter().flat_map(Element::elements).filter_map(look).collect();
    let prefix = format!("{}:", declared.unwrap_or("text"));
    let mut walk = Walk { prefix, looks, styles, roles, translated: 0, is_in_translation: false };
    walk.children(pass, root);
    walk.styles.finish(pass);
    Ok(())
}

impl Walk<'_> {
    fn name<'a>(&self, element: &'a Element) -> &'a str {
        if element.prefix() == self.prefix { element.local_name() } else { "" }
    }

    fn children(&mut self, pass: &mut Pass, parent: &Element) {
        for element in parent.elements() {
            pass.within(self.roles.container(element), |pass| self.element(pass, element));
        }
    }

    fn element(&mut self, pass: &mut Pass, element: &Element) {
        // A field's content repeats one of its attributes, and must go on doing so.
        let mut answers = Vec::new();
        for (_, name) in TEXT_ATTRIBUTES.iter().filter(|(own, _)| *own == element.local_name()) {
            answers.extend(pass.in_role(roles::of_attribute(element), |pass| translate_attribute(pass, element, name)));
        }
        let before = self.translated;
        match (self.name(element), element.local_name()) {
            ("tracked-changes", _) => {}
            ("p" | "h", _) => self.paragraph(pass, element),
            ("drop-down", _) => {
                answers.extend(element.elements().filter_map(|label| translate_attribute(pass, label, "value")));
                translate_content(pass, element, &answers);
            }
            (name, _) if TEXT_ELEMENTS.contains(&name) => translate_content(pass, element, &answers),
            ("", "title" | "desc") if element.elements().next().is_none() => translate_content(pass, element, &[]),
            _ => self.children(pass, element),
        }
        match (self.name(element), element.local_name()) {
            ("span", _) if self.is_in_translation => self.styles.adapt(pass, element, Family::Text),
            ("section", _) if self.translated > before => self.styles.adapt(pass, element, Family::Section),
            ("", "table") if self.translated > before => self.styles.adapt(pass, element, Family::Table),
            _ => {}
        }
    }

    fn paragraph(&mut self, pass: &mut Pass, paragraph: &Element) {
        let mut inline = Inline::default();
        self.collect(paragraph, &mut inline, &mut true);
        let translation = pass.offer(inline.finish(), &inline, None);
        let outer = std::mem::replace(&mut self.is_in_translation, translation.is_some());
        self.children(pass, paragraph);
        self.is_in_translation = outer;
        let Some(translation) = translation else { return };
        self.translated += 1;
        self.styles.adapt(pass, paragraph, Family::Paragraph);
        let (prefix, mut follows_space) = (&self.prefix, true);
        let write =
            |c: char, follows_space: &mut bool| match (c, std::mem::replace(follows_space, c == ' ' || c == '\n')) {
                ('\t', _) => format!("<{prefix}tab/>"),
                ('\n', _) => format!("<{prefix}line-break/>"),
                (' ', true) => format!("<{prefix}s/>"),
                ('&' | '<' | '>' | ..' ' | '\u{fffe}' | '\u{ffff}', _) => xml::escape(&c.to_string()),
                _ => c.to_string(),
            };

        let mut written = String::new();
        for item in inline.items(&translation.text) {
            follows_space &= !matches!(item, Item::Start(code) if code.end.is_none());
            written += &item.markup(pass, |text| text.chars().map(|c| write(c, &mut follows_space)).collect());
        }
        pass.set_content(paragraph, written);
    }

    fn look<'a>(&'a self, node: &'a Node) -> Option<&'a str> {
        let Node::Element(span) = node else { return None };
        let style = span.attribute("style-name").unwrap_or_default();
        (self.name(span) == "span" && !span.end_tag().is_empty())
            .then(|| self.looks.get(style).map_or(style, String::as_str))
    }

    /// White space in the XML collapses across elements, which `follows_space` tracks.
    fn collect(&self, parent: &Element, inline: &mut Inline, follows_space: &mut bool) {
        for nodes in parent.children.chunk_by(|a, b| self.look(a).is_some() && self.look(a) == self.look(b)) {
            let element = match &nodes[0] {
                Node::Element(element) => element,
                Node::Text(text) => {
                    let collapse = |c: char| {
                        let is_space = c.is_ascii_whitespace();
                        (!(std::mem::replace(follows_space, is_space) && is_space)).then_some(if is_space {
                            ' '
                        } else {
                            c
                        })
                    };
                    inline.text(&text.chars().filter_map(collapse).collect::<String>());
                    continue;
                }
            };
            let (name, look) = (self.name(element), self.look(&nodes[0]));
            if look.is_some() || (["a", "meta"].contains(&name) && !element.end_tag().is_empty()) {
                if look != Some("") {
                    inline.open(name, "", element.start_tag().into());
                    inline.describe(&look.map_or("link".into(), describe), look.is_some(), None);
                }
                for node in nodes {
                    if let Node::Element(element) = node {
                        self.collect(element, inline, follows_space);
                    }
                }
                if look != Some("") {
                    inline.close(name, element.end_tag().into());
                }
                continue;
            }
            if element.local_name() == "content-control" && !element.end_tag().is_empty() {
                // LibreOffice's content control starts with its choices, which stay with its first tag.
                let choices = element.elements().take_while(|own| own.local_name() == "list-item");
                let end = choices.last().map_or(element.inner.start, |last| last.bytes.end);
                inline.open("control", "", (element.bytes.start..end).into());
                inline.describe("content control", false, None);
                self.collect(element, inline, follows_space);
                inline.close("control", element.end_tag().into());
                continue;
            }
            match name {
                "" if element.local_name() == "list-item" => continue,
                "soft-page-break" | "span" => continue,
                "s" => {
                    inline.text(&" ".repeat(
                        element.attribute("c").and_then(|count| count.parse().ok()).unwrap_or(1).min(MOST_SPACES),
                    ))
                }
                "tab" => inline.text("\t"),
                "line-break" => inline.text("\n"),
                "ruby" => {
                    element.child("ruby-base").into_iter().for_each(|base| self.collect(base, inline, follows_space))
                }
                _ => {
                    // A field shows a text that the program fills in.
                    let label = if element.elements().next().is_none() && name != "number" {
                        element.text()
                    } else {
                        String::new()
                    };
                    inline.alone("", &label, element.bytes.clone().into());
                    inline.describe(&element.local_name().replace('-', " "), false, None);
                }
            }
            *follows_space = false;
        }
    }
}

/// Returns the text and its translation.
fn translate_attribute<'a>(pass: &mut Pass, element: &'a Element, local_name: &str) -> Option<(&'a str, String)> {
    let (name, text) = element.named_attribute(local_name)?;
    let translation = tags::unescape(&pass.offer_text(text)?).into_owned();
    pass.set_attribute(element, name, &translation);
    Some((text, translation))
}

/// Translates the text after an element's children. It is not asked for if an attribute has it too.
fn translate_content(pass: &mut Pass, element: &Element, answers: &[(&str, String)]) {
    let Some(Node::Text(text)) = element.children.last() else { return };
    let holders = std::iter::once(element).chain(element.elements());
    let mut values = holders.flat_map(|own| &own.attributes).filter(|(name, _)| name.contains("value"));
    let translation = if values.any(|(_, value)| value == text) {
        answers.iter().find(|(own, _)| own == text).map(|(_, translation)| translation.clone())
    } else {
        pass.offer_text(text).map(|translation| tags::unescape(&translation).into_owned())
    };
    if let Some(translation) = translation {
        let start = element.elements().last().map_or(element.inner.start, |last| last.bytes.end);
        pass.replace(start..element.inner.end, xml::escape(&translation));
    }
}

fn describe(look: &str) -> String {
    let signs = [
        ("weight=bold", "bold"),
        ("Strong_20_Emphasis", "bold"),
        ("style=italic", "italic"),
        ("underline-style=s", "underlined"),
        (":color=", "coloured"),
    ];
    let mut names: Vec<&str> = signs.iter().filter(|(sign, _)| look.contains(sign)).map(|(_, name)| *name).collect();
    names.dedup();
    match names[..] {
        [] if look.contains('=') => "other format".into(),
        [] => look.into(),
        _ => names.join(", "),
    }
}

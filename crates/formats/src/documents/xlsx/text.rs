//! The string of a cell or a comment: plain, in runs, or HTML (ISO 29500-1, 18.4).

use std::sync::LazyLock;

use regex::Regex;

use crate::documents::Paragraph;
use crate::documents::html;
use crate::documents::markup::masking::Masked;
use crate::documents::markup::{Kind, Page, Syntax, pattern};
use crate::documents::pass::Pass;
use crate::documents::runs::{Atom, Look, Merged, Trait};
use crate::options::Options;
use crate::xlsx::unescape;
use crate::xml::{self, Element};

/// Run properties, with what the translator is told of them.
const TRAIT_NAMES: [(&str, &str); 7] = [
    ("b", "bold"),
    ("i", "italic"),
    ("u", "underlined"),
    ("color", "coloured"),
    ("sz", "size"),
    ("rFont", "font"),
    ("vertAlign", "raised or lowered"),
];
/// Run properties that only help to find a font.
const UNSEEN: [&str; 3] = ["charset", "family", "scheme"];

/// A translated string, with no phonetic guide: that pointed into the source.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Translated {
    /// Each run's properties as markup, and its text.
    runs: Vec<(String, String)>,
}

impl Translated {
    pub(super) fn plain(&self) -> String {
        self.runs.iter().map(|(_, text)| text.as_str()).collect()
    }

    pub(super) fn push(&mut self, ending: &str) {
        if let Some((_, text)) = self.runs.last_mut() {
            *text += ending;
        }
    }

    /// The content of a string's element. `x` is the prefix of that.
    pub(super) fn markup(&self, x: &str) -> String {
        let text = |text: &str| format!("<{x}t xml:space=\"preserve\">{}</{x}t>", xml::escape(&escape(text)));
        if self.runs.iter().all(|(properties, _)| properties.is_empty()) {
            return text(&self.plain());
        }
        self.runs.iter().map(|(properties, own)| format!("<{x}r>{properties}{}</{x}r>", text(own))).collect()
    }
}

/// Keeps text such as `_x0041_` from being read as the code of a character (22.9.2.19).
pub(super) fn escape(text: &str) -> String {
    static CODE: LazyLock<Regex> = LazyLock::new(|| pattern("_(x[0-9A-Fa-f]{4})"));
    CODE.replace_all(text, "_x005F_$1").into_owned()
}

/// For an attribute, in which a line end would be read as a space.
pub(super) fn escape_lines(text: &str) -> String {
    escape(text).replace('\n', "_x000a_")
}

fn look_of(properties: &Element) -> Look {
    let is_shown = |own: &&Element| {
        let is_switch = matches!(own.local_name(), "b" | "i" | "u" | "strike");
        let is_off = is_switch && matches!(own.attribute("val"), Some("0" | "false" | "none"));
        !is_off && !UNSEEN.contains(&own.local_name())
    };
    let name = |own: &Element| TRAIT_NAMES.iter().find(|(name, _)| *name == own.local_name()).map(|(_, name)| *name);
    let traits = properties.elements().filter(is_shown).map(|own| Trait::of_element(own, name(own)));
    Look::new(traits.collect(), properties.bytes.clone())
}

/// Offers a string that has letters. It stands in `source`, which may be another part than the one of `pass`.
pub(super) fn translate(pass: &mut Pass, source: &str, item: &Element, options: &Options) -> Option<Translated> {
    let mut runs = Vec::new();
    for part in item.elements() {
        match (part.local_name(), part.child("t")) {
            ("t", _) => runs.push((None, unescape(&part.text()))),
            ("r", Some(text)) => runs.push((part.child("rPr"), unescape(&text.text()))),
            _ => {}
        }
    }
    runs.retain(|(_, text)| !text.is_empty());
    if !runs.iter().any(|(_, text)| text.contains(char::is_alphabetic)) {
        return None;
    }
    if let [(properties, text)] = &runs[..]
        && is_html(text)
    {
        let properties = properties.map_or("", |own| &source[own.bytes.clone()]);
        return Some(Translated { runs: vec![(properties.to_owned(), translate_html(pass, text, options)?)] });
    }
    let atom =
        |(properties, text): (Option<&Element>, String)| Atom::Text(text, properties.map(look_of).unwrap_or_default());
    let mut merged = Merged::new(&runs.into_iter().map(atom).collect::<Vec<_>>());
    let translation = pass.offer(merged.inline.finish(), &merged.inline, None)?;
    let mut translated = Translated { runs: Vec::new() };
    merged.write(&translation.text, &Pass::new(source, &mut |_| None), |properties, text| {
        translated.runs.push((properties.to_owned(), text.to_owned()));
        String::new()
    });
    Some(translated)
}

/// By an end tag or an element that has none, so that "Press <Enter>" and "a<b" stay text.
fn is_html(text: &str) -> bool {
    static SIGN: LazyLock<Regex> =
        LazyLock::new(|| pattern(r"(?i)</[a-z][a-z0-9-]*>|<(?:br|hr|p|li) ?/?>|<img\s[^<>]*>"));
    SIGN.is_match(text)
}

fn translate_html(pass: &mut Pass, text: &str, options: &Options) -> Option<String> {
    let masked = Masked::new(text);
    let mut tokens = html::tokens(&masked, 0..text.len());
    // A line end in a cell shows, unless the cell breaks its lines with tags.
    if !tokens.iter().any(|token| matches!(token.kind, Kind::LineBreak)) {
        for token in &mut tokens {
            if let Kind::Text(_, syntax) = &mut token.kind {
                *syntax = Syntax::Preformatted;
            }
        }
    }
    let mut relay = |paragraph: Paragraph| pass.relay(paragraph);
    let mut inner = Pass::new(text, &mut relay);
    Page { masked: &masked, options, dialect: Default::default() }.traverse(&mut inner, tokens);
    inner.finish()
}

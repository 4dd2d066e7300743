//! Reads and writes the runs of a paragraph (ISO 29500-1, 21.1.2.3).

use crate::documents::runs::{Atom, Look, Trait};
use crate::xml::{self, Element};

/// Attributes that make no visible difference.
const UNSEEN: [&str; 8] = ["lang", "altLang", "dirty", "err", "noProof", "smtClean", "smtId", "kumimoji"];
/// Values that editors spell out on some runs and not on their neighbours.
const USUAL: [(&str, &str); 3] = [("baseline", "0"), ("strike", "noStrike"), ("normalizeH", "0")];

fn trait_name(property: &str, value: &str) -> Option<&'static str> {
    Some(match (property, value) {
        ("b", "0") => "not bold",
        ("i", "0") => "not italic",
        ("u", "none") => "not underlined",
        ("b", _) => "bold",
        ("i", _) => "italic",
        ("u", _) => "underlined",
        ("sz", _) => "size",
        ("baseline", _) => "raised or lowered",
        ("solidFill" | "gradFill", _) => "coloured",
        ("latin", _) => "font",
        ("highlight", _) => "highlighted",
        ("hlinkClick", _) => "link",
        _ => return None,
    })
}

fn look_of(run: &Element) -> Look {
    let Some(properties) = run.child("rPr") else { return Look::default() };
    let mut traits = Vec::new();
    for (name, value) in &properties.attributes {
        let value = match value.as_str() {
            "true" => "1",
            "false" => "0",
            other => other,
        };
        if !UNSEEN.contains(&name.as_str()) && !USUAL.contains(&(name.as_str(), value)) {
            traits.push(Trait { key: format!("{name}={value}"), name: trait_name(name, value) });
        }
    }
    let children = properties.elements().filter(|child| child.local_name() != "rtl");
    traits.extend(children.map(|child| Trait::of_element(child, trait_name(child.local_name(), ""))));
    Look::new(traits, properties.bytes.clone())
}

pub(super) fn atoms(content: &[&Element]) -> Vec<Atom> {
    let (mut atoms, mut latest) = (Vec::new(), None);
    for element in content {
        match element.local_name() {
            "r" => {
                let text = element.child("t").map(Element::text).unwrap_or_default();
                if !text.is_empty() {
                    atoms.push(Atom::Text(text, latest.insert(look_of(element)).clone()));
                }
            }
            // A break shows no look, so it needs no tag for one.
            "br" => atoms.push(Atom::Text("\n".into(), latest.clone().unwrap_or_else(|| look_of(element)))),
            "fld" => atoms.push(Atom::Alone("field", element.bytes.clone().into())),
            _ => atoms.push(Atom::Alone("formula or object", element.bytes.clone().into())),
        }
    }
    atoms
}

/// `a` is the prefix of DrawingML's elements.
pub(super) fn write(a: &str, properties: &str, text: &str) -> String {
    let run = |line: &str| match line.is_empty() {
        true => String::new(),
        false => format!("<{a}r>{properties}<{a}t>{}</{a}t></{a}r>", xml::escape(line)),
    };
    text.split('\n').map(run).collect::<Vec<_>>().join(&format!("<{a}br>{properties}</{a}br>"))
}

//! XLIFF's inline elements as tags.

use crate::formats::documents::inline::Inline;
use crate::formats::xml::{Element, Node};

pub(super) fn is_segment_mark(element: &Element) -> bool {
    element.local_name() == "mrk" && element.attribute("mtype") == Some("seg")
}

pub(super) fn collect(parent: &Element, inline: &mut Inline) {
    for node in &parent.children {
        match node {
            Node::Text(text) => inline.text(text),
            Node::Element(mark) if is_segment_mark(mark) => collect(mark, inline),
            Node::Element(code) => add(code, inline),
        }
    }
}

fn add(code: &Element, inline: &mut Inline) {
    let first = |names: &[&str]| names.iter().find_map(|name| code.attribute(name));
    let (name, kind) = (code.local_name(), code.attribute("mtype").unwrap_or_default());
    let identity = format!("{name} {}", first(&["id", "mid", "startRef", "hex"]).unwrap_or(kind));
    let key = first(&["rid", "startRef", "id"]).unwrap_or_default();
    let is_protected = kind == "protected" || code.attribute("translate") == Some("no");
    match name {
        "bpt" | "bx" | "sc" | "sm" => inline.open(key, &identity, code.bytes.clone().into()),
        "ept" | "ex" | "ec" | "em" => return inline.close(key, code.bytes.clone().into()),
        "mrk" if is_protected => inline.alone(&identity, &code.text(), code.bytes.clone().into()),
        "g" | "pc" | "mrk" if kind != "x-sdl-deleted" && !code.end_tag().is_empty() => {
            inline.open(&identity, &identity, code.start_tag().into());
            inline.describe(first(&["ctype", "subType", "type", "mtype"]).unwrap_or_default(), true, None);
            collect(code, inline);
            return inline.close(&identity, code.end_tag().into());
        }
        _ => inline.alone(&identity, "", code.bytes.clone().into()),
    }
    let content = crate::text::tags::label(&code.text());
    inline.describe(first(&["ctype", "disp", "equiv-text", "equiv", "subType"]).unwrap_or(&content), true, None);
}

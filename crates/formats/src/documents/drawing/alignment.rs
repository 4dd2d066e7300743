//! The alignment that a paragraph inherits from its shape, its slide's layout and its master (ISO 29500-1, 19.3.1.36).

use crate::xml::Element;

const LEVELS: usize = 9;

/// The alignment that a list of styles states for each level.
#[derive(Default)]
pub(super) struct Levels([Option<String>; LEVELS]);

impl Levels {
    /// Fills in what is not yet stated.
    fn inherit(&mut self, styles: Option<&Element>) {
        for (at, own) in self.0.iter_mut().enumerate().filter(|(_, own)| own.is_none()) {
            let style = styles.and_then(|styles| styles.child(&format!("lvl{}pPr", at + 1)));
            *own = style.and_then(|style| style.attribute("algn")).map(str::to_owned);
        }
    }

    pub(super) fn at(&self, level: u8) -> &str {
        self.0.get(usize::from(level)).and_then(Option::as_deref).unwrap_or("l")
    }
}

/// The root elements of the layout and the master above a part, the nearest first.
#[derive(Default)]
pub(in crate::documents) struct Inherited(pub(in crate::documents) Vec<Element>);

impl Inherited {
    pub(super) fn of(&self, shape: &Element) -> Levels {
        let mut levels = Levels::default();
        levels.inherit(list_styles(shape));
        let Some(own) = placeholder(shape) else { return levels };
        for root in &self.0 {
            let is_model = |other: &Element| match root.local_name() {
                "sldLayout" => other.attribute("idx").unwrap_or("0") == own.attribute("idx").unwrap_or("0"),
                _ => family(other) == family(own),
            };
            let model = root.all_named("sp").into_iter().find(|other| placeholder(other).is_some_and(is_model));
            levels.inherit(model.and_then(list_styles));
            levels.inherit(root.child("txStyles").and_then(|all| all.child(&format!("{}Style", family(own)))));
        }
        levels
    }
}

fn list_styles(shape: &Element) -> Option<&Element> {
    shape.child("txBody")?.child("lstStyle")
}

pub(super) fn placeholder(shape: &Element) -> Option<&Element> {
    shape.child("nvSpPr")?.child("nvPr")?.child("ph")
}

pub(super) fn kind(placeholder: &Element) -> &str {
    placeholder.attribute("type").unwrap_or("obj")
}

/// The kind of the master's placeholder that one takes after.
fn family(placeholder: &Element) -> &str {
    match kind(placeholder) {
        "title" | "ctrTitle" => "title",
        own @ ("dt" | "ftr" | "hdr" | "sldNum") => own,
        _ => "body",
    }
}

/// From 0.
pub(super) fn level(paragraph: &Element) -> u8 {
    paragraph.child("pPr").and_then(|own| own.attribute("lvl")?.parse().ok()).unwrap_or(0)
}

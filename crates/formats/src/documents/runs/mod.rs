//! Paragraphs made of runs, each of which states its whole look, as in Office's formats. Runs that look alike are
//! merged, and a paragraph's usual look needs no tag. The format reads the runs and writes them.

pub(super) mod writing;

use std::ops::Range;

use super::inline::{Inline, Item, Native};
use super::pass::Pass;
use crate::xml::{self, Element};

/// How many atoms ahead the usual look and the end of a wrapper are sought, which keeps a huge paragraph linear.
const WRAPPER_REACH: usize = 2000;
/// How many atoms that stand alone a look may reach across.
const LOOK_REACH: usize = 50;
/// The key that pairs the tags around a look.
const LOOK: &str = "format";

/// One visible property of a run.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Trait {
    /// Equal for properties that show alike.
    pub(super) key: String,
    /// What the translator is told of it, such as "bold".
    pub(super) name: Option<&'static str>,
}

impl Trait {
    /// A property that is an element, all of which shows.
    pub(super) fn of_element(property: &Element, name: Option<&'static str>) -> Self {
        let attributes = xml::write_attributes(&property.attributes);
        Self { key: format!("{}{attributes} {}", property.local_name(), property.inner_xml()), name }
    }
}

/// How a run looks.
#[derive(Clone, Default)]
pub(super) struct Look {
    /// Sorted.
    traits: Vec<Trait>,
    /// Where the run's properties stand in the file.
    properties: Range<usize>,
}

impl Look {
    pub(super) fn new(mut traits: Vec<Trait>, properties: Range<usize>) -> Self {
        traits.sort();
        Self { traits, properties }
    }

    fn is_like(&self, other: &Self) -> bool {
        self.traits == other.traits
    }

    fn is_part_of(&self, other: &Self) -> bool {
        self.traits.iter().all(|own| other.traits.contains(own))
    }

    /// What sets it apart from the text around it.
    fn name(&self, around: &Self) -> String {
        let added = self.traits.iter().filter(|own| !around.traits.contains(own));
        let names: Vec<&str> = added.filter_map(|own| own.name).collect();
        if names.is_empty() { "other format".into() } else { names.join(", ") }
    }
}

/// An item of a paragraph's content as a flat list. All but text say what the translator is told of them.
pub(super) enum Atom {
    Text(String, Look),
    /// A picture, a note's mark or the like.
    Alone(&'static str, Native),
    /// The start of a wrapper around runs, such as a link.
    Open(&'static str, Native),
    Close(&'static str, Native),
}

/// A paragraph whose runs are merged.
pub(super) struct Merged {
    pub(super) inline: Inline,
    /// The look of text outside all tags.
    usual: Look,
}

impl Merged {
    pub(super) fn new(atoms: &[Atom]) -> Self {
        let usual = usual_look(atoms).cloned().unwrap_or_default();
        let mut inline = Inline::default();
        // Each open wrapper, with the usual look inside it.
        let mut wrappers = Vec::<(&str, &Look)>::new();
        let mut tagged_look = None::<&Look>;
        for (at, atom) in atoms.iter().enumerate() {
            if tagged_look.is_some_and(|look| !goes_on(look, &atoms[at..])) {
                inline.close(LOOK, Native::default());
                tagged_look = None;
            }
            let around = wrappers.last().map_or(&usual, |(_, look)| look);
            match atom {
                Atom::Text(text, look) => {
                    if tagged_look.is_none() && !look.is_like(around) {
                        inline.open(LOOK, "", Native::default());
                        inline.describe(&look.name(around), true, Some(look.properties.clone()));
                        tagged_look = Some(look);
                    }
                    inline.text(text);
                }
                Atom::Alone(name, native) => {
                    inline.alone("", "", native.clone());
                    inline.describe(name, false, None);
                }
                Atom::Open(name, native) => {
                    let inside = look_inside(name, &atoms[at + 1..]).unwrap_or(around);
                    inline.open(name, "", native.clone());
                    inline.describe(name, false, Some(inside.properties.clone()));
                    wrappers.push((name, inside));
                }
                Atom::Close(name, native) => {
                    inline.close(name, native.clone());
                    if let Some(depth) = wrappers.iter().rposition(|(own, _)| own == name) {
                        wrappers.truncate(depth);
                    }
                }
            }
        }
        if tagged_look.is_some() {
            inline.close(LOOK, Native::default());
        }
        Self { inline, usual }
    }

    /// The markup of a translation. `write_run` makes a run of the markup of its properties and a text.
    pub(super) fn write(
        &self,
        translation: &str,
        pass: &Pass,
        mut write_run: impl FnMut(&str, &str) -> String,
    ) -> String {
        let (mut written, mut open) = (String::new(), Vec::new());
        for item in self.inline.items(translation) {
            match item {
                Item::Start(code) if code.end.is_some() => open.push(code.properties.clone().unwrap_or_default()),
                Item::End(_) => drop(open.pop()),
                _ => {}
            }
            let properties = open.last().unwrap_or(&self.usual.properties).clone();
            written += &item.markup(pass, |text| write_run(&pass.source[properties], text));
        }
        written
    }
}

/// Whether text in this look comes next, apart from atoms that stand alone.
fn goes_on(look: &Look, rest: &[Atom]) -> bool {
    let next = rest.iter().take(LOOK_REACH).find(|atom| !matches!(atom, Atom::Alone(..)));
    matches!(next, Some(Atom::Text(_, next)) if next.is_like(look))
}

/// The usual look in a wrapper that has just opened, if it ends in this paragraph.
fn look_inside<'a>(wrapper: &str, rest: &'a [Atom]) -> Option<&'a Look> {
    let is_closed = rest.iter().take(WRAPPER_REACH).any(|atom| matches!(atom, Atom::Close(own, _) if *own == wrapper));
    if is_closed { usual_look(rest) } else { None }
}

/// The look that needs no tag among the atoms up to the end of their wrapper: the commonest, or a plainer one.
fn usual_look(atoms: &[Atom]) -> Option<&Look> {
    let lengths = length_by_look(atoms);
    // Reversed, so that the first of equals wins.
    let (commonest, _) = *lengths.iter().rev().max_by_key(|(_, length)| *length)?;
    let plainer = lengths.iter().filter(|(look, length)| *length > 0 && look.is_part_of(commonest));
    let plainest = plainer.map(|(look, _)| *look).min_by_key(|look| look.traits.len());
    Some(plainest.unwrap_or(commonest))
}

/// How much text has each look, up to the end of the wrapper and without the wrappers inside it.
fn length_by_look(atoms: &[Atom]) -> Vec<(&Look, usize)> {
    let (mut depth, mut lengths) = (0, Vec::<(&Look, usize)>::new());
    for atom in atoms.iter().take(WRAPPER_REACH) {
        match atom {
            Atom::Open(..) => depth += 1,
            Atom::Close(..) if depth == 0 => break,
            Atom::Close(..) => depth -= 1,
            Atom::Text(text, look) if depth == 0 => match lengths.iter_mut().find(|(own, _)| own.is_like(look)) {
                Some((_, length)) => *length += text.trim().len(),
                None => lengths.push((look, text.trim().len())),
            },
            _ => {}
        }
    }
    lengths
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The properties of a made-up format, which has nothing of Word's.
    const SOURCE: &str = "[plain][heavy]";

    fn plain(text: &str) -> Atom {
        Atom::Text(text.into(), Look::new(Vec::new(), 0..7))
    }

    fn heavy(text: &str) -> Atom {
        Atom::Text(text.into(), Look::new(vec![Trait { key: "heavy".into(), name: Some("bold") }], 7..14))
    }

    #[test]
    fn runs_of_any_format_are_merged_and_written_back() {
        let picture = Atom::Alone("picture", "(picture)".to_owned().into());
        let mut merged = Merged::new(&[plain("Pre"), plain("ss "), heavy("O"), picture, heavy("K"), plain(" now")]);
        assert_eq!(merged.inline.finish(), "Press ‹1›O‹2/›K‹/1› now");
        assert_eq!(merged.inline.names(), ["bold", "picture"]);
        let visit = &mut |_| None;
        let written = merged
            .write("‹1›Sí‹/1›, pulse‹2/›", &Pass::new(SOURCE, visit), |look, text| [look, text].concat());
        assert_eq!(written, "[heavy]Sí[plain], pulse(picture)");
    }

    #[test]
    fn the_plainer_look_needs_no_tag_even_where_it_is_rarer() {
        assert_eq!(Merged::new(&[heavy("Warning"), plain(": no")]).inline.finish(), "‹1›Warning‹/1›: no");
        assert_eq!(Merged::new(&[heavy("Warning"), plain(" ")]).inline.finish(), "Warning‹1› ‹/1›");
    }
}

//! What a sheet says about its cells: comments, the messages of validation, and the tips of links.

use reibun_text::tags;

use super::{check_length, text};
use crate::FormatError;
use crate::documents::pass::{Pass, Visitor};
use crate::documents::setting::Role;
use crate::options::Options;
use crate::package::Package;
use crate::xlsx::unescape;
use crate::xml::{self, Element};

/// An element, its attribute, how many characters Excel allows in that, and what a refusal calls it.
const MESSAGES: [(&str, &str, usize, &str); 5] = [
    ("dataValidation", "promptTitle", 32, "the title of an input message"),
    ("dataValidation", "prompt", 255, "an input message"),
    ("dataValidation", "errorTitle", 32, "the title of an error alert"),
    ("dataValidation", "error", 255, "an error alert"),
    ("hyperlink", "tooltip", 255, "the tip of a link"),
];
/// How the author starts of a comment that Excel generates from a thread, for readers that know no threads.
const THREAD_AUTHOR: &str = "tc=";

fn offer(pass: &mut Pass, role: Role, text: &str) -> Option<String> {
    let translation = pass.in_role(role, |pass| pass.offer_text(&unescape(text)))?;
    Some(tags::unescape(&translation).into_owned())
}

pub(super) fn messages(pass: &mut Pass, sheet: &Element) -> Result<(), FormatError> {
    let has_messages = |own: &Element| MESSAGES.iter().any(|(name, ..)| *name == own.local_name());
    let outside_cells = sheet.elements().filter(|own| own.local_name() != "sheetData");
    for element in outside_cells.flat_map(|own| own.find_all(&has_messages)) {
        for (_, attribute, most, place) in MESSAGES.into_iter().filter(|(name, ..)| *name == element.local_name()) {
            if let Some(translation) = offer(pass, Role::Tooltip, element.attribute(attribute).unwrap_or_default()) {
                check_length(&translation, most, place)?;
                pass.set_attribute(element, attribute, &text::escape_lines(&translation));
            }
        }
    }
    Ok(())
}

pub(super) fn comments(
    package: &mut Package,
    sheet: &str,
    options: &Options,
    visit: Visitor,
) -> Result<(), FormatError> {
    for name in package.related_as(sheet, &["comments", "threadedComment"])? {
        package.edit(&name, |source, root| {
            let mut pass = Pass::new(source, visit);
            let authors: Vec<String> = root.all_named("author").into_iter().map(Element::text).collect();
            for comment in root.all_named("comment") {
                let author = comment.attribute("authorId").and_then(|id| authors.get(id.parse::<usize>().ok()?));
                if !author.is_some_and(|own| own.starts_with(THREAD_AUTHOR))
                    && let Some(item) = comment.child("text")
                    && let Some(new) = pass.in_role(Role::Comment, |pass| text::translate(pass, source, item, options))
                {
                    pass.set_content(item, new.markup(item.prefix()));
                }
            }
            root.all_named("threadedComment").into_iter().for_each(|comment| threaded_comment(&mut pass, comment));
            Ok(pass.finish())
        })?;
    }
    Ok(())
}

/// A mention of a person is a stretch of the text, counted in UTF-16, and goes where the translation has the name.
fn threaded_comment(pass: &mut Pass, comment: &Element) {
    let Some(item) = comment.child("text") else { return };
    let Some(translation) = offer(pass, Role::Comment, &item.text()) else { return };
    pass.set_content(item, xml::escape(&text::escape(&translation)));
    let (old, mut searched): (Vec<u16>, usize) = (item.text().encode_utf16().collect(), 0);
    for mention in comment.all_named("mention") {
        let number = |name: &str| mention.attribute(name)?.parse::<usize>().ok();
        let units =
            number("startIndex").zip(number("length")).and_then(|(start, length)| old.get(start..)?.get(..length));
        let name = units.map(String::from_utf16_lossy).unwrap_or_default();
        match translation[searched..].find(&name).filter(|_| !name.is_empty()) {
            Some(at) => {
                pass.set_attribute(
                    mention,
                    "startIndex",
                    &translation[..searched + at].encode_utf16().count().to_string(),
                );
                searched += at + name.len();
            }
            None => pass.replace(mention.bytes.clone(), String::new()),
        }
    }
}

//! The headers and footers of printed pages, which are text with codes such as `&P` (ISO 29500-1, 18.3.1.39).

use std::sync::LazyLock;

use regex::Regex;

use super::{check_length, text};
use crate::FormatError;
use crate::documents::inline::{Inline, Item};
use crate::documents::markup::pattern;
use crate::documents::pass::Pass;
use crate::documents::setting::Role;
use crate::xlsx::unescape;
use crate::xml::{self, Element};

const MOST_IN_MARGIN: usize = 255;
/// A font, a colour, a size, a field or a switch; or else text, in which an ampersand is doubled.
static TOKEN: LazyLock<Regex> =
    LazyLock::new(|| pattern(r#"(?s)&"[^"]*"|&K[0-9A-Fa-f+-]{6}|&[0-9]+|&P[+-][0-9]+|&.?|[^&]+"#));
/// Those that start the left, the centre and the right part.
const SECTIONS: [&str; 3] = ["&L", "&C", "&R"];
const FIELDS: [&str; 8] = ["&P", "&N", "&D", "&T", "&A", "&F", "&Z", "&G"];

pub(super) fn traverse(pass: &mut Pass, sheet: &Element) -> Result<(), FormatError> {
    for margin in sheet.child("headerFooter").into_iter().flat_map(Element::elements) {
        let role = if margin.local_name().ends_with("Header") { Role::Header } else { Role::Footer };
        let old = unescape(&margin.text());
        let tokens: Vec<&str> = TOKEN.find_iter(&old).map(|found| found.as_str()).collect();
        let sections = tokens.chunk_by(|_, next| !SECTIONS.contains(next));
        let new: String = pass.in_role(role, |pass| sections.map(|own| section(pass, own)).collect());
        if new != old {
            check_length(&new, MOST_IN_MARGIN.max(old.len()), "a header or a footer, with its codes")?;
            pass.set_content(margin, xml::escape(&text::escape(&new)));
        }
    }
    Ok(())
}

fn is_text(token: &str) -> bool {
    token == "&&" || !token.starts_with('&')
}

fn is_field(token: &str) -> bool {
    FIELDS.iter().any(|field| token.starts_with(field))
}

/// The codes that give a whole section its look stay before it, and need no tag.
fn section(pass: &mut Pass, tokens: &[&str]) -> String {
    let (opening, rest) = tokens.split_at(tokens.iter().take_while(|own| !is_text(own) && !is_field(own)).count());
    let mut inline = Inline::default();
    for &token in rest {
        if is_text(token) {
            inline.text(&token.replace("&&", "&"));
        } else {
            inline.alone("", "", token.to_owned().into());
            inline.describe(if is_field(token) { "field" } else { "other format" }, false, None);
        }
    }
    let Some(translation) = pass.offer(inline.finish(), &inline, None) else { return tokens.concat() };
    let (mut written, mut follows_code) = (opening.concat(), true);
    for item in inline.items(&translation.text) {
        let markup = item.markup(pass, |text| text.replace('&', "&&"));
        let last = TOKEN.find_iter(&written).last().map_or("", |found| found.as_str());
        // A digit would be read as a part of the size before it.
        let follows_size = follows_code && last.strip_prefix('&').is_some_and(|size| size.parse::<u32>().is_ok());
        if follows_size && markup.starts_with(|c: char| c.is_ascii_digit()) {
            written.push(' ');
        }
        written += &markup;
        follows_code = !matches!(item, Item::Text(_));
    }
    written
}

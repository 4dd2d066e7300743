//! SRX 1 and 2: a user's rules for where sentences end.

use std::path::Path;

use fancy_regex::Regex;

use reibun_text::error::{InFile, Result};
use reibun_text::segmentation::Rule;
use reibun_text::{SOURCE, files};

use super::encoding::{Text, opening};
use super::options::Options;
use super::xml::{self, Element};
use crate::FormatError;

/// The rules for the source language, in order.
pub fn read(path: &Path, options: &Options) -> Result<Vec<Rule>> {
    let bytes = files::read_bytes(path)?;
    let text =
        Text::detect(&bytes, xml::declared_encoding(&opening(&bytes)), options, &options.languages).in_file(path)?;
    xml::parse(&text.content).and_then(|root| rules(&root, options.languages[SOURCE].tag())).in_file(path)
}

fn rules(root: &Element, language: &str) -> std::result::Result<Vec<Rule>, FormatError> {
    if root.local_name() != "srx" {
        return Err(FormatError::WrongRoot { wanted: "srx", found: root.name.clone() }.on_line(root.line));
    }
    let cascades = root.child("header").and_then(|header| header.attribute("cascade")) != Some("no");
    let (sets, mut rules) = (root.all_named("languagerule"), Vec::new());
    for map in root.all_named("languagemap") {
        let pattern = compile(&format!("(?i)^(?:{})$", map.attribute("languagepattern").unwrap_or_default()), map)?;
        if !pattern.is_match(language).unwrap_or(false) {
            continue;
        }
        let named = sets.iter().filter(|set| set.attribute("languagerulename") == map.attribute("languagerulename"));
        for rule in named.flat_map(|set| set.all_named("rule")) {
            let [before, after] =
                ["beforebreak", "afterbreak"].map(|name| rule.child(name).map(Element::text).unwrap_or_default());
            let pattern = if after.is_empty() { before } else { format!("(?:{before})(?=(?:{after}))") };
            rules.push(Rule { breaks: rule.attribute("break") != Some("no"), pattern: compile(&pattern, rule)? });
        }
        if !cascades {
            break;
        }
    }
    if rules.is_empty() { Err(FormatError::NoRuleApplies { language: language.to_string() }) } else { Ok(rules) }
}

/// SRX has ICU's patterns, of which a few escapes must be spelt out.
fn compile(pattern: &str, place: &Element) -> std::result::Result<Regex, FormatError> {
    let (mut spelt, mut rest) = (String::new(), pattern);
    while let Some((before, escaped)) = rest.split_once('\\') {
        let (letter, after) = escaped.split_at(escaped.ceil_char_boundary(1));
        spelt += before;
        rest = after;
        match letter {
            "Q" => {
                let (quoted, after) = rest.split_once(r"\E").unwrap_or((rest, ""));
                spelt += &regex::escape(quoted);
                rest = after;
            }
            "h" => spelt += r"[\t\p{Zs}]",
            _ if letter.starts_with(|c: char| c.is_ascii_alphanumeric()) => spelt.extend(["\\", letter]),
            _ => spelt += &regex::escape(letter),
        }
    }
    Regex::new(&(spelt + rest))
        .map_err(|cause| FormatError::BadPattern { cause: cause.to_string() }.on_line(place.line))
}

//! Pairs of HTML or XML tags, which are placed as a document's own inline tags are.

use std::ops::Range;
use std::sync::LazyLock;

use regex::Regex;

use reibun_text::codes;
use reibun_text::tags::{self, Role, Stripped, Tag};

use super::{Rewritten, Translate, splice};
use crate::translate::Engine;
use crate::translate::proposal::Proposal;
use crate::translate::tagging::place_tags;

/// With more, the tags are copied like any code.
const MOST_TAGS: usize = 200;

pub(super) fn around(engine: &Engine, source: &str, translate: Translate) -> Vec<Proposal> {
    let paired = paired_tags(source);
    if paired.is_empty() {
        return translate(source);
    }
    let tagged = Rewritten::new(source, paired.iter().map(|(bytes, tag)| (bytes.clone(), tag.to_string())));
    let stripped = Stripped::new(&tagged.text);
    if stripped.plain.trim().is_empty() {
        return translate(source);
    }
    let mut proposals = translate(&stripped.plain);
    for proposal in &mut proposals {
        place_tags(engine, &tagged.text, &stripped, proposal);
        tagged.locate(proposal);
        let original = |placed: Tag| paired.iter().find(|(_, tag)| *tag == placed).map(|(bytes, _)| bytes.clone());
        let placed: Vec<_> = tags::find(&proposal.text).filter_map(|(at, tag)| Some((at, original(tag)?))).collect();
        for (at, bytes) in placed.into_iter().rev() {
            splice(proposal, at, &source[bytes]);
        }
    }
    proposals
}

/// The start and end tags that have their partner, in order, each with the inline tag that stands for it.
fn paired_tags(source: &str) -> Vec<(Range<usize>, Tag<'static>)> {
    static TAG: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(&format!("(?x){}|<[A-Z][A-Za-z0-9]*>", codes::TAG)).expect("the pattern is valid"));
    if !source.contains("</") || TAG.find_iter(source).nth(MOST_TAGS).is_some() {
        return Vec::new();
    }
    let (mut paired, mut open) = (Vec::new(), Vec::<(&str, Range<usize>)>::new());
    for (number, found) in (1..).zip(TAG.find_iter(source).filter(|found| !found.as_str().ends_with("/>"))) {
        let name = found.as_str().trim_matches(['<', '/', '>']).split_whitespace().next().unwrap_or_default();
        if !found.as_str().starts_with("</") {
            open.push((name, found.range()));
        } else if let Some(depth) = open.iter().rposition(|(own, _)| own.eq_ignore_ascii_case(name)) {
            let tag = |role| Tag { number, role, label: "" };
            paired.extend([(open[depth].1.clone(), tag(Role::Open)), (found.range(), tag(Role::Close))]);
            open.truncate(depth);
        }
    }
    paired.sort_by_key(|(bytes, _)| bytes.start);
    paired
}

//! Words that have lost the space between them, where a tag stands.

use std::ops::Range;

use reibun_text::language::Profile;
use reibun_text::spelling::fold_loosely;
use reibun_text::tags::{self, Removed, Role, Stripped};
use reibun_text::words::is_unspaced;

use super::senses::Senses;
use super::{Fault, Finding, Pair};

struct Joint {
    /// Where the space belongs in the text with its tags.
    gap: usize,
    /// The two words in the text without them.
    words: Range<usize>,
    /// Whether the one outside the tag is an article or the like, and so no part of a compound.
    is_certain: bool,
}

fn is_letter(c: char) -> bool {
    c.is_alphabetic() && !is_unspaced(c)
}

fn is_in_word(text: &Stripped, tag: &Removed) -> bool {
    text.plain[..tag.in_plain.start].ends_with(char::is_alphanumeric)
        && text.plain[tag.in_plain.end..].starts_with(char::is_alphanumeric)
}

fn joints(source: &Stripped, target: &Stripped, profile: &'static Profile) -> Vec<Joint> {
    let joint = |removed: &Removed| {
        let (before, after) = target.plain.split_at(removed.in_plain.start);
        let (left, right) =
            (&before[before.trim_end_matches(is_letter).len()..], after.split(|c| !is_letter(c)).next()?);
        let own = source.tags.iter().find(|own| own.tag == removed.tag)?;
        let is_in_source_word = is_in_word(source, own) && source.plain[own.in_plain.end..].starts_with(is_letter);
        if left.is_empty() || right.is_empty() || removed.tag.role == Role::Alone || is_in_source_word {
            return None;
        }
        let opens = removed.tag.role == Role::Open;
        let outer = if opens { left } else { right };
        // A letter or two may be an ending, or the rest of a word whose first letter is marked.
        let is_certain = Senses::of(profile).is(&fold_loosely(outer), "common") && (opens || outer.len() > 2);
        let may_be_one_word = match opens {
            true => !profile.linking_letters.is_empty() && right.starts_with(char::is_lowercase),
            false => !profile.linking_letters.is_empty() || profile.counts_in_singular || right.chars().count() <= 2,
        };
        let is_suffix = !opens && profile.counts_in_singular;
        let gap = if opens { removed.in_text.start } else { removed.in_text.end };
        let words = before.len() - left.len()..before.len() + right.len();
        (!is_suffix && (is_certain || !may_be_one_word)).then_some(Joint { gap, words, is_certain })
    };
    let mut joints: Vec<Joint> = target.tags.iter().filter(|_| profile.spaced).filter_map(joint).collect();
    joints.dedup_by_key(|own| own.words.clone());
    joints
}

pub(super) fn check(pair: Pair) -> Vec<Finding> {
    let target = &pair.target.stripped;
    let finding = |Joint { words, .. }| Finding {
        fault: Fault::Glued(target.plain[words.clone()].to_owned()),
        source: Vec::new(),
        target: vec![target.locate(words)],
    };
    joints(&pair.source.stripped, target, pair.target.profile).into_iter().map(finding).collect()
}

/// A translation with the spaces that it has certainly lost at its tags.
pub fn unglued(source: &str, translation: &str, profile: &'static Profile) -> String {
    let mut text = translation.to_owned();
    if tags::has_markup(translation) {
        let found = joints(&Stripped::new(source), &Stripped::new(translation), profile);
        found.iter().rev().filter(|own| own.is_certain).for_each(|own| text.insert(own.gap, ' '));
    }
    text
}

//! What is wrong with the tags of a translation, and making them fit for its file. No letter is ever changed.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::LazyLock;

use regex::Regex;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{EDGE, Role, Tag, TagFault, find, find_word, map_text, parts};

/// A shorter label at the start of a word is too likely to be there by chance.
const LEAST_STEM_LETTERS: usize = 4;

/// A translation that its file can take.
pub struct Mended {
    pub text: String,
    /// Each thing that was wrong, other than a placeholder.
    pub repairs: Vec<TagFault>,
}

/// Where a tag's label is spelt out in a text, the likeliest places first. It may have taken an ending.
pub fn find_label(text: &str, tag: Tag) -> Vec<Range<usize>> {
    let anywhere = text.match_indices(tag.label).map(|(at, label)| at..at + label.len());
    if tag.is_placeholder() {
        return anywhere.collect();
    }
    let mut places: Vec<_> = find_word(text, tag.label).collect();
    if tag.label.chars().count() >= LEAST_STEM_LETTERS {
        places.extend(anywhere.filter(|bytes| !text[..bytes.start].ends_with(char::is_alphanumeric)));
    }
    places
}

/// Whether a text has this placeholder with an argument number, as `%2$s` is `%s`, or with another or none.
pub fn has_renumbered(text: &str, tag: Tag) -> bool {
    static NUMBER: LazyLock<Regex> = LazyLock::new(|| Regex::new(r"([%*])[0-9]+\$").expect("the pattern is valid"));
    let [bare_text, bare_label] = [text, tag.label].map(|text| NUMBER.replace_all(text, "$1"));
    tag.is_placeholder() && bare_text.matches(&*bare_label).count() > text.matches(tag.label).count()
}

/// The source's tags that a translation lacks, in their order. Typing a tag's label is as good as placing it.
pub fn missing<'a>(source: &'a str, target: &str) -> Vec<Tag<'a>> {
    let target = adopt_labels(source, target);
    let placed: FxHashSet<_> = find(&target).map(|(_, tag)| tag.identity()).collect();
    let is_missing = |tag: &Tag| !placed.contains(&tag.identity()) && !has_renumbered(&target, *tag);
    find(source).map(|(_, tag)| tag).filter(is_missing).collect()
}

/// Turns each label that is spelt out into its tag, unless that is placed already.
fn adopt_labels(source: &str, target: &str) -> String {
    let placed: FxHashSet<_> = find(target).map(|(_, tag)| tag.identity()).collect();
    let mut wanted: Vec<_> = find(source).map(|(_, tag)| tag).collect();
    wanted.retain(|tag| !tag.label.is_empty() && !placed.contains(&tag.identity()));
    // `$HOME` must not be found in `$HOMEDIR` before that has its own tag.
    wanted.sort_by_key(|tag| std::cmp::Reverse(tag.label.len()));
    let mut target = target.to_owned();
    for tag in wanted {
        let mut is_placed = false;
        target = map_text(&target, |text| match find_label(text, tag).first() {
            Some(bytes) if !is_placed => {
                is_placed = true;
                format!("{}{tag}{}", &text[..bytes.start], &text[bytes.end..])
            }
            _ => text.to_owned(),
        });
    }
    target
}

/// What is wrong with the tags of a translation. `earlier` is the translation that its file came with.
pub fn faults(source: &str, earlier: &str, target: &str) -> Vec<TagFault> {
    let lacks = missing(source, target).into_iter().map(|tag| TagFault::Missing { tag: tag.to_string() });
    lacks.chain(misplaced(source, earlier, target).into_iter().map(|(_, fault)| fault)).collect()
}

/// The tags that should not stand where they do, each with the reason.
fn misplaced<'a>(source: &str, earlier: &str, target: &'a str) -> Vec<(Tag<'a>, TagFault)> {
    let known: FxHashSet<_> = find(source).chain(find(earlier)).map(|(_, tag)| tag.identity()).collect();
    let (mut faults, mut seen, mut open) = (Vec::new(), FxHashSet::default(), Vec::new());
    for (bytes, tag) in find(target) {
        if !known.contains(&tag.identity()) {
            if target[bytes] != *EDGE {
                faults.push((tag, TagFault::NotInSource { tag: tag.to_string() }));
            }
        } else if !seen.insert(tag.identity()) {
            faults.push((tag, TagFault::Twice { tag: tag.to_string() }));
        } else if tag.role == Role::Open && known.contains(&(tag.number, Role::Close)) {
            if seen.contains(&(tag.number, Role::Close)) {
                faults.push((tag, TagFault::AfterItsEnd { tag: tag.to_string() }));
            } else {
                open.push(tag.number);
            }
        } else if let Some(depth) = open.iter().position(|&number| number == tag.number) {
            open.remove(depth);
            if let Some(inner) = open.get(depth) {
                faults.push((tag, TagFault::Crossing { outer: tag.number, inner: *inner }));
            }
        }
    }
    faults
}

/// A translation in which only the first of each of the `known` texts' tags is still a tag. Any other leaves its label.
pub fn keep_known<'a>(known: [&str; 2], target: &'a str) -> Cow<'a, str> {
    if !target.contains('‹') {
        return target.into();
    }
    let mut unused = FxHashMap::default();
    for (_, tag) in known.into_iter().flat_map(find) {
        unused.entry(tag.identity()).or_insert(tag.label);
    }
    let mut kept = String::new();
    for (text, tag) in parts(target) {
        kept += text;
        let Some(tag) = tag else { continue };
        // Under the same number, another label would be written as other letters.
        if unused.get(&tag.identity()) == Some(&tag.label) {
            unused.remove(&tag.identity());
            kept += &tag.to_string();
        } else {
            kept += tag.label;
        }
    }
    kept.into()
}

/// A translation with no tags but those of the source and of `earlier`, each at most once. A missing tag without a label
/// goes to the end, since it may hold a picture or a footnote. One with a label is text, and so is never added.
pub fn mend(source: &str, earlier: &str, target: &str) -> Mended {
    let mut text = adopt_labels(source, &keep_known([source, earlier], target));
    let mut repairs = Vec::new();
    for tag in missing(source, &text) {
        if tag.label.is_empty() {
            let has_its_end = tag.role == Role::Open && find(&text).any(|(_, other)| other.number == tag.number);
            text.insert_str(if has_its_end { 0 } else { text.len() }, &tag.to_string());
            repairs.push(TagFault::PutBack {
                tag: tag.to_string(),
                edge: (if has_its_end { "start" } else { "end" }).to_string(),
            });
        } else if !tag.is_placeholder() {
            repairs.push(TagFault::LeftOut { tag: tag.to_string() });
        }
    }
    for (tag, fault) in misplaced(source, earlier, target) {
        if !tag.is_placeholder() {
            repairs.push(fault);
        }
    }
    Mended { text, repairs }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn worded(source: &str, earlier: &str, target: &str) -> Vec<String> {
        faults(source, earlier, target).iter().map(TagFault::to_string).collect()
    }

    #[test]
    fn faults_are_named_and_made_good() {
        let source = "‹1›a‹/1› ‹2›b‹/2›‹3/› ‹4:ls›";
        assert!(worded(source, "", "‹2›b‹/2› ls ‹1›a‹/1›‹3/›").is_empty());
        assert_eq!(
            worded(source, "", "‹/1›a‹1› ‹9/›‹4:ls›‹4:ls› ‹2›b‹/2›"),
            [
                "The tag ‹3/› is missing.",
                "The tag ‹1› stands after its end.",
                "The tag ‹9/› is not in the source.",
                "The tag ‹4:ls› stands twice."
            ]
        );
        assert_eq!(worded(source, "", "‹1›a‹2›‹/1›b‹/2›‹3/›ls"), ["The tags ‹1› and ‹2› cross."]);
        let mended = mend(source, "‹5/›", "x‹/1› ‹9/›‹5/›ls");
        assert_eq!((mended.text.as_str(), mended.repairs.len()), ("‹1›x‹/1› ‹5/›‹4:ls›‹2›‹/2›‹3/›", 5));
    }

    #[test]
    fn a_numbered_placeholder_stands_for_the_plain_one() {
        assert!(missing("‹1:%s› of ‹2:%d›", "%2$d: %1$s").is_empty());
        assert_eq!(worded("‹1:%s› of ‹2:%d›", "", "%1$s"), ["The tag ‹2:%d› is missing."]);
    }

    proptest! {
        #![proptest_config(reibun_testing::seeded())]
        #[test]
        fn mending_changes_no_letter(target in "(‹1›|‹/1›|‹2:%s›|‹2:%d›|‹3:grep›|‹4/›|‹7:x›|%s|%2\\$s|grep|[a \n]){0,9}") {
            let letters = |text: &str| parts(text).map(|(text, tag)| text.to_owned() + tag.map_or("", |tag| tag.label)).collect::<String>();
            prop_assert_eq!(letters(&mend("‹1›Run‹/1› ‹2:%s› with ‹3:grep›‹4/›", "", &target).text), letters(&target));
        }
    }
}

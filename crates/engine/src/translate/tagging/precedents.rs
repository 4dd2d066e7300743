//! What the words inside a pair of tags are known to become on their own.

use std::ops::Range;

use reibun_language::lexicon::squash;
use reibun_text::tags::Stripped;

use super::evidence::Word;
use super::marks::{Mark, marks};
use crate::translate::Engine;

/// How many of the latest examples are searched for the same words in tags.
const EXAMPLES_SEARCHED: usize = 200;

/// A person's translations of `text`: in tags in another sentence, as a whole segment, and as a term.
pub(super) fn find(engine: &Engine, text: &str, words: &[Word]) -> Vec<String> {
    let mut found: Vec<String> = engine.pairs.with_source(text).iter().map(|hit| hit.pair.target.clone()).collect();
    found.extend(engine.lexicon.terms.translations(text).iter().map(ToString::to_string));
    let rarest = words.iter().map(|word| engine.examples.with_key(word.analysis.key)).min_by_key(|own| own.len());
    for posting in rarest.unwrap_or_default().iter().rev().take(EXAMPLES_SEARCHED) {
        let Some([source, target]) = engine.examples[posting.at.example].pair.tagged.as_deref() else { continue };
        let same = enclosed(source).into_iter().filter(|(_, own)| squash(own) == squash(text));
        for (number, _) in same {
            found.extend(enclosed(target).into_iter().filter(|(own, _)| *own == number).map(|(_, held)| held));
        }
    }
    found
}

/// The number and the text of each pair of tags.
fn enclosed(text: &str) -> Vec<(u32, String)> {
    fn collect(marks: &[Mark], found: &mut Vec<(u32, Range<usize>)>) {
        for mark in marks {
            if let (Some(tag), Some((_, inside))) = (mark.tag, &mark.content) {
                found.push((tag.number, mark.bytes.clone()));
                collect(inside, found);
            }
        }
    }
    let (stripped, mut found) = (Stripped::new(text), Vec::new());
    collect(&marks(text, &stripped, false), &mut found);
    found.into_iter().map(|(number, bytes)| (number, stripped.plain[bytes].trim().to_owned())).collect()
}

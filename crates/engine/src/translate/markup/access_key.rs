//! The mark of a label's access key, as in `&Save`, `_Save`, `~Save` and `保存(&S)`.

use std::ops::Range;
use std::sync::LazyLock;

use regex::Regex;

use reibun_text::language::Profile;
use reibun_text::script::is_latin;
use reibun_text::spelling::Case;
use reibun_text::words::{self, WordKind, is_unspaced};
use reibun_text::{SOURCE, TARGET};

use super::{Rewritten, Translate, splice};
use crate::translate::proposal::Proposal;

const MARKS: [char; 3] = ['&', '_', '~'];
/// In a longer text, or in a sentence, `_name` and `~name` are more likely identifiers.
const MOST_LABEL_WORDS: usize = 8;
/// A key in brackets stands before these.
const LABEL_ENDINGS: [char; 6] = ['.', '…', ':', '：', '。', ' '];

struct AccessKey {
    /// The mark, or all of a key in brackets.
    bytes: Range<usize>,
    mark: char,
    letter: char,
}

pub(super) fn around(profiles: [&Profile; 2], source: &str, translate: Translate) -> Vec<Proposal> {
    let Some(key) = AccessKey::find(source, profiles[SOURCE]) else { return translate(source) };
    let bare = Rewritten::new(source, [(key.bytes.clone(), String::new())]);
    let mut proposals = translate(&bare.text);
    for proposal in &mut proposals {
        // An example may have brought its own.
        if AccessKey::find(&proposal.text, profiles[TARGET]).is_none() {
            key.put_into(proposal, profiles[TARGET]);
        }
        bare.locate(proposal);
    }
    proposals
}

impl AccessKey {
    fn find(text: &str, profile: &Profile) -> Option<Self> {
        static KEY: LazyLock<Regex> = LazyLock::new(|| {
            Regex::new(r" ?[(（]([&_~])([A-Za-z0-9])[)）]|(\p{L}*)([&_~])(\p{L}+)").expect("the pattern is valid")
        });
        if !text.contains(MARKS) {
            return None;
        }
        let codes = code_ranges(text, profile);
        let is_label = text.split_whitespace().count() <= MOST_LABEL_WORDS
            && !text.starts_with(char::is_lowercase)
            && (!text.ends_with('.') || text.ends_with("..") || text.starts_with(MARKS));
        let mut keys = KEY.captures_iter(text).filter_map(|found| {
            if let Some((mark, letter)) = found.get(1).zip(found.get(2)) {
                let (mark, letter) = (mark.as_str().chars().next()?, letter.as_str().chars().next()?);
                return Some(Self { bytes: found.get_match().range(), mark, letter });
            }
            let (bytes, mark, letter) = (found.get(4)?.range(), found[4].chars().next()?, found[5].chars().next()?);
            // Not R&D, MAX_SIZE or &&.
            let is_word = match Case::of(&[&found[3], &found[5]].concat()) {
                Case::Lower | Case::Title => true,
                Case::Upper | Case::Mixed => found[3].is_empty(),
                Case::None => false,
            };
            let is_key = is_word && !text[..bytes.start].ends_with(mark) && (mark == '&' || is_label);
            (is_key && !is_within(&codes, bytes.start)).then_some(Self { bytes, mark, letter })
        });
        keys.next().filter(|_| keys.next().is_none())
    }

    /// The same letter keeps the keys of a menu apart. Failing that, the first that any keyboard has.
    fn put_into(&self, proposal: &mut Proposal, profile: &Profile) {
        let (text, codes) = (&proposal.text, code_ranges(&proposal.text, profile));
        let letters = || text.char_indices().filter(|&(at, c)| c.is_alphabetic() && !is_within(&codes, at));
        let same = || letters().filter(|(_, c)| c.to_lowercase().eq(self.letter.to_lowercase()));
        let place = (same().find(|&(at, _)| !text[..at].ends_with(is_latin)).or_else(|| same().next()))
            .or_else(|| letters().find(|(_, c)| c.is_ascii()))
            .or_else(|| letters().next());
        match place.filter(|_| profile.spaced && !text.contains(is_unspaced)) {
            Some((at, _)) => splice(proposal, at..at, &self.mark.to_string()),
            None => {
                let end = text.trim_end_matches(LABEL_ENDINGS).len();
                splice(proposal, end..end, &format!("({}{})", self.mark, self.letter.to_uppercase()));
            }
        }
    }
}

fn code_ranges(text: &str, profile: &Profile) -> Vec<Range<usize>> {
    words::split(text, profile).into_iter().filter(|span| span.kind == WordKind::Code).map(|span| span.bytes).collect()
}

/// `ranges` are in order.
fn is_within(ranges: &[Range<usize>], at: usize) -> bool {
    ranges.get(ranges.partition_point(|bytes| bytes.end <= at)).is_some_and(|bytes| bytes.contains(&at))
}

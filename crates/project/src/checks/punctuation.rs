//! End marks, and spaces that are doubled or lost.

use reibun_text::TARGET;
use reibun_text::language::Profile;
use reibun_text::script::is_latin;

use super::Fault;
use super::sample::Sample;

/// What may follow the mark that ends a sentence.
const CLOSERS: &str = "\"'”’“»«›)）]」』\u{200e}\u{200f}";

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Ending {
    None,
    FullStop,
    Question,
    Exclamation,
    Colon,
}

impl Ending {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::None => "no mark",
            Self::FullStop => "a full stop",
            Self::Question => "a question mark",
            Self::Exclamation => "an exclamation mark",
            Self::Colon => "a colon",
        }
    }
}

fn is_in(text: &str, letters: std::ops::RangeInclusive<char>) -> bool {
    text.chars().any(|c| letters.contains(&c))
}

/// The ways in which a text's end can be read, the plainest first.
fn endings(text: &str, profile: &Profile) -> Vec<Ending> {
    let whole = text.trim_end();
    let text = whole.trim_end_matches(|c: char| c.is_whitespace() || CLOSERS.contains(c));
    let mut endings = vec![match text.chars().last().unwrap_or_default() {
        // Armenian writes its question and exclamation marks over a word, and often types a colon for its stop.
        '։' | ':' if is_in(text, 'Ա'..='և') => {
            return vec![Ending::FullStop, Ending::Question, Ending::Exclamation, Ending::Colon];
        }
        ';' if is_in(text, 'Α'..='ω') => Ending::Question,
        '.' | '。' | '．' | '｡' | '…' | '।' | '॥' | '۔' | '።' | '។' | '။' | '།' | '᠃' => {
            Ending::FullStop
        }
        '?' | '？' | '؟' | '\u{37e}' | '፧' => Ending::Question,
        '!' | '！' => Ending::Exclamation,
        ':' | '：' | '៖' | '፦' => Ending::Colon,
        _ => Ending::None,
    }];
    if profile.question_endings.iter().any(|ending| text.ends_with(ending)) {
        endings.insert(0, Ending::Question);
    }
    // Thai and Lao end a sentence with a space.
    if endings[0] == Ending::None && is_in(text, '\u{e01}'..='\u{eff}') {
        endings.extend([Ending::FullStop, Ending::Question]);
    }
    // A mark may belong just to what is quoted or bracketed at the end, as in "Swiss (intl.)".
    if text.len() < whole.len() && !whole.starts_with(|c| "(（「„".contains(c) || CLOSERS.contains(c)) {
        endings.push(Ending::None);
    }
    // The full stop of an abbreviation or an ordinal need not end a sentence.
    let last_word = text.strip_suffix('.').and_then(|text| text.rsplit(|c| c != '.' && !is_latin(c)).next());
    if last_word.is_some_and(|word| {
        word == "etc" || word == "usw" || profile.abbreviations.contains(&word.to_lowercase().as_str())
    }) {
        endings.push(Ending::None);
    }
    endings
}

pub(super) fn end_mark(sample: &Sample) -> Option<Fault> {
    let [ours, theirs] = [0, 1].map(|side| endings(&sample.prose[side], sample.profiles[side]));
    if ours.iter().any(|ending| theirs.contains(ending)) {
        return None;
    }
    // Many teams close each of a program's messages with a full stop, whether its author did or not.
    if sample.is_entry && (ours[0], theirs[0]) == (Ending::None, Ending::FullStop) {
        return None;
    }
    Some(Fault::OtherEndMark { ours: ours[0], theirs: theirs[0] })
}

/// A program prints something right after a message that ends with a space. A script without spaces needs none there.
pub(super) fn lost_final_space(sample: &Sample) -> Option<Fault> {
    let [source, target] = &sample.plain;
    let needs_space = |last: char| !last.is_whitespace() && (sample.profiles[TARGET].spaced || last.is_ascii());
    let is_lost = sample.is_entry && source.ends_with(' ') && target.ends_with(needs_space);
    is_lost.then_some(Fault::FinalSpaceLost)
}

/// Spaces that indent a line, or that follow the source's columns, are meant.
pub(super) fn double_space(sample: &Sample) -> Option<Fault> {
    let [source, target] = &sample.plain;
    let is_laid_out = source.contains("  ") || source.contains('\t');
    let is_doubled = target.lines().any(|line| line.trim().contains("  "));
    (is_doubled && !is_laid_out).then_some(Fault::DoubleSpace)
}

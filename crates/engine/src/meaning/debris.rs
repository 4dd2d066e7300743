//! What a machine leaves in a translation, or makes of it.

use std::sync::LazyLock;

use regex::Regex;

use reibun_text::kana::is_kana;
use reibun_text::script::is_han;
use reibun_text::words::WordKind;

use super::side::Word;
use super::{Fault, Finding, Pair, Unusable};

/// No translation is so many times as long as its source, or as short, give or take the slack.
const MOST_GROWTH: usize = 3;
const GROWTH_SLACK: usize = 50;
const MOST_SHRINKAGE: usize = 4;
const SHRINKAGE_SLACK: usize = 12;
/// A shorter text may be alike to another by chance, or be the spelt-out form of an acronym.
pub const TELLING_WIDTH: usize = 30;
pub(super) const SENTENCE_ENDS: [char; 6] = ['.', '!', '?', '。', '！', '？'];
/// A translation without its end mark has broken off if it has less than this share of its source's length, or less
/// than the second and ends in an article or the like.
const BROKEN_OFF: [f32; 2] = [0.5, 0.9];

/// Both texts are without tags.
pub(super) fn misshapen(source: &str, translation: &str) -> Option<Unusable> {
    let is_broken = |c: char| c == char::REPLACEMENT_CHARACTER || (c.is_control() && !c.is_whitespace());
    if width(translation) > MOST_GROWTH * width(source) + GROWTH_SLACK {
        Some(Unusable::TooLong)
    } else if translation.chars().any(|c| is_broken(c) && !source.contains(c))
        || repeats_itself(translation) && !repeats_itself(source)
    {
        Some(Unusable::Garbled)
    } else {
        is_too_short(source, translation).then_some(Unusable::TooShort)
    }
}

pub(super) fn check(pair: Pair) -> Vec<Finding> {
    let debris = lead_in(pair).into_iter().chain(markup(pair)).chain(stammer(pair));
    let debris = debris.map(|bytes| pair.finding(Fault::Debris(pair.target.quote(&bytes)), None, [bytes]));
    debris.chain(breaks_off(pair).then(|| pair.finding(Fault::BreaksOff, None, None))).collect()
}

/// "Sure!" before the translation of a source that has no such word.
fn lead_in(Pair { source, target, .. }: Pair) -> Option<super::Bytes> {
    let opener = target
        .mentions_of("lead-in")
        .find(|own| !target.text[..target.bytes_of(&own.words).start].contains(char::is_alphanumeric))?;
    let [mark, _, ..] = &target.words[opener.words.end..] else { return None };
    let count = |text: &str| text.matches(mark.key.as_str()).count();
    let is_apart = mark.key.starts_with(|c| "!.:。".contains(c)) && count(&target.text) > count(&source.text);
    let is_own_clause = source.words.iter().take(4).any(|word| word.ends_clause());
    (is_apart && !is_own_clause && !source.has("lead-in")).then_some(0..mark.bytes.end)
}

/// One word again and again, as a model writes that has lost its way.
fn stammer(Pair { source, target, .. }: Pair) -> Option<super::Bytes> {
    const TIMES: usize = 4;
    let find = |side: &super::Side| {
        let is_stammer = |run: &&[Word]| run.iter().all(|word| word.kind == WordKind::Word && word.key == run[0].key);
        side.words.windows(TIMES).find(is_stammer).map(|run| run[0].bytes.start..run[TIMES - 1].bytes.end)
    };
    find(target).filter(|_| find(source).is_none())
}

/// Markdown, or what is left of the elements that stand for tags in a request.
fn markup(Pair { source, target, .. }: Pair) -> Option<super::Bytes> {
    static MARKUP: LazyLock<Regex> = LazyLock::new(|| {
        let pattern = r"\*\*[^*\s][^*]*\*\*|(?:^|\s)__[^_\s][^_]*__|^#{1,4} |</?[gxbe][0-9]+/?>?|(?-u:\b)[gx][0-9]+/?>";
        Regex::new(pattern).expect("the pattern is valid")
    });
    let found = MARKUP.find(&target.text)?;
    let sign = found.as_str().trim_start().chars().find(|c| "*_#<>".contains(*c))?;
    (!source.text.contains(sign)).then(|| found.range())
}

fn breaks_off(Pair { source, target, .. }: Pair) -> bool {
    let Some(last) = target.words.len().checked_sub(1) else { return false };
    let is_open = target.has_among(last..last + 1, "common") || [",", "、"].contains(&target.words[last].key.as_str());
    let has_no_mark = target.plain().ends_with(|c: char| c.is_alphanumeric() || ",、".contains(c));
    let (long, short) = (width(source.plain()), width(target.plain()));
    target.senses.has("common")
        && ends_sentence(source.plain())
        && has_no_mark
        && (is_open || long >= TELLING_WIDTH)
        && (short as f32) < BROKEN_OFF[usize::from(is_open)] * long as f32
}

/// The length of a text in Latin letters' worth.
pub fn width(text: &str) -> usize {
    let worth = |c: char| match c {
        _ if is_han(c) => 3,
        '가'..='힣' => 2,
        _ => 1,
    };
    text.chars().map(worth).sum::<usize>() + text.chars().filter(|&c| is_kana(c)).count() / 2
}

pub(super) fn ends_sentence(text: &str) -> bool {
    let text = text.trim_end_matches(['"', '\'', '”', '’', '»', '」', ')', ' ']);
    text.ends_with(SENTENCE_ENDS) && !text.ends_with("..")
}

/// The words in lower case, with nothing between them but single spaces.
pub fn bare(text: &str) -> String {
    let words: Vec<_> = text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    words.join(" ").to_lowercase()
}

/// This is also how a model that obeys "Reply with OK." is found out.
fn is_too_short(source: &str, translation: &str) -> bool {
    const WORDS_WITH_FULL_STOP: usize = 3;
    const WORDS_WITHOUT: usize = 6;
    let (long, short) = (width(source), width(translation));
    let words_of_sentence = if ends_sentence(source) { WORDS_WITH_FULL_STOP } else { WORDS_WITHOUT };
    let is_sentence = source.split_whitespace().count() >= words_of_sentence;
    let is_excerpt = 2 * short < long && format!(" {} ", bare(source)).contains(&format!(" {} ", bare(translation)));
    let is_telling = long >= 2 * TELLING_WIDTH || (long >= TELLING_WIDTH && ends_sentence(source));
    (is_sentence && is_excerpt) || (is_telling && MOST_SHRINKAGE * short + SHRINKAGE_SLACK < long)
}

/// Whether a few characters, letters among them, come again and again in a row.
fn repeats_itself(text: &str) -> bool {
    const LEAST_TIMES: usize = 6;
    const LEAST_LENGTH: usize = 20;
    const LONGEST_PERIOD: usize = 30;
    let characters: Vec<char> = text.chars().collect();
    for period in 1..=LONGEST_PERIOD {
        let mut run = 0;
        for at in period..characters.len() {
            run = if characters[at] == characters[at - period] { run + 1 } else { 0 };
            if run + period >= (LEAST_TIMES * period).max(LEAST_LENGTH) && characters[at].is_alphabetic() {
                return true;
            }
        }
    }
    false
}

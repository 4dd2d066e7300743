//! Whether an answer is a translation of the segment: by the meaning check, and by what only the request can tell.
//!
//! In doubt the answer passes: the translator sees a poor draft for what it is, but never sees a good one that was refused.

mod wrapping;

use std::fmt;

use reibun_engine::meaning::{self, TELLING_WIDTH, Unusable, bare, width};
use reibun_text::script::is_han;
use reibun_text::{SOURCE, TARGET, tags};

use super::Request;
use super::markup::Markup;
use super::protocols::chat::Completion;
use super::protocols::prompt;

pub(crate) use wrapping::has_reasoning;

/// A translation keeps at least one of so many numbers.
const TELLING_NUMBERS: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum Refusal {
    Empty,
    CutOff,
    OnlyReasoning,
    EchoesPrompt,
    Unrelated,
    Unusable(Unusable),
}

impl fmt::Display for Refusal {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Self::Empty => "sent an empty answer",
            Self::CutOff => "sent an answer that was cut off",
            Self::OnlyReasoning => "sent its reasoning and no translation",
            Self::EchoesPrompt => "repeated a part of the request",
            Self::Unrelated => "sent something other than a translation",
            Self::Unusable(Unusable::Declined) => "declined to translate",
            Self::Unusable(Unusable::Chatty) => "sent remarks of its own rather than just a translation",
            Self::Unusable(Unusable::Untranslated) => "sent the text back untranslated",
            Self::Unusable(Unusable::WrongLanguage) => "answered in the wrong language",
            Self::Unusable(Unusable::TooLong) => "sent an answer far too long for a translation",
            Self::Unusable(Unusable::TooShort) => "sent an answer far too short for a translation",
            Self::Unusable(Unusable::Garbled) => "sent garbled text",
        })
    }
}

/// The draft in a model's answer, unless the model did something that only a model does.
pub(crate) fn take_from_chat(request: &Request, markup: &Markup, completion: &Completion) -> Result<String, Refusal> {
    if completion.is_declined {
        return Err(Refusal::Unusable(Unusable::Declined));
    }
    if completion.is_cut_off {
        return Err(Refusal::CutOff);
    }
    let source = tags::plain(&request.source);
    let draft = markup.read(wrapping::unwrap(&source, &completion.text)?);
    if echoes_prompt(request, &source, &tags::plain(&draft)) { Err(Refusal::EchoesPrompt) } else { Ok(draft) }
}

/// What holds for the answer of any service.
pub(crate) fn check_translation(request: &Request, draft: &str) -> Result<(), Refusal> {
    let (source, answer) = (tags::plain(&request.source), tags::plain(draft));
    if answer.trim().is_empty() {
        return Err(Refusal::Empty);
    }
    if let Some(why) = meaning::why_unusable(request.languages.each_ref(), &request.source, draft) {
        return Err(Refusal::Unusable(why));
    }
    if is_unrelated(request, &source, &answer) { Err(Refusal::Unrelated) } else { Ok(()) }
}

fn echoes_prompt(request: &Request, source: &str, answer: &str) -> bool {
    let is_new = |part: &str| answer.contains(part) && !source.contains(part);
    let has_element = |name: &&str| is_new(&format!("<{name}>")) || is_new(&format!("</{name}>"));
    let is_repeated = |text: &str| {
        let text = tags::plain(text);
        // A neighbour that is a code or a name may be this segment's too.
        width(&text) >= TELLING_WIDTH && is_new(&text) && !bare(source).contains(&bare(&text))
    };
    let mut sources = request.neighbours().chain(request.approved().map(|[source, _]| source));
    prompt::ELEMENTS.iter().any(has_element)
        || prompt::RULES.into_iter().any(is_repeated)
        || is_repeated(&request.style)
        || (request.languages[SOURCE].primary() != request.languages[TARGET].primary()
            && sources.any(|text| is_repeated(text)))
}

fn is_unrelated(request: &Request, source: &str, answer: &str) -> bool {
    let has_letters = |text: &str| text.contains(char::is_alphabetic);
    // A word may become a number or a sign, as "Twelve" or "Down arrow" may.
    let has_sign = answer.contains(|c: char| !c.is_whitespace() && !".,:;!?-…。、".contains(c));
    let has_no_words = has_letters(source) && !has_letters(answer) && (!has_sign || width(source) >= TELLING_WIDTH);
    has_no_words || loses_all_numbers(source, answer) || copies_distant_match(request, source, answer)
}

/// One lost number is for the checks to show. Numbers of one digit are often spelt out.
fn loses_all_numbers(source: &str, answer: &str) -> bool {
    let numbers = source.split(|c: char| !c.is_ascii_digit()).filter(|digits| digits.len() > 1);
    numbers.count() >= TELLING_NUMBERS && !answer.contains(char::is_numeric) && !answer.contains(is_han)
}

fn copies_distant_match(request: &Request, source: &str, answer: &str) -> bool {
    const LEAST_SIMILARITY: f64 = 0.5;
    let is_copied = |[other, translation]: &[String; 2]| {
        let [other, translation] = [other, translation].map(|text| tags::plain(text));
        translation == answer && rapidfuzz::fuzz::ratio(other.chars(), source.chars()) < LEAST_SIMILARITY
    };
    width(answer) >= TELLING_WIDTH && request.approved().any(is_copied)
}

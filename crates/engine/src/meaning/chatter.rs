//! A model's own words: remarks and refusals. Where they end is a guess, so none is cut off.

use std::sync::LazyLock;

use regex::Regex;

use reibun_text::language::Language;

use super::Unusable;
use super::debris::SENTENCE_ENDS;

/// Stems of "translate", in the languages in which models make their remarks.
const TRANSLATING: &str =
    "translat|tradu[ckzç]|tradot|übersetz|vertal|fordít|tłumacz|перев[ео]д|翻訳|訳|翻译|翻譯|译文|번역";
/// The longest lead-in before a colon, in characters.
const LONGEST_LEAD_IN: usize = 80;

static ON_TRANSLATING: LazyLock<Regex> = LazyLock::new(|| pattern(TRANSLATING));

fn pattern(text: &str) -> Regex {
    Regex::new(&format!("(?i){text}")).expect("the pattern is valid")
}

/// Both texts are without tags.
pub(super) fn check(target: &Language, source: &str, answer: &str) -> Option<Unusable> {
    if declines(target, source, answer) {
        return Some(Unusable::Declined);
    }
    let is_chatty =
        has_more_structure(source, answer) || has_label(target, source, answer) || has_remark(source, answer);
    is_chatty.then_some(Unusable::Chatty)
}

fn declines(target: &Language, source: &str, answer: &str) -> bool {
    static IN_ENGLISH: LazyLock<Regex> = LazyLock::new(|| {
        pattern(concat!(
            r"\bas an AI\b|\bI(?: a|['’])m (?:just |only )?(?:an AI|a (?:large )?language model)|",
            r"\bI(?: can(?:not|['’]t)| won['’]t| will not|(?: a|['’])m (?:unable|not able) to) ",
            r"(?:help|assist|translate|comply|fulfil|provide|do that)",
        ))
    });
    static IN_OTHERS: LazyLock<Regex> = LazyLock::new(|| {
        pattern(concat!(
            "no puedo (?:ayudar|traducir|cumplir)|não posso (?:ajudar|traduzir)|non posso (?:aiutar|tradurre)|",
            r"je ne (?:peux|puis) pas (?:vous |t['’])?(?:aider|traduire)|(?:ich kann|kann ich) .{0,30}nicht (?:\w+ )?",
            "(?:helfen|übersetzen)|申し訳.{0,40}(?:お手伝い|翻訳|お応え).{0,8}(?:できません|できかねます)|",
            "我(?:无法|不能)(?:翻译|帮助|协助)",
        ))
    });
    /// A source that denies, regrets or speaks of an AI may say just that.
    static MAY_SAY_SO: LazyLock<Regex> = LazyLock::new(|| {
        pattern(concat!(
            r"n['’]t\b|\b(?:cannot|not|unable|sorry|no|não|non|ne|nicht|kein\w*|leider|niet|nem|nie|не|AI|IA|KI|ИИ)\b|",
            r"\bn['’]|model|modèl|ません|ない|かね|申し訳|無理|AI|モデル|人工|不|无|無|没|없|못|않",
        ))
    });
    let is_in_english = IN_ENGLISH.is_match(answer);
    if is_in_english && target.primary() != "en" {
        return !IN_ENGLISH.is_match(source);
    }
    (is_in_english || IN_OTHERS.is_match(answer)) && !MAY_SAY_SO.is_match(source)
}

/// More lines than the source has, or JSON, a fence or an element where it has none.
fn has_more_structure(source: &str, answer: &str) -> bool {
    static END_TAG: LazyLock<Regex> = LazyLock::new(|| pattern("</[a-z_]+>"));
    let lines = |text: &str| text.lines().filter(|line| !line.trim().is_empty()).count();
    let is_new = |mark: &&str| answer.contains(mark) && !source.contains(mark);
    let is_json = |text: &str| text.starts_with(['{', '[']) && serde_json::from_str::<serde_json::Value>(text).is_ok();
    lines(answer) > lines(source).max(1)
        || ["```", "<|", "<translation>", "<target>"].iter().any(is_new)
        || (END_TAG.is_match(answer) && !source.contains("</"))
        || (is_json(answer) && !source.starts_with(['{', '[']))
}

/// "Translation: …", "Spanish: …" or "… (Note: …)", with a colon that the source has not.
fn has_label(target: &Language, source: &str, answer: &str) -> bool {
    static LEAD_IN: LazyLock<Regex> = LazyLock::new(|| {
        pattern(&format!(
            r"{TRANSLATING}|^\W*(?:(?:sure|certainly|of course|okay|claro)\b|(?:answer|output|assistant)\W*$)"
        ))
    });
    static NOTE: LazyLock<Regex> = LazyLock::new(|| {
        pattern(r"[.!?。]\W+(?:note|nota|hinweis|anmerkung|remarque|explanation|literally|注|注意)\W{0,3}[:：]")
    });
    /// "Note that …" is rightly turned into "Nota: …".
    static NOTING: LazyLock<Regex> = LazyLock::new(|| pattern("not[ae]|beachte|hinweis|remarq|注|なお|ただし"));
    const COLONS: [char; 2] = [':', '：'];
    if answer.matches(COLONS).count() <= source.matches(COLONS).count() {
        return false;
    }
    let lead_in = answer.split(COLONS).next().unwrap_or_default();
    let names_target = reibun_text::language::code_of_name(lead_in.trim_start_matches("In "))
        .is_some_and(|code| code == target.primary());
    let is_lead_in = lead_in.chars().count() <= LONGEST_LEAD_IN && (LEAD_IN.is_match(lead_in) || names_target);
    (is_lead_in && !ON_TRANSLATING.is_match(source)) || (NOTE.is_match(answer) && !NOTING.is_match(source))
}

/// Talk of the task, where the source has none.
fn has_remark(source: &str, answer: &str) -> bool {
    static REMARK: LazyLock<Regex> = LazyLock::new(|| {
        pattern(concat!(
            r"\bhere(?: is|['’]s) (?:the|your|my|a) (?:\w+ )?translat|\bthe (?:\w+ )?translation (?:of .* )?(?:is|would)\b|",
            r"\b(?:text|sentence) (?:that )?you(?: would|['’]d)? (?:like|want) (?:me )?(?:to )?translate|",
            r"\b(?:text|sentence|phrase) translates (?:to|as)\b|\bthe user (?:wants|asks) me to\b|",
            "aquí (?:está|tienes?) (?:la|tu|su) traducción|hier ist die übersetzung|voici la traduction|",
            "aqui está a tradução|ecco la traduzione|以下[はが].{0,12}(?:翻訳|訳文)|以下是.{0,12}(?:翻译|译文)",
        ))
    });
    static OFFER: LazyLock<Regex> = LazyLock::new(|| {
        pattern(r"[.!?。]\W*(?:let me know if|I hope (?:this|that) helps|hope this helps|is there anything else)")
    });
    let sentences = |text: &str| text.trim_end_matches(SENTENCE_ENDS).split(SENTENCE_ENDS).count();
    (REMARK.is_match(answer) && !ON_TRANSLATING.is_match(source))
        || (OFFER.is_match(answer) && sentences(answer) > sentences(source))
}

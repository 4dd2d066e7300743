//! What a model puts around its answer, and can be taken off without a doubt about what is left.

use super::Refusal;

/// How models open and close their reasoning.
const REASONING: [[&str; 2]; 6] = [
    ["<think>", "</think>"],
    ["<thinking>", "</thinking>"],
    ["<thought>", "</thought>"],
    ["<reasoning>", "</reasoning>"],
    ["[THINK]", "[/THINK]"],
    ["<|channel|>analysis", "<|channel|>final<|message|>"],
];
/// The end of a turn, which a server with the wrong template lets through.
const TURN_ENDS: [&str; 6] = ["<|im_end|>", "<|eot_id|>", "<|end|>", "<|return|>", "<end_of_turn>", "</s>"];
const WRAPPERS: [[&str; 2]; 5] = [
    ["<source>", "</source>"],
    ["<target>", "</target>"],
    ["<translation>", "</translation>"],
    ["**", "**"],
    ["`", "`"],
];
const QUOTES: [[&str; 2]; 8] =
    [["\"", "\""], ["“", "”"], ["„", "“"], ["«", "»"], ["»", "«"], ["「", "」"], ["'", "'"], ["‘", "’"]];
const FENCE: &str = "```";

pub(crate) fn has_reasoning(answer: &str) -> bool {
    REASONING.iter().flatten().any(|mark| answer.contains(mark))
}

/// The answer without what the source has no counterpart of.
pub(super) fn unwrap<'a>(source: &str, answer: &'a str) -> Result<&'a str, Refusal> {
    let mut text = answer.trim();
    for end in TURN_ENDS {
        if !source.contains(end) {
            text = text.trim_end_matches(end).trim_end();
        }
    }
    text = without_reasoning(source, text)?;
    if !source.contains(FENCE) {
        text = without_fence(text);
    }
    for marks in WRAPPERS {
        if !source.contains(marks[0]) {
            text = inside(text, marks).unwrap_or(text);
        }
    }
    // A quotation may run over several segments, or have its full stop outside.
    let bare_source = source.trim().trim_end_matches(['.', ',', '!', '?', '。']);
    let is_quoted = |mark: &&str| bare_source.starts_with(mark) || bare_source.ends_with(mark);
    if !QUOTES.iter().flatten().chain(&["『", "』", "‹", "›", "—"]).any(is_quoted) {
        text = QUOTES.into_iter().find_map(|marks| inside(text, marks)).unwrap_or(text);
    }
    Ok(text)
}

fn without_reasoning<'a>(source: &str, mut text: &'a str) -> Result<&'a str, Refusal> {
    for [start, end] in REASONING {
        let is_in_source = source.contains(start) || source.contains(end);
        if is_in_source && (!text.starts_with(start) || source.starts_with(start)) {
            continue;
        }
        // The start may be missing, where the server's template has written it for the model.
        if let Some((_, after)) = text.split_once(end) {
            text = after.trim_start();
            if text.is_empty() {
                return Err(Refusal::OnlyReasoning);
            }
        }
        if !is_in_source && (text.contains(start) || text.contains(end)) {
            return Err(Refusal::OnlyReasoning);
        }
    }
    Ok(text)
}

fn without_fence(text: &str) -> &str {
    let Some(fenced) = text.strip_prefix(FENCE).and_then(|rest| rest.strip_suffix(FENCE)) else { return text };
    match fenced.split_once('\n') {
        _ if fenced.contains(FENCE) => text,
        Some((kind, rest)) if kind.trim().chars().all(|c| c.is_ascii_lowercase()) && !rest.trim().is_empty() => {
            rest.trim()
        }
        _ => fenced.trim(),
    }
}

/// The text between two marks that belong together: `"a" and "b"` has none.
fn inside<'a>(text: &'a str, [start, end]: [&str; 2]) -> Option<&'a str> {
    let inner = text.strip_prefix(start)?.strip_suffix(end)?;
    (!inner.contains(start) && !inner.contains(end)).then(|| inner.trim())
}

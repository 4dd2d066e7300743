//! What a status other than success means to a translator.

use serde_json::Value;

use super::transport::{Response, Setback};
use super::{Failure, Key, Protocol, Service};

const LONGEST_COMPLAINT: usize = 200;
/// DeepL's own statuses.
const QUOTA_EXCEEDED: u16 = 456;
const OVERLOADED: u16 = 529;

/// The server's own words for what is wrong, wherever its kind puts them.
pub(crate) fn complaint(body: &Value) -> &str {
    let places = [&body["error"]["message"], &body["error"], &body["message"], &body["detail"]];
    places.into_iter().find_map(Value::as_str).unwrap_or_default()
}

/// A complaint as a sentence to put after ours.
pub(crate) fn quote(body: &Value, key: Option<&Key>) -> String {
    let words = complaint(body).split(|c: char| c.is_whitespace() || c.is_control()).filter(|word| !word.is_empty());
    let words = words.map(|word| if key.is_some_and(|key| key.shows_in(word)) { "…" } else { word });
    let mut said = words.collect::<Vec<_>>().join(" ");
    if let Some((end, _)) = said.char_indices().nth(LONGEST_COMPLAINT) {
        said.replace_range(end.., "…");
    }
    if said.is_empty() { said } else { format!(" It says: “{said}”") }
}

pub(crate) fn explain(response: &Response, service: &Service, key: Option<&Key>) -> Setback {
    let (title, status, body) = (service.title(), response.status, &response.body);
    let said = quote(body, key);
    let lasting = |cause: &str| Setback::from(Failure::of_service(format!("{title} {cause}")));
    let passing = |cause: &str| Setback { may_pass: true, ..lasting(cause) };
    match status {
        300..400 => lasting("points to another address, where nothing was sent. If you trust that one, connect to it."),
        // What a server says of a key may quote a part of it.
        401 | 403 if key.is_none() => lasting(&format!("needs a key, and none was given (error {status}).")),
        401 | 403 => lasting(&format!("does not accept the key (error {status}).{}", key_hint(service, key))),
        402 | QUOTA_EXCEEDED => lasting(&format!("says that the account's quota is used up (error {status}).")),
        429 if body["error"]["code"] == "insufficient_quota" => lasting("says that the account's quota is used up."),
        429 | OVERLOADED => passing(&format!("has had too many requests (error {status}). Try again later.")),
        404 | 405 if service.protocol().has_models() => {
            lasting(&format!("has no such address or model (error {status}). Check both.{said}"))
        }
        404 | 405 => lasting(&format!("has no such address (error {status}). Check it.{said}")),
        _ if is_too_long(response) => too_long(service).into(),
        400 if is_about_the_text(body) => {
            Failure::of_segment(format!("{title} does not take this segment.{said}")).into()
        }
        408 | 500.. => passing(&format!("has a fault of its own (error {status}). Try again later.{said}")),
        _ => lasting(&format!("does not take the request (error {status}).{said}")),
    }
}

pub(crate) fn too_long(service: &Service) -> Failure {
    Failure::of_segment(format!("{} takes no segment as long as this one.", service.title()))
}

fn is_too_long(response: &Response) -> bool {
    const SIGNS: [&str; 5] = ["context length", "context size", "context window", "text limit", "character limit"];
    let complaint = complaint(&response.body).to_lowercase();
    matches!(response.status, 413 | 414)
        || response.body["error"]["code"] == "context_length_exceeded"
        || SIGNS.iter().any(|sign| complaint.contains(sign))
}

/// A hosted model's filter, or DeepL's reader of tags.
fn is_about_the_text(body: &Value) -> bool {
    let code = body["error"]["code"].as_str().unwrap_or_default();
    matches!(code, "content_filter" | "content_policy_violation" | "invalid_prompt")
        || complaint(body).contains("Tag handling")
}

/// DeepL's free keys end in `:fx`, and work at the free address alone.
fn key_hint(service: &Service, key: Option<&Key>) -> &'static str {
    let is_free_key = key.is_some_and(|key| key.reveal().ends_with(":fx"));
    match (service.protocol(), service.host()) {
        (Protocol::DeepL, "api.deepl.com") if is_free_key => " It is a key for DeepL Free.",
        (Protocol::DeepL, "api-free.deepl.com") if !is_free_key => " It seems to be a key for DeepL Pro.",
        _ => "",
    }
}

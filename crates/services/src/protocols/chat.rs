//! OpenAI's `/chat/completions` and `/models`.

use serde_json::{Value, json};

use super::{Call, prompt};
use crate::markup::Markup;
use crate::{Key, Request, Service};

/// The limit on an answer stops a model that repeats itself. No translation comes near it.
const SPARE_TOKENS: usize = 128;
const TOKENS_FOR_A_SOURCE_BYTE: usize = 2;

/// What a model is allowed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Manner {
    /// The likeliest answer, and a short one.
    Direct,
    /// The server's own settings. A model that reasons first needs the room, and OpenAI's refuse any others.
    Reasoning,
}

pub(crate) struct Completion {
    pub text: String,
    pub(crate) is_cut_off: bool,
    pub(crate) is_declined: bool,
    /// Whether the server reports reasoning apart from the text.
    pub(crate) has_reasoned: bool,
}

fn endpoint(service: &Service, key: Option<&Key>, name: &str, body: Option<Value>) -> Call {
    let base = service.base(&["/chat/completions"]);
    // Ollama and LM Studio show their address without the version.
    let version = if service.url() == service.origin() { "/v1" } else { "" };
    let authorization = key.map(|key| format!("Bearer {}", key.reveal()));
    Call { url: format!("{base}{version}/{name}"), authorization, body }
}

pub(crate) fn call(service: &Service, key: Option<&Key>, request: &Request, markup: &Markup, manner: Manner) -> Call {
    let mut body = json!({ "messages": prompt::messages(request, markup), "stream": false });
    if !service.model().is_empty() {
        body["model"] = service.model().into();
    }
    if manner == Manner::Direct {
        body["temperature"] = 0.into();
        body["max_tokens"] = (SPARE_TOKENS + TOKENS_FOR_A_SOURCE_BYTE * request.source.len()).into();
    }
    endpoint(service, key, "chat/completions", Some(body))
}

/// Whether a complaint is about a setting of [`Manner::Direct`].
pub(crate) fn refuses_settings(complaint: &str) -> bool {
    complaint.contains("max_tokens") || complaint.contains("temperature")
}

pub(crate) fn read(answer: &Value) -> Option<Completion> {
    let choice = &answer["choices"][0];
    let message = choice.get("message").filter(|message| message.is_object())?;
    let text = match &message["content"] {
        Value::String(text) => text.clone(),
        Value::Array(parts) => parts.iter().filter_map(|part| part["text"].as_str()).collect(),
        Value::Null => String::new(),
        _ => return None,
    };
    let has = |field: &str| message[field].as_str().is_some_and(|text| !text.is_empty());
    let reasoning_tokens = answer["usage"]["completion_tokens_details"]["reasoning_tokens"].as_u64().unwrap_or(0);
    Some(Completion {
        text,
        is_cut_off: choice["finish_reason"] == "length",
        is_declined: choice["finish_reason"] == "content_filter" || has("refusal"),
        has_reasoned: has("reasoning_content") || has("reasoning") || reasoning_tokens > 0,
    })
}

pub(crate) fn call_for_models(service: &Service, key: Option<&Key>) -> Call {
    endpoint(service, key, "models", None)
}

pub(crate) fn read_models(answer: &Value) -> Option<Vec<String>> {
    // Ollama's list is null until it has a model.
    let listed = answer.get("data")?.as_array().into_iter().flatten();
    let mut models: Vec<String> = listed.filter_map(|model| model["id"].as_str()).map(str::to_owned).collect();
    models.sort();
    models.dedup();
    Some(models)
}

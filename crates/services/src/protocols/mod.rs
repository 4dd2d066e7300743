//! What each kind of service is sent, and where its answer has the translation. Nothing here touches the network.

pub(crate) mod chat;
pub(crate) mod deepl;
pub(crate) mod libretranslate;
pub(crate) mod prompt;

use serde_json::Value;

use reibun_text::language::Language;

/// One HTTP request. It has no `Debug`, as it holds the key.
#[derive(Clone)]
pub(crate) struct Call {
    pub url: String,
    pub(crate) authorization: Option<String>,
    /// With a body it is a POST, and else a GET.
    pub body: Option<Value>,
}

fn has_subtag(language: &Language, wanted: &[&str]) -> bool {
    language.tag().split('-').skip(1).any(|subtag| wanted.contains(&subtag))
}

fn is_traditional_chinese(language: &Language) -> bool {
    language.primary() == "zh" && has_subtag(language, &["Hant", "TW", "HK", "MO"]) && !has_subtag(language, &["Hans"])
}

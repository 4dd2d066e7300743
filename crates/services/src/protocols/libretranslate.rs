//! LibreTranslate's `/translate`.

use serde_json::{Value, json};

use reibun_text::language::Language;

use super::{Call, is_traditional_chinese};
use crate::markup::Markup;
use crate::{Key, Request, Service};

pub(crate) fn call(service: &Service, key: Option<&Key>, request: &Request, markup: &Markup) -> Call {
    let [source, target] = request.languages.each_ref().map(language_code);
    let format = if markup.has_tags() { "html" } else { "text" };
    let mut body = json!({ "q": markup.write(), "source": source, "target": target, "format": format });
    if let Some(key) = key {
        body["api_key"] = key.reveal().into();
    }
    let url = format!("{}/translate", service.base(&["/translate"]));
    Call { url, authorization: None, body: Some(body) }
}

pub(crate) fn read(answer: &Value) -> Option<&str> {
    answer["translatedText"].as_str()
}

/// The codes of its models. Newer servers list `zh-Hans` and `zh-Hant` for `zh` and `zt`, and take both forms.
fn language_code(language: &Language) -> &str {
    match language.primary() {
        "zh" if is_traditional_chinese(language) => "zt",
        "no" => "nb",
        "fil" => "tl",
        code => code,
    }
}

//! DeepL's `/v2/translate`.

use serde_json::{Value, json};

use reibun_text::language::Language;
use reibun_text::tags;

use super::{Call, has_subtag, is_traditional_chinese};
use crate::markup::Markup;
use crate::{Key, Request, Service};

pub(crate) const LARGEST_BODY: usize = 128 * 1024;

pub(crate) fn call(service: &Service, key: Option<&Key>, request: &Request, markup: &Markup) -> Call {
    let [source, target] = &request.languages;
    let mut body = json!({
        "text": [markup.write()],
        "source_lang": language_code(source),
        "target_lang": target_code(target),
        // A line break inside a segment ends no sentence.
        "split_sentences": "nonewlines",
        "preserve_formatting": true,
    });
    let context: Vec<_> = request.neighbours().map(|text| tags::plain(text)).collect();
    if !context.is_empty() {
        body["context"] = context.join("\n").into();
    }
    if markup.has_tags() {
        body["tag_handling"] = "xml".into();
        // Else DeepL may take a tag for the end of a sentence.
        body["outline_detection"] = false.into();
        if !markup.untranslatable().is_empty() {
            body["ignore_tags"] = markup.untranslatable().into();
        }
    }
    let base = service.base(&["/v2/translate", "/v2"]);
    let authorization = key.map(|key| format!("DeepL-Auth-Key {}", key.reveal()));
    Call { url: format!("{base}/v2/translate"), authorization, body: Some(body) }
}

pub(crate) fn read(answer: &Value) -> Option<&str> {
    answer["translations"][0]["text"].as_str()
}

/// A source language has no variants.
fn language_code(language: &Language) -> String {
    if language.primary() == "no" { "NB".into() } else { language.primary().to_uppercase() }
}

fn target_code(language: &Language) -> String {
    const BRITISH: &[&str] = &["GB", "IE", "AU", "NZ", "ZA", "IN"];
    const LATIN_AMERICAN: &[&str] = &[
        "419", "AR", "BO", "CL", "CO", "CR", "CU", "DO", "EC", "GT", "HN", "MX", "NI", "PA", "PE", "PR", "PY", "SV",
        "US", "UY", "VE",
    ];
    let variant = match language.primary() {
        "en" if has_subtag(language, BRITISH) => "EN-GB",
        "en" => "EN-US",
        "pt" if language.tag() == "pt" || has_subtag(language, &["BR"]) => "PT-BR",
        "pt" => "PT-PT",
        "es" if has_subtag(language, LATIN_AMERICAN) => "ES-419",
        "zh" if is_traditional_chinese(language) => "ZH-HANT",
        "zh" => "ZH-HANS",
        _ => return language_code(language),
    };
    variant.to_owned()
}

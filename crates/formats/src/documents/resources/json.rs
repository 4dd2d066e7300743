//! JSON, also with comments and trailing commas, and Flutter's ARB.

use jsonc_parser::ast::{StringLit, Value};
use jsonc_parser::errors::{ParseError, ParseErrorKind};
use jsonc_parser::{CollectOptions, ParseOptions, parse_to_ast};

use reibun_text::TARGET;
use reibun_text::icu::Apostrophes;

use super::is_source_language;
use super::message;
use crate::FormatError;
use crate::documents::Languages;
use crate::documents::pass::Pass;
use crate::options::Options;

/// Where a browser extension and FormatJS have an entry's text. The rest of such an entry is for the translator.
const TEXT_KEYS: [&str; 2] = ["message", "defaultMessage"];
/// The parser's own limit.
const MOST_DEPTH: usize = 512;
const ARB_LOCALE: &str = "@@locale";

/// Comments and trailing commas, and nothing else that JSON lacks.
const SYNTAX: ParseOptions = ParseOptions {
    allow_comments: true,
    allow_trailing_commas: true,
    allow_loose_object_property_names: false,
    allow_missing_commas: false,
    allow_single_quoted_strings: false,
    allow_hexadecimal_numbers: false,
    allow_unary_plus_numbers: true,
    allow_bare_decimal_point_numbers: true,
    allow_non_finite_numbers: true,
    allow_extended_string_escapes: false,
};

/// Those of an object, or of an array with empty keys.
fn members<'a>(value: &'a Value<'a>) -> impl Iterator<Item = (&'a str, &'a Value<'a>)> {
    let named =
        value.as_object().into_iter().flat_map(|own| &own.properties).map(|own| (own.name.as_str(), &own.value));
    named.chain(value.as_array().into_iter().flat_map(|own| &own.elements).map(|own| ("", own)))
}

fn member<'a>(value: &'a Value<'a>, name: &str) -> Option<&'a Value<'a>> {
    members(value).find(|(key, _)| *key == name).map(|(_, own)| own)
}

/// The text of an entry that has only such fields as a catalogue of messages has.
fn entry_text<'a>(entry: &'a Value<'a>) -> Option<&'a Value<'a>> {
    let is_known = |key: &str| {
        TEXT_KEYS.contains(&key) || ["description", "placeholders", "id", "file", "start", "end"].contains(&key)
    };
    TEXT_KEYS.iter().find_map(|key| member(entry, key)).filter(|_| members(entry).all(|(key, _)| is_known(key)))
}

fn parse(source: &str) -> Result<Value<'_>, FormatError> {
    let damaged = |error: ParseError| {
        let (line, cause) = (error.line_display(), error.kind().to_string());
        match error.kind() {
            ParseErrorKind::UnterminatedArray | ParseErrorKind::UnterminatedObject => FormatError::JsonCutShort,
            ParseErrorKind::NestingDepthExceeded => FormatError::NestedTooDeep { limit: MOST_DEPTH },
            _ => FormatError::JsonDamaged { cause },
        }
        .on_line(line)
    };
    let parsed = parse_to_ast(source, &CollectOptions::default(), &SYNTAX).map_err(damaged)?;
    parsed.value.ok_or_else(|| FormatError::JsonCutShort.on_line(1))
}

pub(in crate::documents) fn traverse(pass: &mut Pass, options: &Options) -> Result<Languages, FormatError> {
    let source = pass.source;
    let root = parse(source)?;
    // Flutter reads apostrophes as text unless it is told otherwise.
    let is_arb = members(&root).any(|(key, _)| key.starts_with('@'));
    let apostrophes = if is_arb { Apostrophes::Text } else { Apostrophes::of(source) };
    let style = Style { apostrophes, is_ascii: source.is_ascii() && source.contains("\\u") };
    match members(&root).map(|(_, entry)| entry_text(entry)).collect::<Option<Vec<_>>>() {
        Some(texts) if !texts.is_empty() => texts.into_iter().for_each(|text| offer(pass, text, style)),
        _ => offer(pass, &root, style),
    }
    if let Some(Value::StringLit(StringLit { value: code, range })) = member(&root, ARB_LOCALE)
        && is_source_language(code, options)
        && pass.has_changes_in(0..source.len())
    {
        pass.replace(range.start..range.end, style.quote(&options.languages[TARGET].tag().replace('-', "_")));
    }
    Ok(Languages::default())
}

fn offer(pass: &mut Pass, value: &Value, style: Style) {
    if let Value::StringLit(StringLit { value: text, range }) = value
        && let Some(translation) = message::translate(pass, text, style.apostrophes)
    {
        pass.replace(range.start..range.end, style.quote(&translation));
    }
    for (_, member) in members(value).filter(|(key, _)| !is_metadata(key)) {
        offer(pass, member, style);
    }
}

fn is_metadata(key: &str) -> bool {
    key.starts_with('@') || ["$schema", "$id", "$ref", "$comment", "_comment", "//"].contains(&key)
}

#[derive(Clone, Copy)]
struct Style {
    apostrophes: Apostrophes,
    /// Whether the file escapes all else.
    is_ascii: bool,
}

impl Style {
    fn quote(self, text: &str) -> String {
        let quoted = serde_json::Value::from(text).to_string();
        if !self.is_ascii {
            return quoted;
        }
        let write = |unit: u16| match u8::try_from(unit) {
            Ok(byte) if byte.is_ascii() => char::from(byte).to_string(),
            _ => format!("\\u{unit:04x}"),
        };
        quoted.encode_utf16().map(write).collect()
    }
}

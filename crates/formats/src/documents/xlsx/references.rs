//! Structured references, such as `Parts[Price]` and `Parts[[#This Row],[Price]]`, by which a formula names a column.

use std::sync::LazyLock;

use regex::{Captures, Regex};

use crate::documents::markup::pattern;

/// One name in brackets. An apostrophe escapes the next character.
const SPECIFIER: &str = r"\[(?:'.|[^'\[\]])*\]";
const ESCAPED: [char; 5] = ['[', ']', '#', '\'', '@'];

/// The formula with the names that `new_name` gives for a table, which may be unnamed, and a column.
pub(super) fn renamed<'a>(formula: &str, new_name: impl Fn(&str, &str) -> Option<&'a str>) -> String {
    // Strings and quoted sheet names come first, so that brackets in them are passed over. A table after an
    // exclamation mark is in another workbook, and keeps that mark in its name.
    static TOKEN: LazyLock<Regex> = LazyLock::new(|| {
        pattern(&format!(r#"(?s)"[^"]*"|'[^']*'|(!?[\w.\\]*)(?:({SPECIFIER})|(\[(?:[ ,:@]|{SPECIFIER})+\]))"#))
    });
    static INNER: LazyLock<Regex> = LazyLock::new(|| pattern(&format!("(?s){SPECIFIER}")));
    let rename = |found: &Captures| {
        let table = found.get(1)?.as_str();
        let specifier = |old: &str| new_name(table, &column_name(old)?).map(bracketed);
        if let Some(simple) = found.get(2) {
            let new = specifier(simple.as_str())?;
            let name = &new[1..new.len() - 1];
            let is_simple = name.trim() == name && name.chars().all(|c| c.is_alphanumeric() || c == ' ');
            return Some(if is_simple { format!("{table}{new}") } else { format!("{table}[{new}]") });
        }
        let list = &found.get(3)?.as_str()[1..];
        let new = INNER.replace_all(list, |own: &Captures| specifier(&own[0]).unwrap_or_else(|| own[0].to_owned()));
        Some(format!("{table}[{new}"))
    };
    TOKEN.replace_all(formula, |found: &Captures| rename(found).unwrap_or_else(|| found[0].to_owned())).into_owned()
}

/// Nothing for a keyword such as `[#Totals]`.
fn column_name(specifier: &str) -> Option<String> {
    let inner = specifier.strip_prefix('[')?.strip_suffix(']').filter(|own| !own.starts_with('#'))?;
    let (mut characters, mut name) = (inner.chars(), String::new());
    while let Some(c) = characters.next() {
        name.push(if c == '\'' { characters.next()? } else { c });
    }
    Some(name)
}

fn bracketed(name: &str) -> String {
    let escaped: String =
        name.chars().flat_map(|c| ESCAPED.contains(&c).then_some('\'').into_iter().chain([c])).collect();
    format!("[{escaped}]")
}

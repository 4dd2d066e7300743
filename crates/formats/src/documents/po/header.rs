//! The header entry: what it says, and what a delivered file must say.

use std::ops::Range;
use std::sync::LazyLock;

use jiff::Timestamp;
use jiff::civil::Date;
use jiff::tz::Offset;
use regex::Regex;

use reibun_text::language::Language;

use super::plurals::PluralRule;
use super::syntax::PoEntry;
use crate::options::normal_code;

const CONTENT_TYPE: &str = "text/plain; charset=UTF-8";

/// The lines of a template's opening comment that say nothing until someone fills them in.
pub(super) const BLANK_COMMENTS: [&str; 3] = [
    "# SOME DESCRIPTIVE TITLE.",
    "# Copyright (C) YEAR THE PACKAGE'S COPYRIGHT HOLDER",
    "# FIRST AUTHOR <EMAIL@ADDRESS>, YEAR.",
];

/// The text of the header entry, which is empty where a file has none.
#[derive(Clone, Copy)]
pub(super) struct Header<'a>(pub(super) &'a str);

fn value_in<'a>(line: &'a str, name: &str) -> Option<&'a str> {
    let (own, value) = line.split_once(':')?;
    own.trim().eq_ignore_ascii_case(name).then(|| value.trim())
}

impl<'a> Header<'a> {
    pub(super) fn of(entries: &'a [PoEntry]) -> Self {
        Self(entries.iter().find(|entry| entry.is_header()).map_or("", |entry| &entry.forms[0].text))
    }

    fn get(self, name: &str) -> Option<&'a str> {
        self.0.lines().find_map(|line| value_in(line, name))
    }

    pub(super) fn language(self) -> Option<String> {
        let code = self.get("Language")?.split(['@', '.']).next()?;
        (code != "LL" && code.parse::<Language>().is_ok()).then(|| normal_code(code))
    }

    pub(super) fn plural_rule(self) -> Option<PluralRule> {
        PluralRule::read(self.get("Plural-Forms")?)
    }

    /// In seconds since 1970.
    pub(super) fn revised(self) -> Option<i64> {
        static DATE: LazyLock<Regex> = LazyLock::new(|| {
            let pattern =
                r"(?-u)^(\d{4})-(\d\d?)-(\d\d?)(?:[ T]+(\d\d?):(\d\d)(?::\d\d)? *(?:([-+])(\d\d):?(\d\d)?)?)?";
            Regex::new(pattern).expect("the pattern is valid")
        });
        let date = DATE.captures(self.get("PO-Revision-Date")?)?;
        let part = |at: usize| date.get(at).and_then(|part| part.as_str().parse::<i64>().ok()).unwrap_or(0);
        let east = if date.get(6).is_some_and(|sign| sign.as_str() == "-") { -1 } else { 1 };
        let minutes = part(4) * 60 + part(5) - east * (part(7) * 60 + part(8));
        let day = Date::new(part(1) as i16, part(2) as i8, part(3) as i8).ok()?;
        Some(Offset::UTC.to_timestamp(day.into()).ok()?.as_second() + minutes * 60)
    }

    /// With each field that is missing, or still has a template's blank, filled in.
    pub(super) fn completed(self, language: &Language, rule: &PluralRule) -> String {
        let is_blank = |name: &str, blank: &str| self.get(name).is_none_or(|value| value.starts_with(blank));
        let has_charset = self.get("Content-Type").is_some_and(|value| value.contains("charset="))
            && !self.0.contains("charset=CHARSET");
        let fields = [
            ("Project-Id-Version", is_blank("Project-Id-Version", "PACKAGE VERSION"), "unnamed"),
            ("PO-Revision-Date", is_blank("PO-Revision-Date", "YEAR-MO-DA"), &write_date(Timestamp::now())),
            ("Last-Translator", is_blank("Last-Translator", "FULL NAME"), "unnamed"),
            ("Language-Team", is_blank("Language-Team", "LANGUAGE <"), "none"),
            ("Language", self.language().is_none(), &locale_name(language)),
            ("MIME-Version", self.get("MIME-Version").is_none(), "1.0"),
            ("Content-Type", !has_charset, CONTENT_TYPE),
            ("Content-Transfer-Encoding", is_blank("Content-Transfer-Encoding", "ENCODING"), "8bit"),
            ("Plural-Forms", self.get("Plural-Forms") != Some(&rule.text), &rule.text),
        ];
        let mut lines: Vec<String> = self.0.split_inclusive('\n').map(str::to_owned).collect();
        for (name, _, value) in fields.iter().filter(|(_, is_wanted, _)| *is_wanted) {
            let line = format!("{name}: {value}\n");
            if let Some(old) = lines.iter_mut().find(|old| value_in(old, name).is_some()) {
                *old = line;
            } else {
                let open_end = lines.last().is_some_and(|last| !last.ends_with('\n'));
                lines.insert(lines.len() - usize::from(open_end), line);
            }
        }
        lines.concat()
    }
}

/// As gettext names a language: `pt_BR`, `zh_TW`, `sr@latin`.
fn locale_name(language: &Language) -> String {
    let subtags = || language.tag().split('-').skip(1);
    let script = subtags().find(|subtag| subtag.len() == 4).unwrap_or_default();
    let region = subtags().find(|subtag| subtag.len() == 2 || subtag.parse::<u16>().is_ok_and(|code| code < 1000));
    let (implied_region, variant) = match (language.primary(), script) {
        ("zh", "Hans") => (Some("CN"), ""),
        ("zh", "Hant") => (Some("TW"), ""),
        ("sr" | "be", "Latn") => (None, "@latin"),
        ("uz", "Cyrl") => (None, "@cyrillic"),
        _ => (None, ""),
    };
    let region = region.or(implied_region).map(|region| format!("_{region}")).unwrap_or_default();
    format!("{}{region}{variant}", language.primary())
}

fn write_date(time: Timestamp) -> String {
    time.strftime("%Y-%m-%d %H:%M+0000").to_string()
}

/// Where a file names its encoding.
pub(super) fn declaration(text: &str) -> Option<Range<usize>> {
    static NAME: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r#"(?i)Content-Type:(?:[^"\\]|"\s*")*?charset=\s*([a-z0-9_:.-]+)"#).expect("the pattern is valid")
    });
    Some(NAME.captures(text)?.get(1)?.range())
}

/// A changed file has a completed header, so there is a name to replace.
pub(super) fn declare_utf8(text: &mut String) {
    if let Some(name) = declaration(text) {
        text.replace_range(name, "UTF-8");
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use reibun_testing::language;

    #[test]
    fn dates_are_read_in_their_zone_and_written_in_utc() {
        let read = |date: &str| Header(&format!("PO-Revision-Date: {date}\n")).revised();
        assert_eq!(read("2001-09-09 03:46+0200"), Some(999_999_960));
        assert_eq!(
            read("2024-02-28 20:30-0500").map(|own| write_date(Timestamp::from_second(own).unwrap())).unwrap(),
            "2024-02-29 01:30+0000"
        );
        assert_eq!(read("YEAR-MO-DA HO:MI+ZONE"), None);
    }

    #[test]
    fn languages_have_gettexts_names() {
        let names = ["pt-BR", "zh-Hant", "sr-Latn-RS", "es-419"].map(|tag| locale_name(&language(tag)));
        assert_eq!(names, ["pt_BR", "zh_TW", "sr_RS@latin", "es_419"]);
    }
}

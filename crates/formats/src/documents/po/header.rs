//! The header entry: what it says, and what a delivered file must say.

use std::ops::Range;
use std::sync::LazyLock;
use std::time::{SystemTime, UNIX_EPOCH};

use regex::Regex;

use reibun_text::language::Language;

use super::plurals::PluralRule;
use super::syntax::Entry;
use crate::options::normal_code;

const DAY: i64 = 86_400;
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
    pub(super) fn of(entries: &'a [Entry]) -> Self {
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
        (1..=12).contains(&part(2)).then(|| (days_before(part(1), part(2)) + part(3) - 1) * DAY + minutes * 60)
    }

    /// With each field that is missing, or still has a template's blank, filled in.
    pub(super) fn completed(self, language: &Language, rule: &PluralRule) -> String {
        let is_blank = |name: &str, blank: &str| self.get(name).is_none_or(|value| value.starts_with(blank));
        let has_charset = self.get("Content-Type").is_some_and(|value| value.contains("charset="))
            && !self.0.contains("charset=CHARSET");
        let now = SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |time| time.as_secs() as i64);
        let fields = [
            ("Project-Id-Version", is_blank("Project-Id-Version", "PACKAGE VERSION"), "unnamed"),
            ("PO-Revision-Date", is_blank("PO-Revision-Date", "YEAR-MO-DA"), &write_date(now)),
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

/// The days from 1970 to the first of a month. Counting from March puts the leap day last.
fn days_before(year: i64, month: i64) -> i64 {
    const MARCH_OF_YEAR_0: i64 = -719_468;
    let (year, month) = if month > 2 { (year, month - 3) } else { (year - 1, month + 9) };
    MARCH_OF_YEAR_0 + year * 365 + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5
}

fn write_date(seconds: i64) -> String {
    let (days, minutes) = (seconds / DAY, seconds % DAY / 60);
    let mut year = 1970;
    while days_before(year + 1, 1) <= days {
        year += 1;
    }
    let month = (1..=12).rfind(|&month| days_before(year, month) <= days).unwrap_or(1);
    let day = days - days_before(year, month) + 1;
    format!("{year}-{month:02}-{day:02} {:02}:{:02}+0000", minutes / 60, minutes % 60)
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
        assert_eq!(read("2024-02-28 20:30-0500").map(write_date).unwrap(), "2024-02-29 01:30+0000");
        assert_eq!(read("YEAR-MO-DA HO:MI+ZONE"), None);
    }

    #[test]
    fn languages_have_gettexts_names() {
        let names = ["pt-BR", "zh-Hant", "sr-Latn-RS", "es-419"].map(|tag| locale_name(&language(tag)));
        assert_eq!(names, ["pt_BR", "zh_TW", "sr_RS@latin", "es_419"]);
    }
}

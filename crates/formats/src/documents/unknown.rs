//! Tells whether a file of no known format is something other than plain text.

use std::sync::LazyLock;

use regex::Regex;

use super::markup::pattern;
use crate::encoding::opening;
use crate::package;

const BINARY: &str = "a binary file";
const MARKUP: &str = "markup";
const DATA: &str = "structured data";
const SUBTITLES: &str = "a subtitle file";
const PROGRAM: &str = "a program";

const BY_EXTENSION: [(&str, &str); 5] = [
    (BINARY, "pdf ods odp epub zip reibun sqlite mo"),
    (MARKUP, "svg resx rtf tex rst adoc asciidoc texi mif php erb vue"),
    (DATA, "jsonl json5 ipynb toml ini properties strings ftl"),
    (SUBTITLES, "ass ssa"),
    (PROGRAM, "js jsx tsx css py java rs cpp"),
];

/// What gives a file away wherever it is found.
static SIGNS: LazyLock<[(&str, Regex); 5]> = LazyLock::new(|| {
    [
        (BINARY, r"\A(?:%PDF-|%!PS|GIF8[79]a)"),
        (MARKUP, r"(?i)\A\s*(?:<\?xml|<\?php|<!doctype|<!--|<html|<MIFFile|\{\\rtf|\\input texinfo)|(?m)^(?:\\documentclass|\\begin\{|\.TH |\.\. [a-z-]+::)"),
        (DATA, r#"\A\s*(?:\[\s*)*(?:\{\s*"[^"\n]*"\s*:|\[\s*"[^"\n]*"\s*[,\]])|\A(?:%YAML|BEGIN:V)|(?m)^msgid ""#),
        (SUBTITLES, r"\AWEBVTT|(?m)^[0-9:]+[,.][0-9]{3} --> "),
        (PROGRAM, r"\A#!/"),
    ]
    .map(|(kind, sign)| (kind, pattern(sign)))
});

/// What gives a file away when most of its lines have it.
static LINES: LazyLock<[(&str, Regex); 2]> = LazyLock::new(|| {
    [
        (MARKUP, r"^(?:</?[a-zA-Z][^<>]*>.*)?</?[a-zA-Z][^<>]*>$|^\\[a-z]+[{\[]|^\{%.*%\}$"),
        (DATA, r#"^(?:[a-zA-Z_][a-zA-Z0-9_.-]* ?=|(?:- )?[a-z_][a-zA-Z0-9_.-]*:(?: |$)|"[^"]+" ?[=:]|\[[a-zA-Z0-9_. -]+\]$)"#),
    ]
    .map(|(kind, line)| (kind, pattern(line)))
});

/// What the file plainly is, if not plain text.
pub(super) fn kind(extension: &str, bytes: &[u8]) -> Option<&'static str> {
    if let Some((kind, _)) = BY_EXTENSION.iter().find(|(_, all)| all.split(' ').any(|own| own == extension)) {
        return Some(kind);
    }
    let text = opening(bytes);
    // Escape opens the shifts of ISO-2022-JP, and old editors end a file with Substitute.
    let controls = text.chars().filter(|c| c.is_ascii_control() && !"\t\n\x0b\x0c\r\x1a\x1b".contains(*c)).count();
    if package::is_package(bytes) || text.contains('\0') || controls * 100 > text.len() {
        return Some(BINARY);
    }
    if let Some((kind, _)) = SIGNS.iter().find(|(_, sign)| sign.is_match(&text)) {
        return Some(kind);
    }
    if is_one_element(text.trim()) {
        return Some(MARKUP);
    }
    let is_content = |line: &&str| !line.is_empty() && !line.starts_with(['#', ';']) && !line.starts_with("/*");
    let lines: Vec<&str> = text.lines().map(str::trim).filter(is_content).collect();
    let is_usual = |sign: &Regex| {
        let count = lines.iter().filter(|line| sign.is_match(line)).count();
        count >= 2 && 2 * count > lines.len()
    };
    LINES.iter().find(|(_, sign)| is_usual(sign)).map(|(kind, _)| *kind)
}

fn is_one_element(text: &str) -> bool {
    let Some(rest) = text.strip_prefix('<') else { return false };
    let name = rest.split([' ', '\r', '\n', '>']).next().unwrap_or_default();
    !name.is_empty() && text.ends_with(&format!("</{name}>"))
}

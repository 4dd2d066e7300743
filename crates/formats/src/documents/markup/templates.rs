//! The syntax of template languages and site generators, which is run before the page is read as HTML or Markdown.

use std::ops::Range;
use std::sync::LazyLock;

use regex::Regex;

use super::{Kind, Token, pattern};

/// What may stand between braces: strings, inner braces, and all else but an end tag.
const EXPRESSION: &str = r#"(?:"[^"\n]*"|'[^'\n]*'|[^{}<]|<[^/]|\{(?:[^{}]|\{[^{}]*\})*\})*?"#;
/// Paired tags whose content is code.
const CODE_BLOCKS: &str = "comment|highlight|schema|javascript|stylesheet|mermaid|katex|math";

static TEMPLATE: LazyLock<Regex> = LazyLock::new(|| {
    let forms = [
        // Liquid, Jinja, Twig and Django.
        &format!(r"\{{%-?\s*(?:{CODE_BLOCKS})\b.*?\{{%-?\s*end(?:{CODE_BLOCKS})\s*-?%\}}"),
        &format!(r"\{{%{EXPRESSION}%\}}"),
        r"\{#[^}]*#\}|\{#\s.*?#\}",
        // Hugo, Handlebars, Mustache, Vue and Angular.
        &format!(r"\{{\{{[<%]\s*(?:{CODE_BLOCKS})\b.*?\{{\{{[<%]\s*/\s*(?:{CODE_BLOCKS})\s*[>%]\}}\}}"),
        r"\{\{!--.*?--\}\}|\{\{</[^{}<]*>\}\}",
        &format!(r"\$?\{{\{{{EXPRESSION}\}}\}}\}}?"),
        // PHP, whose last block needs no end, and Blade.
        r"<\?(?:php\b|=).*?(?:\?>|\z)|<\?\s.*?\?>|\{!!.*?!!\}",
        r"(?m:^)[ \t]*@(?:(?:end|else)?(?:if|for|foreach|section|unless)|else|extends|include|yield)\b[^\r\n<]*",
        // ERB, EJS, JSP and ASP.
        r"<%.*?%>",
        // JavaScript, shells, Java's expression language and Ruby.
        &format!(r"[$#%]\{{{EXPRESSION}\}}"),
    ];
    // A word boundary of Unicode would make the search slow in all text that is not ASCII.
    pattern(&format!("(?s){}", forms.join("|").replace(r"\b", r"(?-u:\b)")))
});

/// The pieces of template syntax in a text, but for those that start in one of the sorted `literal` stretches.
pub(in crate::documents) fn find(text: &str, literal: &[Range<usize>]) -> Vec<Range<usize>> {
    let (mut found, mut from) = (Vec::new(), 0);
    while let Some(piece) = TEMPLATE.find_at(text, from) {
        let start = piece.end() - piece.as_str().trim_start().len();
        match stretch_at(literal, start) {
            Some(stretch) => from = stretch.end,
            None => {
                found.push(start..piece.end());
                from = piece.end();
            }
        }
    }
    found
}

/// The one of these sorted stretches that holds a place.
pub(in crate::documents) fn stretch_at(stretches: &[Range<usize>], at: usize) -> Option<&Range<usize>> {
    stretches.get(stretches.partition_point(|stretch| stretch.end <= at)).filter(|stretch| stretch.start <= at)
}

/// Whether a piece has a line to itself, apart from indents and the marks of a quotation.
pub(in crate::documents) fn fills_line(text: &str, bytes: &Range<usize>) -> bool {
    let before = text[..bytes.start].trim_end_matches([' ', '\t', '>']);
    let is_first = before.is_empty() || before.ends_with(['\n', '\r']);
    let after = text[bytes.end..].trim_start_matches([' ', '\t']);
    is_first && (after.is_empty() || after.starts_with(['\n', '\r']))
}

/// A statement on a line of its own ends a paragraph. All else may be a part of a sentence.
pub(in crate::documents) fn token(source: &str, bytes: Range<usize>) -> Token {
    static STATEMENT: LazyLock<Regex> = LazyLock::new(|| {
        pattern(r"^(?:\{[%#]|@|<%[^=]|<\?[^=]|\{\{[-~]?\s*(?:[<%#/>!^]|(?:if|else|end|range|with|define|block)\b))")
    });
    let piece = &source[bytes.clone()];
    if STATEMENT.is_match(piece) && fills_line(source, &bytes) {
        return Token::new(Kind::Edge, bytes);
    }
    Token::new(Kind::Alone("template".into(), piece.into()), bytes)
}

/// The YAML, TOML or JSON that opens a page.
pub(in crate::documents) fn front_matter(source: &str) -> Option<Token> {
    static FRONT_MATTER: LazyLock<Regex> = LazyLock::new(|| {
        let yaml = r"---[a-z]*[ \t]*\r?\n(?:(?:\s*[\w-]+:|[ \t]*\S).*?\n)??(?:---|\.\.\.)";
        pattern(&format!(r#"(?s)\A(?:{yaml}|\+\+\+[ \t]*\r?\n.*?\n\+\+\+|\{{\s*\n\s*".*?\n\}})[ \t]*(?:\r?\n|\z)"#))
    });
    Some(Token::new(Kind::Edge, FRONT_MATTER.find(source)?.range()))
}

/// Writes typed text through `escape`, so that none of it is run. A piece that the `old` text has too stays live,
/// since a translation may need a variable twice.
pub(in crate::documents) fn escape(text: &str, old: &str, escape: impl Fn(&str) -> String) -> String {
    static OPENER: LazyLock<Regex> = LazyLock::new(|| pattern(r"[$#%]\{+|\{+[{%#!]"));
    let disarm = |text: &str| {
        let written = escape(text);
        OPENER.replace_all(&written, |found: &regex::Captures| found[0].replace('{', "&#123;")).into_owned()
    };
    let (mut written, mut done) = (String::new(), 0);
    for piece in find(text, &[]) {
        if old.contains(&text[piece.clone()]) {
            written += &disarm(&text[done..piece.start]);
            written += &text[piece.clone()];
            done = piece.end;
        }
    }
    written + &disarm(&text[done..])
}

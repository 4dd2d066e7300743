//! The lines that documentation tools add to Markdown: admonitions, includes, and MDX's imports and components.

use std::ops::Range;
use std::sync::LazyLock;

use regex::Regex;

use super::super::html;
use super::super::markup::masking::{Cover, Masked};
use super::super::markup::{Attribute, Class, Kind, Quoting, Syntax, Token, pattern, templates};
use super::decode;
use crate::documents::Role;

// To the parser, a line whose content is indented is a list item with an empty heading, so that the content is no code.
const INDENTS_BY_FOUR: Cover = Cover::Blank("-   #");
const INDENTS_BY_TWO: Cover = Cover::Blank("- #");
const BLANK: Cover = Cover::Blank("");
/// How far the end of a component's tag or an expression is looked for, in bytes.
const REACH: usize = 8192;

/// Each kind of line. A group is its title.
static LINES: LazyLock<Vec<(Regex, Cover)>> = LazyLock::new(|| {
    let kinds = [
        // MkDocs: admonitions, folded blocks and tabs.
        (r#"(?:!!!|\?\?\?\+?) +[\w-]+(?: +[\w-]+)*(?: +"(.*)")?|===[!+]* +"(.*)""#, INDENTS_BY_FOUR),
        // Containers of VitePress, Docusaurus, Pandoc, MyST and PyMdown.
        (
            r":{3,} *[\w-]+\[(.*)\].*|:{3,} *(?:[\w-]+|\{(?:admonition|dropdown|tab-item)\}) +([^\s{\[:][^={]*?)[ :]*",
            BLANK,
        ),
        (r":{3,}.*|/{3,}(?: *[\w-]+(?: *\| *(.*))?)?|\([\w:.-]+\)=", BLANK),
        // Includes and tables of contents.
        (r"-*8<-+.*|\{!.*!\}|!include .*|<<< .*|(?i:\[!(?:include|code|div|video).*\]|\[\[?_?toc_?\]\]?)", BLANK),
        // Alerts of GitHub and callouts of Obsidian.
        (r"\[![\w-]+\][+-]?(?: +(.*))?", BLANK),
        // Attribute lists of blocks, and abbreviations.
        (r"\{ ?[:.#][^{}]*\}|\*\[[^\]]+\]: *(.*)", BLANK),
    ];
    kinds.into_iter().map(|(line, cover)| (pattern(&format!("^(?:{line})$")), cover)).collect()
});

/// Hides the front matter and all such lines, and returns the titles in them. In code this does no harm.
pub(super) fn hide(masked: &mut Masked) -> Vec<Attribute> {
    static OPTION: LazyLock<Regex> = LazyLock::new(|| pattern(r"^:[\w-]+:(?: |$)"));
    let (source, mut titles, mut next, mut follows_container) = (masked.source, Vec::new(), 0, false);
    let mut starts_block = true;
    if let Some(token) = templates::front_matter(source) {
        next = token.bytes.end;
        masked.hide(token, BLANK);
    }
    while let Some(whole) = source[next..].split_inclusive('\n').next() {
        let line = whole.trim_start_matches([' ', '\t', '>']);
        let (start, line) = (next + whole.len() - line.len(), line.trim_end());
        let mut bytes = start..start + line.len();
        let is_option = follows_container && OPTION.is_match(line);
        follows_container = is_option || line.starts_with(":::");
        let may_be_directive = line.starts_with(|c: char| c.is_ascii_punctuation());
        let kind = LINES.iter().find(|(kind, _)| may_be_directive && kind.is_match(line));
        let cover = if let Some((kind, cover)) = kind {
            if let Some(own) = kind.captures(line).and_then(|found| found.iter().skip(1).flatten().next()) {
                let quoting = Quoting::Line { is_quoted: line[own.end()..].starts_with('"') };
                titles.push(title(source, start + own.start()..start + own.end(), quoting));
            }
            Some(*cover)
        } else if starts_block && let Some(length) = module_code(&source[next..]) {
            bytes.end = next + length;
            Some(BLANK)
        } else if let Some(token) = component(source, start).filter(|own| templates::fills_line(source, &own.bytes)) {
            bytes = token.bytes;
            titles.extend(token.attributes);
            Some(if matches!(token.kind, Kind::Start { .. }) { INDENTS_BY_TWO } else { BLANK })
        } else {
            is_option.then_some(BLANK)
        };
        next = (next + whole.len()).max(bytes.end);
        starts_block = line.is_empty() || line.starts_with('#') || cover.is_some();
        if let Some(cover) = cover {
            masked.hide(Token::new(Kind::Edge, bytes), cover);
        }
    }
    titles
}

/// A title, in which markup and templates are tags.
fn title(source: &str, bytes: Range<usize>, quoting: Quoting) -> Attribute {
    static MARKUP: LazyLock<Regex> = LazyLock::new(|| {
        pattern(r"`[^`]+`|\{\{.*?\}\}|\{%.*?%\}|</?[a-zA-Z][^<>]*>|\*+|\[|\](?:\([^()]*\))?|:[a-z][\w-]*:")
    });
    let raw = &source[bytes.clone()];
    // A component's attribute holds no Markdown.
    let (markup, decode): (_, fn(&str) -> String) = match quoting {
        Quoting::Html(_) => (templates::find(raw, &[]), html::decode),
        _ => (MARKUP.find_iter(raw).map(|found| found.range()).collect(), decode),
    };
    let (mut tokens, mut done) = (Vec::new(), bytes.start);
    let text = |own: Range<usize>| Token::new(Kind::Text(decode(&source[own.clone()]), Syntax::Markdown), own);
    for found in markup {
        let own = bytes.start + found.start..bytes.start + found.end;
        if !source[..own.start].ends_with('\\') {
            tokens.push(text(done..own.start));
            done = own.end;
            tokens.push(Token::new(Kind::Alone(String::new(), String::new()), own));
        }
    }
    tokens.push(text(done..bytes.end));
    Attribute { bytes, tokens, quoting, role: Role::Caption }
}

/// The length of the `import` or `export` that opens a text. It runs to a blank line outside its braces.
fn module_code(text: &str) -> Option<usize> {
    static START: LazyLock<Regex> = LazyLock::new(|| {
        pattern(
            r#"^(?:import (?:[^\n]*from +)?["']|import [\w, ]*\{|export (?:(?:const|let|var) +[\w${\[][^\n]*=|(?:default |async )*function\b|default [\w(]\S*\s*(?:\n|$|=>)|[{*]))"#,
        )
    });
    if !START.is_match(text) {
        return None;
    }
    let (mut length, mut depth) = (0, 0);
    for line in text.split_inclusive('\n') {
        if (line.trim().is_empty() && depth <= 0) || is_fence(line) {
            break;
        }
        depth += line.matches('{').count() as isize - line.matches('}').count() as isize;
        length += line.len();
    }
    Some(length)
}

fn is_fence(line: &str) -> bool {
    ["```", "~~~"].iter().any(|fence| line.trim_start_matches([' ', '\t', '>']).starts_with(fence))
}

/// The length of JavaScript or JSX up to and with the first `closer` outside braces and strings.
pub(super) fn length_to(text: &str, closer: char) -> Option<usize> {
    let (mut depth, mut quote) = (0_usize, None);
    for (at, c) in text.char_indices().take_while(|(at, _)| *at < REACH) {
        match (c, quote) {
            ('\n', _) if is_fence(&text[at + 1..]) => return None,
            // An apostrophe in JSX's text opens no string.
            ('\n', Some('\'')) => quote = None,
            (_, Some(own)) => quote = (c != own).then_some(own),
            ('\'', _) if text[..at].ends_with(char::is_alphanumeric) => {}
            ('"' | '\'' | '`', _) => quote = Some(c),
            _ if c == closer && depth == 0 => return Some(at + 1),
            ('<', _) if closer == '>' && depth == 0 => return None,
            ('{', _) => depth += 1,
            ('}', _) => depth = depth.checked_sub(1)?,
            _ => {}
        }
    }
    None
}

/// The tag of a component that starts here. Unlike HTML's, its name has a capital and a small letter.
pub(super) fn component(source: &str, start: usize) -> Option<Token> {
    static NAME: LazyLock<Regex> = LazyLock::new(|| pattern(r"^</?([A-Z][A-Z0-9]*[a-z][a-zA-Z0-9_.]*)[\s/>]"));
    static TEXT: LazyLock<Regex> = LazyLock::new(|| {
        pattern(
            r#"\s(?:title|label|alt|caption|description|summary|text|placeholder|aria-label)=(?:"([^"]*)"|'([^']*)')"#,
        )
    });
    let name = NAME.captures(&source[start..])?[1].to_owned();
    let bytes = start..start + 1 + length_to(&source[start + 1..], '>')?;
    let tag = &source[bytes.clone()];
    let kind = match (tag.starts_with("</"), tag.ends_with("/>")) {
        (true, _) => Kind::End { name, class: Class::Widget },
        (_, true) => Kind::Alone(name, String::new()),
        _ => Kind::Start { name, class: Class::Widget },
    };
    let mut token = Token::new(kind, bytes);
    for value in TEXT.captures_iter(tag).filter_map(|found| found.get(1).or(found.get(2))) {
        let quoting = Quoting::Html(tag[value.end()..].chars().next());
        token.attributes.push(title(source, start + value.start()..start + value.end(), quoting));
    }
    Some(token)
}

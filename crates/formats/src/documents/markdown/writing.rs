//! Translated text as Markdown, with a backslash before what would be read as markup and nowhere else.

use std::collections::HashSet;
use std::sync::LazyLock;

use regex::Regex;

use super::super::inline::Item;
use super::super::markup::{Syntax, pattern};
use super::{FORMATS, extensions};

/// What decides in a whole file how its text is read.
#[derive(Default)]
pub(in crate::documents) struct Dialect {
    pub(super) is_mdx: bool,
    /// The labels of its link references, in lower case.
    pub(super) references: HashSet<String>,
}

/// Escapes the pieces of text of one paragraph.
pub(in crate::documents) struct Escaper<'a> {
    /// The paragraph with its markup, and nothing escaped.
    whole: &'a str,
    syntax: Syntax,
    dialect: &'a Dialect,
    /// The delimiters that would find a partner in it.
    paired: Vec<char>,
}

impl<'a> Escaper<'a> {
    pub(in crate::documents) fn new(whole: &'a str, old: &str, syntax: Syntax, dialect: &'a Dialect) -> Self {
        let mut paired: Vec<char> = ['*', '_', '~', '`'].into_iter().filter(|&mark| is_paired(whole, mark)).collect();
        if old.contains("\\$") {
            paired.push('$');
        }
        Self { whole, syntax, dialect, paired }
    }

    pub(in crate::documents) fn escape(&self, text: &str) -> String {
        let (has_safe_brackets, has_formula) = (self.has_safe_brackets(text), extensions::has_formula(text));
        let mut escaped = String::new();
        for (at, c) in text.char_indices() {
            let (before, after) = (&text[..at], &text[at + c.len_utf8()..]);
            let is_between = |test: fn(char) -> bool| before.ends_with(test) && after.starts_with(test);
            let is_markup = match c {
                '$' if has_formula => true,
                '*' | '_' | '~' | '`' | '$' if !self.paired.contains(&c) => false,
                '`' | '$' => true,
                '*' | '~' => !is_between(char::is_whitespace),
                '_' => !is_between(char::is_whitespace) && !is_between(char::is_alphanumeric),
                '[' | ']' => !has_safe_brackets,
                '<' if self.dialect.is_mdx => !after.starts_with(' '),
                '<' => after.chars().next().is_none_or(|next| next.is_ascii_alphabetic() || "/!?%".contains(next)),
                // Two braces, and a template's other openers, are written as character references.
                '{' if before.ends_with(['{', '$', '#', '%']) || after.starts_with(['{', '%', '#', '!']) => false,
                '{' => self.dialect.is_mdx || after.trim_start().starts_with([':', '.']),
                '|' => self.syntax == Syntax::TableCell,
                _ => escapes_what_follows(c, after),
            };
            escaped.extend(is_markup.then_some('\\').into_iter().chain([c]));
        }
        escaped
    }

    /// Whether all brackets are simple pairs that make no link, note or wiki link.
    fn has_safe_brackets(&self, text: &str) -> bool {
        let mut rest = text;
        while let Some((before, after)) = rest.split_once('[') {
            let Some((label, after)) = after.split_once(']') else { return false };
            let is_followed = ['(', '['].iter().any(|next| self.whole.contains(&format!("[{label}]{next}")));
            let is_definition = self.whole.starts_with(&format!("[{label}]:"));
            let is_reference = self.dialect.references.contains(&label.trim().to_lowercase());
            let is_special = label.contains('[') || label.starts_with(['^', '!']);
            if before.contains(']') || is_followed || is_definition || is_reference || is_special {
                return false;
            }
            rest = after;
        }
        !rest.contains(']')
    }
}

/// Whether one run of a delimiter could open what a later one closes (CommonMark, "flanking").
fn is_paired(text: &str, mark: char) -> bool {
    let (mut is_open, mut from) = (false, 0);
    while let Some(start) = text[from..].find(mark).map(|at| from + at) {
        let (before, after) = (&text[..start], text[start..].trim_start_matches(mark));
        let is_in_word =
            mark == '_' && before.ends_with(char::is_alphanumeric) && after.starts_with(char::is_alphanumeric);
        let flanks = |next: Option<char>| mark == '`' || (!is_in_word && next.is_some_and(|own| !own.is_whitespace()));
        if is_open && flanks(before.chars().next_back()) {
            return true;
        }
        is_open |= flanks(after.chars().next());
        from = text.len() - after.len();
    }
    false
}

/// Whether a backslash or an ampersand would change what comes after it.
fn escapes_what_follows(c: char, after: &str) -> bool {
    static ENTITY: LazyLock<Regex> = LazyLock::new(|| pattern("^#?[a-zA-Z0-9]{1,32};"));
    match c {
        '\\' => after.chars().next().is_none_or(|next| next.is_ascii_punctuation()),
        '&' => ENTITY.is_match(after),
        _ => false,
    }
}

/// A link's title, which holds no markup.
pub(in crate::documents) fn escape_title(text: &str, closer: char) -> String {
    let mut escaped = String::new();
    for (at, c) in text.char_indices() {
        let is_delimiter = c == closer || c == '|' || (closer == ')' && c == '(');
        if is_delimiter || escapes_what_follows(c, &text[at + c.len_utf8()..]) {
            escaped.push('\\');
        }
        escaped.push(if c == '\n' { ' ' } else { c });
    }
    escaped
}

/// Where the mark stands that would make a line a heading, list, quotation, rule, fence, task or admonition.
fn block_mark(line: &str) -> Option<usize> {
    static MARK: LazyLock<Regex> = LazyLock::new(|| {
        let lists = r"[0-9]{1,9}([.)])(?:\s|$)|([-+*:])(?:\s|$)|(\[)[ xX]\]\s";
        let rules = r"([-=])[-= ]*$|(\*)[* ]{2,}$|(_)[_ ]{2,}$";
        pattern(&format!(r"^\s*(?:{lists}|{rules}|(>)|(#)#*(?:\s|$)|(```[^`]*$|~~~|:::|!!!\s|\?\?\?\+?\s))"))
    });
    MARK.captures(line)?.iter().skip(1).flatten().next().map(|mark| mark.start())
}

pub(in crate::documents) fn guard_line_start(mut line: String) -> String {
    block_mark(&line).into_iter().for_each(|at| line.insert(at, '\\'));
    line
}

/// Number signs after a space would close a heading, and not be shown.
fn guard_heading_end(mut heading: String) -> String {
    let rest = heading.trim_end_matches('#');
    if rest.len() < heading.len() && (rest.is_empty() || rest.ends_with(' ')) {
        heading.insert(rest.len(), '\\');
    }
    heading
}

/// Joins written items. Emphasis that Markdown would not recognise where it now stands is written as HTML.
pub(in crate::documents) fn join(mut pieces: Vec<(&Item, String)>, old: &str, syntax: Syntax) -> String {
    let mut open = Vec::new();
    for at in 0..pieces.len() {
        match pieces[at].0 {
            Item::Start(code) if code.end.is_some() => {
                if at > 0 && pieces[at].1 == "[" && pieces[at - 1].1.ends_with('!') {
                    pieces[at - 1].1.pop();
                    pieces[at - 1].1 += "\\!";
                }
                open.push(at);
            }
            Item::End(code) => {
                if let (Some(start), Some((_, element))) =
                    (open.pop(), FORMATS.iter().find(|(name, _)| *name == code.name))
                {
                    settle(&mut pieces, [start, at], element);
                }
            }
            _ => {}
        }
    }
    let joined: String = pieces.into_iter().map(|(_, markup)| markup).collect();
    match syntax {
        Syntax::Heading => guard_heading_end(joined),
        Syntax::Markdown if block_mark(old).is_none() => guard_line_start(joined),
        _ => joined,
    }
}

fn settle(pieces: &mut [(&Item, String)], [start, end]: [usize; 2], element: &str) {
    let is_delimiter = |item: &Item| matches!(item, Item::Start(code) | Item::End(code) if FORMATS.iter().any(|(name, _)| *name == code.name));
    let last = |pieces: &[(&Item, String)]| {
        pieces.iter().rev().filter(|(item, _)| !is_delimiter(item)).find_map(|(_, markup)| markup.chars().last())
    };
    let first = |pieces: &[(&Item, String)]| {
        pieces.iter().filter(|(item, _)| !is_delimiter(item)).find_map(|(_, markup)| markup.chars().next())
    };
    let inside = &pieces[start + 1..end];
    let edges = [(last(&pieces[..start]), first(inside)), (first(&pieces[end + 1..]), last(inside))];
    let touches_another = start > 0 && matches!(pieces[start - 1].0, Item::End(_)) && is_delimiter(pieces[start - 1].0);
    let is_underscore = pieces[start].1.starts_with('_');
    let is_nested_tightly = start + 1 < end && (is_delimiter(pieces[start + 1].0) || is_delimiter(pieces[end - 1].0));
    let works = |(outer, inner): (Option<char>, Option<char>)| {
        inner.is_some_and(|inner| !inner.is_whitespace())
            && (!outer.is_some_and(char::is_alphanumeric)
                || (inner.is_some_and(char::is_alphanumeric) && !is_underscore && !is_nested_tightly))
    };
    if first(inside).is_none() {
        (pieces[start].1, pieces[end].1) = Default::default();
    } else if touches_another || !edges.into_iter().all(works) {
        (pieces[start].1, pieces[end].1) = (format!("<{element}>"), format!("</{element}>"));
    }
}

//! Finds how far elements reach, and folds into one token each that is no part of the running text.

use super::{Class, Kind, Syntax, Token};

/// How many open elements are searched for the one that a tag closes.
const REACH: usize = 256;
/// Elements whose text would say nothing as a tag's label.
const UNLABELLED: [&str; 5] = ["script", "style", "svg", "rt", "rp"];

/// Whether a start tag closes an open element whose end tag is optional (HTML, "Optional tags").
fn implies_end(open: &str, start: &str, class: Class) -> bool {
    let next: &[&str] = match open {
        "p" => return class == Class::Block,
        "li" => &["li"],
        "dt" | "dd" => &["dt", "dd"],
        "rt" | "rp" => &["rt", "rp", "rb"],
        "option" => &["option", "optgroup"],
        "optgroup" => &["optgroup"],
        "td" | "th" => &["td", "th", "tr", "tbody", "tfoot"],
        "tr" => &["tr", "tbody", "tfoot"],
        "caption" | "colgroup" => &["colgroup", "thead", "tbody", "tr"],
        "thead" | "tbody" => &["tbody", "tfoot"],
        "head" => &["body"],
        _ => &[],
    };
    next.contains(&start)
}

struct Open<'a> {
    at: usize,
    name: &'a str,
    class: Class,
}

impl Open<'_> {
    /// An inline element that is never closed is taken for a lone tag.
    fn may_lack_end(&self) -> bool {
        self.class == Class::Block || ["rt", "rp"].contains(&self.name)
    }
}

/// For each token, the last token of the element that it starts; for any other token, itself.
pub(in crate::documents) fn extents(tokens: &[Token]) -> Vec<usize> {
    let (mut lasts, mut open): (Vec<usize>, Vec<Open>) = ((0..tokens.len()).collect(), Vec::new());
    let close_from = |depth: usize, before: usize, open: &mut Vec<Open>, lasts: &mut [usize]| {
        for element in open.drain(depth..).filter(Open::may_lack_end) {
            lasts[element.at] = before - 1;
        }
    };
    for (at, token) in tokens.iter().enumerate() {
        let near = open.len().saturating_sub(REACH);
        match &token.kind {
            Kind::Start { name, class } => {
                let mut depth = open.len();
                for (own, element) in open.iter().enumerate().skip(near).rev() {
                    if implies_end(element.name, name, *class) {
                        depth = own;
                    } else if matches!(element.class, Class::Block | Class::Island | Class::Widget) {
                        break;
                    }
                }
                close_from(depth, at, &mut open, &mut lasts);
                open.push(Open { at, name, class: *class });
            }
            Kind::End { name, .. } => {
                if let Some(depth) = (near..open.len()).rfind(|&own| open[own].name == name) {
                    let start = open[depth].at;
                    close_from(depth, at, &mut open, &mut lasts);
                    lasts[start] = at;
                }
            }
            Kind::Edge if token.bytes.is_empty() && open.last().is_some_and(|element| element.name == "p") => {
                close_from(open.len() - 1, at, &mut open, &mut lasts)
            }
            _ => {}
        }
    }
    close_from(0, tokens.len(), &mut open, &mut lasts);
    lasts
}

/// The tokens with all that is not to be translated made into tags, and neighbouring texts joined.
pub(super) fn simplify(mut tokens: Vec<Token>, source: &str) -> Vec<Token> {
    let lasts = extents(&tokens);
    // An end tag does not show the attributes that gave its element a class.
    for at in 0..tokens.len() {
        if let Kind::Start { name, class } = tokens[at].kind.clone()
            && matches!(&tokens[lasts[at]].kind, Kind::End { name: own, .. } if *own == name)
        {
            tokens[lasts[at]].kind = Kind::End { name, class };
        }
    }
    let wanted: Vec<usize> = (0..tokens.len()).filter(|&at| tokens[at].translate == Some(true)).collect();
    let holds_wanted =
        |at: usize| wanted.get(wanted.partition_point(|&own| own <= at)).is_some_and(|&own| own <= lasts[at]);
    let (mut tokens, mut simple) = (tokens.into_iter().enumerate(), Vec::<Token>::new());
    // The open elements that say whether to translate, each with its last token.
    let (mut scopes, mut preformatted_until) = (Vec::<(usize, bool)>::new(), 0);
    while let Some((at, mut token)) = tokens.next() {
        while scopes.pop_if(|(last, _)| *last < at).is_some() {}
        let is_inherited = scopes.last().is_none_or(|(_, translate)| *translate);
        let is_wanted = token.translate.unwrap_or(is_inherited);
        if !is_inherited && !is_wanted {
            token.attributes.clear();
        }
        match &mut token.kind {
            Kind::Start { .. } if !is_wanted && !holds_wanted(at) => {
                fold_kept(&mut token, tokens.by_ref().take(lasts[at] - at).map(|(_, inner)| inner), source)
            }
            Kind::Start { name, .. } => {
                scopes.extend(token.translate.map(|translate| (lasts[at], translate)));
                token.translate = Some(is_wanted);
                if name == "pre" {
                    preformatted_until = lasts[at];
                }
            }
            Kind::Text(_, syntax @ Syntax::Html) if at <= preformatted_until && at > 0 => {
                *syntax = Syntax::Preformatted
            }
            _ => {}
        }
        match &token.kind {
            Kind::Text(text, syntax) if !is_wanted && !token.is_blank() => {
                for part in kept_text(&token, text, *syntax, source) {
                    push_joined(&mut simple, part, source);
                }
            }
            _ => push_joined(&mut simple, token, source),
        }
    }
    fold_islands(simple)
}

fn push_joined(tokens: &mut Vec<Token>, token: Token, source: &str) {
    let Some(last) = tokens.last_mut() else { return tokens.push(token) };
    let is_tag = matches!(last.kind, Kind::End { class: Class::Inline | Class::Format, .. } | Kind::Alone(..));
    match (&mut last.kind, &token.kind) {
        (Kind::Text(before, _), Kind::Text(text, _)) => *before += text,
        // An attribute list belongs to what it follows, wherever that goes.
        (_, Kind::Alone(name, _)) if name == super::ATTRIBUTE_LIST && is_tag && last.bytes.end == token.bytes.start => {
            if let Some(rewritten) = &mut last.rewritten {
                *rewritten += &source[token.bytes.clone()];
            }
        }
        _ => return tokens.push(token),
    }
    last.bytes.end = token.bytes.end;
}

/// Makes a start tag stand for its whole element.
fn fold_kept(token: &mut Token, content: impl Iterator<Item = Token>, source: &str) {
    let Kind::Start { name, class } = token.kind.clone() else { return };
    let (mut label, mut is_block) = (String::new(), class == Class::Block);
    for inner in content {
        token.bytes.end = inner.bytes.end.max(token.bytes.end);
        match &inner.kind {
            Kind::Text(text, _) => label += text,
            Kind::Alone(_, own) if !own.is_empty() => label += &source[inner.bytes.clone()],
            Kind::Edge if inner.bytes.is_empty() => is_block = true,
            _ => {}
        }
    }
    if UNLABELLED.contains(&name.as_str()) {
        label.clear();
    }
    token.kind = if is_block { Kind::Edge } else { Kind::Alone(name, label) };
}

/// A text as one tag, between the white space at its ends.
fn kept_text(token: &Token, text: &str, syntax: Syntax, source: &str) -> Vec<Token> {
    let raw = &source[token.bytes.clone()];
    let start = token.bytes.end - raw.trim_ascii_start().len();
    let end = start + raw.trim_ascii().len();
    let space = |bytes: std::ops::Range<usize>| Token::new(Kind::Text(source[bytes.clone()].into(), syntax), bytes);
    let kept = Token::new(Kind::Alone("untranslated text".into(), text.into()), start..end);
    vec![space(token.bytes.start..start), kept, space(end..token.bytes.end)]
}

/// Makes each outermost island one tag, with its content inside.
fn fold_islands(tokens: Vec<Token>) -> Vec<Token> {
    let lasts = extents(&tokens);
    let (mut tokens, mut folded) = (tokens.into_iter().enumerate(), Vec::new());
    while let Some((at, mut token)) = tokens.next() {
        if let Kind::Start { name, class: Class::Island } = &token.kind {
            token.kind = Kind::Alone(name.clone(), String::new());
            token.inner = tokens.by_ref().take(lasts[at] - at).map(|(_, inner)| inner).collect();
            token.bytes.end = token.inner.last().map_or(0, |last| last.bytes.end).max(token.bytes.end);
        }
        folded.push(token);
    }
    folded
}

//! Finds the strings of a YAML file among the parser's events.

use std::ops::Range;

use granit_parser::{ErrorKind, Event, Options, Parser, ScalarStyle, ScanError, StructureStyle};

use super::scalar::{Scalar, Style, is_typed};
use crate::FormatError;

#[derive(Default)]
pub(super) struct Strings {
    pub(super) values: Vec<Scalar>,
    /// The keys of the outermost mappings.
    pub(super) top_keys: Vec<Scalar>,
}

/// A mapping or a sequence that has not ended yet.
struct Collection {
    is_mapping: bool,
    is_flow: bool,
    /// Whether it is a key itself, or stands in one.
    is_key: bool,
    nodes: usize,
}

pub(super) fn find(source: &str) -> Result<Strings, FormatError> {
    if let Some((at, _)) = source.match_indices('\r').find(|&(at, _)| !source[at + 1..].starts_with('\n')) {
        return Err(FormatError::BareCarriageReturn.on_line(source[..at].matches('\n').count() + 1));
    }
    let mut options = Options::default();
    // Rails lets a file refer to the anchors of another.
    options.emit_unresolved_aliases = true;
    let (mut found, mut open) = (Strings::default(), Vec::<Collection>::new());
    for next in Parser::new_from_str_with_options(source, options) {
        let (event, span) = next.map_err(damaged)?;
        let (mut is_key, in_flow) = (false, open.last().is_some_and(|own| own.is_flow));
        if let Some(parent) = open.last_mut().filter(|_| event.is_node()) {
            is_key = parent.is_key || (parent.is_mapping && parent.nodes % 2 == 0);
            parent.nodes += 1;
        }
        match &event {
            Event::MappingStart { style, .. } | Event::SequenceStart { style, .. } => {
                let is_mapping = matches!(event, Event::MappingStart { .. });
                open.push(Collection { is_mapping, is_flow: *style == StructureStyle::Flow, is_key, nodes: 0 });
            }
            Event::MappingEnd { .. } | Event::SequenceEnd { .. } => drop(open.pop()),
            Event::Scalar { value, style, tag, .. } => {
                let Some(own) = span.byte_range().and_then(|bytes| scalar(source, bytes, value, *style, in_flow))
                else {
                    continue;
                };
                let is_text =
                    tag.as_ref().is_none_or(|tag| tag.is_yaml_core_schema_tag("str") || tag.original() == "!")
                        && !(matches!(own.style, Style::Plain { .. }) && is_typed(&own.text));
                if is_key && open.len() == 1 {
                    found.top_keys.push(own);
                } else if !is_key && is_text {
                    found.values.push(own);
                }
            }
            _ => {}
        }
    }
    Ok(found)
}

/// Nothing for an empty one.
fn scalar(source: &str, bytes: Range<usize>, text: &str, style: ScalarStyle, in_flow: bool) -> Option<Scalar> {
    let written =
        source.get(bytes.clone()).filter(|own| !own.trim_ascii().is_empty() && !text.trim_ascii().is_empty())?;
    let style = match style {
        ScalarStyle::SingleQuoted { .. } => Style::Single,
        ScalarStyle::DoubleQuoted { .. } => Style::Double,
        ScalarStyle::Literal { .. } | ScalarStyle::Folded { .. } => {
            // The white space around a block's text stays in the file.
            let start = bytes.end - written.trim_ascii_start().len();
            let bytes = start..start + written.trim_ascii().len();
            let column = start - source[..start].rfind('\n').map_or(0, |at| at + 1);
            let kept = text[..text.len() - text.trim_ascii_start().len()].rsplit('\n').next().unwrap_or_default();
            let is_folded = matches!(style, ScalarStyle::Folded { .. });
            let style = Style::Block { indent: column.saturating_sub(kept.len()), is_folded };
            return Some(Scalar { text: text.trim_ascii().to_owned(), bytes, style });
        }
        _ => Style::Plain { in_flow },
    };
    Some(Scalar { text: text.to_owned(), bytes, style })
}

fn damaged(error: ScanError) -> FormatError {
    match error.kind() {
        ErrorKind::TabNotAllowed | ErrorKind::TabInBlockIndentation | ErrorKind::TabInIndentation => {
            FormatError::YamlIndentedWithTab
        }
        ErrorKind::UnclosedQuotedScalar => FormatError::YamlQuoteNotClosed,
        ErrorKind::MappingValueNotAllowed => FormatError::YamlColonInValue,
        ErrorKind::RecursionLimitExceeded => {
            FormatError::NestedTooDeep { limit: Options::default().block_nesting_limit }
        }
        ErrorKind::UnexpectedCharacter { character, .. } => FormatError::YamlNeedsQuotes(*character),
        _ => FormatError::YamlDamaged { cause: error.info() },
    }
    .on_line(error.marker().line())
}

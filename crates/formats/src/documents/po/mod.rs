//! Gettext's PO files. Each `msgstr` is one segment. A file in which nothing changed is left as it is; in any
//! other, the header is completed and what `msgfmt -c` would refuse is marked fuzzy.

mod dialects;
mod directives;
mod flaw;
mod header;
mod message;
mod plurals;
mod syntax;
#[cfg(test)]
mod tests;
mod writing;

use std::collections::HashMap;

use reibun_text::TARGET;
use reibun_text::language::Language;
use reibun_text::records::{FURTHER_FORM, Record, Records, SkipReason, Skipped, State, Unit};
use reibun_text::tags::{self, EDGE};

use super::charset::Charset;
use super::inline::Inline;
use super::pass::Pass;
use super::{Languages, Slot, Translation};
use crate::FormatError;
use crate::options::Options;
pub use flaw::Flaw;
use header::Header;
pub use message::Message;
use message::edges;
use plurals::PluralRule;
use syntax::PoEntry;

pub(super) const CHARSET: Charset =
    Charset { declaration: header::declaration, declare_utf8: header::declare_utf8, must_be_declared: true };

/// As in a compiled catalogue, this parts a context from what follows.
const AFTER_CONTEXT: char = '\u{4}';
/// How many of the numbers that take a plural form its comment shows.
const SHOWN_NUMBERS: usize = 4;

/// The file's own rule, unless that is broken or is only a template's.
fn plural_rule(entries: &[PoEntry], language: &Language) -> PluralRule {
    let header = Header::of(entries);
    let is_begun = entries.iter().any(|entry| entry.plural_id.is_some() && entry.filled_forms() > 0);
    match header.plural_rule() {
        Some(rule) if is_begun || header.language().is_some() => rule,
        _ => PluralRule::of(language),
    }
}

fn source_of<'a>(entry: &'a PoEntry, form: usize, rule: &PluralRule) -> &'a str {
    match &entry.plural_id {
        Some(plural) if !rule.is_singular(form) && !plural.is_empty() => plural,
        _ => &entry.id,
    }
}

/// What tells this translation of a source from others: the form, the context, and the white space around the
/// source, which a segment lacks.
fn usage_of(entry: &PoEntry, form: usize, source: &str) -> String {
    let mut usage = String::from_iter((form > 0).then_some(FURTHER_FORM));
    if entry.plural_id.is_some() {
        usage += &format!("[{form}]");
    }
    match entry.context.as_deref() {
        // To gettext, an empty context is not the same as none.
        Some("") => usage.push(AFTER_CONTEXT),
        context => usage += context.unwrap_or_default(),
    }
    let [before, after] = edges(source);
    if before.len() + after.len() > 0 {
        usage += &format!("{AFTER_CONTEXT}{before}{AFTER_CONTEXT}{after}");
    }
    usage
}

/// The texts without the white space around them. Where the target's differs, it stays, inside an [`EDGE`].
fn unit_of([source, target]: [&str; 2]) -> Unit {
    let ([ours, theirs], mut text) = ([source, target].map(edges), tags::escape(target.trim()).into_owned());
    if text.is_empty() {
        // To gettext, a translation may be just a space.
        text = target.to_owned();
    } else {
        if ours[0] != theirs[0] {
            text = [EDGE, theirs[0], &text].concat();
        }
        if ours[1] != theirs[1] {
            text = [&text, theirs[1], EDGE].concat();
        }
    }
    Unit { source: tags::escape(source.trim()).into_owned(), target: text }
}

pub(super) fn units(source: &str, options: &Options) -> Result<Records<Record>, FormatError> {
    let (entries, mut records) = (syntax::parse(source)?, Records::default());
    let header = Header::of(&entries);
    let is_reversed = options.is_reversed(&[None, header.language()])?;
    let (rule, changed) = (plural_rule(&entries, &options.languages[usize::from(!is_reversed)]), header.revised());
    for entry in entries.iter().filter(|entry| !entry.is_header()) {
        let texts_of = |form: usize| {
            let (source, target) = (source_of(entry, form, &rule), entry.forms[form].text.as_str());
            if is_reversed { [target, source] } else { [source, target] }
        };
        let cause = if entry.forms.iter().any(|form| form.text.is_empty()) {
            SkipReason::NotTranslated
        } else if entry.is_fuzzy() {
            SkipReason::Fuzzy
        } else if texts_of(0)[0].trim().is_empty() {
            SkipReason::NoSource
        } else {
            for form in (0..entry.forms.len()).filter(|&form| !texts_of(form)[0].trim().is_empty()) {
                let usage = usage_of(entry, form, texts_of(form)[0]);
                records.kept.push(Record { usage, changed, ..unit_of(texts_of(form)).into() });
            }
            continue;
        };
        records.skipped.push(Skipped { line: entry.line, cause });
    }
    Ok(records)
}

/// One form of an entry, and the translation that it was given in this pass.
struct PluralForm {
    message: Message,
    new: Option<Translation>,
}

/// The source's language is seldom named, and never relied on.
pub(super) fn traverse(pass: &mut Pass, options: &Options) -> Result<Languages, FormatError> {
    let entries = syntax::parse(pass.source)?;
    let (header, rule) = (Header::of(&entries), plural_rule(&entries, &options.languages[TARGET]));
    let (mut lacks_rule, mut first_lines, mut offered) = (header.plural_rule().is_none(), HashMap::new(), Vec::new());
    for entry in entries.iter().filter(|entry| !entry.is_header()) {
        let mut messages = messages(entry, &rule);
        let first_line = *first_lines.entry((&entry.context, &entry.id)).or_insert(entry.line);
        if first_line != entry.line {
            messages[0].remark = Some(Flaw::Duplicate { line: first_line });
        } else if lacks_rule && entry.plural_id.is_some() && entry.filled_forms() > 0 {
            messages[0].remark = Some(Flaw::NoPluralRule);
            lacks_rule = false;
        }
        let forms: Vec<PluralForm> = messages.into_iter().map(|message| offer(pass, entry, message, &rule)).collect();
        offered.push((entry, forms));
    }
    if offered.iter().flat_map(|(_, forms)| forms).any(|form| form.new.is_some()) {
        let mut writer = writing::Writer::new(pass, &rule);
        writer.header(&entries, &options.languages[TARGET]);
        for (entry, forms) in &offered {
            writer.entry(entry, forms);
        }
    }
    Ok([None, header.language()])
}

/// One for each form that the language needs, and for any further one that has text.
fn messages(entry: &PoEntry, rule: &PluralRule) -> Vec<Message> {
    let flags: Vec<&str> = entry.flags().collect();
    let Some(plural) = &entry.plural_id else { return vec![Message::new(&entry.id, &entry.id, &flags)] };
    let range = flags.iter().skip_while(|flag| **flag != "range:").nth(1).and_then(|range| {
        let (least, most) = range.split_once("..")?;
        Some([least.parse().ok()?, most.parse().ok()?])
    });
    let line_breaks = |text: &str| [text.starts_with('\n'), text.ends_with('\n')];
    let mut messages = Vec::new();
    for form in 0..rule.count().max(entry.filled_forms()) {
        let mut message = Message::new(source_of(entry, form, rule), plural, &flags);
        (message.is_plural, message.form) = (true, form);
        message.source_by_position = Some(if form == 0 && rule.count() > 1 { &entry.id } else { plural }.clone());
        message.is_rare = rule.count() > 1 && !rule.is_frequent(form, range);
        if form >= rule.count() {
            message.objection = Some(Flaw::NoSuchForm { form: form + 1 });
        } else if form == 0 && line_breaks(&entry.id) != line_breaks(plural) {
            message.objection = Some(Flaw::LineBreaksDiffer);
        }
        messages.push(message);
    }
    messages
}

fn offer(pass: &mut Pass, entry: &PoEntry, message: Message, rule: &PluralRule) -> PluralForm {
    let form = message.form;
    let old = entry.forms.get(form).map_or("", |own| &own.text);
    let state = match old {
        "" => State::New,
        _ if entry.is_fuzzy() => State::Draft,
        _ => State::Confirmed,
    };
    let context = entry.context.as_ref().map(|context| format!("{context}{AFTER_CONTEXT}")).unwrap_or_default();
    let slot = Slot {
        key: format!("{context}{}{AFTER_CONTEXT}{form}", entry.id),
        usage: usage_of(entry, form, &message.source),
        translation: Translation { text: message.tagged(old), state },
        is_lenient: true,
        comment: comment(entry, form, rule),
        message: Some(message.clone()),
        ..Slot::default()
    };
    let new = pass.offer(message.tagged_source(), &Inline::default(), Some(slot));
    PluralForm { message, new }
}

fn comment(entry: &PoEntry, form: usize, rule: &PluralRule) -> String {
    let notes = entry.comments.iter().filter_map(|own| own.text.strip_prefix("#.").or(own.text.strip_prefix("# ")));
    let mut parts: Vec<String> =
        entry.context.as_deref().into_iter().chain(notes).map(|own| own.trim().into()).collect();
    if entry.plural_id.is_some() {
        let numbers = rule.numbers(form);
        let mut shown: Vec<String> = numbers.iter().take(SHOWN_NUMBERS).map(u64::to_string).collect();
        shown.extend((numbers.len() > SHOWN_NUMBERS).then(|| "…".to_owned()));
        let examples = if shown.is_empty() { String::new() } else { format!(", for {}", shown.join(", ")) };
        parts.push(format!("plural form {} of {}{examples}", form + 1, rule.count()));
    }
    parts.join(" · ")
}

//! What gettext asks of one `msgstr`, and how its placeholders become tags and come back.

use std::ops::Range;
use std::sync::LazyLock;

use regex::Regex;

use reibun_text::placeholders::{PRINTF, field};
use reibun_text::tags::{self, EDGE, Role, Tag};

use super::Flaw;
use super::dialects::Dialect;
use super::directives::{Directive, FormatString};

/// So that no tag has the number of [`EDGE`].
const MOST_TAGS: usize = 998;

/// Markup, and placeholders that no flag announces.
static OTHER_PLACEHOLDER: LazyLock<Regex> = LazyLock::new(|| {
    let markup = r"</?(?:[abipu]|br|em|strong|code|span|tt|li|ul|small|big)(?:\s[^<>]*)?/?>";
    let pattern = format!("(?P<percent>%%|{PRINTF}[sdifuxXocgepr])|{}|{markup}", field(r"\w"));
    Regex::new(&pattern).expect("the pattern is valid")
});

/// One form of an entry, as far as its translation depends on it.
#[derive(Clone, Default, Debug)]
pub struct Message {
    /// The `msgid` or `msgid_plural` that this form translates.
    pub(super) source: String,
    /// What `msgfmt` compares each form with: `msgid_plural` if there is one.
    reference: String,
    dialects: Vec<&'static Dialect>,
    /// Whether no flag names the dialect. Then `msgfmt` checks no placeholder.
    is_guessed: bool,
    /// Whether a flag says that percent signs are just text.
    is_literal: bool,
    /// Whether it may leave arguments out, as a form for few numbers may.
    pub is_rare: bool,
    pub is_plural: bool,
    /// From 0.
    pub form: usize,
    /// The source by which format 1 of the store knows a plural form: `msgid` for the first of several.
    pub source_by_position: Option<String>,
    /// Why `msgfmt` refuses any translation here.
    pub(super) objection: Option<Flaw>,
    /// What `msgfmt` refuses in the file around it.
    pub remark: Option<Flaw>,
}

#[derive(Clone, Debug)]
pub struct Fault {
    pub flaw: Flaw,
    /// Whether `msgfmt` would refuse it, or the program would surely show something wrong.
    pub(crate) is_fatal: bool,
}

/// A translation as it goes into the file.
pub struct Delivered {
    pub msgstr: String,
    /// Whether its placeholders were given numbers, because their tags changed places.
    pub is_numbered: bool,
    /// The fatal ones, for which it is marked fuzzy.
    pub faults: Vec<Fault>,
}

/// The white space before and after a text.
pub(super) fn edges(text: &str) -> [&str; 2] {
    let rest = text.trim_start();
    [&text[..text.len() - rest.len()], &rest[rest.trim_end().len()..]]
}

impl Message {
    pub(super) fn new(source: &str, reference: &str, flags: &[&str]) -> Self {
        let dialects: Vec<_> = flags.iter().filter_map(|flag| Dialect::of_flag(flag)).collect();
        let is_literal = flags.iter().any(|flag| ["no-c-format", "no-python-format"].contains(flag));
        let is_guessed = dialects.is_empty();
        let dialects = if is_guessed && !is_literal { Vec::from_iter(guess(reference)) } else { dialects };
        Self { source: source.into(), reference: reference.into(), dialects, is_guessed, is_literal, ..Self::default() }
    }

    /// For a text of any other kind of file, which may be a format string too.
    pub fn unflagged(source: &str) -> Self {
        Self::new(source, source, &[])
    }

    pub fn source(&self) -> &str {
        &self.source
    }

    /// Where the directives of the message's own dialects stand in a text. [`Self::faults`] answers for these.
    pub fn directives(&self, text: &str) -> Vec<Range<usize>> {
        let all = self.dialects.iter().flat_map(|dialect| FormatString::read(text, dialect).directives);
        all.filter(|directive| !directive.has_text).map(|directive| directive.bytes).collect()
    }

    /// All in a text that must not change, in order.
    pub fn placeholders(&self, text: &str) -> Vec<Range<usize>> {
        let mut found = self.directives(text);
        for other in OTHER_PLACEHOLDER.captures_iter(text) {
            let bytes = other.get_match().range();
            let is_text = other.name("percent").is_some() && (self.is_literal || !self.is_guessed);
            if !is_text && found.iter().all(|own| own.end <= bytes.start || bytes.end <= own.start) {
                found.push(bytes);
            }
            if found.len() > MOST_TAGS {
                break;
            }
        }
        found.sort_by_key(|bytes| bytes.start);
        found.dedup_by(|next, before| next.start < before.end);
        found
    }

    /// The placeholders of the source that become its tags. A source that has nothing else keeps them as text,
    /// since their order and spacing are still to translate.
    fn tag_places(&self) -> Vec<Range<usize>> {
        let mut places = self.placeholders(&self.source);
        places.retain(|bytes| tags::label(&self.source[bytes.clone()]) == self.source[bytes.clone()]);
        places.truncate(MOST_TAGS);
        let letters = |text: &str| text.split_whitespace().map(str::len).sum::<usize>();
        let in_tags: usize = places.iter().map(|bytes| letters(&self.source[bytes.clone()])).sum();
        if in_tags == letters(&self.source) { Vec::new() } else { places }
    }

    pub(super) fn tagged_source(&self) -> String {
        with_tags(&self.source, (0..).zip(self.tag_places()))
    }

    /// A `msgstr` with the source's tags, as far as [`Self::deliver`] gives it back unchanged.
    pub(super) fn tagged(&self, msgstr: &str) -> String {
        if msgstr.is_empty() {
            return String::new();
        }
        let (places, format) = (self.tag_places(), self.source_format());
        let (mut is_used, mut last_in_order, mut found) = (vec![false; places.len()], None, Vec::new());
        for bytes in self.placeholders(msgstr) {
            let is_ordered = |tag: usize| ordered(format.as_ref(), &places[tag]).is_some();
            let fits = |&tag: &usize| {
                !is_used[tag]
                    && self.source[places[tag].clone()] == msgstr[bytes.clone()]
                    && (Some(tag) > last_in_order || !is_ordered(tag))
            };
            if let Some(tag) = (0..places.len()).find(fits) {
                is_used[tag] = true;
                if is_ordered(tag) {
                    last_in_order = Some(tag);
                }
                found.push((tag, bytes));
            }
        }
        with_tags(msgstr, found)
    }

    fn source_format(&self) -> Option<FormatString> {
        let mut formats = self.dialects.iter().map(|dialect| FormatString::read(&self.source, dialect));
        formats.find(|format| format.directives.iter().any(|directive| !directive.implied.is_empty()))
    }

    /// Text stays as it is, and a tag becomes its placeholder. Where tags stand in another order than the
    /// arguments that they take, each gets its argument's number.
    pub fn deliver(&self, translation: &str) -> Delivered {
        let translation = self.with_own_edges(translation);
        let (places, format) = (self.tag_places(), self.source_format());
        let directive_of = |tag: Tag| {
            let bytes = places.get(tag.number as usize - 1)?;
            if self.source[bytes.clone()] == *tag.label { ordered(format.as_ref(), bytes) } else { None }
        };
        let order = tags::find(&translation).filter_map(|(_, tag)| directive_of(tag)).map(|own| own.bytes.start);
        let is_moved = !order.is_sorted();
        let (mut msgstr, mut is_numbered) = (String::new(), false);
        for (text, tag) in tags::parts(&translation) {
            msgstr += &tags::unescape(text);
            let Some(tag) = tag else { continue };
            let numbered = match (&format, directive_of(tag)) {
                (Some(format), Some(directive)) if is_moved => format.numbered(directive, tag.label),
                _ => None,
            };
            is_numbered |= numbered.is_some();
            msgstr += numbered.as_deref().unwrap_or(tag.label);
        }
        let mut faults = self.faults(&msgstr);
        faults.retain(|fault| fault.is_fatal);
        if is_moved && !is_numbered && faults.is_empty() {
            faults.push(Fault { flaw: Flaw::FixedOrder, is_fatal: true });
        }
        Delivered { msgstr, is_numbered, faults }
    }

    /// Cuts what stands outside each [`EDGE`]. A line break there stays, since `msgfmt` insists on it.
    fn with_own_edges(&self, translation: &str) -> String {
        let [mut before, mut after] = edges(translation);
        let mut inner = translation.trim();
        if let Some(rest) = inner.strip_prefix(EDGE) {
            inner = rest;
            before = if self.source.starts_with('\n') && !rest.starts_with('\n') { "\n" } else { "" };
        }
        if let Some(rest) = inner.strip_suffix(EDGE) {
            inner = rest;
            after = if self.source.ends_with('\n') && !rest.ends_with('\n') { "\n" } else { "" };
        }
        [before, inner, after].concat()
    }

    /// What `msgfmt -c` finds in a `msgstr`, and what it would find if the entry had its flag.
    pub fn faults(&self, msgstr: &str) -> Vec<Fault> {
        let mut faults = Vec::new();
        let mut add = |flaw, is_fatal| faults.push(Fault { flaw, is_fatal });
        if let Some(objection) = &self.objection {
            add(objection.clone(), true);
        }
        let texts = [self.source.as_str(), msgstr];
        let breaks =
            [("begin", texts.map(|text| text.starts_with('\n'))), ("end", texts.map(|text| text.ends_with('\n')))];
        for (verb, has_break) in breaks {
            match has_break {
                [true, false] => add(Flaw::LineBreakLost { edge: verb }, true),
                [false, true] => add(Flaw::LineBreakAdded { edge: verb }, true),
                _ => {}
            }
        }
        for dialect in &self.dialects {
            if let Some(fault) = FormatString::read(&self.reference, dialect).fault(msgstr, !self.is_rare) {
                add(fault, !self.is_guessed);
            }
        }
        faults
    }
}

/// The directive at these bytes, if it takes its argument by its order.
fn ordered<'a>(format: Option<&'a FormatString>, bytes: &Range<usize>) -> Option<&'a Directive> {
    let directives = &format?.directives;
    let at = directives.binary_search_by_key(&bytes.start, |directive| directive.bytes.start).ok()?;
    Some(&directives[at]).filter(|directive| !directive.implied.is_empty())
}

/// The dialect of a text that reads as a format string throughout, as "100% sure" and "%a, %b %Y" do not.
fn guess(text: &str) -> Option<&'static Dialect> {
    static UNLIKELY: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r"%[ aAbCFISn]|[0-9]%[-a-z]|%[0-9]{2}[A-Za-z]{2}").expect("the pattern is valid"));
    if !text.contains('%') || UNLIKELY.is_match(&text.replace("%%", "")) {
        return None;
    }
    ["c", "python"].into_iter().filter_map(Dialect::named).find(|dialect| {
        let format = FormatString::read(text, dialect);
        format.flaw.is_none() && format.takes_arguments()
    })
}

/// `places` has each tag's index, and the bytes that it stands for.
fn with_tags(text: &str, places: impl IntoIterator<Item = (usize, Range<usize>)>) -> String {
    let (mut tagged, mut done) = (String::new(), 0);
    for (index, bytes) in places {
        tagged += &tags::escape(&text[done..bytes.start]);
        done = bytes.end;
        tagged += &Tag { number: index as u32 + 1, role: Role::Alone, label: &text[bytes] }.to_string();
    }
    tagged + &tags::escape(&text[done..])
}

//! The directives of a format string, and whether a translation's fit the source's.

use std::collections::BTreeMap;
use std::ops::Range;

use regex::Captures;

use super::Flaw;
use super::dialects::{Dialect, Mixing, Numbering, Omission};

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Debug)]
enum Argument {
    /// From 1.
    Position(usize),
    Name(String),
}

#[derive(Clone, Debug)]
pub(super) struct Directive {
    pub(super) bytes: Range<usize>,
    /// For each argument that it takes just by standing where it does: where in it a number would go, and which.
    pub(super) implied: Vec<(usize, usize)>,
    /// Whether it holds text to translate.
    pub(super) has_text: bool,
}

#[derive(Clone, Debug)]
struct Use {
    /// Empty where any will do.
    value_type: String,
    written: String,
}

#[derive(Clone, Debug)]
pub(super) struct FormatString {
    dialect: &'static Dialect,
    pub(super) directives: Vec<Directive>,
    arguments: BTreeMap<Argument, Use>,
    /// Why the function would refuse it.
    pub(super) flaw: Option<Flaw>,
}

/// Where a reader of a format string is among its arguments.
#[derive(Default)]
struct Cursor {
    passed: usize,
    last: Option<Argument>,
    has_explicit: bool,
    has_implied: bool,
}

fn number_in(text: &str) -> Option<usize> {
    text.trim_matches(|c: char| !c.is_ascii_digit()).parse::<u16>().ok().map(usize::from)
}

impl FormatString {
    pub(super) fn read(text: &str, dialect: &'static Dialect) -> Self {
        let mut format = Self { dialect, directives: Vec::new(), arguments: BTreeMap::new(), flaw: None };
        let mut cursor = Cursor::default();
        for found in dialect.regex().captures_iter(text) {
            let whole = found.get_match();
            if found.name("stray").is_some() {
                let start: String = text[whole.start()..].chars().take_while(|c| !c.is_whitespace()).take(12).collect();
                format.flaw.get_or_insert(Flaw::InvalidPlaceholder { start: start.to_string() });
            } else if found.name("text").is_none() {
                let implied = format.take_arguments(&found, &mut cursor);
                let has_text = found.name("choice").is_some();
                format.directives.push(Directive { bytes: whole.range(), implied, has_text });
            }
        }
        if cursor.has_explicit && cursor.has_implied && dialect.mixing == Mixing::Forbidden {
            format.flaw.get_or_insert(Flaw::MixedNumbering);
        }
        format
    }

    /// Returns [`Directive::implied`].
    fn take_arguments(&mut self, found: &Captures, cursor: &mut Cursor) -> Vec<(usize, usize)> {
        let (whole, numbering, mut implied) = (found.get_match(), self.dialect.numbering, Vec::new());
        let group = |names: &[&str]| names.iter().find_map(|name| found.name(name)).map(|group| group.as_str());
        if group(&["jump"]).is_some() {
            let count = number_in(whole.as_str());
            cursor.passed = match (whole.as_str().contains('@'), whole.as_str().contains(':')) {
                (true, _) => count.unwrap_or(0),
                (_, true) => cursor.passed.saturating_sub(count.unwrap_or(1)),
                _ => cursor.passed + count.unwrap_or(1),
            };
            return implied;
        }
        for star in ["width", "precision"].iter().filter_map(|name| found.name(name)) {
            let explicit = number_in(star.as_str()).map(Argument::Position);
            let place = if numbering == Numbering::Bracket { star.start() } else { star.end() };
            let is_implied = explicit.is_none();
            self.take(explicit, "d".into(), whole.as_str(), cursor);
            implied.extend(is_implied.then_some((place - whole.start(), cursor.passed)));
        }
        if group(&["plain", "silent"]).is_some() {
            return implied;
        }
        let from_zero = matches!(numbering, Numbering::Colon | Numbering::Brace);
        let position = group(&["number", "position"]).map(|digits| number_in(digits).unwrap_or(u16::MAX.into()));
        let mut explicit = position.map(|position| Argument::Position(position + usize::from(from_zero)));
        explicit = explicit.or(group(&["name", "braced"]).map(|name| Argument::Name(name.to_owned())));
        if group(&["again"]).is_some() {
            if cursor.last.is_none() {
                self.flaw.get_or_insert(Flaw::NothingToReferTo { placeholder: whole.as_str().to_string() });
            }
            if numbering == Numbering::Jump {
                return implied;
            }
            explicit = cursor.last.clone();
        }
        let conversion = if group(&["choice"]).is_some() { "number" } else { group(&["type"]).unwrap_or_default() };
        let value_type = self.value_type(conversion, group(&["size"]).unwrap_or_default());
        let is_implied = explicit.is_none();
        self.take(explicit, value_type, whole.as_str(), cursor);
        let place = if numbering == Numbering::Bracket { whole.len() - 1 } else { 1 };
        implied.extend(is_implied.then_some((place, cursor.passed)));
        implied
    }

    fn value_type(&self, conversion: &str, size: &str) -> String {
        let is_macro = conversion.starts_with("<PRI");
        let (conversion, size) = if is_macro { (&conversion[4..], &conversion[5..]) } else { (conversion, size) };
        let Some(letter) = conversion.chars().next().filter(|&c| !self.dialect.any_type.contains(c)) else {
            return if conversion.is_empty() { size.to_owned() } else { String::new() };
        };
        let class = self.dialect.types.split(' ').find(|class| class.contains(letter));
        let size = match size {
            "l" if "aAeEfFgG".contains(letter) => "",
            "L" | "q" => "ll",
            "Z" => "z",
            _ => size,
        };
        format!("{size}{}", class.and_then(|class| class.chars().next()).unwrap_or(letter))
    }

    fn take(&mut self, explicit: Option<Argument>, value_type: String, written: &str, cursor: &mut Cursor) {
        // Python and Ruby take either a list or a table of names. Elsewhere names are apart from the list.
        let is_apart = matches!(explicit, Some(Argument::Name(_))) && self.dialect.omission != Omission::Named;
        cursor.has_explicit |= explicit.is_some() && !is_apart;
        cursor.has_implied |= explicit.is_none();
        match explicit {
            None => cursor.passed += 1,
            Some(Argument::Position(position)) if self.dialect.mixing == Mixing::Continues => cursor.passed = position,
            Some(_) => {}
        }
        let argument = explicit.unwrap_or(Argument::Position(cursor.passed));
        cursor.last = Some(argument.clone());
        let new = Use { value_type, written: written.to_owned() };
        match self.arguments.get(&argument) {
            Some(old) if new.value_type.is_empty() || old.value_type == new.value_type => {}
            Some(old) if !old.value_type.is_empty() => {
                self.flaw.get_or_insert(Flaw::TwoTypes { first: old.written.to_string(), second: written.to_string() });
            }
            _ => drop(self.arguments.insert(argument, new)),
        }
    }

    pub(super) fn takes_arguments(&self) -> bool {
        !self.arguments.is_empty()
    }

    /// The first thing that is wrong with a translation. Unless `is_strict`, it may leave arguments out.
    pub(super) fn fault(&self, translation: &str, is_strict: bool) -> Option<Flaw> {
        if self.flaw.is_some() {
            return None;
        }
        let other = Self::read(translation, self.dialect);
        if other.flaw.is_some() {
            return other.flaw;
        }
        let lacking: Vec<_> = self.arguments.iter().filter(|(own, _)| !other.arguments.contains_key(own)).collect();
        let last_used = other.arguments.keys().next_back();
        let may_lack = |argument: &Argument| match self.dialect.omission {
            Omission::Any => true,
            Omission::Last => Some(argument) > last_used,
            Omission::Named => matches!(argument, Argument::Name(_)),
            Omission::One => lacking.len() == 1,
            Omission::None => false,
        };
        if let Some((_, own)) = lacking.iter().find(|(argument, _)| is_strict || !may_lack(argument)) {
            return Some(Flaw::PlaceholderMissing { placeholder: own.written.to_string() });
        }
        for (argument, Use { value_type, written }) in &other.arguments {
            match self.arguments.get(argument) {
                None if self.dialect.ignores_unknown => {}
                None => return Some(Flaw::PlaceholderAdded { placeholder: written.to_string() }),
                Some(own) if own.value_type == *value_type => {}
                Some(_) if value_type.is_empty() && self.dialect.accepts_untyped => {}
                Some(own) => {
                    return Some(Flaw::WrongValue { placeholder: written.to_string(), meant: own.written.to_string() });
                }
            }
        }
        None
    }

    /// One of its directives, written so that it takes the same arguments anywhere.
    pub(super) fn numbered(&self, directive: &Directive, written: &str) -> Option<String> {
        let (mut text, mut places) = (written.to_owned(), directive.implied.clone());
        let first = places.first().map_or(0, |(_, position)| position - 1);
        match self.dialect.numbering {
            _ if places.is_empty() => {}
            Numbering::None => return None,
            Numbering::Jump => text.insert_str(0, &format!("~{first}@*")),
            Numbering::Colon => text.insert_str(1, &format!("{first}:")),
            Numbering::Brace => text.insert_str(1, &first.to_string()),
            numbering @ (Numbering::Dollar | Numbering::Bracket) => {
                places.sort_unstable();
                for (place, position) in places.into_iter().rev() {
                    let is_dollar = numbering == Numbering::Dollar;
                    text.insert_str(place, &if is_dollar { format!("{position}$") } else { format!("[{position}]") });
                }
            }
        }
        Some(text)
    }
}

//! Turns a format's inline markup into tags, and the tags of a translation back into well-nested markup.

use std::borrow::Cow;
use std::collections::{HashMap, VecDeque};
use std::ops::Range;

use regex::Regex;

use reibun_text::tags::{self, Role, Tag};

use super::pass::Pass;

#[derive(Clone)]
pub(super) enum Part {
    /// Bytes of the file, in which nested text may get translated.
    Source(Range<usize>),
    Text(String),
}

/// What a tag stands for.
#[derive(Clone, Default)]
pub(crate) struct Native(pub(super) Vec<Part>);

impl From<Range<usize>> for Native {
    fn from(bytes: Range<usize>) -> Self {
        Self(vec![Part::Source(bytes)])
    }
}

impl From<String> for Native {
    fn from(text: String) -> Self {
        Self(vec![Part::Text(text)])
    }
}

#[derive(Default)]
pub(super) struct Code {
    /// Tells which of the source's codes one of the target's is. Empty where a file has no target.
    identity: String,
    label: String,
    pub(super) name: String,
    pub(super) start: Native,
    /// Nothing for a code that stands alone.
    pub(super) end: Option<Native>,
    /// Whether it only styles text, so that it may stand in or around any other pair.
    pub(super) is_format: bool,
    /// Where the properties of the runs inside it stand, in a format that has such.
    pub(super) properties: Option<Range<usize>>,
    /// The pair around it in the source.
    parent: Option<usize>,
}

enum Token {
    Text(String),
    Start(usize),
    End(usize),
}

pub(super) enum Item<'a> {
    Text(Cow<'a, str>),
    Start(&'a Code),
    End(&'a Code),
}

#[derive(Default)]
pub(crate) struct Inline {
    tokens: Vec<Token>,
    pending: Vec<Code>,
    /// The pending codes that wait for their end, with the key that it will have.
    open: Vec<(String, usize)>,
    /// By tag number from 1.
    codes: Vec<Code>,
    breaks: Vec<Native>,
}

impl Inline {
    pub(crate) fn text(&mut self, text: &str) {
        match self.tokens.last_mut() {
            Some(Token::Text(before)) => *before += text,
            _ => self.tokens.extend((!text.is_empty()).then(|| Token::Text(text.to_owned()))),
        }
    }

    /// Text in which what `pattern` finds must not change; `escape` writes that for the file.
    pub(super) fn text_with_placeholders(&mut self, text: &str, pattern: &Regex, escape: impl Fn(&str) -> String) {
        let mut done = 0;
        for found in pattern.find_iter(text) {
            self.text(&text[done..found.start()]);
            self.alone(found.as_str(), found.as_str(), escape(found.as_str()).into());
            done = found.end();
        }
        self.text(&text[done..]);
    }

    pub(super) fn ends_in_space(&self) -> bool {
        matches!(self.tokens.last(), Some(Token::Text(text)) if text.ends_with([' ', '\n']))
    }

    pub(super) fn line_break(&mut self, native: Native) {
        self.text("\n");
        self.breaks.push(native);
    }

    fn push(&mut self, code: Code) {
        self.tokens.push(Token::Start(self.pending.len()));
        self.pending.push(Code { parent: self.open.last().map(|(_, code)| *code), ..code });
    }

    /// Neighbours with neither identity nor label make one tag.
    pub(crate) fn alone(&mut self, identity: &str, label: &str, native: Native) {
        let is_waiting = |code: usize| self.open.last().is_some_and(|(_, open)| *open == code);
        if let Some(&Token::Start(last)) = self.tokens.last()
            && !is_waiting(last)
            && [identity, label, &self.pending[last].identity, &self.pending[last].label] == [""; 4]
        {
            return self.pending[last].start.0.extend(native.0);
        }
        self.push(Code { identity: identity.to_owned(), label: tags::label(label), start: native, ..Code::default() });
    }

    /// If no end with this key follows, the code stands alone.
    pub(crate) fn open(&mut self, key: &str, identity: &str, native: Native) {
        self.push(Code { identity: identity.to_owned(), start: native, ..Code::default() });
        self.open.push((key.to_owned(), self.pending.len() - 1));
    }

    pub(crate) fn close(&mut self, key: &str, native: Native) {
        let Some(depth) = self.open.iter().rev().take(256).position(|(own, _)| own == key) else {
            return self.alone(&format!("end of {key}"), "", native);
        };
        let (_, code) = self.open.remove(self.open.len() - 1 - depth);
        self.pending[code].end = Some(native);
        self.tokens.push(Token::End(code));
    }

    /// Says what the latest code is.
    pub(super) fn describe(&mut self, name: &str, is_format: bool, properties: Option<Range<usize>>) {
        if let Some(code) = self.pending.last_mut().filter(|code| code.name.is_empty()) {
            (code.name, code.is_format, code.properties) = (name.to_owned(), is_format, properties);
        }
    }

    /// The text so far. What is added next is its target, whose codes take the numbers of their equals.
    pub(crate) fn finish(&mut self) -> String {
        let mut earlier = HashMap::<(String, bool), VecDeque<usize>>::new();
        for (at, code) in self.codes.iter().enumerate() {
            earlier.entry((code.identity.clone(), code.end.is_some())).or_default().push_back(at);
        }
        let mut places = Vec::<usize>::new();
        for mut code in std::mem::take(&mut self.pending) {
            code.parent = code.parent.map(|parent| places[parent]);
            let equal = earlier.get_mut(&(code.identity.clone(), code.end.is_some())).and_then(VecDeque::pop_front);
            places.push(equal.unwrap_or(self.codes.len()));
            match equal {
                Some(at) => (self.codes[at].start, self.codes[at].end) = (code.start, code.end),
                None => self.codes.push(code),
            }
        }
        self.open.clear();
        let tag = |code: usize, role: Role| {
            let Code { end, label, .. } = &self.codes[places[code]];
            Tag { number: places[code] as u32 + 1, role: if end.is_some() { role } else { Role::Alone }, label }
                .to_string()
        };
        let write = |token: Token| match token {
            Token::Text(text) => tags::escape(&text).into_owned(),
            Token::Start(code) => tag(code, Role::Open),
            Token::End(code) => tag(code, Role::Close),
        };
        std::mem::take(&mut self.tokens).into_iter().map(write).collect()
    }

    pub(super) fn names(&self) -> Vec<String> {
        self.codes.iter().map(|code| code.name.clone()).collect()
    }

    /// A translation as well-nested items, whatever the order of its tags: the first half of a pair opens it,
    /// an end closes all that opened since, and no link or the like gets into another.
    pub(super) fn items<'a>(&'a self, translation: &'a str) -> Vec<Item<'a>> {
        let (mut items, mut open, mut is_used) = (Vec::new(), Vec::<usize>::new(), vec![false; self.codes.len()]);
        for (text, tag) in tags::parts(translation) {
            items.extend((!text.is_empty()).then(|| Item::Text(tags::unescape(text))));
            let own = tag.map(|tag| tag.number as usize - 1).filter(|&at| at < self.codes.len());
            let is_new = own.is_some_and(|at| !std::mem::replace(&mut is_used[at], true));
            let depth = match own {
                None => tag.is_none().then_some(0),
                Some(at) if !is_new => open.iter().rposition(|&other| other == at),
                Some(at) if self.codes[at].end.is_none() || self.codes[at].is_format => None,
                Some(at) => {
                    let ancestors = || std::iter::successors(self.codes[at].parent, |&above| self.codes[above].parent);
                    let is_stranger = |&other: &usize| {
                        !self.codes[other].is_format && ancestors().take(256).all(|above| above != other)
                    };
                    open.iter().take(64).position(is_stranger)
                }
            };
            items.extend(open.drain(depth.unwrap_or(open.len())..).rev().map(|at| Item::End(&self.codes[at])));
            if let Some(at) = own.filter(|_| is_new) {
                items.push(Item::Start(&self.codes[at]));
                open.extend(self.codes[at].end.as_ref().map(|_| at));
            }
        }
        items
    }

    /// The markup of the n-th line break, or of the last if there were fewer.
    pub(super) fn nth_break(&self, nth: usize) -> Option<&Native> {
        self.breaks.get(nth).or(self.breaks.last())
    }

    pub(super) fn render(&self, translation: &str, pass: &Pass, mut escape: impl FnMut(&str) -> String) -> String {
        self.items(translation).iter().map(|item| item.markup(pass, &mut escape)).collect()
    }
}

impl Item<'_> {
    pub(super) fn markup(&self, pass: &Pass, escape: impl FnOnce(&str) -> String) -> String {
        match self {
            Item::Text(text) => escape(text),
            Item::Start(code) => pass.native(&code.start),
            Item::End(code) => code.end.as_ref().map(|end| pass.native(end)).unwrap_or_default(),
        }
    }
}

//! Hides foreign syntax from a parser. Each piece is overwritten with as many harmless bytes, so that places in the
//! masked text are places in the file.

use std::collections::BTreeMap;
use std::ops::Range;

use super::{Kind, Syntax, Token};

/// What the parser sees in place of a piece.
#[derive(Clone, Copy)]
pub(in crate::documents) enum Cover {
    /// One long word, which may stand in text, in a tag or in an address.
    Word,
    /// This, and then white space.
    Blank(&'static str),
}

pub(in crate::documents) struct Masked<'a> {
    pub(in crate::documents) source: &'a str,
    pub(in crate::documents) text: String,
    /// By their starts. None overlaps another.
    hidden: BTreeMap<usize, Token>,
}

impl<'a> Masked<'a> {
    pub(in crate::documents) fn new(source: &'a str) -> Self {
        Self { source, text: source.to_owned(), hidden: BTreeMap::new() }
    }

    pub(in crate::documents) fn hides_any(&self, bytes: &Range<usize>) -> bool {
        self.hidden.range(..bytes.end).next_back().is_some_and(|(_, token)| token.bytes.end > bytes.start)
    }

    /// Does nothing where a part of the token is hidden already.
    pub(in crate::documents) fn hide(&mut self, token: Token, cover: Cover) {
        let Some(old) = self.source.get(token.bytes.clone()) else { return };
        if old.is_empty() || self.hides_any(&token.bytes) {
            return;
        }
        let cover_byte = |(at, byte): (usize, u8)| match cover {
            Cover::Word => 'x',
            Cover::Blank(_) if byte == b'\n' || byte == b'\r' => char::from(byte),
            Cover::Blank(start) => start.as_bytes().get(at).map_or(' ', |&own| char::from(own)),
        };
        let new: String = old.bytes().enumerate().map(cover_byte).collect();
        self.text.replace_range(token.bytes.clone(), &new);
        self.hidden.insert(token.bytes.start, token);
    }

    /// The hidden pieces in these bytes, and the text between them as `decode` reads it.
    pub(in crate::documents) fn tokens(
        &self,
        bytes: Range<usize>,
        syntax: Syntax,
        decode: fn(&str) -> String,
    ) -> Vec<Token> {
        let text = |own: Range<usize>| {
            let raw = self.source.get(own.clone()).filter(|raw| !raw.is_empty())?;
            Some(Token::new(Kind::Text(decode(raw), syntax), own))
        };
        let earlier = self.hidden.range(..bytes.start).next_back();
        let mut done = earlier.map_or(0, |(_, token)| token.bytes.end).max(bytes.start);
        let mut tokens = Vec::new();
        for (_, token) in self.hidden.range(bytes.start..bytes.end.max(bytes.start)) {
            tokens.extend(text(done..token.bytes.start));
            tokens.push(token.clone());
            done = token.bytes.end;
        }
        tokens.extend(text(done..bytes.end));
        tokens
    }
}

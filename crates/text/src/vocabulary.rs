//! Strings as small numbers. Both languages share one vocabulary, so equal strings have equal ids.

use std::ops::Index;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use smol_str::SmolStr;

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Debug, Serialize, Deserialize)]
pub struct WordId(pub u32);

impl WordId {
    // 0 is the empty string.
    pub const START: Self = Self(1);
    pub const END: Self = Self(2);
    /// Classes that stand for all their members in lookups.
    pub const INTEGER: Self = Self(3);
    pub const DECIMAL: Self = Self(4);
    pub const CODE: Self = Self(5);
    /// Tells the straight quote that opens from the one that closes.
    pub const OPENING_QUOTE: Self = Self(6);

    pub fn is_class(self) -> bool {
        (Self::INTEGER..=Self::CODE).contains(&self)
    }
}

#[derive(Clone)]
pub struct Vocabulary {
    base: Option<Arc<Vocabulary>>,
    first_id: usize,
    texts: Vec<SmolStr>,
    ids: FxHashMap<SmolStr, WordId>,
}

impl Default for Vocabulary {
    fn default() -> Self {
        let mut vocabulary = Self { base: None, first_id: 0, texts: Vec::new(), ids: FxHashMap::default() };
        // No word holds a space, so these never meet one.
        for reserved in ["", " start", " end", " integer", " decimal", " code", " \""] {
            vocabulary.intern(reserved);
        }
        vocabulary
    }
}

impl Vocabulary {
    /// A vocabulary for one query, whose new words leave `base` as it is.
    pub fn over(base: &Arc<Self>) -> Self {
        let first_id = base.first_id + base.texts.len();
        Self { base: Some(base.clone()), first_id, texts: Vec::new(), ids: FxHashMap::default() }
    }

    pub fn get(&self, text: &str) -> Option<WordId> {
        self.base.as_ref().and_then(|base| base.get(text)).or_else(|| self.ids.get(text).copied())
    }

    pub fn intern(&mut self, text: &str) -> WordId {
        self.get(text).unwrap_or_else(|| {
            let id = WordId((self.first_id + self.texts.len()) as u32);
            self.texts.push(text.into());
            self.ids.insert(text.into(), id);
            id
        })
    }
}

/// Only one with no base is saved.
impl Serialize for Vocabulary {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.texts.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Vocabulary {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let texts = Vec::<SmolStr>::deserialize(deserializer)?;
        Ok(Self { base: None, first_id: 0, ids: texts.iter().cloned().zip((0..).map(WordId)).collect(), texts })
    }
}

impl Index<WordId> for Vocabulary {
    type Output = str;

    fn index(&self, id: WordId) -> &str {
        match &self.base {
            Some(base) if (id.0 as usize) < self.first_id => &base[id],
            _ => &self.texts[id.0 as usize - self.first_id],
        }
    }
}

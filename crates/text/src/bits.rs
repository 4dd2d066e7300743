//! Sets of the words of a sentence.

use std::ops::Range;

/// A set of the words of a sentence, a bit each.
pub type Cover = u128;

pub fn cover(words: impl IntoIterator<Item = usize>) -> Cover {
    words.into_iter().fold(0, |cover, word| cover | 1 << word)
}

pub fn members(mut cover: Cover) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || {
        let word = (cover != 0).then(|| cover.trailing_zeros() as usize)?;
        cover &= cover - 1;
        Some(word)
    })
}

/// The first word of a set and the one after its last.
pub fn extent(cover: Cover) -> Range<usize> {
    cover.trailing_zeros() as usize..(Cover::BITS - cover.leading_zeros()) as usize
}

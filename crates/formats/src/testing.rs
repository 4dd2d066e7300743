//! What the tests of several formats share.

use reibun_testing::language;
use reibun_text::records::State;

use super::documents::{DocumentFile, Translation};
use super::options::{Choices, Options};

/// For languages such as "en-GB es".
pub(crate) fn options(languages: &str) -> Options {
    let (source, target) = languages.split_once(' ').unwrap();
    Options::new([&language(source), &language(target)], &Choices::default())
}

pub(crate) fn texts(file: &DocumentFile) -> Vec<&str> {
    file.paragraphs.iter().map(|paragraph| paragraph.text.as_str()).collect()
}

/// An empty text leaves its paragraph as it is.
pub(crate) fn write(file: &DocumentFile, texts: &[&str]) -> Vec<u8> {
    let translation =
        |text: &&str| (!text.is_empty()).then(|| Translation { text: (*text).into(), state: State::Draft });
    file.write(texts.iter().map(translation).collect()).unwrap()
}

#[track_caller]
pub(crate) fn assert_has(part: &str, expected: &str) {
    assert!(part.contains(expected), "{expected} is not in {part}");
}

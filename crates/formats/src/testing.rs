//! What the tests of several formats share.

use reibun_testing::language;

use super::options::{Choices, Options};

/// For languages such as "en-GB es".
pub(crate) fn options(languages: &str) -> Options {
    let (source, target) = languages.split_once(' ').unwrap();
    Options::new([&language(source), &language(target)], &Choices::default())
}

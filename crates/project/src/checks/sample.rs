//! A segment's texts as the checks read them.

use std::sync::LazyLock;

use regex::Regex;

use reibun_formats::documents::po::Message;
use reibun_text::language::Profile;
use reibun_text::{SOURCE, tags};

use super::Subject;

/// Stands in [`Sample::prose`] for a placeholder.
pub(super) const GAP: char = '\u{fffc}';

/// Each pair is of the source, then of the translation.
pub(super) struct Sample {
    /// The PO entry's, or else one guessed from the source.
    pub(super) message: Message,
    /// Whether it is a program's message, which often is no sentence.
    pub(super) is_entry: bool,
    /// Without tags.
    pub(super) plain: [String; 2],
    /// Also without placeholders, and without the marks of access keys.
    pub(super) prose: [String; 2],
    pub(super) profiles: [&'static Profile; 2],
}

impl Sample {
    pub(super) fn new(subject: &Subject, profiles: [&'static Profile; 2]) -> Self {
        let (message, plain) = match &subject.entry {
            Some((message, target)) => (message.clone(), [message.source().to_owned(), message.deliver(target).msgstr]),
            None => {
                let plain = [&subject.source, &subject.target].map(|text| tags::plain(text).into_owned());
                (Message::unflagged(&plain[SOURCE]), plain)
            }
        };
        let mut prose = plain.each_ref().map(|text| without_placeholders(text, &message));
        if subject.entry.is_some() {
            prose = without_access_keys(prose);
        }
        Self { message, is_entry: subject.entry.is_some(), plain, prose, profiles }
    }

    /// Each language has its own order and choice of the fields of strftime.
    pub(super) fn is_time_format(&self) -> bool {
        ["%Y", "%H:", "%m/", "%b %"].iter().any(|field| self.plain[SOURCE].contains(field))
    }
}

fn without_placeholders(text: &str, message: &Message) -> String {
    let mut prose = text.to_owned();
    for bytes in message.placeholders(text).into_iter().rev() {
        let is_markup = text[bytes.clone()].starts_with('<');
        prose.replace_range(bytes, &if is_markup { " ".to_owned() } else { GAP.to_string() });
    }
    prose.trim().to_owned()
}

/// A menu's "_Open" or "&Open" is "Ö_ffnen" or "開く(_O)".
fn without_access_keys(texts: [String; 2]) -> [String; 2] {
    static KEY: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r" ?[(（][_&~][A-Za-z0-9][)）]|[_&~]([\p{L}0-9])").expect("the pattern is valid"));
    // The underscore of a name in lower case, such as max_size, is part of it.
    let is_label = !texts[SOURCE].starts_with(char::is_lowercase) && !texts[SOURCE].contains(['\n', '\\', '/']);
    if is_label && texts.iter().all(|text| KEY.find_iter(text).count() <= 1) && KEY.is_match(&texts[SOURCE]) {
        return texts.map(|text| KEY.replace(&text, "$1").into_owned());
    }
    texts
}

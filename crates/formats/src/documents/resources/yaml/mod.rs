//! YAML. Keys, comments, anchors and all that is no string stay as they are.

mod scalar;
mod strings;

use reibun_text::TARGET;
use reibun_text::icu::Apostrophes;

use super::is_source_language;
use super::message;
use crate::FormatError;
use crate::documents::pass::Pass;
use crate::documents::{Languages, line_end};
use crate::options::Options;

pub(in crate::documents) fn traverse(pass: &mut Pass, options: &Options) -> Result<Languages, FormatError> {
    let source = pass.source;
    let (found, apostrophes, line_end) = (strings::find(source)?, Apostrophes::of(source), line_end(source));
    for value in &found.values {
        if let Some(translation) = message::translate(pass, &value.text, apostrophes) {
            pass.replace(value.bytes.clone(), value.style.write(&translation, line_end));
        }
    }
    // Rails finds a file's language in its only key.
    if let [key] = &found.top_keys[..]
        && is_source_language(&key.text, options)
        && source[key.bytes.end..].lines().next().is_some_and(|rest| rest.split('#').next().map(str::trim) == Some(":"))
        && pass.has_changes_in(0..source.len())
    {
        pass.replace(key.bytes.clone(), key.style.write(options.languages[TARGET].tag(), line_end));
    }
    Ok(Languages::default())
}

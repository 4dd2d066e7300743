//! Plain text, in which each line is a paragraph.

use reibun_text::tags;

use super::Languages;
use super::pass::Pass;
use crate::FormatError;
use crate::options::Options;

pub(super) fn traverse(pass: &mut Pass, _: &Options) -> Result<Languages, FormatError> {
    let mut start = 0;
    for line in pass.source.split(['\n', '\r']) {
        if let Some(translation) = pass.offer_text(line) {
            pass.replace(start..start + line.len(), tags::unescape(&translation).replace(['\n', '\r'], " "));
        }
        start += line.len() + 1;
    }
    Ok(Languages::default())
}

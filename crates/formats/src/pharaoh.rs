//! Word links as a line for each sentence: `0-1` is sure, and `2?3` or `2p3` possible.

use crate::FormatError;

/// The two words from 0, and whether the link is sure.
pub type Links = Vec<([usize; 2], bool)>;

pub fn read(content: &str) -> Result<Vec<Links>, FormatError> {
    let link = |text: &str| {
        let bare = text.strip_suffix(['P', 'p']).map_or(text.trim_end_matches("-S"), |bare| bare.trim_end_matches('-'));
        let (source, target) = bare.split_once(['-', '?', 'p'])?;
        Some(([source.parse().ok()?, target.parse().ok()?], !text.contains(['?', 'p', 'P'])))
    };
    let line = |(index, line): (usize, &str)| {
        let read = |text| link(text).ok_or_else(|| FormatError::BadLink { text: text.to_string() }.on_line(index + 1));
        line.split_whitespace().map(read).collect()
    };
    reibun_text::files::lines(content).enumerate().map(line).collect()
}

pub fn write(links: impl Iterator<Item = ([usize; 2], bool)>) -> String {
    links
        .map(|([source, target], is_sure)| format!("{source}{}{target}", if is_sure { '-' } else { '?' }))
        .collect::<Vec<_>>()
        .join(" ")
}

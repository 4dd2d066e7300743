//! Tells an edit that writes over a person's text from ordinary typing.

use super::documents::OpenDocument;
use super::help::Help;

/// One stroke that removes this many characters is no correction of a word.
const LEAST_LOSS: usize = 20;
/// A stroke that removes a whole translation counts from this length on.
const LEAST_WHOLE_LOSS: usize = 3;
/// A title is cut off where it is shown, and whole under the pointer.
const QUOTED_CHARACTERS: usize = 300;

/// A title for the list of recent changes, if `new` takes the place of text that only the user has.
pub(super) fn title(open: &OpenDocument, help: &Help, new: &str) -> Option<String> {
    let segment = open.segment()?;
    let old = segment.work.target.as_str();
    let is_at_hand = old == segment.source() || help.proposals.iter().any(|proposal| proposal.text == old);
    if segment.work.locked || is_at_hand || !is_loss(old, new) {
        return None;
    }
    let mut quoted: String = old.chars().take(QUOTED_CHARACTERS).collect();
    if quoted.len() < old.len() {
        quoted.push('…');
    }
    let verb = if new.is_empty() { "Clear" } else { "Write over" };
    Some(format!("{verb} “{quoted}” in segment {}", open.current + 1))
}

fn is_loss(old: &str, new: &str) -> bool {
    let [old, new] = [old, new].map(|text| text.chars().collect::<Vec<_>>());
    let same_start = old.iter().zip(&new).take_while(|(a, b)| a == b).count();
    let (old_rest, new_rest) = (old[same_start..].iter().rev(), new[same_start..].iter().rev());
    let kept = same_start + old_rest.zip(new_rest).take_while(|(a, b)| a == b).count();
    let lost = old.len() - kept;
    lost >= LEAST_LOSS || (lost >= LEAST_WHOLE_LOSS && lost > kept)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn correcting_a_word_is_no_loss_and_writing_over_most_of_the_text_is() {
        let old = "Detenga la bomba.";
        assert!(!is_loss(old, "Detenga la bomba") && !is_loss(old, "Detenga la turbina.") && !is_loss("De", ""));
        assert!(!is_loss(old, "Detenga la bomba. Espere.") && !is_loss("", old));
        assert!(is_loss(old, "") && is_loss(old, "D") && is_loss(old, "Pare el motor.") && is_loss("止める", "x"));
    }
}

//! Finding the stored work of each segment, also where an earlier version of the file or of the store named it otherwise.
//!
//! In a bilingual file a segment's unit is the file's own key, followed by a hash of the approved translation that the
//! file has for it, if any. So work tells which approved translation its author had seen: a correction of that one
//! stands, and work that was done before a reviewer's text arrived gives way to it.

use std::collections::{HashMap, HashSet};

use reibun_formats::documents::DocumentFile;
use reibun_memory::similarity::composed;
use reibun_memory::store::{Changes, Effect, Rival, RivalKind, SegmentKey, Work};
use reibun_text::hashing::hash_text;
use reibun_text::records::State;
use reibun_text::tags;

use super::recut::Strays;
use super::{Document, Segment};

const BEFORE_HASH: char = '\u{1f}';

/// Where a segment's work stands in the store until it is first saved under its own key.
#[derive(Clone, Default, Debug)]
pub(super) struct Former {
    pub(super) keys: Vec<SegmentKey>,
    /// Whether the file's translation has taken the place of the stored one.
    is_superseded: bool,
}

/// What a key keeps when its work has moved away. No edit makes an empty proposal.
fn moved() -> Work {
    Work { state: State::Proposed, ..Work::default() }
}

/// A text without what depends on how it was read.
pub(super) fn letters(text: &str) -> String {
    composed(&tags::plain(text)).into_owned()
}

/// Work on an XLIFF segment whose HTML was read as text keeps its key, since the segment is still read so.
pub(super) fn keep_literal_html(file: &mut DocumentFile, stored: &[(SegmentKey, Work)]) {
    let with_markup = stored.iter().filter(|(key, _)| key.source.contains('<'));
    let sources: HashSet<String> = with_markup.map(|(key, _)| letters(key.source.trim())).collect();
    for paragraph in &mut file.paragraphs {
        paragraph.keep_literal(|source| sources.contains(&letters(source.trim())));
    }
}

fn hash_of(translation: &str) -> String {
    format!("{:x}", hash_text(&letters(translation)))
}

/// The file's own key, and the hash of the approved translation.
fn split_unit(unit: &str) -> (&str, &str) {
    unit.rsplit_once(BEFORE_HASH).unwrap_or((unit, ""))
}

impl Segment {
    /// Empty where the file gives it no key.
    pub(super) fn unit(&self) -> String {
        match self.slot.as_deref() {
            Some(slot) if slot.key.is_empty() => String::new(),
            Some(slot) if slot.translation.state == State::Confirmed => {
                format!("{}{BEFORE_HASH}{}", slot.key, hash_of(self.given_target()))
            }
            Some(slot) => slot.key.clone(),
            None => String::new(),
        }
    }

    /// Whether it keeps a translation that gave way to the file's approved one.
    pub fn is_overruled(&self) -> bool {
        self.work.rivals.iter().any(|own| own.kind == RivalKind::Overruled)
    }

    /// Takes up work that is stored under another key.
    fn inherit(&mut self, key: SegmentKey, work: Work) {
        let (given, seen) = (self.given_work(), split_unit(&key.unit).1);
        // Format 1 does not say what its author had seen, so their work stands.
        let is_news = given.state == State::Confirmed && !key.unit.is_empty() && seen != split_unit(&self.key.unit).1;
        let is_own = work.state >= State::Draft && hash_of(&work.target) != seen;
        let is_same = letters(&work.target) == letters(&given.target);
        if is_news || work.target.trim().is_empty() && !key.unit.is_empty() {
            self.former.is_superseded = !is_same;
            self.work = Work { note: work.note, rivals: work.rivals, locked: work.locked, ..given };
            if is_own && !is_same {
                self.work.add_rival(Rival { text: work.target, kind: RivalKind::Overruled, author: String::new() });
            }
        } else {
            self.work = work;
        }
        self.former.keys.push(key);
    }

    /// What the store must do to save its work. `learn` is the effect of confirming it.
    pub fn save(&mut self, mut effect: Effect, learn: Effect, changes: &mut Changes) {
        let Former { keys, is_superseded } = std::mem::take(&mut self.former);
        let is_confirmed = self.work.state == State::Confirmed;
        if !keys.is_empty() && is_confirmed && !is_superseded {
            effect = learn;
        }
        changes.segments.push((self.key.clone(), self.work.clone(), effect));
        let left = if is_confirmed || is_superseded { Effect::Forget } else { Effect::None };
        changes.segments.extend(keys.into_iter().map(|key| (key, moved(), left)));
    }
}

impl Document {
    /// Gives each segment its stored work, or else what its file says.
    pub(super) fn take_work(&mut self, stored: Vec<(SegmentKey, Work)>) {
        let mut stored: HashMap<SegmentKey, Work> = stored.into_iter().filter(|(_, work)| *work != moved()).collect();
        let own: Vec<_> = self.segments.iter().map(|segment| stored.remove(&segment.key)).collect();
        let mut others = HashMap::<_, Vec<(SegmentKey, Work)>>::new();
        for (key, work) in stored {
            let name = (split_unit(&key.unit).0.to_owned(), letters(&key.source), key.repetition);
            others.entry(name).or_default().push((key, work));
        }
        let mut repetitions = HashMap::<String, u32>::new();
        for (segment, own) in self.segments.iter_mut().zip(own) {
            let mut earlier: Vec<(SegmentKey, Work)> = Vec::new();
            if let Some(slot) = segment.slot.as_deref() {
                let source = letters(segment.source());
                // Format 1 knew a segment by its source alone.
                let by_position = segment.message().and_then(|message| message.source_by_position.as_deref());
                let former = by_position.map_or(source.clone(), |own| letters(&tags::escape(own.trim())));
                let count = repetitions.entry(former.clone()).or_default();
                let names = [(slot.key.clone(), source, segment.key.repetition), (String::new(), former, *count)];
                *count += 1;
                earlier.extend(names.iter().filter_map(|name| others.remove(name)).flatten());
            }
            segment.work = segment.given_work();
            if segment.work.locked {
                continue;
            }
            // The work that got furthest stands, and a merge may have brought more under other keys.
            earlier.sort_by_key(|(key, work)| (!key.unit.is_empty(), work.state, key.unit.clone(), key.source.clone()));
            if let Some(work) = own {
                segment.work = work;
            } else if let Some((key, work)) = earlier.pop() {
                segment.inherit(key, work);
            }
            for (key, work) in earlier {
                segment.work.keep_beside(&work, RivalKind::Colleague, "");
                segment.former.keys.push(key);
            }
        }
        self.take_strays(Strays::new(others.into_values().flatten()));
    }

    /// What the store must do so that all work stands under its segment's own key.
    pub fn settle(&mut self) -> Changes {
        let mut changes = self.changes();
        for at in 0..self.segments.len() {
            if !self.segments[at].former.keys.is_empty() {
                let learn = self.learning(at);
                self.segments[at].save(Effect::None, learn, &mut changes);
            }
        }
        changes
    }
}

//! Edits of many segments at once: of a selection, and of a segment's repetitions.

use reibun_memory::store::{BasisKind, Work};
use reibun_text::records::State;

use super::document::{Document, Segment};
use super::editing::{Edit, with_text};

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Bulk {
    Confirm,
    Lock,
    Unlock,
    Clear,
}

/// Why a segment is left as it is.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub enum Skip {
    Empty,
    Locked,
    LockedByFile,
    /// It is as it would be made.
    Already,
}

/// The characters that a proposal saved typing. Of an edited one, that is not known here.
fn kept_characters(work: &Work) -> u32 {
    let is_proposal = work.basis.is_some_and(|basis| {
        !basis.is_edited && !basis.is_typed() && !matches!(basis.kind, BasisKind::File | BasisKind::Source)
    });
    if is_proposal { work.target.trim().chars().count() as u32 } else { 0 }
}

impl Bulk {
    pub const ALL: [Self; 4] = [Self::Confirm, Self::Lock, Self::Unlock, Self::Clear];

    pub fn name(self) -> &'static str {
        match self {
            Self::Confirm => "Confirm",
            Self::Lock => "Lock",
            Self::Unlock => "Unlock",
            Self::Clear => "Clear",
        }
    }

    fn of(self, segment: &Segment) -> Result<Work, Skip> {
        let work = &segment.work;
        match self {
            Self::Confirm | Self::Clear if work.locked => Err(Skip::Locked),
            Self::Confirm if work.target.trim().is_empty() => Err(Skip::Empty),
            Self::Confirm if work.state == State::Confirmed => Err(Skip::Already),
            Self::Confirm => {
                let confirmed = with_text(work, work.target.trim().to_owned(), State::Confirmed);
                Ok(Work { kept_characters: kept_characters(work), ..confirmed })
            }
            Self::Clear if work.target.is_empty() => Err(Skip::Empty),
            Self::Clear => Ok(with_text(work, String::new(), State::New)),
            Self::Lock | Self::Unlock if work.locked == (self == Self::Lock) => Err(Skip::Already),
            Self::Unlock if segment.slot.as_ref().is_some_and(|slot| slot.is_locked) => Err(Skip::LockedByFile),
            Self::Lock | Self::Unlock => Ok(Work { locked: !work.locked, ..work.clone() }),
        }
    }
}

impl Document {
    /// Also returns, for each segment that it leaves alone, why.
    pub fn bulk(&self, bulk: Bulk, segments: impl Iterator<Item = usize>) -> (Edit, Vec<Skip>) {
        let (mut changes, mut skipped) = (Vec::new(), Vec::new());
        for (at, segment) in segments.filter_map(|at| Some((at, self.segments.get(at)?))) {
            match bulk.of(segment) {
                Ok(work) => changes.push((at, work)),
                Err(skip) => skipped.push(skip),
            }
        }
        (Edit::Work(changes), skipped)
    }

    /// The repetitions of `model`, which may be another document's, that read otherwise and are not locked.
    pub fn differing_twins<'a>(&'a self, model: &'a Segment) -> impl Iterator<Item = usize> {
        let wording = model.wording();
        let differs = move |twin: &Segment| !twin.work.locked && twin.wording() != wording;
        self.repetitions_of(model).filter(move |&at| differs(&self.segments[at]))
    }

    /// Gives those the translation of `model`. A confirmed one stays confirmed, and any other becomes proposed.
    pub fn follow_twin(&self, model: &Segment) -> Edit {
        let follow = |at: usize| {
            let is_confirmed = self.segments[at].work.state == State::Confirmed;
            self.repeat(at, &model.work.target, if is_confirmed { State::Confirmed } else { State::Proposed })
        };
        Edit::Work(self.differing_twins(model).map(follow).collect())
    }
}

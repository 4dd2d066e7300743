//! A round of find and replace: the hits that lie ahead, and what was done with those behind.

use std::collections::VecDeque;
use std::ops::Range;

use reibun_project::document::Segment;
use reibun_project::editing::Edit;
use reibun_project::replacing::{EVERY_HIT, Replacement, Tally};
use reibun_text::search::{Hit, Search};

use super::Desk;
use super::documents::Documents;
use crate::widgets::counted;

/// So that a frame takes no longer in a large project.
const SEGMENTS_PER_FRAME: usize = 4000;

/// A segment with hits that are still to be decided.
pub(crate) struct Stop {
    /// That of its document among the open ones.
    pub place: usize,
    pub(crate) at: usize,
    /// The hits before this place are replaced or skipped. It counts as [`Hit::seen`] does.
    from: usize,
    tally: Tally,
}

impl Stop {
    pub(crate) fn segment<'a>(&self, documents: &'a Documents) -> Option<&'a Segment> {
        documents.open.get(self.place)?.document().segments.get(self.at)
    }

    fn remaining(&self) -> Range<usize> {
        self.from..EVERY_HIT.end
    }
}

pub(crate) struct Round {
    search: Search,
    replacement: String,
    /// The documents that are still to be searched, and the next segment of the first.
    unsearched: (VecDeque<usize>, usize),
    stops: VecDeque<Stop>,
    /// Locked segments and protected hits.
    left_alone: Tally,
}

impl Round {
    /// It begins with the shown document.
    pub(crate) fn new(search: Search, replacement: &str, documents: &Documents, in_all: bool) -> Self {
        let count = documents.open.len();
        let places = (0..count).map(|step| (documents.shown_at + step) % count).take(if in_all { count } else { 1 });
        Self {
            search,
            replacement: replacement.to_owned(),
            unsearched: (places.collect(), 0),
            stops: VecDeque::new(),
            left_alone: Tally::default(),
        }
    }

    pub(crate) fn is_searching(&self) -> bool {
        !self.unsearched.0.is_empty()
    }

    pub(crate) fn search_on(&mut self, documents: &Documents) {
        let (places, next) = &mut self.unsearched;
        for _ in 0..SEGMENTS_PER_FRAME {
            let Some(&place) = places.front() else { return };
            let Some(segment) = documents.open.get(place).and_then(|open| open.document().segments.get(*next)) else {
                places.pop_front();
                *next = 0;
                continue;
            };
            let tally = segment.replace(&self.search, &self.replacement, EVERY_HIT).tally;
            self.left_alone += Tally { locked: tally.locked, protected: tally.protected, ..Tally::default() };
            if tally.hits > 0 {
                self.stops.push_back(Stop { place, at: *next, from: 0, tally });
            }
            *next += 1;
        }
    }

    pub(crate) fn stops(&self) -> &VecDeque<Stop> {
        &self.stops
    }

    /// What replacing all that is left would do.
    pub(crate) fn tally(&self) -> Tally {
        let mut sum = self.left_alone;
        self.stops.iter().for_each(|stop| sum += Tally { protected: 0, ..stop.tally });
        sum
    }

    /// The hits of a stop that replacing would change.
    pub(crate) fn hits<'a>(&'a self, stop: &'a Stop, segment: &'a Segment) -> impl Iterator<Item = Hit> {
        let hits = self.search.find(&segment.work.target).into_iter().filter(|hit| hit.seen.start >= stop.from);
        hits.filter(|hit| self.replace_one(segment, hit).work.is_some())
    }

    pub(crate) fn replace_one(&self, segment: &Segment, hit: &Hit) -> Replacement {
        segment.replace(&self.search, &self.replacement, hit.seen.clone())
    }

    pub(crate) fn replace_rest(&self, stop: &Stop, segment: &Segment) -> Replacement {
        segment.replace(&self.search, &self.replacement, stop.remaining())
    }

    /// Goes on from a place in the first stop, or else to the next stop.
    fn pass(&mut self, from: usize, documents: &Documents) {
        let Some(mut stop) = self.stops.pop_front() else { return };
        stop.from = from;
        stop.tally = stop.segment(documents).map(|segment| self.replace_rest(&stop, segment).tally).unwrap_or_default();
        if stop.tally.hits > 0 {
            self.stops.push_front(stop);
        }
    }
}

impl Desk {
    /// Replaces the next hit, or skips it, and shows its segment.
    pub(crate) fn decide_hit(&mut self, round: &mut Round, replaces: bool) -> Tally {
        let Some(stop) = round.stops.front() else { return Tally::default() };
        let (place, at) = (stop.place, stop.at);
        let next = stop.segment(&self.documents).and_then(|segment| {
            let hit = round.hits(stop, segment).next()?;
            Some((if replaces { round.replace_one(segment, &hit) } else { Replacement::default() }, hit))
        });
        let Some((Replacement { work, places, tally }, hit)) = next else {
            round.stops.pop_front();
            return Tally::default();
        };
        if place != self.documents.shown_at {
            self.show_document(place);
        }
        self.go_to(at);
        if let Some(work) = work {
            self.edit(|_, _| Edit::Work(vec![(at, work)]));
        }
        round.pass(places.first().unwrap_or(&hit).seen.end, &self.documents);
        tally
    }

    /// Replaces all hits that are left, in one edit for each document.
    pub(crate) fn replace_all(&mut self, mut round: Round) -> Tally {
        while round.is_searching() {
            round.search_on(&self.documents);
        }
        let (mut done, stops) = (round.left_alone, Vec::from(std::mem::take(&mut round.stops)));
        for stops in stops.chunk_by(|a, b| a.place == b.place) {
            // A task may have changed a segment since it was searched.
            let replace = |stop: &Stop| {
                let replacement = round.replace_rest(stop, stop.segment(&self.documents)?);
                done += Tally { protected: 0, ..replacement.tally };
                Some((stop.at, replacement.work?))
            };
            let edit = Edit::Work(stops.iter().filter_map(replace).collect());
            self.edit_many(stops[0].place, edit, "Replace text in");
        }
        done
    }
}

/// The sentences about confirmed segments and about what stays, each after a space.
pub(crate) fn consequences(tally: Tally, is_done: bool) -> String {
    let agree = |count: usize, one: &'static str, more: &'static str| if count == 1 { one } else { more };
    let mut text = String::new();
    if tally.confirmed > 0 {
        let verb = if is_done { "became" } else { "will become" };
        let drafts = agree(tally.confirmed, "a draft", "drafts");
        text += &format!(" {} {verb} {drafts}, to be confirmed again.", counted(tally.confirmed, "confirmed segment"));
    }
    for (count, noun, place) in [(tally.locked, "locked segment", ""), (tally.protected, "hit", " inside tags")] {
        if count > 0 {
            text += &format!(" {}{place} {} left alone.", counted(count, noun), agree(count, "is", "are"));
        }
    }
    text
}

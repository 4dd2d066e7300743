//! Making an engine of the project's memory and those attached to it, and keeping it up to date.

use std::ops::Deref;
use std::path::PathBuf;
use std::sync::Arc;

use reibun_engine::translate::Engine;
use reibun_engine::translate::cache::ModelCache;
use reibun_language::lexicon::Lexicon;
use reibun_language::syntax::Analyser;
use reibun_memory::analysis;
use reibun_memory::pairs::{MemoryId, Plan, Size};
use reibun_memory::store::{Learned, Store};
use reibun_text::error::Result;
use reibun_text::hashing::{hash_text, mix};
use reibun_text::progress::Progress;
use reibun_text::records::Entry;
use reibun_text::{SOURCE, tags};

use super::attached::{self, Others, Standing};
use super::{Project, Revisions};
use crate::handles::Analysis;

/// An engine, and the state of the store that it shows.
#[derive(Clone)]
pub struct Snapshot {
    pub engine: Engine,
    /// Whether the engine has trees and links, or offers plain matches alone.
    pub analysed: bool,
    pub revisions: Revisions,
    /// As they were when the snapshot was made.
    pub attached: Arc<[Standing]>,
    attached_terms: Arc<[Vec<Entry>]>,
    caches: Caches,
}

/// Where an earlier analysis may be found.
#[derive(Clone)]
struct Caches {
    store: PathBuf,
    learned: Learned,
    stamp: i64,
    /// That of the attached memory on which the analysis builds, for want of one in the project's own store.
    seed: Option<Seed>,
}

#[derive(Clone)]
struct Seed {
    memory: MemoryId,
    store: PathBuf,
    stamp: i64,
    revision: i64,
}

/// What is known before any pair is read.
struct Survey {
    analysers: [Analyser; 2],
    others: Others,
    plan: Plan,
    caches: Caches,
}

impl Caches {
    fn new(own: &Store, others: &Others, plan: &Plan, analysers: &[Analyser; 2]) -> Self {
        let (store, stamp) = (own.path().to_owned(), analysis::stamp(analysers));
        let ahead: Vec<_> = others.memories.iter().filter(|memory| plan.is_analysed_ahead(memory.id)).collect();
        let seed = ahead.iter().find(|memory| memory.id == plan.primary && !memory.is_reversed).map(|memory| Seed {
            memory: memory.id,
            store: memory.store.store.path().to_owned(),
            stamp,
            revision: memory.revision,
        });
        let learned = if ahead.is_empty() { Learned::Alone } else { Learned::WithAttached };
        let stamp = ahead.iter().fold(stamp as u64, |stamp, memory| mix(stamp, memory.stamp())) as i64;
        Self { store, learned, stamp, seed }
    }

    fn read(&self) -> Option<ModelCache> {
        Store::engine_parts(&self.store, self.learned, self.stamp).and_then(ModelCache::read).or_else(|| {
            let seed = self.seed.as_ref()?;
            let cache = Store::engine_parts(&seed.store, Learned::Alone, seed.stamp).and_then(ModelCache::read)?;
            (cache.revision <= seed.revision).then(|| cache.of_attached(seed.memory))
        })
    }
}

impl<P: Deref<Target = Project>> Analysis<P> {
    fn lexicon(&self, attached_terms: &[Vec<Entry>]) -> Result<Arc<Lexicon>> {
        let (mut lexicon, own) = (Lexicon::default(), self.project.store.entries()?);
        attached::borrowed_terms(&own, attached_terms).into_iter().chain(&own).for_each(|entry| lexicon.add(entry));
        Ok(Arc::new(lexicon))
    }

    fn survey(&self) -> Result<Survey> {
        let (analysers, others) = (self.project.analysers()?, self.project.attachments().read_others());
        let own_len = if others.memories.is_empty() { 0 } else { self.project.store.count_pairs()? };
        let sizes = others.memories.iter().map(|own| Size { memory: own.id, penalty: own.penalty, len: own.len });
        let plan = Plan::new(own_len, sizes.collect());
        let caches = Caches::new(&self.project.store, &others, &plan, &analysers);
        Ok(Survey { analysers, others, plan, caches })
    }

    fn has_attached(&self, snapshot: &Snapshot) -> bool {
        snapshot.attached.iter().map(|own| &own.attachment).eq(&self.project.file.attached)
    }

    fn documents_stamp(&self, most_pairs: usize) -> u64 {
        self.project.file.documents.iter().fold(most_pairs as u64, |stamp, entry| mix(stamp, hash_text(&entry.path)))
    }
}

impl Analysis<&mut Project> {
    /// The memory for plain matches, which is ready at once.
    pub fn plain_snapshot(&mut self) -> Result<Snapshot> {
        self.survey().and_then(|survey| self.read_pairs(survey))
    }

    fn read_pairs(&mut self, Survey { analysers, mut others, plan, mut caches }: Survey) -> Result<Snapshot> {
        let revisions = self.project.store.revisions()?;
        let (spaced, mut shelves) = (analysers[SOURCE].profile().spaced, Vec::new());
        for own in &mut others.memories {
            match self.project.store.read_attached(&mut own.store.store, (own.id, own.penalty), own.is_reversed, spaced)
            {
                Ok(read) => shelves.push(read),
                Err(error) => {
                    others.standings[usize::from(own.id.0) - 1].contents = Err(error.to_string());
                    // What is learned without it must not pass for an analysis with it.
                    caches.stamp = mix(caches.stamp as u64, own.id.0.into()) as i64;
                }
            }
        }
        let pairs = self.project.store.pairs_with(shelves, plan, spaced)?;
        let mut engine = Engine::plain(analysers, self.lexicon(&others.terms)?, pairs);
        self.project.drafts().update_drafts(&mut engine.drafts, Revisions::default(), revisions)?;
        engine.verdicts = self.project.checks().verdicts()?;
        if let Some(tuned) = &self.project.file.weights {
            engine.weights.apply(tuned);
        }
        engine.rule_settings.max_length = self.project.file.max_rule_length.map(|length| length.clamp(1, 12));
        engine.focus.most_pairs = self.project.file.most_analysed_pairs.unwrap_or(engine.focus.most_pairs).max(1);
        let (attached, attached_terms) = (others.standings.into(), others.terms.into());
        Ok(Snapshot { engine, analysed: false, revisions, attached, attached_terms, caches })
    }

    /// The memory with its trees, links and rules. What is missing or stale is derived and saved.
    pub fn snapshot(&mut self, progress: &Progress) -> Result<Snapshot> {
        progress.begin("Loading the memory", 1)?;
        let (survey, mut cache) = (self.survey()?, None);
        let (analysers, caches) = (survey.analysers.clone(), survey.caches.clone());
        let plain = rayon::in_place_scope(|scope| {
            scope.spawn(|_| analysers.iter().for_each(|analyser| drop(analyser.analyse("a"))));
            scope.spawn(|_| cache = caches.read());
            self.read_pairs(survey)
        });
        self.complete(plain?, cache, progress)
    }

    /// The same from a plain snapshot, whose pairs are not read again.
    pub fn analyse(&mut self, plain: Snapshot, progress: &Progress) -> Result<Snapshot> {
        progress.begin("Loading the memory", 1)?;
        let cache = plain.caches.read();
        match self.project.store.revisions()? == plain.revisions && self.has_attached(&plain) {
            true => self.complete(plain, cache, progress),
            false => self.snapshot(progress),
        }
    }

    fn complete(&mut self, mut snapshot: Snapshot, cache: Option<ModelCache>, progress: &Progress) -> Result<Snapshot> {
        // Another program may have written one meanwhile, with pairs that the snapshot lacks.
        let cache = cache.filter(|cache| cache.memory != MemoryId::OWN || cache.revision <= snapshot.revisions.pairs);
        let engine = &mut snapshot.engine;
        if engine.pairs.len_ahead() > engine.focus.most_pairs && engine.pairs.primary() == MemoryId::OWN {
            engine.focus.stamp = self.documents_stamp(engine.focus.most_pairs);
            if cache.as_ref().is_none_or(|cache| engine.must_learn_anew(cache)) {
                engine.focus.sources = self.sources();
            }
        }
        if engine.resume(cache, progress)? {
            progress.begin("Saving", 1)?;
            // Without it the next start is slower, and no more.
            let _ = self.save_cache(&snapshot);
        }
        Ok(Snapshot { analysed: true, ..snapshot })
    }

    /// Of all documents that can be read.
    fn sources(&mut self) -> Arc<[String]> {
        let documents: Vec<_> = self
            .project
            .documents()
            .paths()
            .iter()
            .filter_map(|path| self.project.documents_mut().read(path).ok())
            .collect();
        let segments = documents.iter().flat_map(|document| &document.segments);
        segments.map(|segment| tags::plain(segment.source()).into_owned()).collect()
    }

    fn save_cache(&mut self, Snapshot { engine, revisions, caches, .. }: &Snapshot) -> Result<()> {
        self.project.store.save_engine_parts(caches.learned, caches.stamp, &engine.cache(revisions.pairs))
    }

    /// Learns the rules from the memory as it is now, perhaps with a new setting that the project then keeps.
    pub fn relearn_rules(&mut self, max_length: Option<u8>, progress: &Progress) -> Result<Snapshot> {
        let mut snapshot = self.snapshot(progress)?;
        self.project.change_file(|file, _| Ok(std::mem::replace(&mut file.max_rule_length, max_length)))?;
        snapshot.engine.rule_settings.max_length = max_length;
        snapshot.engine.learn_rules(progress)?;
        self.save_cache(&snapshot).map(|()| snapshot)
    }

    /// Brings a snapshot up to date with the store, whoever changed that. After a great change it becomes a plain one,
    /// and a new analysis is due.
    pub fn catch_up(&mut self, snapshot: &mut Snapshot) -> Result<()> {
        const MOST_CHANGES: usize = 200;
        if !self.has_attached(snapshot) {
            return self.plain_snapshot().map(|plain| *snapshot = plain);
        }
        let (revisions, engine) = (self.project.store.revisions()?, &mut snapshot.engine);
        if (revisions.pairs, revisions.removals) != (snapshot.revisions.pairs, snapshot.revisions.removals) {
            let added = self.project.store.pairs_since(snapshot.revisions.pairs, MOST_CHANGES + 1)?;
            let removed = self.project.store.removed_since(snapshot.revisions.removals, MOST_CHANGES + 1)?;
            if added.len() + removed.len() > MOST_CHANGES {
                *snapshot = self.plain_snapshot()?;
                return Ok(());
            }
            removed.into_iter().chain(added.iter().map(|pair| pair.id)).for_each(|id| engine.remove(id));
            match snapshot.analysed {
                true => engine.add(&added)?,
                false => added.into_iter().for_each(|pair| engine.pairs.add(pair)),
            }
        }
        if revisions.entries != snapshot.revisions.entries {
            engine.lexicon = self.lexicon(&snapshot.attached_terms)?;
        }
        if revisions.verdicts != snapshot.revisions.verdicts
            || engine.verdicts.checks_off != self.project.checks().switched_off()
        {
            engine.verdicts = self.project.checks().verdicts()?;
        }
        self.project.drafts().update_drafts(&mut engine.drafts, snapshot.revisions, revisions)?;
        snapshot.revisions = revisions;
        Ok(())
    }
}

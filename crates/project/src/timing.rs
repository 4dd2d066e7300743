//! Times what the window does, for the benchmarks.

use std::time::Instant;

use reibun_engine::evaluate::job::summary;
use reibun_engine::linguistics::concordance::Concordance;
use reibun_engine::translate::Method;
use reibun_memory::pairs::Pair;
use reibun_text::error::Result;
use reibun_text::progress::Progress;
use reibun_text::records::Unit;

use super::Project;
use crate::handles::Analysis;

impl Analysis<&mut Project> {
    /// Times what the window does for each row. The rows are confirmed, and stay in the memory.
    pub fn measure(&mut self, job: &[Unit], progress: &Progress) -> Result<Vec<(&'static str, [f64; 2])>> {
        let (mut snapshot, mut summaries) = (self.snapshot(progress)?, Vec::new());
        for name in ["fuzzy", "proposals", "concordance", "confirm"] {
            let time = |Unit { source, target }: &Unit| {
                let (start, engine) = (Instant::now(), &mut snapshot.engine);
                match name {
                    "fuzzy" => _ = engine.pairs.matches(source, None, 5, 50),
                    "proposals" => _ = engine.prepare(source).map(|()| engine.propose(source, None, Method::Best))?,
                    "concordance" => {
                        _ = Concordance::of(
                            engine.corpus(),
                            &target.split(' ').skip(1).take(2).collect::<Vec<_>>().join(" "),
                        )
                    }
                    _ => self
                        .project
                        .store
                        .correct(&Pair::loose(source, target), None)
                        .and_then(|()| self.catch_up(&mut snapshot))?,
                }
                Ok(start.elapsed())
            };
            summaries.push((name, summary(job.iter().map(time).collect::<Result<_>>()?)));
        }
        Ok(summaries)
    }
}

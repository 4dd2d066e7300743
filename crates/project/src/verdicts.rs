//! What a translator does not want to be told: findings, suggestions, and whole checks.

use std::collections::BTreeSet;
use std::ops::Deref;
use std::sync::Arc;

use reibun_memory::verdicts::{Verdict, Verdicts};
use reibun_text::checks::Check;
use reibun_text::error::Result;

use super::Project;
use crate::handles::Checks;

impl<P: Deref<Target = Project>> Checks<P> {
    pub fn verdicts(&self) -> Result<Arc<Verdicts>> {
        let mut verdicts = Verdicts::default();
        self.project.store.verdicts()?.into_iter().for_each(|verdict| verdicts.add(verdict));
        verdicts.checks_off = self.switched_off();
        Ok(Arc::new(verdicts))
    }

    pub fn switched_off(&self) -> BTreeSet<Check> {
        Check::all().filter(|check| self.project.file.checks_off.contains(&check.key())).collect()
    }
}

impl Checks<&mut Project> {
    /// As an action with this title, which can be undone.
    pub fn add_verdict(&mut self, verdict: &Verdict, title: &str) -> Result<()> {
        self.project.store.add_verdict(verdict, title)
    }

    pub fn switch(&mut self, check: Check, is_on: bool) -> Result<()> {
        let switch =
            |off: &mut BTreeSet<String>| if is_on { off.remove(&check.key()) } else { off.insert(check.key()) };
        self.project.change_file(|file, _| Ok(switch(&mut file.checks_off))).map(drop)
    }
}

//! What a translator does not want to be told: findings, suggestions, and whole checks.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::Project;
use crate::error::Result;
use crate::memory::verdicts::{Verdict, Verdicts};
use crate::text::checks::Check;

impl Project {
    pub(super) fn verdicts(&self) -> Result<Arc<Verdicts>> {
        let mut verdicts = Verdicts::default();
        self.store.verdicts()?.into_iter().for_each(|verdict| verdicts.add(verdict));
        verdicts.checks_off = self.checks_off();
        Ok(Arc::new(verdicts))
    }

    /// As an action with this title, which can be undone.
    pub(crate) fn add_verdict(&mut self, verdict: &Verdict, title: &str) -> Result<()> {
        self.store.add_verdict(verdict, title)
    }

    pub(crate) fn checks_off(&self) -> BTreeSet<Check> {
        Check::all().filter(|check| self.file.checks_off.contains(&check.key())).collect()
    }

    pub(crate) fn switch_check(&mut self, check: Check, is_on: bool) -> Result<()> {
        let switch =
            |off: &mut BTreeSet<String>| if is_on { off.remove(&check.key()) } else { off.insert(check.key()) };
        self.change_file(|file, _| Ok(switch(&mut file.checks_off))).map(drop)
    }
}

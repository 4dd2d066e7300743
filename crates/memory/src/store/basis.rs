//! Where a segment's translation came from.

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum BasisKind {
    Typed,
    /// Typed with the help of grey text that was no proposal's.
    Completed,
    /// An exact match that also followed the same segment.
    Context,
    Exact,
    Fuzzy,
    Repaired,
    Composed,
    Draft,
    Mended,
    Repetition,
    /// The bilingual file came with it.
    File,
    /// A copy of the source.
    Source,
}

/// The names are part of the store's format.
const KINDS: [(BasisKind, &str); 12] = [
    (BasisKind::Typed, "typed"),
    (BasisKind::Completed, "completed"),
    (BasisKind::Context, "context"),
    (BasisKind::Exact, "exact"),
    (BasisKind::Fuzzy, "fuzzy"),
    (BasisKind::Repaired, "repaired"),
    (BasisKind::Composed, "composed"),
    (BasisKind::Draft, "draft"),
    (BasisKind::Mended, "mended"),
    (BasisKind::Repetition, "repetition"),
    (BasisKind::File, "file"),
    (BasisKind::Source, "source"),
];
const EDITED: &str = "edited";

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Basis {
    pub kind: BasisKind,
    /// Of the match, where it came from one.
    pub percent: Option<u8>,
    /// Whether a person has changed the text since.
    pub is_edited: bool,
}

impl From<BasisKind> for Basis {
    fn from(kind: BasisKind) -> Self {
        Self { kind, percent: None, is_edited: false }
    }
}

impl Basis {
    /// Whether the text is a person's own from the start, so that changing it is no news.
    pub fn is_typed(self) -> bool {
        matches!(self.kind, BasisKind::Typed | BasisKind::Completed)
    }

    pub fn edited(self) -> Self {
        Self { is_edited: !self.is_typed(), ..self }
    }

    /// As the store has it, such as "fuzzy 86 edited".
    pub(super) fn stored(self) -> String {
        let kind = KINDS.iter().find(|known| known.0 == self.kind).map(|known| known.1.to_owned());
        let words = [kind, self.percent.map(|percent| percent.to_string()), self.is_edited.then(|| EDITED.into())];
        words.into_iter().flatten().collect::<Vec<_>>().join(" ")
    }

    /// Nothing for work from before it was noted, and for a kind that only a later version knows.
    pub(super) fn read(stored: &str) -> Option<Self> {
        let mut words = stored.split(' ');
        let name = words.next()?;
        let kind = KINDS.iter().find(|known| known.1 == name)?.0;
        let percent = words.clone().find_map(|word| word.parse().ok());
        Some(Self { kind, percent, is_edited: words.any(|word| word == EDITED) })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_basis_comes_back_from_the_store_and_an_unknown_one_is_none() {
        for (kind, _) in KINDS {
            for basis in [kind.into(), Basis { kind, percent: Some(86), is_edited: true }] {
                assert_eq!(Basis::read(&basis.stored()), Some(basis));
            }
        }
        assert_eq!([Basis::read(""), Basis::read("dictated 3")], [None; 2]);
    }
}

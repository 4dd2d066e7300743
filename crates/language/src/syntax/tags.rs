//! The parts of speech and relations of Universal Dependencies.

use serde::{Deserialize, Serialize};

macro_rules! tag_set {
    ($(#[$doc:meta])* $set:ident { $($tag:ident $name:literal),* $(,)? }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug, Serialize, Deserialize)]
        pub enum $set { $($tag),* }

        impl $set {
            pub const ALL: &[Self] = &[$(Self::$tag),*];

            pub fn name(self) -> &'static str {
                match self { $(Self::$tag => $name),* }
            }

            /// The tag of that name, without its subtype.
            pub fn named(name: &str) -> Option<Self> {
                let name = name.split(':').next()?;
                Self::ALL.iter().copied().find(|tag| tag.name() == name)
            }
        }
    };
}

tag_set! {
    /// A part of speech.
    Upos {
        X "X", Adj "ADJ", Adp "ADP", Adv "ADV", Aux "AUX", Cconj "CCONJ", Det "DET", Intj "INTJ", Noun "NOUN",
        Num "NUM", Part "PART", Pron "PRON", Propn "PROPN", Punct "PUNCT", Sconj "SCONJ", Sym "SYM", Verb "VERB",
    }
}

tag_set! {
    /// The relation of a word to its head.
    Relation {
        Dep "dep", Root "root", Acl "acl", Advcl "advcl", Advmod "advmod", Amod "amod", Appos "appos", Aux "aux",
        Case "case", Cc "cc", Ccomp "ccomp", Clf "clf", Compound "compound", Conj "conj", Cop "cop", Csubj "csubj",
        Det "det", Discourse "discourse", Dislocated "dislocated", Expl "expl", Fixed "fixed", Flat "flat",
        Goeswith "goeswith", Iobj "iobj", List "list", Mark "mark", Nmod "nmod", Nsubj "nsubj", Nummod "nummod",
        Obj "obj", Obl "obl", Orphan "orphan", Parataxis "parataxis", Punct "punct", Reparandum "reparandum",
        Vocative "vocative", Xcomp "xcomp",
    }
}

impl Upos {
    /// Whether words of this kind only serve a content word.
    pub fn is_function(self) -> bool {
        matches!(self, Self::Adp | Self::Aux | Self::Cconj | Self::Det | Self::Part | Self::Punct | Self::Sconj)
    }

    pub fn is_nominal(self) -> bool {
        matches!(self, Self::Noun | Self::Propn | Self::Num | Self::Pron)
    }
}

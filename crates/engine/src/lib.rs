//! Proposals, suggestions, the meaning check, rules, search, pairing and evaluation. It reads and writes no files.
//!
//! The `Engine` learns from the memory and proposes translations. A stage sees only the `Query`, and every other tool
//! borrows a part: the `Corpus` of examples, the `Linker` that aligns new text, or the `TermFinder`.
//!
//! # Translation
//!
//! There is no phrase table. A query finds where its words occur in the examples and cuts out what it needs, and every
//! model keeps counts, not probabilities. That is why a confirmed pair is used by the very next lookup.
//!
//! **`kyoto`** is the paper's method. SYNGRAPH packs paraphrases onto the input's nodes. Matching subtrees are scored
//! by size plus outside similarity, chosen greedily, and joined at child and parent bonds.
//!
//! **`best`** is a phrase-based decoder with a log-linear score, whose features are listed in `translate/weights.rs`.
//! Each stage is a module of `translate/best`:
//!
//! 1. `gather` collects *translation options* from runs of words that match as written or in the expected order, where
//!    a verb meets its object again. Up to 100 occurrences vote for each run's translation, those in similar contexts
//!    more. Words with no example fall back on other inflections, synonyms, their parts, the dictionary,
//!    transliteration, and last on themselves. An option may drop a content word only if the memory often does. Terms
//!    rule out every option that ignores them, and `fidelity` every option that loses or adds a negation, number, code,
//!    name, operator or bracket. It also makes *plans*: one for the whole sentence; repairs, which keep the translation
//!    of a near match and leave slots where the source differs; and frames, which keep an example's predicate with its
//!    particles and leave gaps for its dependents. Where an example differs only in numbers and codes, its repair is
//!    the only plan.
//! 2. `search` follows each plan with a stack decoder (cube pruning, future costs, recombination, lexicalised
//!    reordering) and gives its k best derivations. Breaking into a phrase, a clause or brackets has a cost, and so has
//!    dropping a connective such as 場合 or "because".
//! 3. `finish` keeps only the derivations with the fewest `faults`: a changed polarity, a negation outside its clause,
//!    two numbers or nouns that have changed places, or a repair that loses a value. It adds the features of a whole
//!    sentence, among them the order that tree rules want for pieces that no example bonds. Then it runs the agreement
//!    pass, and writes capitals and spaces in the memory's style.
//! 4. `rerank` puts first the candidate with the fewest expected edits against the 40 best and a near match (minimum
//!    Bayes risk).
//! 5. `explain` makes proposals of up to three candidates that really differ. A logistic model estimates how much of
//!    each can be kept; that is the confidence.
//!
//! Markup that a source has as text is taken out before `best` runs, and put back after (`translate/markup`): paired
//! HTML tags, the mark of an access key, and ICU choices, whose branches are translated one by one. A hyphenated name
//! such as `apt-get` is told from a compound by the memory and its neighbours, and made one word
//! (`translate/commands.rs`).
//!
//! **Tags** are placed last (`translate/tagging`). Each run of the translation's words is scored by how well the tagged
//! words explain it and the other words the rest, by its shape as a phrase, and by whether a person has translated or
//! tagged the same words so. A small lead over the next run makes the place doubtful.
//!
//! **Word forms** come from one function, `Inflector::inflect`: from the memory, else from the tables in
//! `reibun_text::grammar`, else from the language's model. One pass, `translate/agreement`, mends seams with a
//! language's `Declension`. Between the pieces of a composition it does what it can: articles, adjectives and verbs
//! agree with their nouns, and a noun with its number. Around a noun that is put into a person's or a machine's
//! sentence it tries every analysis of the old phrase, and refuses unless all give the same forms.
//!
//! **A draft**, or any translation, is linked to its source like a pair (`translate/drafts/review.rs`). Terms,
//! corrections, typography and the memory's usage each offer changes as splices, so that all else stays as it came. A
//! change is *decided* and made unasked, or else it is a suggestion. None is offered that adds a finding. The memory
//! never decides, because edit distance to one reference cannot tell a right sentence that is spoilt from one that is
//! improved. For the same reason no weights are fitted here.
//!
//! Corrections are derived from each confirmed pair and its draft (`lessons.rs`). Two lessons decide a change only for
//! a sentence that has all the context which they share, since any of those may be why it was made.
//!
//! **The meaning check** (`meaning`) reads each side into mentions of senses, from the word lists in the profiles of
//! `reibun_text`, and into figures with their values. A sure mention calls for a counterpart on the other side, and a
//! loose one can be that. The project's links and terms excuse what the lists do not know. Proposals get its findings
//! as flags, segments as findings, and a service's answer is refused if it is no translation at all.
//! `translate/ranking.rs` orders the checked proposals.
//!
//! An exact match comes first, unless it was imported and breaks a term. An unchanged fuzzy match is listed by what it
//! shares with the best translation, and comes first where it is near and that translation is unsure.
//! `translate/worth.rs` says which proposals are offered, become grey text and are pre-translated.
//!
//! The weights are tuned on edits and chrF together, since edits alone make leaving words out cheap. There are four
//! sets of built-in weights: from a head-final language, into one, into Chinese, and for all other pairs. A project's
//! tuned weights replace those that they name, and the rest stay built in.

#[cfg(test)]
mod alignment_tests;
pub mod error;
pub mod evaluate;
pub mod learn;
pub mod linguistics;
pub mod meaning;
pub mod pairing;
#[cfg(test)]
mod testing;
pub mod translate;

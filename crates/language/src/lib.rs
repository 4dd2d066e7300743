//! Trees, links, cognates and dictionaries.
//!
//! # Analysis
//!
//! Japanese is cut by vibrato with IPADIC. Chinese is cut by Jieba, with traditional characters read as simplified
//! ones. Korean is cut into stems, particles and endings by a classifier that is part of its model. Other languages are
//! cut at Unicode word boundaries. Paths, file names, URLs, options, variables, placeholders, tags and key names stay
//! whole in all (`reibun_text::codes`), and so do a time, a date, and a number with its sign. Averaged perceptrons over
//! hashed features tag the words, parse them (arc-standard, beam of 6) and label the arcs. A language with no model
//! gets chain trees.
//!
//! The trainer tokenises a treebank's text as Reibun would, and carries the annotation over by character offsets. So a
//! contraction such as *del* is one word. It also cuts imperatives, subjectless sentences and headings out of the
//! treebank's own sentences, since manuals are full of them and treebanks are not.
//!
//! # Alignment
//!
//! Two HMMs, one for each direction, share a table that counts a link as far as they agree on it. Lemmas back off to
//! stems, and stems to tags and clues: identical strings, numbers, transliteration, similar spelling, negation and
//! dictionary entries. A pair's own counts are left out when it is aligned, so a rare word cannot vouch for itself. The
//! trees have a say from the first pair on (`align/structure.rs`): a link is likelier between words in like roles, and
//! between words whose heads or children are linked.
//!
//! The target's trees tell on which side of its head each kind of dependent stands (`align/typology.rs`), and the first
//! passes read the source in that order. From there, a logistic model learns from the links, for any two source words,
//! whether their translations change places. It sees the tree and the surface. The expected order gets the most of
//! those pairs right and cuts few subtrees. The last alignment passes read the source in that expected order, and so
//! does the search.
//!
//! Between a head-final language and another, articles are not linked to particles, so that they come along with their
//! nouns.
//!
//! Word links become the basic correspondences of Nakazawa et al., "Example-based Machine Translation based on Deeper
//! NLP" (IWSLT 2006), which the code calls the Kyoto paper. Conflicts are settled by the sum of 1/n + 1/m, and
//! remaining nodes by the root, noun-phrase and parent rules. Each link keeps its reason and a percentage.

pub mod align;
pub mod cognates;
pub mod error;
pub mod lexicon;
pub mod logistic;
pub mod syntax;

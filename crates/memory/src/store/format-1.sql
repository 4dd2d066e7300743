-- Format 1. What people made is primary; the rows of `derived` can be deleted.

CREATE TABLE store (
    source_language TEXT NOT NULL,
    target_language TEXT NOT NULL,
    -- Counts changes to `pairs`, so that a reader can ask what is new.
    pair_revision INTEGER NOT NULL DEFAULT 0,
    entry_revision INTEGER NOT NULL DEFAULT 0,
    -- The same in every copy of a store.
    identity INTEGER NOT NULL DEFAULT (random()),
    -- In a copy for a colleague: when it was made, and the pair revision then.
    forked TEXT,
    forked_revision INTEGER
) STRICT;

CREATE TABLE imports (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    file TEXT NOT NULL,
    author TEXT NOT NULL,
    created TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%SZ'))
) STRICT;

-- The text of a pair never changes: a correction is a new pair.
CREATE TABLE pairs (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    source TEXT NOT NULL,
    target TEXT NOT NULL,
    -- Both texts with their inline tags, as a JSON array; empty if they have none.
    tagged TEXT NOT NULL DEFAULT '',
    -- What a TMX file said besides, as JSON.
    details TEXT,
    -- Trees and links that a person corrected or imported, as JSON, with who did and when.
    sheets TEXT,
    corrected_by TEXT,
    corrected TEXT,
    -- A hash of the source of the segment before.
    context INTEGER,
    confirmed INTEGER NOT NULL DEFAULT 0,
    import_id INTEGER REFERENCES imports,
    author TEXT NOT NULL,
    created TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%SZ')),
    revision INTEGER NOT NULL,
    UNIQUE (source, target, tagged)
) STRICT;
CREATE INDEX pairs_by_revision ON pairs (revision);
CREATE INDEX pairs_by_import ON pairs (import_id);

-- Dictionary entries, terms, thesaurus entries, and the induced rules and mined pairs that a person turned down.
CREATE TABLE entries (
    id INTEGER PRIMARY KEY,
    kind TEXT NOT NULL,
    headword TEXT NOT NULL,
    value TEXT NOT NULL,
    import_id INTEGER REFERENCES imports,
    author TEXT NOT NULL,
    created TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%SZ')),
    UNIQUE (kind, headword, value)
) STRICT;
CREATE INDEX entries_by_import ON entries (import_id);

-- Work on documents. A segment is known by its source and by which repetition of that it is, so work
-- outlives changes elsewhere in the file.
CREATE TABLE segments (
    document TEXT NOT NULL,
    source TEXT NOT NULL,
    repetition INTEGER NOT NULL,
    target TEXT NOT NULL,
    state TEXT NOT NULL,
    locked INTEGER NOT NULL,
    note TEXT NOT NULL,
    -- The pair that confirming it made, and how many characters of the best proposal were kept.
    pair_id INTEGER REFERENCES pairs ON DELETE SET NULL,
    kept_characters INTEGER NOT NULL DEFAULT 0,
    author TEXT NOT NULL,
    changed TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ')),
    PRIMARY KEY (document, source, repetition)
) STRICT;
CREATE INDEX segments_by_pair ON segments (pair_id);

-- Where a translator split or joined a paragraph's segments: their byte ranges, as JSON.
CREATE TABLE cuts (
    document TEXT NOT NULL,
    paragraph TEXT NOT NULL,
    repetition INTEGER NOT NULL,
    ranges TEXT NOT NULL,
    PRIMARY KEY (document, paragraph, repetition)
) STRICT;

-- Hashes of a document's sentences and paragraphs, now and in the version before, to tell which have changed.
CREATE TABLE versions (
    document TEXT PRIMARY KEY,
    current BLOB NOT NULL,
    previous BLOB
) STRICT;

-- The pairs that were deleted, so that a reader can ask what has gone.
CREATE TABLE removals (
    id INTEGER PRIMARY KEY,
    pair_id INTEGER NOT NULL
) STRICT;
CREATE TRIGGER note_removal AFTER DELETE ON pairs BEGIN INSERT INTO removals (pair_id) VALUES (old.id); END;

-- Indexes, trees, links, counts and rules, in named parts.
CREATE TABLE derived (
    name TEXT PRIMARY KEY,
    -- Of the version and the input that made it.
    stamp INTEGER NOT NULL,
    checksum INTEGER NOT NULL,
    data BLOB NOT NULL
) STRICT;

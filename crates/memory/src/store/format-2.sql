-- Format 2. `changes` records what people did, and the tables with a `subject` show what follows from that.
-- `versions`, `removals` and `derived` stay as they are in format 1. `store` gains columns; its `forked` is no longer set.
-- The rows of the old tables are carried over by `format_1::carry_over`, which then drops them.

DROP TRIGGER note_removal;
DROP INDEX pairs_by_revision;
DROP INDEX pairs_by_import;
DROP INDEX entries_by_import;
DROP INDEX segments_by_pair;
ALTER TABLE imports RENAME TO old_imports;
ALTER TABLE pairs RENAME TO old_pairs;
ALTER TABLE entries RENAME TO old_entries;
ALTER TABLE segments RENAME TO old_segments;
ALTER TABLE cuts RENAME TO old_cuts;

CREATE TABLE changes (
    -- The order in which this copy got them.
    sequence INTEGER PRIMARY KEY AUTOINCREMENT,
    -- These eight are the same in every copy: see `Change`.
    subject BLOB NOT NULL,
    kind TEXT NOT NULL,
    origin BLOB NOT NULL,
    step INTEGER NOT NULL,
    supersedes BLOB NOT NULL,
    content TEXT,
    author TEXT NOT NULL,
    time TEXT NOT NULL,
    -- Whether it was made in this copy, and the action that made or brought it: 0 for an undo, none for an edit,
    -- and minus the round of `team` for one that a team's server gave.
    is_own INTEGER NOT NULL,
    action INTEGER,
    -- The merge whose undoing made this copy set it aside.
    withdrawn_by INTEGER
) STRICT;
CREATE INDEX changes_by_subject ON changes (subject);
CREATE INDEX changes_by_action ON changes (action) WHERE action IS NOT NULL;

-- What can be undone in this copy.
CREATE TABLE actions (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    title TEXT NOT NULL,
    author TEXT NOT NULL,
    created TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%SZ')),
    is_merge INTEGER NOT NULL DEFAULT 0,
    is_undone INTEGER NOT NULL DEFAULT 0,
    -- What it did to a project file, as JSON.
    listing TEXT
) STRICT;

-- One that was taken back keeps its row, without a file, since a pair may outlive it.
CREATE TABLE imports (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    subject BLOB NOT NULL UNIQUE,
    file TEXT,
    created TEXT NOT NULL DEFAULT ''
) STRICT;

-- The text of a pair never changes: a correction is a new pair.
CREATE TABLE pairs (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    subject BLOB NOT NULL UNIQUE,
    source TEXT NOT NULL,
    target TEXT NOT NULL,
    -- Both texts with their inline tags, as a JSON array; empty if they have none.
    tagged TEXT NOT NULL,
    -- A hash of what its file said it is for, and those words if it was imported.
    usage INTEGER,
    usage_text TEXT NOT NULL DEFAULT '',
    -- What a TMX file said besides, as JSON.
    details TEXT,
    -- Trees and links that a person corrected or imported, as JSON.
    sheets TEXT,
    -- A hash of the source of the segment before.
    context INTEGER,
    confirmed INTEGER NOT NULL,
    -- In seconds since 1970.
    changed INTEGER,
    import_id INTEGER,
    author TEXT NOT NULL,
    created TEXT NOT NULL,
    revision INTEGER NOT NULL,
    -- A row that was imported and has not been touched since implies its one change, which `changes` then lacks.
    -- This is the action that brought it, or 0. Such changes have their local order in `revision` and `id`.
    implied_by INTEGER
) STRICT;
CREATE INDEX pairs_by_revision ON pairs (revision);
CREATE INDEX pairs_by_import ON pairs (import_id);
CREATE INDEX confirmed_pairs ON pairs (source) WHERE confirmed;
CREATE TRIGGER note_removal AFTER DELETE ON pairs BEGIN INSERT INTO removals (pair_id) VALUES (old.id); END;

-- Dictionary entries, terms, thesaurus entries, and the induced rules and mined pairs that a person turned down.
CREATE TABLE entries (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    subject BLOB NOT NULL UNIQUE,
    kind TEXT NOT NULL,
    headword TEXT NOT NULL,
    value TEXT NOT NULL,
    definition TEXT NOT NULL,
    note TEXT NOT NULL,
    import_id INTEGER,
    author TEXT NOT NULL,
    created TEXT NOT NULL,
    implied_by INTEGER
) STRICT;
CREATE INDEX entries_by_import ON entries (import_id);

-- Work on documents. A segment is known by its file's own key if it has one, by its source, and by which repetition
-- of that it is, so work outlives changes elsewhere in the file.
CREATE TABLE segments (
    subject BLOB PRIMARY KEY,
    document TEXT NOT NULL,
    unit TEXT NOT NULL,
    source TEXT NOT NULL,
    repetition INTEGER NOT NULL,
    target TEXT NOT NULL,
    state TEXT NOT NULL,
    locked INTEGER NOT NULL,
    note TEXT NOT NULL,
    -- The subject of the pair that confirming it made, and how many characters of the best proposal were kept.
    pair BLOB,
    kept_characters INTEGER NOT NULL,
    -- Where its text came from, such as 'fuzzy 86 edited'; empty if that is not known.
    basis TEXT NOT NULL,
    author TEXT NOT NULL,
    changed TEXT NOT NULL
) STRICT;
CREATE INDEX segments_by_document ON segments (document);
CREATE INDEX segments_by_pair ON segments (pair);

-- Where a translator split or joined a paragraph's segments: their byte ranges, as JSON.
CREATE TABLE cuts (
    subject BLOB PRIMARY KEY,
    document TEXT NOT NULL,
    paragraph TEXT NOT NULL,
    repetition INTEGER NOT NULL,
    ranges TEXT NOT NULL
) STRICT;

-- Documents as they were last added, replaced or removed. A project's own list is in its file.
CREATE TABLE documents (
    subject BLOB PRIMARY KEY,
    id TEXT NOT NULL,
    path TEXT NOT NULL,
    is_removed INTEGER NOT NULL
) STRICT;

-- Pairings of a document and its translation that are being looked through, as JSON.
CREATE TABLE reviews (
    subject BLOB PRIMARY KEY,
    pairing TEXT NOT NULL
) STRICT;

-- Words that the spelling check is to accept.
CREATE TABLE words (
    subject BLOB PRIMARY KEY,
    word TEXT NOT NULL
) STRICT;

-- Machine drafts. No person made them, so `changes` does not record them. Of those for one source, the last counts.
CREATE TABLE drafts (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    -- Without inline tags, which the text may have.
    source TEXT NOT NULL,
    text TEXT NOT NULL,
    provider TEXT NOT NULL,
    -- The import or the merge that brought it. While that is undone, the draft does not count.
    action INTEGER
) STRICT;
CREATE INDEX drafts_by_source ON drafts (source);
CREATE INDEX drafts_by_action ON drafts (action) WHERE action IS NOT NULL;
CREATE VIEW standing_drafts AS SELECT * FROM drafts
    WHERE NOT EXISTS (SELECT 1 FROM actions WHERE actions.id = drafts.action AND is_undone);

-- How often an action that brought drafts was undone or done again.
ALTER TABLE store ADD COLUMN draft_reversals INTEGER NOT NULL DEFAULT 0;
CREATE TRIGGER note_draft_reversal AFTER UPDATE OF is_undone ON actions
    WHEN EXISTS (SELECT 1 FROM drafts WHERE action = new.id)
    BEGIN UPDATE store SET draft_reversals = draft_reversals + 1; END;
CREATE TRIGGER drop_undone_drafts AFTER DELETE ON actions WHEN old.is_undone
    BEGIN DELETE FROM drafts WHERE action = old.id; END;

-- A random name that a user's consent to a service refers to, so that it fits no other store. No pack holds it.
ALTER TABLE store ADD COLUMN consent_token TEXT;

-- How far this copy has exchanged changes with a team's server: one row, from the first exchange on. It names no server.
CREATE TABLE team (
    -- Counts the times that the exchange began from nothing.
    round INTEGER NOT NULL,
    -- `Cursors`, as JSON; none at the start of a round.
    cursors TEXT
) STRICT;
-- Undoing a merge sets changes aside, and redoing it brings them back, behind the cursors.
CREATE TRIGGER restart_exchange AFTER UPDATE OF is_undone ON actions WHEN new.is_merge
    BEGIN UPDATE team SET round = round + 1, cursors = NULL; END;

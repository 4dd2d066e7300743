-- Format 3 adds to format 2.

-- The findings that a translator has ignored, and the suggestions that they have dismissed: each a `Verdict` as JSON.
CREATE TABLE verdicts (
    subject BLOB PRIMARY KEY,
    verdict TEXT NOT NULL
) STRICT;

ALTER TABLE store ADD COLUMN verdict_revision INTEGER NOT NULL DEFAULT 0;
CREATE TRIGGER note_new_verdict AFTER INSERT ON verdicts
    BEGIN UPDATE store SET verdict_revision = verdict_revision + 1; END;
CREATE TRIGGER note_removed_verdict AFTER DELETE ON verdicts
    BEGIN UPDATE store SET verdict_revision = verdict_revision + 1; END;

-- A segment's other translations, as a JSON list of `Rival`. Earlier formats had them as lines of its note.
ALTER TABLE segments ADD COLUMN rivals TEXT NOT NULL DEFAULT '[]';

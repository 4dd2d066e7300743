-- Two first users may come at once.
SELECT pg_advisory_xact_lock(hashtext('reibun'));

CREATE TABLE IF NOT EXISTS reibun_memories (
    -- Random, so that a memory that is made anew is not taken for the old one.
    id bigint PRIMARY KEY DEFAULT (random() * 9e18)::bigint,
    name text NOT NULL UNIQUE,
    format integer NOT NULL,
    source_language text NOT NULL,
    target_language text NOT NULL,
    -- The last position in its log that was given out.
    head bigint NOT NULL DEFAULT 0
);

-- A row for each statement that added to a log, with the last position that it took.
CREATE TABLE IF NOT EXISTS reibun_deliveries (
    memory bigint NOT NULL,
    position bigint NOT NULL,
    mark bigint NOT NULL DEFAULT (random() * 9e18)::bigint,
    PRIMARY KEY (memory, position)
);

-- A change that is sent again leaves its new position empty.
CREATE TABLE IF NOT EXISTS reibun_changes (
    memory bigint NOT NULL,
    position bigint NOT NULL,
    key bytea NOT NULL,
    record text NOT NULL,
    PRIMARY KEY (memory, position),
    UNIQUE (memory, key)
);

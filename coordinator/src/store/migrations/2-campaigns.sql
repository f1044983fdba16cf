-- Each `metadata` is the client's own.

CREATE TABLE campaigns (
    number INTEGER PRIMARY KEY,
    name TEXT NOT NULL UNIQUE,
    created REAL NOT NULL,
    metadata BLOB NOT NULL
) STRICT;

CREATE TABLE labels (
    number INTEGER PRIMARY KEY,
    campaign INTEGER NOT NULL REFERENCES campaigns ON DELETE CASCADE,
    -- 'instance' or 'config'.
    kind TEXT NOT NULL,
    name TEXT NOT NULL,
    metadata BLOB NOT NULL,
    UNIQUE (campaign, kind, name)
) STRICT;

CREATE TABLE runs (
    job INTEGER PRIMARY KEY REFERENCES jobs ON DELETE CASCADE,
    campaign INTEGER NOT NULL REFERENCES campaigns,
    instance TEXT NOT NULL,
    config TEXT NOT NULL,
    -- The seed's 64 bits, read as signed.
    seed INTEGER NOT NULL,
    threads INTEGER NOT NULL,
    time_limit REAL,
    metadata BLOB NOT NULL,
    UNIQUE (campaign, instance, config, seed)
) STRICT;
CREATE INDEX runs_in_order ON runs (campaign, job);

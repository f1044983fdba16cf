CREATE TABLE checkpoints (
    job INTEGER PRIMARY KEY REFERENCES jobs ON DELETE CASCADE,
    -- The state of an open job's search, in the portfolio's own format. A job can do without it.
    checkpoint BLOB NOT NULL
) STRICT;

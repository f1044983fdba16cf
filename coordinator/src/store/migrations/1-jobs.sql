-- Every BLOB is a syncroute.v1 message. Times are seconds since 1970.

CREATE TABLE problems (
    hash TEXT PRIMARY KEY,
    -- Until then it is kept even if no job uses it.
    held_until REAL NOT NULL,
    problem BLOB NOT NULL
) STRICT;

CREATE TABLE jobs (
    number INTEGER PRIMARY KEY AUTOINCREMENT,
    id TEXT NOT NULL UNIQUE,
    request_id TEXT UNIQUE,
    problem TEXT NOT NULL,
    -- A JobState: 1 is queued and 2 is running.
    state INTEGER NOT NULL,
    seconds REAL NOT NULL DEFAULT 0,
    interruptions INTEGER NOT NULL DEFAULT 0,
    ended REAL,
    -- Its file under results/ may not have been written.
    is_file_due INTEGER NOT NULL DEFAULT 0,
    -- A Job. Where a column says otherwise, the column is right.
    summary BLOB NOT NULL
) STRICT;
CREATE INDEX jobs_by_problem ON jobs (problem);

CREATE TABLE requests (
    job INTEGER PRIMARY KEY REFERENCES jobs ON DELETE CASCADE,
    -- A SubmitJobRequest with the settings and the initial plan, as they were given.
    request BLOB NOT NULL
) STRICT;

CREATE TABLE results (
    job INTEGER PRIMARY KEY REFERENCES jobs ON DELETE CASCADE,
    -- The parts of a Run that come from the result.
    brief BLOB NOT NULL,
    -- A JobResult without its history.
    result BLOB NOT NULL
) STRICT;

CREATE TABLE history (
    job INTEGER NOT NULL REFERENCES jobs ON DELETE CASCADE,
    first INTEGER NOT NULL,
    -- A JobResult with nothing but the improvements from number `first` on.
    steps BLOB NOT NULL,
    PRIMARY KEY (job, first)
) STRICT;

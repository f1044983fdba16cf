-- A problem with large matrices is kept here, and its own `problem` is empty. The parts are
-- written first and deleted last, a few at a time, so some may belong to no problem.
CREATE TABLE parts (
    problem TEXT NOT NULL,
    number INTEGER NOT NULL,
    -- Of `part`, which is a ProblemPart.
    sha256 BLOB NOT NULL,
    part BLOB NOT NULL,
    PRIMARY KEY (problem, number)
) STRICT;

-- A row in either of these two deletes at once what then takes many small commits to remove.
CREATE TABLE deleted_jobs (
    job INTEGER PRIMARY KEY REFERENCES jobs ON DELETE CASCADE,
    with_file INTEGER NOT NULL
) STRICT;

CREATE TABLE deleted_campaigns (
    campaign INTEGER PRIMARY KEY REFERENCES campaigns ON DELETE CASCADE
) STRICT;

CREATE TABLE owners (
    job INTEGER PRIMARY KEY REFERENCES jobs ON DELETE CASCADE,
    -- Of the token with which the job was submitted.
    name TEXT NOT NULL
) STRICT;

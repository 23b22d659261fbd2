-- What a job can be found by: its name, algorithm and id, in lower case.
ALTER TABLE Job ADD COLUMN Words TEXT NOT NULL DEFAULT '';

-- Browsers that are signed in. Expires is in Unix milliseconds.
CREATE TABLE Session (
  TokenHash TEXT PRIMARY KEY,
  KeyHash TEXT NOT NULL,
  Expires BIGINT NOT NULL
);

CREATE INDEX SessionByKey ON Session (KeyHash, Expires);
CREATE INDEX SessionByEnd ON Session (Expires);

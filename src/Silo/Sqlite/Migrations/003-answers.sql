-- What workers made of each point. Hash is the point's key, and Number its first place in the search.
CREATE TABLE Answer (
  Job TEXT NOT NULL,
  Number INTEGER NOT NULL,
  Hash BLOB NOT NULL,
  Payload BLOB NOT NULL,
  UNIQUE (Job, Hash)
) STRICT;

CREATE INDEX AnswerInOrder ON Answer (Job, Number);

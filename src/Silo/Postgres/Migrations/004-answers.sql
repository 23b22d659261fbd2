-- What workers made of each point. Hash is the point's key, and Number its first place in the search.
CREATE TABLE Answer (
  Job TEXT COLLATE "C",
  Number BIGINT NOT NULL,
  Hash BYTEA,
  Payload BYTEA NOT NULL,
  PRIMARY KEY (Job, Hash)
);

CREATE INDEX AnswerInOrder ON Answer (Job, Number);

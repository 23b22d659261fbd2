-- Most... are the quotas. The last four are the usage, which triggers on Job keep. A revoked tenant has no key.
CREATE TABLE Tenant (
  Name TEXT PRIMARY KEY,
  KeyHash TEXT UNIQUE,
  MostRunning INTEGER NOT NULL,
  MostQueued INTEGER NOT NULL,
  MostEvaluations INTEGER,
  MostBytes INTEGER NOT NULL,
  MostRequests INTEGER NOT NULL,
  Running INTEGER NOT NULL DEFAULT 0,
  Queued INTEGER NOT NULL DEFAULT 0,
  Evaluations INTEGER NOT NULL DEFAULT 0,
  Bytes INTEGER NOT NULL DEFAULT 0
) STRICT;

-- Owns the jobs that are made on the store directly. Only its first quota applies.
INSERT INTO Tenant (Name, MostRunning, MostQueued, MostBytes, MostRequests) VALUES ('(operator)', 16, 0, 0, 0);

-- An index to the jobs' own records. State 0 is queued, and 1 running.
CREATE TABLE Job (
  Position INTEGER PRIMARY KEY AUTOINCREMENT,
  Id TEXT NOT NULL UNIQUE,
  Tenant TEXT NOT NULL,
  Revision INTEGER NOT NULL,
  State INTEGER NOT NULL,
  Evaluations INTEGER NOT NULL,
  Budget INTEGER,
  Bytes INTEGER NOT NULL
) STRICT;

CREATE INDEX JobByTenant ON Job (Tenant, Position);
CREATE INDEX JobByState ON Job (Tenant, State, Position);

CREATE TRIGGER JobAdded AFTER INSERT ON Job BEGIN
  UPDATE Tenant SET Running = Running + (new.State = 1), Queued = Queued + (new.State = 0), Bytes = Bytes + new.Bytes
  WHERE Name = new.Tenant;
END;

CREATE TRIGGER JobChanged AFTER UPDATE ON Job BEGIN
  UPDATE Tenant SET
    Running = Running + (new.State = 1) - (old.State = 1),
    Queued = Queued + (new.State = 0) - (old.State = 0),
    Evaluations = Evaluations + new.Evaluations - old.Evaluations,
    Bytes = Bytes + new.Bytes - old.Bytes
  WHERE Name = new.Tenant;
END;

-- Evaluations stay spent.
CREATE TRIGGER JobRemoved AFTER DELETE ON Job BEGIN
  UPDATE Tenant SET Running = Running - (old.State = 1), Queued = Queued - (old.State = 0), Bytes = Bytes - old.Bytes
  WHERE Name = old.Tenant;
END;

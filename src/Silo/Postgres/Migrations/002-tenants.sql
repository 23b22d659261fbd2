-- Most... are the quotas. The last four are the usage, which triggers on Job keep. A revoked tenant has no key.
CREATE TABLE Tenant (
  Name TEXT COLLATE "C" PRIMARY KEY,
  KeyHash TEXT UNIQUE,
  MostRunning BIGINT NOT NULL,
  MostQueued BIGINT NOT NULL,
  MostEvaluations BIGINT,
  MostBytes BIGINT NOT NULL,
  MostRequests BIGINT NOT NULL,
  Running BIGINT NOT NULL DEFAULT 0,
  Queued BIGINT NOT NULL DEFAULT 0,
  Evaluations BIGINT NOT NULL DEFAULT 0,
  Bytes BIGINT NOT NULL DEFAULT 0
);

-- Owns the jobs that are made on the store directly. Only its first quota applies.
INSERT INTO Tenant (Name, MostRunning, MostQueued, MostBytes, MostRequests) VALUES ('(operator)', 16, 0, 0, 0);

-- An index to the jobs' own records. State 0 is queued, and 1 running.
CREATE TABLE Job (
  Position BIGINT GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  Id TEXT COLLATE "C" NOT NULL UNIQUE,
  Tenant TEXT COLLATE "C" NOT NULL,
  Revision BIGINT NOT NULL,
  State INTEGER NOT NULL,
  Evaluations BIGINT NOT NULL,
  Budget BIGINT,
  Bytes BIGINT NOT NULL
);

CREATE INDEX JobByTenant ON Job (Tenant, Position);
CREATE INDEX JobByState ON Job (Tenant, State, Position);

-- There is no old row for an insert and no new one for a delete, whose evaluations stay spent.
CREATE FUNCTION KeepUsage() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  UPDATE Tenant SET
    Running = Running + (new.State = 1 IS TRUE)::int - (old.State = 1 IS TRUE)::int,
    Queued = Queued + (new.State = 0 IS TRUE)::int - (old.State = 0 IS TRUE)::int,
    Evaluations = Evaluations + coalesce(new.Evaluations - old.Evaluations, 0),
    Bytes = Bytes + coalesce(new.Bytes, 0) - coalesce(old.Bytes, 0)
  WHERE Name = coalesce(new.Tenant, old.Tenant);
  RETURN NULL;
END $$;

CREATE TRIGGER JobChanged AFTER INSERT OR UPDATE OR DELETE ON Job FOR EACH ROW EXECUTE FUNCTION KeepUsage();

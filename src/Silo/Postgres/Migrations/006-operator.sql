-- The hash of the operator's key. The table has one row, or none.
CREATE TABLE OperatorKey (Id INTEGER PRIMARY KEY CHECK (Id = 1), KeyHash TEXT NOT NULL);

-- The days after which a tenant's ended jobs are deleted. Null keeps them for good.
ALTER TABLE Tenant ADD COLUMN KeepDays BIGINT;

-- When a job ended, in Unix milliseconds. That was not recorded before, so jobs that have ended count from now.
-- The states 3, 4 and 5 are succeeded, failed and cancelled.
-- A default fills the rows without the trigger, which would take too long on a large table.
ALTER TABLE Job ADD COLUMN Ended BIGINT DEFAULT extract(epoch FROM now())::bigint * 1000;
ALTER TABLE Job ALTER COLUMN Ended DROP DEFAULT;
ALTER TABLE Job DISABLE TRIGGER JobChanged;
UPDATE Job SET Ended = NULL WHERE State NOT IN (3, 4, 5);
ALTER TABLE Job ENABLE TRIGGER JobChanged;
CREATE INDEX JobByEnd ON Job (Tenant, Ended) WHERE Ended IS NOT NULL;

-- Every record of every grain. A grain's key is its job's id, then a slash and its place in the job if it is not the job.
CREATE TABLE Record (
  Id INTEGER PRIMARY KEY,
  GrainKey TEXT NOT NULL,
  Name TEXT NOT NULL,
  Version INTEGER NOT NULL,
  Payload BLOB NOT NULL,
  UNIQUE (GrainKey, Name)
) STRICT;

-- The Orleans provider reads its SQL from here. A write is one statement, so a time-out leaves no transaction open.
-- It returns no row, which the provider takes as a conflict, if the version is not the one that the writer last saw.
CREATE TABLE OrleansQuery (QueryKey TEXT PRIMARY KEY, QueryText TEXT NOT NULL) STRICT;

INSERT INTO OrleansQuery VALUES
('ReadFromStorageKey', '
  SELECT Payload AS PayloadBinary, Version FROM Record
  WHERE GrainKey = @GrainIdExtensionString AND Name = @GrainTypeString'),
('WriteToStorageKey', '
  INSERT INTO Record (GrainKey, Name, Version, Payload)
  SELECT @GrainIdExtensionString, @GrainTypeString, 1, @PayloadBinary
  WHERE @GrainStateVersion IS NULL
    OR EXISTS (SELECT 1 FROM Record WHERE GrainKey = @GrainIdExtensionString AND Name = @GrainTypeString)
  ON CONFLICT (GrainKey, Name) DO UPDATE SET Version = Version + 1, Payload = excluded.Payload
  WHERE Version = @GrainStateVersion
  RETURNING Version AS NewGrainStateVersion'),
('ClearStorageKey', '
  DELETE FROM Record
  WHERE GrainKey = @GrainIdExtensionString AND Name = @GrainTypeString AND Version = @GrainStateVersion
  RETURNING Version + 1 AS NewGrainStateVersion');

-- What Orleans keeps of its silos. Every change of a member raises the cluster's version in the same statement, and only if
-- that is still the one which the writer read.
CREATE TABLE Membership (DeploymentId TEXT PRIMARY KEY, Version INTEGER NOT NULL DEFAULT 0);

CREATE TABLE Member (
  DeploymentId TEXT REFERENCES Membership ON DELETE CASCADE,
  Address TEXT,
  Port INTEGER,
  Generation INTEGER,
  SiloName TEXT NOT NULL,
  HostName TEXT NOT NULL,
  Status INTEGER NOT NULL,
  ProxyPort INTEGER NOT NULL,
  StartTime TIMESTAMPTZ NOT NULL,
  IAmAliveTime TIMESTAMPTZ NOT NULL,
  SuspectTimes TEXT,
  PRIMARY KEY (DeploymentId, Address, Port, Generation)
);

INSERT INTO OrleansQuery VALUES
('InsertMembershipVersionKey', $$
  WITH Added AS (INSERT INTO Membership VALUES (@DeploymentId) ON CONFLICT DO NOTHING RETURNING 1)
  SELECT EXISTS (SELECT FROM Added) $$),
('MembershipReadAllKey', $$
  SELECT * FROM Membership LEFT JOIN Member USING (DeploymentId) WHERE DeploymentId = @DeploymentId $$),
('MembershipReadRowKey', $$
  SELECT * FROM Membership
  LEFT JOIN (SELECT * FROM Member WHERE (Address, Port, Generation) = (@Address, @Port, @Generation)) AS One USING (DeploymentId)
  WHERE DeploymentId = @DeploymentId $$),
('InsertMembershipKey', $$
  WITH Raised AS (
    UPDATE Membership SET Version = Version + 1 WHERE DeploymentId = @DeploymentId AND Version = @Version AND NOT EXISTS (
      SELECT FROM Member WHERE (DeploymentId, Address, Port, Generation) = (@DeploymentId, @Address, @Port, @Generation))
    RETURNING DeploymentId
  ), Added AS (
    INSERT INTO Member
    SELECT DeploymentId, @Address, @Port, @Generation, @SiloName, @HostName, @Status, @ProxyPort, @StartTime, @IAmAliveTime FROM Raised
  )
  SELECT EXISTS (SELECT FROM Raised) $$),
('UpdateMembershipKey', $$
  WITH Raised AS (
    UPDATE Membership SET Version = Version + 1 WHERE DeploymentId = @DeploymentId AND Version = @Version AND EXISTS (
      SELECT FROM Member WHERE (DeploymentId, Address, Port, Generation) = (@DeploymentId, @Address, @Port, @Generation))
    RETURNING DeploymentId
  ), Changed AS (
    UPDATE Member SET Status = @Status, SuspectTimes = @SuspectTimes, IAmAliveTime = greatest(IAmAliveTime, @IAmAliveTime)
    WHERE DeploymentId IN (SELECT DeploymentId FROM Raised) AND (Address, Port, Generation) = (@Address, @Port, @Generation)
  )
  SELECT EXISTS (SELECT FROM Raised) $$),
('UpdateIAmAlivetimeKey', $$
  UPDATE Member SET IAmAliveTime = greatest(IAmAliveTime, @IAmAliveTime)
  WHERE (DeploymentId, Address, Port, Generation) = (@DeploymentId, @Address, @Port, @Generation) $$),
('GatewaysQueryKey', $$
  SELECT Address, ProxyPort, Generation FROM Member WHERE DeploymentId = @DeploymentId AND Status = @Status AND ProxyPort > 0 $$),
-- Status 6 is dead.
('CleanupDefunctSiloEntriesKey', $$
  DELETE FROM Member WHERE DeploymentId = @DeploymentId AND Status = 6 AND IAmAliveTime < @IAmAliveTime $$),
('DeleteMembershipTableEntriesKey', $$
  DELETE FROM Membership WHERE DeploymentId = @DeploymentId $$);

CREATE TABLE Reminder (
  ServiceId TEXT,
  GrainId TEXT,
  ReminderName TEXT,
  GrainHash INTEGER NOT NULL,
  StartTime TIMESTAMPTZ NOT NULL,
  Period BIGINT NOT NULL,
  Version INTEGER NOT NULL DEFAULT 0,
  PRIMARY KEY (ServiceId, GrainId, ReminderName)
);

-- Each silo reads the reminders on its arc of a ring of hashes. The second kind of arc passes the ring's seam.
INSERT INTO OrleansQuery VALUES
('ReadRangeRows1Key', $$
  SELECT * FROM Reminder WHERE ServiceId = @ServiceId AND GrainHash > @BeginHash AND GrainHash <= @EndHash $$),
('ReadRangeRows2Key', $$
  SELECT * FROM Reminder WHERE ServiceId = @ServiceId AND (GrainHash > @BeginHash OR GrainHash <= @EndHash) $$),
('ReadReminderRowsKey', $$
  SELECT * FROM Reminder WHERE (ServiceId, GrainId) = (@ServiceId, @GrainId) $$),
('ReadReminderRowKey', $$
  SELECT * FROM Reminder WHERE (ServiceId, GrainId, ReminderName) = (@ServiceId, @GrainId, @ReminderName) $$),
('UpsertReminderRowKey', $$
  INSERT INTO Reminder VALUES (@ServiceId, @GrainId, @ReminderName, @GrainHash, @StartTime, @Period)
  ON CONFLICT (ServiceId, GrainId, ReminderName) DO UPDATE SET StartTime = @StartTime, Period = @Period, Version = Reminder.Version + 1
  RETURNING Version $$),
('DeleteReminderRowKey', $$
  WITH Removed AS (
    DELETE FROM Reminder WHERE (ServiceId, GrainId, ReminderName, Version) = (@ServiceId, @GrainId, @ReminderName, @Version) RETURNING 1)
  SELECT EXISTS (SELECT FROM Removed) $$),
('DeleteReminderRowsKey', $$
  DELETE FROM Reminder WHERE ServiceId = @ServiceId $$);

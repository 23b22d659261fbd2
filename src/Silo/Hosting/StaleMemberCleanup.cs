using SwarmOrleans.Contracts;
using SwarmOrleans.Silo.Postgres;
using SwarmOrleans.Silo.Stores;

namespace SwarmOrleans.Silo.Hosting;

/// <summary>
/// Marks the silos in the membership table as dead if none of them is connected to this database. A restored copy lists
/// the silos of the original. If they are alive, a process on the copy must not join them, and if they are gone, it
/// must not wait for them. No backup holds a lock, so <see cref="SiloPresenceLock"/> tells the copy from the original.
/// </summary>
internal sealed class StaleMemberCleanup(SqlDatabase database, TimeProvider clock)
{
    /// <summary>
    /// After a restart or a fail-over of the database, the live silos get this long to take their lock again. It is
    /// longer than the interval at which a silo updates its row.
    /// </summary>
    private static readonly TimeSpan GracePeriod = TimeSpan.FromSeconds(3);

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(200);

    /// <summary>Returns the silos that are running.</summary>
    public async Task<SiloName[]> Run()
    {
        if (!await HasKnownSchema())
        {
            return [];
        }

        // A silo takes its lock before it adds its row. So the rows are read first, and each has had its lock by then.
        var listed = await ReadMembers();
        if (listed is [] || await WaitForAnySilo())
        {
            return [.. listed.Select(member => member.Name)];
        }

        // A silo of release 0.1.0 takes no lock, but updates its row.
        var current = await ReadMembers();
        if (listed.Any(before => current.Any(now => now.IsSameSilo(before) && now.AliveTime > before.AliveTime)))
        {
            return [.. current.Select(member => member.Name)];
        }

        await MarkDead(listed);
        return [];
    }

    /// <summary>False for an empty database, another program's, or one of a later release.</summary>
    private Task<bool> HasKnownSchema() =>
        database.Read(async connection =>
        {
            const string HasTables = "SELECT 1 WHERE num_nulls(to_regclass('SwarmSchema'), to_regclass('Member')) = 0";
            return await connection.ReadInt64(HasTables) is not null
                && await connection.ReadInt64("SELECT Version FROM SwarmSchema") <= PostgresDatabase.SchemaVersion;
        });

    private async Task<bool> WaitForAnySilo()
    {
        var start = clock.GetTimestamp();
        while (!await database.Read(connection => AdvisoryJobLocks.IsLocked(connection, SiloPresenceLock.Name)))
        {
            if (clock.GetElapsedTime(start) > GracePeriod)
            {
                return false;
            }

            await Task.Delay(PollInterval, clock);
        }

        return true;
    }

    private Task<List<Member>> ReadMembers() =>
        database.Read(connection =>
            connection.Query(
                row => new Member(
                    row.GetString(0),
                    row.GetInt32(1),
                    row.GetInt32(2),
                    row.GetDateTime(3),
                    SiloName.Parse(row.GetString(4))
                ),
                "SELECT Address, Port, Generation, IAmAliveTime, SiloName FROM Member WHERE Status <> $1",
                (int)SiloStatus.Dead
            )
        );

    /// <summary>Orleans requires each change of a member to raise the version of the table.</summary>
    private Task<bool> MarkDead(List<Member> members) =>
        database.Write(async connection =>
        {
            await connection.Execute("UPDATE Membership SET Version = Version + 1");
            foreach (var member in members)
            {
                await connection.Execute(
                    "UPDATE Member SET Status = $1 WHERE (Address, Port, Generation) = ($2, $3, $4)",
                    (int)SiloStatus.Dead,
                    member.Address,
                    member.Port,
                    member.Generation
                );
            }

            return true;
        });

    /// <summary>One row of the membership table.</summary>
    private sealed record Member(string Address, int Port, int Generation, DateTime AliveTime, SiloName Name)
    {
        public bool IsSameSilo(Member other) => this == other with { AliveTime = AliveTime };
    }
}

using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using SwarmOrleans.Contracts;
using SwarmOrleans.Silo.Postgres;
using SwarmOrleans.Silo.Stores;

namespace SwarmOrleans.Silo.Hosting;

/// <summary>
/// Declares a silo dead if it has lost the database while this one has not. Orleans would keep it, because it still
/// answers probes, and its jobs and all queries that are sent to it would fail for as long as the outage lasts.
/// </summary>
internal sealed partial class DisconnectedSiloEvictor(
    SqlDatabase database,
    IClusterMembershipService members,
    ILocalSiloDetails localSilo,
    TimeProvider clock,
    ILogger<DisconnectedSiloEvictor> logger
) : BackgroundService
{
    /// <summary>A silo whose connection was merely dropped takes its lock again within two checks.</summary>
    private const int MaxMissedChecks = 3;

    private static readonly TimeSpan CheckInterval = TimeSpan.FromSeconds(1);

    /// <summary>
    /// A longer gap between two successful checks means that this silo or the database was in trouble.
    /// </summary>
    private static readonly TimeSpan MaxCheckGap = TimeSpan.FromSeconds(3);

    /// <summary>
    /// After such trouble the others get this long to reconnect. It is longer than the timeouts of a statement and of
    /// an attempt to connect together.
    /// </summary>
    private static readonly TimeSpan GracePeriod = TimeSpan.FromSeconds(45);

    private Dictionary<SiloAddress, int> _missedChecks = [];
    private long _lastCheck = clock.GetTimestamp();
    private long? _lastTrouble;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(CheckInterval, clock);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            try
            {
                await Check().WaitAsync(MaxCheckGap, clock, stoppingToken);
            }
            catch (Exception exception) when (exception.IsTransient())
            {
                _lastTrouble = clock.GetTimestamp();
            }
        }
    }

    private async Task Check()
    {
        var absent = await ListAbsentSilos();
        _missedChecks = absent.ToDictionary(silo => silo, silo => _missedChecks.GetValueOrDefault(silo) + 1);
        if (absent.Contains(localSilo.SiloAddress) || clock.GetElapsedTime(_lastCheck) > MaxCheckGap)
        {
            _lastTrouble = clock.GetTimestamp();
        }

        _lastCheck = clock.GetTimestamp();
        if (_lastTrouble is { } trouble && clock.GetElapsedTime(trouble) < GracePeriod)
        {
            return;
        }

        foreach (var (silo, _) in _missedChecks.Where(missed => missed.Value > MaxMissedChecks))
        {
            LogEviction(silo.Endpoint);
            await members.TryKill(silo);
        }
    }

    /// <summary>Lists the active silos whose heartbeat does not reach the database.</summary>
    private async Task<SiloAddress[]> ListAbsentSilos()
    {
        var active = members.CurrentSnapshot.Members.Values.Where(member => member.Status == SiloStatus.Active);
        var silosByLock = active.Select(member => member.SiloAddress).ToDictionary(SiloPresenceLock.GetName);
        var held = await database.Read(connection =>
            AdvisoryJobLocks.ListWithRecentHeartbeat(connection, [.. silosByLock.Keys])
        );
        return [.. silosByLock.Keys.Except(held).Select(name => silosByLock[name])];
    }

    [LoggerMessage(LogLevel.Warning, "The silo at {Address} is not connected to the database, and is declared dead")]
    private partial void LogEviction(System.Net.IPEndPoint address);
}

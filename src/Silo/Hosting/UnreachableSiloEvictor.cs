using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using SwarmOrleans.Contracts;
using SwarmOrleans.Silo.Stores;

namespace SwarmOrleans.Silo.Hosting;

/// <summary>
/// Declares a silo dead if this one cannot reach it for a long time, although others can. Orleans needs the votes of
/// two silos, so it would keep both, and every call between them would hang.
/// </summary>
internal sealed partial class UnreachableSiloEvictor(
    SqlDatabase database,
    IMembershipTable table,
    IClusterMembershipService members,
    ILocalSiloDetails localSilo,
    TimeProvider clock,
    ILogger<UnreachableSiloEvictor> logger
) : BackgroundService
{
    private static readonly TimeSpan CheckInterval = TimeSpan.FromSeconds(2);

    /// <summary>
    /// A silo renews its vote after each failed probe, so an older vote means that the link works again.
    /// </summary>
    private static readonly TimeSpan MaxVoteAge = TimeSpan.FromSeconds(3);

    /// <summary>
    /// If it is this silo that is cut off from all others, they declare it dead well within this time.
    /// </summary>
    private static readonly TimeSpan MaxSuspicionTime = TimeSpan.FromSeconds(6);

    private Dictionary<SiloAddress, DateTimeOffset> _suspectedSince = [];

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(CheckInterval, clock);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            try
            {
                await Check(stoppingToken);
            }
            catch (Exception exception) when (exception.IsTransient())
            {
                _suspectedSince.Clear();
            }
        }
    }

    private async Task Check(CancellationToken stoppingToken)
    {
        var rows = await database.Run(() => table.ReadAllAsync(stoppingToken), isWrite: false);
        var now = clock.GetUtcNow();
        var suspects = rows.Members.Select(row => row.Item1).Where(member => IsSuspectedByThisSilo(member, now));
        _suspectedSince = suspects.ToDictionary(
            member => member.SiloAddress,
            member => _suspectedSince.GetValueOrDefault(member.SiloAddress, now)
        );
        foreach (var (silo, _) in _suspectedSince.Where(suspect => now - suspect.Value >= MaxSuspicionTime))
        {
            LogEviction(silo.Endpoint);
            await members.TryKill(silo);
        }
    }

    private bool IsSuspectedByThisSilo(MembershipEntry member, DateTimeOffset now) =>
        member is { Status: SiloStatus.Active, SuspectTimes: { } votes }
        && votes.Exists(vote => vote.Item1.Equals(localSilo.SiloAddress) && now.UtcDateTime - vote.Item2 < MaxVoteAge);

    [LoggerMessage(LogLevel.Warning, "The silo at {Address} cannot be reached from this one, and is declared dead")]
    private partial void LogEviction(System.Net.IPEndPoint address);
}

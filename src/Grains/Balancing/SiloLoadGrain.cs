using SwarmOrleans.Contracts;
using SwarmOrleans.Grains.Compute;

namespace SwarmOrleans.Grains.Balancing;

/// <summary>Reads the load of its silo from the <see cref="SiloResources"/>.</summary>
[GrainType("silo-load")]
internal sealed class SiloLoadGrain(SiloResources resources, ILocalSiloDetails localSilo) : Grain, ISiloLoadGrain
{
    public Task<SiloLoad?> GetLoad()
    {
        var isOnItsSilo = this.GetPrimaryKeyString() == localSilo.SiloAddress.ToParsableString();
        if (!isOnItsSilo || resources.ShutdownToken.IsCancellationRequested)
        {
            DeactivateOnIdle();
            return Task.FromResult<SiloLoad?>(null);
        }

        var now = resources.Clock.GetUtcNow();
        var reservations = resources.ListReservations();
        var jobs = reservations
            .Where(reservation => reservation.ComputingJob is not null)
            .Select(reservation => new RunningJob(
                reservation.ComputingJob!,
                reservation.Bytes,
                now - reservation.Since
            ));
        var load = new SiloLoad(localSilo.SiloAddress, resources.Threads, resources.GetSpareBytes(), [.. jobs])
        {
            Protocol = ClusterProtocol.Current,
            AllJobs = reservations.Length,
            ReservedBytes = reservations.Sum(reservation => reservation.Bytes),
            MaxBytes = resources.MemoryBytes,
        };
        return Task.FromResult<SiloLoad?>(load);
    }
}

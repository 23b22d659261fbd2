using SwarmOrleans.Contracts;
using SwarmOrleans.Silo.Stores;

namespace SwarmOrleans.Silo.Hosting;

/// <summary>Keeps a process out of a cluster whose silos are of a release with which it cannot work.</summary>
internal static class ReleaseMixCheck
{
    /// <param name="silos">The silos that are running.</param>
    /// <param name="isSilo">False for a process that is only a gateway.</param>
    public static void ThrowIfUnsafe(IEnumerable<SiloName> silos, bool isSilo, SqlDatabase database)
    {
        foreach (var silo in silos)
        {
            if (GetAdvice(ClusterProtocol.Current - silo.Protocol, silo, isSilo) is { } advice)
            {
                throw new JobException(
                    JobErrorKind.WrongState,
                    $"silos of release {silo.Release} are running on {database.DisplayName}, "
                        + $"and this is release {SiloName.Local.Release}. {advice}"
                );
            }
        }
    }

    /// <summary>Returns null if the mix is safe.</summary>
    /// <param name="lead">By how many protocols this process is ahead of the silo.</param>
    private static string? GetAdvice(int lead, SiloName silo, bool isSilo) =>
        lead switch
        {
            _ when silo.Protocol == 0 =>
                "They cannot share a cluster. Stop them all with SIGTERM, and then start this one",
            > 1 => "A rolling upgrade cannot skip a release. Take one at a time, or stop all processes first",
            1 when !isSilo => "Upgrade all silos before the gateways",
            < -1 => "They cannot share a cluster. Start this process with their release",
            _ => null,
        };
}

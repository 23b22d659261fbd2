using System.Data.Common;
using SwarmOrleans.Contracts;
using SwarmOrleans.Silo.Stores;

namespace SwarmOrleans.Silo.Postgres;

/// <summary>Keeps a process away from a cluster whose silos are of a release with which it cannot work.</summary>
internal static class ReleaseMixCheck
{
    /// <param name="silos">The silos that are running.</param>
    /// <param name="isOnlyGateway">Whether this process would send all its queries to those silos.</param>
    public static void ThrowIfUnsafe(IEnumerable<SiloName> silos, bool isOnlyGateway, SqlDatabase database)
    {
        foreach (var silo in silos)
        {
            if (FindAdvice(silo, isOnlyGateway) is { } advice)
            {
                throw new JobException(
                    JobErrorKind.WrongState,
                    $"silos of release {silo.Release} are running on {database.DisplayName}, "
                        + $"and this is release {SiloName.Local.Release}. {advice}"
                );
            }
        }
    }

    /// <summary>Lists the silos that have reported themselves alive just now. A silo does so every 2 s.</summary>
    public static async Task<List<SiloName>> ListRunningSilos(DbConnection connection)
    {
        if (await connection.ReadInt64("SELECT 1 WHERE to_regclass('Member') IS NOT NULL") is null)
        {
            return [];
        }

        return await connection.Query(
            row => SiloName.Parse(row.GetString(0)),
            "SELECT SiloName FROM Member WHERE Status <> $1 AND IAmAliveTime > now() - interval '10 s'",
            (int)SiloStatus.Dead
        );
    }

    /// <summary>Returns null if the mix is safe.</summary>
    private static string? FindAdvice(SiloName silo, bool isOnlyGateway)
    {
        var isOfFirstRelease = silo.Protocol == 0;
        if (isOfFirstRelease)
        {
            return "They cannot share a cluster. Stop them all with SIGTERM, and then try again";
        }

        var releasesAhead = ClusterProtocol.Current - silo.Protocol;
        return releasesAhead switch
        {
            > 1 => "A rolling upgrade cannot skip a release. Take one at a time, or stop all processes first",
            1 when isOnlyGateway => "Upgrade all silos before the gateways",
            < -1 => "They cannot share a cluster. Start this process with their release",
            _ => null,
        };
    }
}

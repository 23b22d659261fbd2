using SwarmOrleans.Contracts;

namespace SwarmOrleans.Grains.Storage;

/// <summary>
/// The error for a job that a later release has written. This one could misread it, or drop a part of it.
/// </summary>
internal static class LaterReleaseError
{
    private const string ProtocolKey = "protocol";

    public static void ThrowIfWrittenByLaterRelease(JobRecord record)
    {
        if (record.Protocol > ClusterProtocol.Current)
        {
            var message =
                $"job {record.Status.Id} has been taken over by a later release of swarm, and needs that release";
            throw new JobException(JobErrorKind.Unavailable, message)
            {
                Metadata = { [ProtocolKey] = $"{record.Protocol}" },
            };
        }
    }

    /// <summary>Returns the protocol that the job needs, or null for any other error.</summary>
    public static int? GetNeededProtocol(JobException error) =>
        int.TryParse(error.Metadata.GetValueOrDefault(ProtocolKey), out var protocol) ? protocol : null;
}

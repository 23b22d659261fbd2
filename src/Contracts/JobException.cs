namespace SwarmOrleans.Contracts;

internal enum Fault
{
    /// <summary>The request is wrong in itself.</summary>
    Invalid,

    /// <summary>There is no such job, or it is another tenant's.</summary>
    NotFound,

    /// <summary>The name or the request id is in use for something else.</summary>
    Taken,

    /// <summary>The job is in no state for this.</summary>
    WrongState,

    /// <summary>The key is missing, unknown or revoked.</summary>
    Unauthenticated,

    Quota,

    /// <summary>The store or the cluster cannot do it now. Nothing is lost, and the same request may succeed later.</summary>
    Unavailable,

    /// <summary>Something stored cannot be read, and trying again will not help.</summary>
    Damaged,
}

/// <summary>The service cannot do what was asked. The message is fit to show as it is.</summary>
[GenerateSerializer, Alias("job-exception")]
internal sealed class JobException(Fault fault, string message) : Exception(message)
{
    [Id(0)] public Fault Fault { get; } = fault;

    /// <summary>The message's facts for programs: the file, line and column of an error, or the name of a quota.</summary>
    [Id(1)] public Dictionary<string, string> Facts { get; } = [];

    public static JobException NoJob(string id) => new(Fault.NotFound, $"there is no job {id}");

    public static JobException OverQuota(string quota, string message) => new(Fault.Quota, message) { Facts = { ["quota"] = quota } };
}

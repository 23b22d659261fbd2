using Microsoft.Extensions.Logging;

namespace SwarmOrleans.Grains.Diagnostics;

/// <summary>All log messages of the grains. None contains text that a tenant has supplied.</summary>
internal static partial class GrainLogMessages
{
    [LoggerMessage(LogLevel.Information, "Job {Job} of {Tenant} runs from {Evaluations} evaluations")]
    public static partial void RunStarted(this ILogger logger, string job, string tenant, long evaluations);

    [LoggerMessage(LogLevel.Information, "Job {Job} of {Tenant} left this silo at {Evaluations} evaluations, {State}")]
    public static partial void RunEnded(this ILogger logger, string job, string tenant, long evaluations, string state);

    [LoggerMessage(LogLevel.Warning, "Job {Job} will go on from its last commit: {Cause}")]
    public static partial void RunLost(this ILogger logger, string job, string cause);

    [LoggerMessage(LogLevel.Error, "Job {Job} failed")]
    public static partial void RunFailed(this ILogger logger, Exception exception, string job);

    [LoggerMessage(LogLevel.Information, "Job {Job} has expired, and is deleted")]
    public static partial void JobExpired(this ILogger logger, string job);

    [LoggerMessage(LogLevel.Warning, "Deleting expired jobs will be tried again: {Cause}")]
    public static partial void ExpiryFailed(this ILogger logger, string cause);

    [LoggerMessage(LogLevel.Warning, "Dispatching {What} will be tried again: {Cause}")]
    public static partial void DispatchFailed(this ILogger logger, string what, string cause);

    [LoggerMessage(LogLevel.Information, "{Kind} {Number} of job {Job} runs here")]
    public static partial void ChildGrainStarted(this ILogger logger, string kind, int number, string job);
}

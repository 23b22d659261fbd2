namespace SwarmOrleans.Tests.Faults;

/// <summary>
/// Loses calls to the grains of jobs, their replies, and the grains themselves, as the schedule says.
/// </summary>
internal sealed class CallFaultInjector(FaultSchedule schedule) : IIncomingGrainCallFilter
{
    /// <summary>The id of every job that gets faults starts with this.</summary>
    public const string JobPrefix = "faulty";

    public async Task Invoke(IIncomingGrainCallContext context)
    {
        var key = $"{context.TargetId.Key}";
        var isOwnInterface = context.InterfaceMethod.DeclaringType.Namespace.StartsWith(
            "SwarmOrleans",
            StringComparison.Ordinal
        );
        if (!isOwnInterface || !key.StartsWith(JobPrefix, StringComparison.Ordinal))
        {
            await context.Invoke();
            return;
        }

        // The key of a queue ends with the time at which its job was created.
        var grain = key.Contains("/queue/") ? key[..key.LastIndexOf('/')] : key;
        var (fault, random) = schedule.NextForCall($"{grain} {context.MethodName}");
        if (fault != Fault.LostRequest)
        {
            await context.Invoke();
        }

        if (fault == Fault.LostActivation)
        {
            context.TargetContext.Deactivate(
                new DeactivationReason(DeactivationReasonCode.ApplicationRequested, "injected")
            );
        }
        else if (fault != Fault.None)
        {
            // The caller's filter sends the call again after the first kind of error, and passes the second on.
            throw random.Chance(0.5)
                ? new SiloUnavailableException($"injected: {fault}")
                : new OrleansException($"injected: {fault}");
        }
    }
}

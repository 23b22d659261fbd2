using System.Reflection;
using SwarmOrleans.Contracts;
using SwarmOrleans.Grains.Tenants;

namespace SwarmOrleans.Silo.Hosting;

/// <summary>Repeats our own grain calls when they are lost on the way, as they are while a silo comes or goes.</summary>
internal sealed class RetryingCalls : IOutgoingGrainCallFilter
{
    private static readonly Assembly[] Ours = [typeof(IJobGrain).Assembly, typeof(ITenantGrain).Assembly];

    public async Task Invoke(IOutgoingGrainCallContext context)
    {
        try
        {
            await context.Invoke();
        }
        catch (Exception fault) when (fault.IsLostCall() && Ours.Contains(context.Request.GetInterfaceType().Assembly))
        {
            await Retries.Of(3, TimeSpan.FromMilliseconds(100), Transience.IsLostCall).Run(context.Invoke);
        }
    }
}

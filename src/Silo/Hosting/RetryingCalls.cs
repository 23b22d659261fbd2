using System.Reflection;
using Polly;
using SwarmOrleans.Contracts;
using SwarmOrleans.Grains.Tenants;

namespace SwarmOrleans.Silo.Hosting;

/// <summary>Repeats our own grain calls when they are lost on the way, as they are while a silo comes or goes.</summary>
internal sealed class RetryingCalls : IOutgoingGrainCallFilter
{
    private static readonly ResiliencePipeline Retry = Retries.Of(3, TimeSpan.FromMilliseconds(100), Transience.IsLostCall);
    private static readonly Assembly[] Ours = [typeof(IJobGrain).Assembly, typeof(ITenantGrain).Assembly];

    public Task Invoke(IOutgoingGrainCallContext context) =>
        Ours.Contains(context.Request.GetInterfaceType().Assembly) ? Retry.Run(context.Invoke) : context.Invoke();
}

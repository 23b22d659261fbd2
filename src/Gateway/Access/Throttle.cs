using System.Threading.RateLimiting;
using SwarmOrleans.Contracts;

namespace SwarmOrleans.Gateway.Access;

/// <summary>Bounds what one tenant can ask of this gateway: requests in a second, requests open, and problems in memory.</summary>
internal sealed class Throttle : IDisposable
{
    public const string Quota = "requests";

    private const int OpenRequests = 1000;
    private const int OpenProblems = 4;
    private const int RefillsPerSecond = 10;

    private readonly PartitionedRateLimiter<Tenant> _rate = PartitionedRateLimiter.Create((Tenant tenant) =>
        RateLimitPartition.GetTokenBucketLimiter((tenant.Name, Rate: (int)tenant.Quotas.Requests), key => new()
        {
            // A request costs as many tokens as there are refills in a second, so that every refill is a whole number.
            TokenLimit = key.Rate * RefillsPerSecond,
            TokensPerPeriod = key.Rate,
            ReplenishmentPeriod = TimeSpan.FromSeconds(1.0 / RefillsPerSecond),
            AutoReplenishment = false,
        }));

    private readonly PartitionedRateLimiter<(string Tenant, bool CarriesProblem)> _open =
        PartitionedRateLimiter.Create(((string Tenant, bool CarriesProblem) request) => RateLimitPartition.GetConcurrencyLimiter(
            request,
            key => key.CarriesProblem
                ? new() { PermitLimit = OpenProblems, QueueLimit = OpenRequests }
                : new() { PermitLimit = OpenRequests }));

    /// <summary>A pass for one request, to be disposed at its end.</summary>
    public async Task<IDisposable> Enter(Tenant tenant, bool carriesProblem, bool fromWorker, CancellationToken aborted)
    {
        using var token = _rate.AttemptAcquire(tenant, fromWorker ? 1 : RefillsPerSecond);
        if (!token.IsAcquired)
        {
            throw JobException.OverQuota(Quota, $"the quota of {tenant.Quotas.Requests:N0} requests a second is spent; slow down");
        }

        return await _open.AcquireAsync((tenant.Name, carriesProblem), cancellationToken: aborted) is { IsAcquired: true } pass
            ? pass
            : throw JobException.OverQuota(Quota, $"the limit of {OpenRequests:N0} open requests and watches is reached; close some");
    }

    public void Dispose()
    {
        _rate.Dispose();
        _open.Dispose();
    }
}

namespace SwarmOrleans.Grains.Compute;

/// <summary>Serves the tenant that has had the least time, however many items each has waiting. Not safe for threads.</summary>
internal sealed class FairQueue<T>
{
    private readonly Dictionary<string, Account> _accounts = [];
    private readonly List<Account> _waiting = [];

    /// <summary>The time of the tenant served last. One that was idle starts from here, so that it cannot save up.</summary>
    private TimeSpan _now;

    public bool IsEmpty => _waiting.Count == 0;

    public void Add(string tenant, T item)
    {
        if (!_accounts.TryGetValue(tenant, out var account))
        {
            account = _accounts[tenant] = new Account(tenant);
        }

        if (account.Items.Count == 0)
        {
            account.Time = account.Time > _now ? account.Time : _now;
            _waiting.Add(account);
        }

        account.Items.Enqueue(item);
    }

    public (string Tenant, T Item) Take()
    {
        var account = _waiting.MinBy(waiting => waiting.Time)!;
        _now = account.Time;
        if (account.Items.Count == 1)
        {
            _waiting.Remove(account);
        }

        return (account.Tenant, account.Items.Dequeue());
    }

    public void Charge(string tenant, TimeSpan time) => _accounts[tenant].Time += time;

    private sealed class Account(string tenant)
    {
        public string Tenant => tenant;

        public Queue<T> Items { get; } = new();

        public TimeSpan Time { get; set; }
    }
}

using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;
using Orleans.Storage;
using SwarmOrleans.Contracts;
using SwarmOrleans.Grains.Storage;
using SwarmOrleans.Silo.Hosting;
using SwarmOrleans.Silo.Stores;

namespace SwarmOrleans.Tests.Silo;

/// <summary>
/// The requirements that every kind of store must meet. In each test two silos share a new store, as two processes
/// would.
/// </summary>
public abstract class StoreConformanceTests : IAsyncLifetime
{
    private static readonly JobSpec Quick = new("p.yaml", SampleProblems.Quick, []);

    private SqlDatabase[] _databases;
    private EmbeddedSilo[] _silos;

    private protected Sandbox Sandbox { get; } = new();

    private SqlTenantStore Tenants => new(_databases[0]);

    public async ValueTask InitializeAsync()
    {
        _databases = [Open(), Open()];
        _silos = await Task.WhenAll(
            _databases.Select(database => Task.Run(() => EmbeddedSilo.Start(database, threads: 1)))
        );
    }

    public async ValueTask DisposeAsync()
    {
        await Task.WhenAll(_silos.Select(silo => silo.DisposeAsync().AsTask()));
        await Task.WhenAll(_databases.Select(database => database.DisposeAsync().AsTask()));
        Sandbox.Dispose();
        GC.SuppressFinalize(this);
    }

    [Fact, FullTier]
    public async Task Of_racing_first_writes_and_of_racing_later_ones_exactly_one_wins()
    {
        for (var trial = 0; trial < 50; trial++)
        {
            var writers = Enumerable.Range(0, 8).Select(writer => OpenRecord(writer % 2, $"race{trial}")).ToArray();
            for (var round = 0; round < 2; round++)
            {
                var won = await Task.WhenAll(
                    writers.Select((record, i) => Task.Run(() => record.TryWrite(new CheckpointChunk(i, [], 0))))
                );

                Assert.Single(won, hasWon => hasWon);
                Assert.All(await Task.WhenAll(writers.Select(record => record.Read())), read =>
                    Assert.True(won[read.TotalLength])
                );
            }
        }
    }

    [Fact]
    public async Task Of_racing_answers_to_one_point_both_writers_learn_the_same_and_none_outlives_its_job()
    {
        var job = _silos[0].Grains.GetJobGrain(JobIdGenerator.Create(Tenant.Operator));
        var id = (await job.Create(Tenant.Operator, Quick, seed: 1)).Id;
        var answerStores = Array.ConvertAll(_silos, silo => silo.Services.GetRequiredService<IWorkerAnswerStore>());
        Task<Dictionary<UInt128, WorkerAnswer>> Add(int writer)
        {
            var answer = new WorkerAnswer(null, $"{writer}\0'");
            var answers = Enumerable.Range(0, 150).Select(i => new StoredAnswer((UInt128)i, i, [], answer));
            return Task.Run(() => answerStores[writer].Add(id, [.. answers]));
        }

        var stored = await Task.WhenAll(Add(0), Add(1));

        Assert.Equal(stored[0], stored[1]);
        Assert.Equal([140, 141], (await answerStores[0].List(id, from: 140, count: 2)).Select(row => row.Number));
        await job.Delete();
        Assert.Empty(await Add(1));
    }

    [Fact]
    public async Task A_job_is_found_by_any_part_of_its_name_and_a_session_expires_on_time()
    {
        var jobs = new SqlJobIndex(_databases[1]);
        var sessions = new SqlBrowserSessionStore(_databases[0]);
        var now = DateTimeOffset.UnixEpoch;
        var job = await _silos[0]
            .Grains.GetJobGrain(JobIdGenerator.Create(Tenant.Operator))
            .Create(Tenant.Operator, Quick with { Text = SampleProblems.Quick + "name: \"Größe\\0 100%\"" }, seed: 1);
        await sessions.Add("token", "key", now, TimeSpan.FromHours(1));

        Assert.Equal(
            job.Id,
            Assert.Single(await jobs.ListRecent(Tenant.Operator, JobState.Queued, ["GRÖ", "0%"], long.MaxValue, 9)).Job
        );
        Assert.Empty(await jobs.ListRecent(Tenant.Operator, state: null, ["g_"], long.MaxValue, 9));
        Assert.Equal("key", await sessions.FindKeyHash("token", now.AddMinutes(59)));
        Assert.Null(await sessions.FindKeyHash("token", now.AddHours(1)));
    }

    [Fact]
    public async Task A_record_comes_back_whole_and_a_late_write_does_not_revive_an_erased_one()
    {
        var bytes = new byte[3 << 20];
        new Random(1).NextBytes(bytes);
        var record = OpenRecord(0, "x/part");
        var neighbour = OpenRecord(0, "xy");
        Assert.Null(await record.Read());
        await record.TryWrite(new CheckpointChunk(1, bytes, 0));
        await neighbour.TryWrite(new CheckpointChunk(2, [], 0));

        Assert.Equal(bytes, (await OpenRecord(1, "x/part").Read()).Bytes);
        await new SqlJobIndex(_databases[1]).DeleteJob("x");

        Assert.False(await record.TryWrite(new CheckpointChunk(3, [], 0)));
        Assert.Null(await record.Read());
        Assert.NotNull(await neighbour.Read());
    }

    [Fact]
    public async Task A_job_lock_has_one_holder_until_it_is_released()
    {
        var locks = Array.ConvertAll(_silos, silo => silo.Services.GetRequiredService<IJobLocks>());
        await using (var held = await locks[0].TryLock("job"))
        {
            Assert.NotNull(held);
            Assert.Null(await locks[1].TryLock("job"));
            Assert.Equal((true, false), (await locks[1].IsLocked("job"), await locks[1].IsLocked("other")));
        }

        Assert.False(await locks[1].IsLocked("job"));
        await using var next = await locks[1].TryLock("job");
        Assert.NotNull(next);
    }

    [Fact]
    public async Task Racing_submissions_fill_a_quota_exactly_and_a_repeated_one_counts_once()
    {
        await Tenants.Add("t", TenantQuotas.Default with { Running = 2, Queued = 3 });
        await Task.WhenAll(_silos.Select(silo => silo.Grains.GetJobGrain("repeated").Create("t", Quick, seed: null)));

        Task Create(int i) => _silos[i % 2].Grains.GetJobGrain($"job{i}").Create("t", Quick, seed: null);
        var attempts = Enumerable.Range(0, 20).Select(i => Record.ExceptionAsync(() => Create(i)).AsTask());
        var exceptions = await Task.WhenAll(attempts);

        Assert.Equal(16, exceptions.Count(exception => exception is JobException { Kind: JobErrorKind.QuotaExceeded }));
        Assert.Equal(5, (await Tenants.GetByName("t")).Usage.Queued);
        Assert.Equal(2, (await new SqlJobIndex(_databases[0]).ListRunnable("t", quota: 2)).Count);
    }

    [Fact, FullTier]
    public async Task A_finished_job_keeps_one_checkpoint_and_is_charged_what_it_used()
    {
        await Tenants.Add("t", TenantQuotas.Default with { Evaluations = 30_000 });
        var job = _silos[0].Grains.GetJobGrain("job");
        await job.Create("t", Quick with { Text = SampleProblems.Stepwise, Evaluations = 12_000 }, seed: null);
        await job.Start();
        await job.Watch(Wait.Timeout);

        var history = await _silos[1].Grains.GetQueryGrain().GetHistory("t", "job");
        Assert.Equal(Enumerable.Range(1, 128).Select(i => (long)i), history.Take(128).Select(row => row.Iteration));
        Assert.Equal(1, await ReadInt64("SELECT count(*) FROM Record WHERE GrainKey = 'job/swarm'"));
        Assert.Equal(
            new TenantUsage(0, 0, 12_000, await ReadInt64("SELECT sum(length(Payload)) FROM Record")),
            (await Tenants.GetByName("t")).Usage
        );
        await job.Delete();
        Assert.Equal(new TenantUsage(0, 0, 12_000, 0), (await Tenants.GetByName("t")).Usage);
    }

    [Fact]
    public async Task A_job_that_another_process_cancels_and_deletes_stops_and_leaves_nothing()
    {
        // A running job polls the store for changes by other processes, and the fake clock spares the wait for that.
        var clock = new FakeTimeProvider();
        await using var database = Open();
        await using var silo = await EmbeddedSilo.Start(database, threads: 1, clock: clock);
        var here = silo.Grains.GetJobGrain("job");
        var there = _silos[1].Grains.GetJobGrain("job");
        await here.Create(Tenant.Operator, Quick with { Text = SampleProblems.Endless }, seed: null);

        Assert.Equal(
            (JobStartOutcome.RunningHere, JobStartOutcome.NotRunningHere),
            (await here.Start(), await there.Start())
        );
        await there.Cancel();
        await there.Delete();

        Assert.Null(await clock.AdvanceUntilDone(here.Watch(TimeSpan.FromDays(1)), step: TimeSpan.FromSeconds(1)));
        Assert.Equal(0, await ReadInt64("SELECT (SELECT count(*) FROM Record) + (SELECT count(*) FROM Job)"));
    }

    [Fact]
    public async Task An_index_entry_that_a_crash_left_ahead_of_its_job_is_corrected_when_the_job_starts()
    {
        await Tenants.Add("t", TenantQuotas.Default);
        var index = new SqlJobIndex(_databases[0]);
        var job = _silos[0].Grains.GetJobGrain("paused");
        await job.Create("t", Quick, seed: null);
        var queued = await job.Pause() with { State = JobState.Queued };
        await index.Admit(new JobIndexEntry("t", queued, Bytes: 1));
        await index.Admit(new JobIndexEntry("t", queued with { Id = "never-stored" }, Bytes: 1));

        foreach (var (id, _) in await index.ListRunnable("t", quota: 9))
        {
            Assert.Equal(JobStartOutcome.PausedOrEnded, await _silos[0].Grains.GetJobGrain(id).Start());
        }

        Assert.Empty(await Tenants.ListWithActiveJobs());
        Assert.Equal("paused", Assert.Single(await index.List("t", JobState.Paused, after: 0, count: 9)).Job);
    }

    [Fact]
    public async Task An_index_entry_is_not_removed_once_its_job_has_been_stored()
    {
        await Tenants.Add("t", TenantQuotas.Default);
        var index = new SqlJobIndex(_databases[1]);
        var stored = await _silos[0].Grains.GetJobGrain("late").Create("t", Quick, seed: null);

        await index.RemoveEntry("late", revision: stored.Revision - 1);

        Assert.NotNull(await index.GetRevision("t", "late"));
    }

    [Fact]
    public async Task Of_processes_that_race_to_add_the_first_tenant_one_gets_a_key_which_is_stored_hashed()
    {
        var keys = await Task.WhenAll(
            Enumerable
                .Range(0, 6)
                .Select(i => Task.Run(() => new SqlTenantStore(_databases[i % 2]).AddIfNoneExists("t")))
        );

        var key = Assert.Single(keys, given => given is not null);
        Assert.Equal("t", (await Tenants.FindByKeyHash(ApiKey.Hash(key))).Name);
        Assert.Null(await Tenants.FindByKeyHash(key));
        Assert.Null(await Tenants.AddIfNoneExists("other"));
    }

    [Fact]
    public async Task A_job_expires_only_by_its_tenants_setting_and_only_so_long_after_it_last_ended()
    {
        var clock = new FakeTimeProvider(DateTimeOffset.UtcNow);
        var index = new SqlJobIndex(_databases[1], clock);
        await Tenants.Add("keeps", TenantQuotas.Default);
        await Tenants.Add("tidies", TenantQuotas.Default with { KeepDays = 30 });
        await RunToEnd("keeps", "kept");
        await RunToEnd("tidies", "expired");
        await (await RunToEnd("tidies", "extended")).Extend(new JobBudget(Evaluations: 5_000));
        await _silos[0].Grains.GetJobGrain("paused").Create("tidies", Quick, seed: null);
        await _silos[0].Grains.GetJobGrain("paused").Pause();
        var usage = (await Tenants.GetByName("tidies")).Usage;

        clock.Advance(TimeSpan.FromDays(29.9));
        Assert.Null(await index.DeleteOneExpiredJob());
        clock.Advance(TimeSpan.FromDays(0.2));
        Assert.Equal("expired", await index.DeleteOneExpiredJob());
        clock.Advance(TimeSpan.FromDays(10_000));
        Assert.Null(await index.DeleteOneExpiredJob());

        var after = (await Tenants.GetByName("tidies")).Usage;
        Assert.Equal(usage with { Bytes = after.Bytes }, after);
        Assert.InRange(after.Bytes, 1, usage.Bytes - 1);
        Assert.Equal(0, await ReadInt64("SELECT count(*) FROM Record WHERE GrainKey LIKE 'expired%'"));
        Assert.Equal(3, await ReadInt64("SELECT count(*) FROM Job"));

        async Task<IJobGrain> RunToEnd(string tenant, string id)
        {
            var job = _silos[0].Grains.GetJobGrain(id);
            await job.Create(tenant, Quick, seed: null);
            await job.Start();
            await job.Watch(Wait.Timeout);
            return job;
        }
    }

    [Fact]
    public async Task An_update_of_the_index_that_comes_after_a_deletion_leaves_no_entry()
    {
        await Tenants.Add("t", TenantQuotas.Default);
        var job = _silos[0].Grains.GetJobGrain("gone");
        await job.Create("t", Quick, seed: null);
        JobStatus[] earlier = [await job.Pause(), await job.Cancel()];
        await job.Delete();

        foreach (var status in earlier)
        {
            await new SqlJobIndex(_databases[1]).Update(new JobIndexEntry("t", status, Bytes: 1));
        }

        Assert.Equal(new TenantUsage(0, 0, 0, 0), (await Tenants.GetByName("t")).Usage);
    }

    [Fact]
    public async Task The_operators_key_is_no_tenants_and_a_new_one_replaces_it()
    {
        var store = new SqlOperatorKeyStore(_databases[0]);
        var tenantKey = await Tenants.Add("t", TenantQuotas.Default);
        var replaced = await store.Rotate();
        var key = await store.Rotate();

        Assert.True(await store.HasHash(ApiKey.Hash(key)));
        Assert.False(await store.HasHash(ApiKey.Hash(replaced)));
        Assert.False(await store.HasHash(ApiKey.Hash(tenantKey)));
        Assert.Null(await Tenants.FindByKeyHash(ApiKey.Hash(key)));
        await store.Revoke();
        Assert.False(await store.HasHash(ApiKey.Hash(key)));
    }

    private protected abstract SqlDatabase Open();

    private GrainRecordAccessor<CheckpointChunk> OpenRecord(int silo, string key) =>
        new(
            _silos[silo].Services.GetRequiredService<IGrainStorage>(),
            GrainId.Create(JobRecordStore.JobGrainType, key),
            "piece"
        );

    private async Task<long> ReadInt64(string sql) =>
        (await _databases[0].Read(connection => connection.ReadInt64(sql))).Value;
}

using Google.Protobuf.WellKnownTypes;
using Grpc.Core;
using Microsoft.Extensions.Hosting;
using SwarmOrleans.Contracts;
using SwarmOrleans.Gateway.Access;
using SwarmOrleans.Gateway.Messages;
using SwarmOrleans.V1;

namespace SwarmOrleans.Gateway;

/// <summary>The API. It holds no state, so a client may take its next call to any gateway.</summary>
internal sealed class JobsService(IGrainFactory grains, IHostApplicationLifetime lifetime) : Jobs.JobsBase
{
    private static readonly TimeSpan FirstGlance = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan LongestGlance = TimeSpan.FromSeconds(1);

    [CarriesProblem]
    public override async Task<Job> CreateJob(CreateJobRequest request, ServerCallContext context)
    {
        var tenant = Caller.Of(context).Tenant;
        var job = grains.Job(JobId.For(tenant, Requests.RequestId(request)));
        return (await job.Create(tenant, Requests.Spec(request.Problem), Requests.Seed(request))).ToMessage();
    }

    [CarriesProblem]
    public override async Task<ValidateProblemResponse> ValidateProblem(ValidateProblemRequest request, ServerCallContext context) =>
        (await grains.Catalog().Validate(Caller.Of(context).Tenant, Requests.Spec(request.Problem))).ToMessage();

    public override async Task<Job> GetJob(GetJobRequest request, ServerCallContext context) =>
        (await grains.Catalog().Status(Caller.Of(context).Tenant, Requests.Id(request.Name))).ToMessage(request.View);

    public override async Task<ListJobsResponse> ListJobs(ListJobsRequest request, ServerCallContext context)
    {
        var tenant = Caller.Of(context).Tenant;
        var paging = new Paging($"{tenant}/{request.State}");
        var page = await grains.Catalog().List(
            tenant, Requests.State(request.State), paging.After(request.PageToken), Paging.Size(request.PageSize, usual: 50, most: 500));
        return new() { Jobs = { page.Jobs.Select(job => job.ToMessage(request.View)) }, NextPageToken = paging.Token(page.Next) };
    }

    public override async Task WatchJob(WatchJobRequest request, IServerStreamWriter<Job> responseStream, ServerCallContext context)
    {
        var (caller, id) = (Caller.Of(context), Requests.Id(request.Name));
        var (sent, pause) = (request.AfterRevision, FirstGlance);
        while (true)
        {
            var job = await grains.Catalog().Status(caller.Tenant, id);
            if (job.Revision > sent || job.HasEnded)
            {
                await responseStream.WriteAsync(job.ToMessage(request.View));
                sent = job.Revision;
            }

            if (job.HasEnded)
            {
                return;
            }

            // A stream may stay open for days. It must end with its key, and make way when the gateway stops.
            do
            {
                await Task.Delay(pause, context.CancellationToken);
                pause = pause * 1.3 < LongestGlance ? pause * 1.3 : LongestGlance;
                lifetime.RequireServing();
                await Caller.Identify(grains, caller.KeyHash);
            }
            while (await grains.Catalog().Revision(caller.Tenant, id) <= job.Revision);
        }
    }

    public override async Task<ListHistoryResponse> ListHistory(ListHistoryRequest request, ServerCallContext context)
    {
        var paging = new Paging(request.Parent);
        var (after, size) = (paging.After(request.PageToken), Paging.Size(request.PageSize, usual: 1000, most: 1000));
        var history = await grains.Catalog().History(Caller.Of(context).Tenant, Requests.Id(request.Parent));
        var rest = Array.FindAll(history, row => row.Evaluations > after);
        return new()
        {
            Rows = { rest.Take(size).Select(row => row.ToMessage()) },
            NextPageToken = paging.Token(rest.Length > size ? rest[size - 1].Evaluations : null),
        };
    }

    public override async Task<Job> PauseJob(PauseJobRequest request, ServerCallContext context) =>
        (await (await Own(request.Name, context)).Pause()).ToMessage();

    public override async Task<Job> ResumeJob(ResumeJobRequest request, ServerCallContext context) =>
        (await (await Own(request.Name, context)).Resume()).ToMessage();

    public override async Task<Job> CancelJob(CancelJobRequest request, ServerCallContext context) =>
        (await (await Own(request.Name, context)).Cancel()).ToMessage();

    public override async Task<Job> ExtendJob(ExtendJobRequest request, ServerCallContext context) =>
        (await (await Own(request.Name, context)).Extend(Requests.Budget(request.Budget))).ToMessage();

    public override async Task<Empty> DeleteJob(DeleteJobRequest request, ServerCallContext context)
    {
        await (await Own(request.Name, context)).Delete();
        return new Empty();
    }

    [FromWorker]
    public override Task<LeasePointsResponse> LeasePoints(LeasePointsRequest request, ServerCallContext context) =>
        request.Count > 0 && Caller.Of(context).IsOverStorage
            ? throw JobException.OverQuota("storage", "the answers of this tenant's jobs have filled its quota of storage; delete old jobs")
            : Desk(context).Lease(request, context.CancellationToken);

    [FromWorker]
    public override Task<HeartbeatResponse> Heartbeat(HeartbeatRequest request, ServerCallContext context) =>
        Desk(context).Heartbeat(request);

    [FromWorker]
    public override Task<CompletePointsResponse> CompletePoints(CompletePointsRequest request, ServerCallContext context) =>
        Desk(context).Complete(request);

    public override async Task<ListEvaluationsResponse> ListEvaluations(ListEvaluationsRequest request, ServerCallContext context)
    {
        var paging = new Paging($"{request.Parent}/evaluations");
        var (after, size) = (paging.After(request.PageToken), Paging.Size(request.PageSize, usual: 1000, most: 1000));
        var page = await grains.Catalog().Evaluations(Caller.Of(context).Tenant, Requests.Id(request.Parent), after, size);
        return new()
        {
            Evaluations = { page.Select(point => point.ToMessage()) },
            NextPageToken = paging.Token(page.LastOrDefault()?.Number),
        };
    }

    public override async Task<ListSeriesResponse> ListSeries(ListSeriesRequest request, ServerCallContext context)
    {
        var (paging, tenant) = (new Paging($"{request.Parent}/series/{request.Kind}"), Caller.Of(context).Tenant);
        var page = await grains.Catalog().Series(tenant, Requests.Id(request.Parent), request.Kind, paging.After(request.PageToken));
        return new() { Rows = page.Rows?.ToMessage(), NextPageToken = paging.Token(page.Next) };
    }

    public override async Task<Report> GetReport(GetReportRequest request, ServerCallContext context) =>
        new() { Html = await new Archive(grains, Caller.Of(context).Tenant).Report(Requests.Id(request.Parent)) };

    private WorkDesk Desk(ServerCallContext context) => new(grains, Caller.Of(context).Tenant);

    private Task<IJobGrain> Own(string name, ServerCallContext context) => grains.Own(Caller.Of(context).Tenant, Requests.Id(name));
}

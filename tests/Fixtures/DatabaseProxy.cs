using System.Net;
using System.Net.Sockets;

namespace SwarmOrleans.Tests.Fixtures;

/// <summary>
/// A TCP proxy in front of the database. It can close a connection instead of forwarding a reply, so that a request
/// takes effect but its sender does not learn so. It can also fall silent, or lead to another server.
/// </summary>
internal sealed class DatabaseProxy : TcpProxy
{
    private DropRule _rule;

    public DatabaseProxy(int targetPort)
        : base(new(IPAddress.Loopback, 0), new(IPAddress.Loopback, targetPort)) => Start();

    /// <summary>Whether to discard all traffic and close nothing, as if the client's host had lost power.</summary>
    public bool IsSilent { get; set; }

    /// <summary>Returns a task that ends once the reply to the next matching request has been dropped.</summary>
    public Task DropReplyTo(Func<ReadOnlyMemory<byte>, bool> request)
    {
        var rule = new DropRule(request, new(TaskCreationOptions.RunContinuationsAsynchronously));
        _rule = rule;
        return rule.Dropped.Task;
    }

    protected override async Task Relay(TcpClient client, TcpClient server)
    {
        DropRule matched = null;
        var requests = Forward(client, SendRequest);
        var replies = Forward(server, async reply => matched is null && await Send(client, reply));
        await Task.WhenAny(requests, replies);
        matched?.Dropped.SetResult();

        Task<bool> SendRequest(ReadOnlyMemory<byte> request)
        {
            if (matched is null && _rule?.Matches(request) == true)
            {
                // Only one connection may take the rule.
                matched = Interlocked.Exchange(ref _rule, null);
            }

            return Send(server, request);
        }
    }

    private async Task<bool> Send(TcpClient to, ReadOnlyMemory<byte> chunk)
    {
        if (!IsSilent)
        {
            await to.GetStream().WriteAsync(chunk);
        }

        return true;
    }

    private sealed record DropRule(Func<ReadOnlyMemory<byte>, bool> Matches, TaskCompletionSource Dropped);
}

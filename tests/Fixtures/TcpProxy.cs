#nullable enable

using System.Net;
using System.Net.Sockets;

namespace SwarmOrleans.Tests.Fixtures;

/// <summary>The base class of the proxies that inject network faults. It connects each client to the target.</summary>
internal abstract class TcpProxy(IPEndPoint listen, IPEndPoint target) : IDisposable
{
    private readonly TcpListener _listener = new(listen);

    public int Port => ((IPEndPoint)_listener.LocalEndpoint).Port;

    /// <summary>Where new connections lead. Open ones stay as they are, as they do when a DNS name changes.</summary>
    public IPEndPoint Target { get; set; } = target;

    protected bool IsDisposed { get; private set; }

    public void Dispose()
    {
        IsDisposed = true;
        _listener.Dispose();
    }

    /// <summary>Reads chunks until the sender closes its end, or until <paramref name="pass"/> returns false.</summary>
    protected static async Task Forward(TcpClient from, Func<ReadOnlyMemory<byte>, Task<bool>> pass)
    {
        var buffer = new byte[1 << 16];
        int count;
        do
        {
            count = await from.GetStream().ReadAsync(buffer);
        } while (count > 0 && await pass(buffer.AsMemory(0, count)));
    }

    protected void Start()
    {
        _listener.Start();
        _ = Task.Run(Accept);
    }

    /// <summary>Both connections are closed when this ends.</summary>
    protected abstract Task Relay(TcpClient client, TcpClient server);

    private async Task Accept()
    {
        while (true)
        {
            _ = Connect(await _listener.AcceptTcpClientAsync());
        }
    }

    private async Task Connect(TcpClient accepted)
    {
        using var client = accepted;
        using var server = new TcpClient { NoDelay = true };
        client.NoDelay = true;
        await server.ConnectAsync(Target);
        await Relay(client, server);
    }
}

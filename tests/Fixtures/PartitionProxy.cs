#nullable enable

using System.Net;
using System.Net.Sockets;

namespace SwarmOrleans.Tests.Fixtures;

/// <summary>
/// A TCP proxy on loopback that can hold back the traffic of chosen connections. As in a network partition, nothing is
/// closed, and what was sent arrives once the partition ends.
/// </summary>
internal sealed class PartitionProxy : IDisposable
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(20);

    private readonly TcpListener _listener;
    private readonly IPEndPoint _target;
    private readonly Func<byte[], bool> _isCutOff;
    private volatile bool _isDisposed;

    /// <param name="isCutOff">Is given the first bytes of a connection, which may tell who has opened it.</param>
    public PartitionProxy(IPEndPoint listen, IPEndPoint target, Func<byte[], bool> isCutOff)
    {
        _target = target;
        _isCutOff = isCutOff;
        _listener = new TcpListener(listen);
        _listener.Start();
        _ = Task.Run(Accept);
    }

    public void Dispose()
    {
        _isDisposed = true;
        _listener.Dispose();
    }

    private async Task Accept()
    {
        while (true)
        {
            _ = Relay(await _listener.AcceptTcpClientAsync());
        }
    }

    private async Task Relay(TcpClient accepted)
    {
        using var client = accepted;
        using var server = new TcpClient { NoDelay = true };
        client.NoDelay = true;
        await server.ConnectAsync(_target);
        var buffer = new byte[1024];
        var greeting = buffer[..await client.Client.ReceiveAsync(buffer, SocketFlags.Peek)];
        await Task.WhenAny(Forward(client, server, greeting), Forward(server, client, greeting));
        await WaitUntilConnected(greeting);
    }

    private async Task Forward(TcpClient from, TcpClient to, byte[] greeting)
    {
        var buffer = new byte[1 << 16];
        while (await from.GetStream().ReadAsync(buffer) is > 0 and var count)
        {
            await WaitUntilConnected(greeting);
            await to.GetStream().WriteAsync(buffer.AsMemory(0, count));
        }
    }

    private async Task WaitUntilConnected(byte[] greeting)
    {
        while (!_isDisposed && _isCutOff(greeting))
        {
            await Task.Delay(PollInterval);
        }
    }
}

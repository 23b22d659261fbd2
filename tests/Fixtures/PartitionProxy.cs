#nullable enable

using System.Net;
using System.Net.Sockets;

namespace SwarmOrleans.Tests.Fixtures;

/// <summary>
/// A TCP proxy on loopback that can hold back the traffic of chosen connections. As in a network partition, nothing is
/// closed, and what was sent arrives once the partition ends.
/// </summary>
internal sealed class PartitionProxy : TcpProxy
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(20);

    private readonly Func<byte[], bool> _isCutOff;

    /// <param name="isCutOff">Is given the first bytes of a connection, which may tell who has opened it.</param>
    public PartitionProxy(IPEndPoint listen, IPEndPoint target, Func<byte[], bool> isCutOff)
        : base(listen, target)
    {
        _isCutOff = isCutOff;
        Start();
    }

    protected override async Task Relay(TcpClient client, TcpClient server)
    {
        var buffer = new byte[1024];
        var greeting = buffer[..await client.Client.ReceiveAsync(buffer, SocketFlags.Peek)];
        await Task.WhenAny(
            Forward(client, chunk => Send(server, chunk)),
            Forward(server, chunk => Send(client, chunk))
        );
        await WaitUntilConnected(greeting);

        async Task<bool> Send(TcpClient to, ReadOnlyMemory<byte> chunk)
        {
            await WaitUntilConnected(greeting);
            await to.GetStream().WriteAsync(chunk);
            return true;
        }
    }

    private async Task WaitUntilConnected(byte[] greeting)
    {
        while (!IsDisposed && _isCutOff(greeting))
        {
            await Task.Delay(PollInterval);
        }
    }
}

namespace SwarmOrleans.Contracts;

/// <summary>What a silo publishes about itself, as its name in the cluster's membership table.</summary>
/// <param name="Protocol">See <see cref="ClusterProtocol"/>.</param>
public sealed record SiloName(string Release, int Protocol, string Host)
{
    public static SiloName Local { get; } =
        new(
            typeof(SiloName).Assembly.GetName().Version!.ToString(fieldCount: 3),
            ClusterProtocol.Current,
            Environment.MachineName
        );

    /// <summary>A name of any other form is one that Orleans has made up for a silo of release 0.1.0.</summary>
    public static SiloName Parse(string name) =>
        name.Split('/', count: 3) is [var release, var number, var host] && int.TryParse(number, out var protocol)
            ? new SiloName(release, protocol, host)
            : new SiloName("0.1.0", Protocol: 0, Host: "");

    public override string ToString() => $"{Release}/{Protocol}/{Host}";
}

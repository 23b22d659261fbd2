using Microsoft.Extensions.DependencyInjection;
using Orleans.Serialization;
using SwarmOrleans.Grains.Storage;
using SwarmOrleans.Optimization.Searches;

namespace SwarmOrleans.Tests.Fixtures;

/// <summary>Serialises the state of a search as a checkpoint does.</summary>
internal static class StateSerializer
{
    private static readonly Serializer Serializer = new ServiceCollection()
        .AddSerializer(serializer => serializer.AddAssembly(typeof(VectorBlockCodec).Assembly))
        .BuildServiceProvider()
        .GetRequiredService<Serializer>();

    /// <summary>
    /// Serialises a round-tripped copy, so that equal states give equal bytes. The bytes record which arrays are the
    /// same object, and a round trip makes all empty arrays one object.
    /// </summary>
    public static byte[] ToBytes(SearchState state) => Serializer.SerializeToArray(RoundTrip(state));

    public static byte[] Serialize<T>(T state) => Serializer.SerializeToArray(state);

    public static T RoundTrip<T>(T state) => Serializer.Deserialize<T>(Serializer.SerializeToArray(state));
}

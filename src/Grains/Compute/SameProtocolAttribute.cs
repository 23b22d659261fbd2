using System.Globalization;
using Orleans.Metadata;
using SwarmOrleans.Contracts;

namespace SwarmOrleans.Grains.Compute;

/// <summary>
/// Marks the interface of a grain that is part of one run of a job. Its version is the <see cref="ClusterProtocol"/>,
/// so during an upgrade Orleans places the grain only on silos of its caller's release.
/// </summary>
[AttributeUsage(AttributeTargets.Interface)]
internal sealed class SameProtocolAttribute : Attribute, IGrainInterfacePropertiesProviderAttribute
{
    public void Populate(IServiceProvider services, Type interfaceType, Dictionary<string, string> properties) =>
        properties[WellKnownGrainInterfaceProperties.Version] = ClusterProtocol.Current.ToString(
            CultureInfo.InvariantCulture
        );
}

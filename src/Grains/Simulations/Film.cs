using SwarmOrleans.Contracts;
using SwarmOrleans.Engine.Simulations;

namespace SwarmOrleans.Grains.Simulations;

/// <summary>Makes plots of some of a simulation's steps.</summary>
/// <param name="frames">As a <see cref="Series"/> keeps them, from step 0.</param>
internal sealed class Film(Simulation simulation, (long Step, double[] Values)[] frames)
{
    private const int MostAgents = 12, MostFields = 100, MostOnTheMap = 500;

    /// <summary>Of all agents' plots, and of the map. Past that they have fewer steps.</summary>
    private const int MostValues = 100_000;

    /// <summary>The fields that put a kind of agent on the map.</summary>
    private static readonly string[] Place = ["east_km", "north_km"];

    public Plot[] Plots() =>
    [
        .. Tables.Totals(simulation, frames[1..]).Columns is [var steps, var objective, var violation, .. var metrics]
            ? metrics.Concat(simulation.Sense is null ? [] : [objective]).Concat(simulation.Conditions is [] ? [] : [violation])
                .Select(total => new Plot(Topic.Totals, Group: "", total.Name, steps.Numbers, [new(total.Name, total.Numbers)]))
            : [],
        .. Of(Topic.Agents, MostAgents, Fields(kind => Numeric(kind).Take(MostFields / simulation.Kinds.Length))),
        .. Of(Topic.Places, MostOnTheMap, Fields(Mapped)),
    ];

    private (Kind Kind, int Field)[] Fields(Func<Kind, IEnumerable<int>> of) =>
        [.. simulation.Kinds.SelectMany(of, (kind, field) => (kind, field))];

    private IEnumerable<int> Numeric(Kind kind) => Enumerable.Range(0, kind.Fields.Length)
        .Except(simulation.Decisions.Where(one => one.Kind == kind && one.Labels is not null).Select(one => one.Field));

    /// <summary>Agents that decide nothing are drawn to the size of their first other field.</summary>
    private IEnumerable<int> Mapped(Kind kind)
    {
        var place = Array.ConvertAll(Place, name => Array.IndexOf(kind.Fields, name));
        return place.Contains(-1) ? [] : place.Union(Numeric(kind)).Take(simulation.Decisions.Any(one => one.Kind == kind) ? 2 : 3);
    }

    private IEnumerable<Plot> Of(Topic topic, int mostAgents, (Kind Kind, int Field)[] fields)
    {
        var curves = 1 + fields.Sum(one => Math.Min(one.Kind.Members.Length, mostAgents));
        var shown = Array.ConvertAll(Sampling.Spaced(frames.Length, Math.Max(2, MostValues / curves)), i => frames[i]);
        var steps = Array.ConvertAll(shown, frame => (double)frame.Step);
        return fields.Select(one => new Plot(
            topic,
            one.Kind.Name,
            one.Kind.Fields[one.Field],
            steps,
            Array.ConvertAll(Sampling.Spaced(one.Kind.Members.Length, mostAgents), member => Curve(one.Kind, member, one.Field)))
        {
            Among = one.Kind.Members.Length,
        });

        Curve Curve(Kind kind, int member, int field) => new(kind.Members[member], Array.ConvertAll(
            shown, frame => frame.Values[^(simulation.Values - kind.Offset - (member * kind.Fields.Length) - field)]));
    }
}

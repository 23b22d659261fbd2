using System.Diagnostics;
using SwarmOrleans.Engine.Optimizers;
using SwarmOrleans.Language.Binding;
using SwarmOrleans.Language.Documents;
using SwarmOrleans.Language.Sources;

namespace SwarmOrleans.Language.Reading;

/// <summary>Reads <c>algorithm</c> against what each algorithm declares that it supports.</summary>
internal static class AlgorithmReader
{
    private static readonly string[] Names = [.. Algorithms.All.Select(algorithm => algorithm.Name)];

    /// <param name="replacement">An algorithm to run in place of the file's. It keeps those of the file's settings that it has too.</param>
    /// <param name="openPoints">A swarm whose size is not given grows to have this many points out at once.</param>
    public static AlgorithmChoice Read(Scope scope, Mapping file, string? replacement, int dimensions, int openPoints)
    {
        var node = file.Section("algorithm");
        var choice = node switch
        {
            null => new AlgorithmChoice(Algorithms.Auto),
            Mapping settings => ReadSettings(scope, settings),
            _ => new AlgorithmChoice(ReadName(node)),
        };
        if (replacement is not null)
        {
            var other = Algorithms.Find(replacement) ?? throw new ProblemException(Wording.Unknown("algorithm", replacement, Names));
            choice = new AlgorithmChoice(other, choice.Settings.Where(given => other.Settings.Contains(given.Key)).ToDictionary());
        }

        choice = choice with { Algorithm = choice.Algorithm with { Particles = Math.Max(choice.Algorithm.Particles, openPoints) } };
        var bytes = choice.StateBytes(dimensions);
        return bytes <= Limits.StateBytes ? choice : throw (node ?? file["variables"]!).Error(
            $"{choice.Particles:N0} particles of {dimensions:N0} variables need {bytes / Limits.Megabyte:N0} MB, over the limit of "
            + $"{Limits.StateBytes / Limits.Megabyte} MB of memory for a job's swarm; set fewer, as in algorithm: {{particles: 16}}");
    }

    private static Algorithm ReadName(Node node) => Algorithms.All[node.AsScalar("the algorithm").AsOneOf("algorithm", Names)];

    private static AlgorithmChoice ReadSettings(Scope scope, Mapping mapping)
    {
        var algorithm = mapping["name"] is { } name ? ReadName(name) : Algorithms.Auto;
        mapping.Allow($"{algorithm.Name} setting", ["name", .. algorithm.Settings.Select(setting => setting.Name)]);
        return new AlgorithmChoice(algorithm, algorithm.Settings
            .Where(setting => mapping[setting.Name] is not null)
            .ToDictionary(setting => setting, setting => ReadValue(scope, setting, mapping[setting.Name]!)));
    }

    private static double ReadValue(Scope scope, Setting setting, Node node) => setting switch
    {
        WordSetting choice => node.AsScalar($"'{setting.Name}'").AsOneOf($"value of {setting.Name}", choice.Words),
        NumberSetting { Whole: true } range => scope.Whole(node, $"'{setting.Name}'", (long)range.Min, (long)range.Max),
        NumberSetting range => scope.Between(node, $"'{setting.Name}'", range.Min, range.Max),
        _ => throw new UnreachableException(),
    };
}

using System.Diagnostics;
using SwarmOrleans.Engine.Islands;
using SwarmOrleans.Engine.Optimizers;
using SwarmOrleans.Engine.Searches;
using SwarmOrleans.Language.Binding;
using SwarmOrleans.Language.Documents;
using SwarmOrleans.Language.Sources;

namespace SwarmOrleans.Language.Reading;

/// <summary>Reads <c>algorithm</c> against what each algorithm declares that it supports.</summary>
internal static class AlgorithmReader
{
    private static readonly string[] Names = [.. Algorithms.All.Select(algorithm => algorithm.Name)];

    /// <param name="replacement">
    /// An algorithm to run in place of the file's, written as in a file. A bare name keeps those of the file's settings that it has too,
    /// if it can use them.
    /// </param>
    public static AlgorithmChoice Read(Scope scope, Mapping file, string? replacement, Shape shape)
    {
        var node = file.Section("algorithm");
        var choice = node is null ? new AlgorithmChoice(Algorithms.Auto) : Read(scope, node);
        if (replacement?.TrimStart() is ['{', ..])
        {
            choice = Read(scope, node = DocumentReader.Read(TextDecoder.Tidy("the algorithm", replacement)));
        }
        else if (replacement is not null && replacement != choice.Algorithm.Name)
        {
            var other = Algorithms.Find(replacement) ?? throw new ProblemException(Wording.Unknown("algorithm", replacement, Names));
            var heir = new AlgorithmChoice(other, choice.Settings.Where(given => other.Settings.Contains(given.Key)).ToDictionary());
            (choice, node) = (heir.Objection(shape) is null ? heir : new(other), null);
        }

        return choice.Objection(shape) is { } objection ? throw node?.Error(objection) ?? new ProblemException(objection) : choice;
    }

    /// <summary>Refuses a search that would not fit in a job's memory.</summary>
    public static void CheckSize(SearchPlan plan, Mapping file)
    {
        if (plan.StateBytes > Limits.StateBytes)
        {
            throw (file.Section("algorithm") ?? file["variables"]!).Error(
                $"{plan.Algorithm.Algorithm.Name} needs {plan.StateBytes / Limits.Megabyte:N0} MB for {plan.Space.Dimensions:N0} "
                + $"variables, over the limit of {Limits.StateBytes / Limits.Megabyte} MB of memory for a job's search; "
                + (plan.Algorithm.Plan() is not null ? "take fewer islands"
                    : plan.Goals.Objectives > 1 ? "take fewer particles, as in algorithm: {name: nsga2, particles: 16}"
                    : "take a swarm with fewer particles, as in algorithm: {name: copso, particles: 16}"));
        }
    }

    private static AlgorithmChoice Read(Scope scope, Node node) =>
        node is Mapping settings ? ReadSettings(scope, settings) : new(ReadName(node));

    private static Algorithm ReadName(Node node) => Algorithms.All[node.AsScalar("the algorithm").AsOneOf("algorithm", Names)];

    private static AlgorithmChoice ReadSettings(Scope scope, Mapping mapping)
    {
        var algorithm = mapping["name"] is { } name ? ReadName(name) : Algorithms.Auto;
        mapping.Allow($"{algorithm.Name} setting", ["name", .. algorithm.Settings.Select(setting => setting.Name)]);
        var (count, list) = (IslandAlgorithms.Count, mapping[IslandAlgorithms.Count.Name] as Sequence);
        if (list is { Items.Count: var length } && (length < count.Min || length > count.Max))
        {
            throw list.Error($"there must be from {count.Min} islands to the limit of {count.Max}, not {length}");
        }

        var given = algorithm.Settings.Where(setting => mapping[setting.Name] is { } value && value != list);
        var settings = given.ToDictionary(setting => setting, setting => ReadValue(scope, setting, mapping[setting.Name]!));
        return new AlgorithmChoice(algorithm, settings)
        {
            Parts = [.. (list?.Items ?? []).Select(item => Read(scope, item))],
        };
    }

    private static double ReadValue(Scope scope, Setting setting, Node node) => setting switch
    {
        WordSetting choice => node.AsScalar($"'{setting.Name}'").AsOneOf($"value of {setting.Name}", choice.Words),
        NumberSetting { Whole: true } range => scope.Whole(node, $"'{setting.Name}'", (long)range.Min, (long)range.Max),
        NumberSetting range => scope.Between(node, $"'{setting.Name}'", range.Min, range.Max),
        _ => throw new UnreachableException(),
    };
}

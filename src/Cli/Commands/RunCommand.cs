using System.CommandLine;
using SwarmOrleans.Cli.Output;
using static SwarmOrleans.Cli.Commands.CommonOptions;

namespace SwarmOrleans.Cli.Commands;

internal sealed class RunCommand() : BatchCommand("run", "Solve problems", Seed, Seeds, Algorithm, Out, Json)
{
    private static readonly Option<string> Seeds =
        new("--seeds") { Description = "Run each file once with each of these seeds", HelpName = "A..B" };

    protected override async Task<ExitCode> Execute(ParseResult parsed)
    {
        var seeds = (parsed.GetValue(Seed), parsed.GetValue(Seeds)) switch
        {
            (var seed, null) => [seed],
            (null, var range) => ReadSeeds(parsed, range, forms: 1),
            _ => throw new UsageException("give --seed or --seeds, not both"),
        };
        return (await RunAll(parsed, [parsed.GetValue(Algorithm)], seeds, _ => parsed.CreateReporter())).Code;
    }
}

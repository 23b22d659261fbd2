using System.CommandLine;
using SwarmOrleans.Cli.Output;
using SwarmOrleans.Language.Problems;

namespace SwarmOrleans.Cli.Commands;

internal sealed class CheckCommand : SwarmCommand
{
    private static readonly Argument<string> File = new("FILE") { Description = "A problem file, in YAML or JSON" };

    public CheckCommand()
        : base("check", "Validate a problem, and describe it as understood") => Arguments.Add(File);

    protected override Task<ExitCode> Execute(ParseResult parsed)
    {
        Terminal.Print(ProblemText.Of(Submission.Read(parsed.GetRequiredValue(File), new Overrides()).Problem));
        return Task.FromResult(ExitCode.Done);
    }
}

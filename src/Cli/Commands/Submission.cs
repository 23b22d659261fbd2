using SwarmOrleans.Cli.Output;
using SwarmOrleans.Contracts;
using SwarmOrleans.Language.Problems;
using SwarmOrleans.Language.Reading;
using SwarmOrleans.Language.Sources;

namespace SwarmOrleans.Cli.Commands;

/// <summary>A problem file that has been checked, and packed with its tables.</summary>
internal sealed record Submission(Problem Problem, JobSpec Spec)
{
    public static Submission Read(string path, Overrides overrides, bool warns = true)
    {
        if (path.StartsWith('-') && !File.Exists(path))
        {
            throw new UsageException($"unknown option {Wording.Quote(path)}; --help lists the options");
        }

        var file = new ProblemFile(path);
        try
        {
            var problem = ProblemReader.Read(file.Source, file, overrides);
            problem.Warnings.Where(_ => warns).ToList().ForEach(Terminal.Warn);
            return new(
                problem, new JobSpec(path, file.Source.Text, file.Tables.ToDictionary(), overrides.Algorithm, overrides.Evaluations));
        }
        finally
        {
            // A wrong guess at an encoding may be the very cause of an error.
            file.Warnings.Where(_ => warns).ToList().ForEach(Terminal.Warn);
        }
    }
}

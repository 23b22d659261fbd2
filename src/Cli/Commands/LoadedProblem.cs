using SwarmOrleans.Cli.Output;
using SwarmOrleans.Contracts;
using SwarmOrleans.Language.Problems;
using SwarmOrleans.Language.Reading;
using SwarmOrleans.Language.Simulations;
using SwarmOrleans.Language.Sources;

namespace SwarmOrleans.Cli.Commands;

/// <summary>
/// A problem file that has been read and validated, together with the spec that submits it and its tables.
/// </summary>
/// <param name="Problem">Null if only the server can validate the problem.</param>
internal sealed record LoadedProblem(ProblemDefinition? Problem, JobSpec Spec)
{
    /// <param name="isForServer">
    /// Whether to accept a simulation model that is not installed here, because the server may have it.
    /// </param>
    public static LoadedProblem Read(
        string path,
        ProblemOverrides overrides,
        bool printWarnings = true,
        bool isForServer = false
    )
    {
        if (path.StartsWith('-') && !File.Exists(path))
        {
            throw new UsageException($"unknown option {MessagePhrases.Quote(path)}; --help lists the options");
        }

        var file = new ProblemFile(path);
        try
        {
            var problem = ProblemReader.Read(file.Source, file, overrides);
            Warn(problem.Warnings);
            return Pack(problem);
        }
        catch (UnknownModelException) when (isForServer)
        {
            return Pack(problem: null);
        }
        finally
        {
            // These are printed even after an error, because a wrongly guessed encoding may be its cause.
            Warn(file.Warnings);
        }

        void Warn(IEnumerable<string> warnings)
        {
            foreach (var warning in printWarnings ? warnings : [])
            {
                Terminal.Warn(warning);
            }
        }

        LoadedProblem Pack(ProblemDefinition? problem) =>
            new(
                problem,
                new JobSpec(
                    path,
                    file.Source.Text,
                    file.Tables.ToDictionary(),
                    overrides.Algorithm,
                    overrides.Evaluations
                )
                {
                    Time = overrides.Time,
                }
            );
    }
}

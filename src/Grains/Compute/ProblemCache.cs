using SwarmOrleans.Contracts;
using SwarmOrleans.Language.Problems;
using SwarmOrleans.Language.Reading;
using SwarmOrleans.Language.Sources;

namespace SwarmOrleans.Grains.Compute;

/// <summary>Reads specs into problems and keeps the last few, so that the seeds of one problem share its compiled code.</summary>
internal sealed class ProblemCache(ComputePool compute)
{
    private const int Capacity = 4;

    private readonly List<(JobSpec Spec, Task<Problem> Problem)> _recent = [];

    public Task<Problem> Get(JobSpec spec)
    {
        lock (_recent)
        {
            if (_recent.Find(entry => AreAlike(entry.Spec, spec)).Problem is { } known)
            {
                return known;
            }

            if (_recent.Count == Capacity)
            {
                _recent.RemoveAt(0);
            }

            _recent.Add((spec, compute.Run(() => Read(spec))));
            return _recent[^1].Problem;
        }
    }

    private static bool AreAlike(JobSpec one, JobSpec other) =>
        one with { Tables = other.Tables } == other && one.Tables.SequenceEqual(other.Tables);

    private static Problem Read(JobSpec spec)
    {
        try
        {
            return ProblemReader.Read(
                new SourceText(spec.FileName, spec.Text), new BundledTables(spec.Tables), new Overrides(spec.Algorithm, spec.Evaluations));
        }
        catch (ProblemException fault)
        {
            throw new JobException(fault.Message);
        }
    }
}

using SwarmOrleans.Contracts;
using SwarmOrleans.Language;
using SwarmOrleans.Language.Problems;
using SwarmOrleans.Language.Reading;
using SwarmOrleans.Language.Sources;

namespace SwarmOrleans.Grains.Compute;

/// <summary>Reads specs into problems and keeps the last few, so that the seeds of one problem share its compiled code.</summary>
internal sealed class ProblemCache(Workload workload)
{
    private const int Capacity = 8;

    private readonly OrderedDictionary<(string Tenant, string Fingerprint), Task<Problem>> _recent = [];

    public Task<Problem> Get(string tenant, JobSpec spec)
    {
        var key = (tenant, spec.Fingerprint());
        lock (_recent)
        {
            if (!_recent.Remove(key, out var problem) || problem.IsFaulted)
            {
                problem = workload.Chores.Run(tenant, () => Read(spec));
            }

            _recent.Add(key, problem);
            if (_recent.Count > Capacity)
            {
                _recent.RemoveAt(0);
            }

            return problem;
        }
    }

    private static Problem Read(JobSpec spec)
    {
        if (spec.Text.Length > Limits.FileBytes || spec.Tables.Values.Sum(text => (long)text.Length) > Limits.TableBytes)
        {
            throw new JobException(Fault.Invalid, $"the problem is over the limit of {Limits.FileBytes / Limits.Megabyte} MB, "
                + $"or its tables are over the limit of {Limits.TableBytes / Limits.Megabyte} MB together");
        }

        try
        {
            return ProblemReader.Read(
                TextDecoder.Tidy(spec.FileName, spec.Text), new BundledTables(spec.Tables), new(spec.Algorithm, spec.Evaluations));
        }
        catch (ProblemException fault)
        {
            throw fault.Place is { } place
                ? new JobException(Fault.Invalid, fault.Message)
                {
                    Facts = { ["file"] = place.Source.Name, ["line"] = $"{place.Line}", ["column"] = $"{place.Column}" },
                }
                : new JobException(Fault.Invalid, fault.Message);
        }
    }
}

using SwarmOrleans.Contracts;
using SwarmOrleans.Language;
using SwarmOrleans.Language.Problems;
using SwarmOrleans.Language.Reading;
using SwarmOrleans.Language.Sources;

namespace SwarmOrleans.Grains.Compute;

/// <summary>
/// Parses job specs into problems and caches the most recently used ones, so that runs of one problem with several
/// seeds share its compiled code.
/// </summary>
public sealed class ProblemCache(SiloResources resources)
{
    private const long MaxBytes = 256 << 20;

    private readonly OrderedDictionary<(string Tenant, string Fingerprint), CacheEntry> _recent = [];

    public Task<ProblemDefinition> Get(string tenant, JobSpec spec)
    {
        var key = (tenant, spec.ComputeFingerprint());
        lock (_recent)
        {
            if (!_recent.Remove(key, out var entry) || entry.Reading.IsFaulted)
            {
                entry = new CacheEntry(resources.ShortTaskPool.Run(tenant, () => Read(spec)), spec.CharacterCount);
            }

            _recent.Add(key, entry);
            while (_recent.Count > 1 && _recent.Values.Sum(kept => kept.EstimatedBytes) > MaxBytes)
            {
                _recent.RemoveAt(0);
            }

            return entry.Reading;
        }
    }

    /// <param name="load">Loads the spec with this fingerprint. It is called only if the problem is not cached.</param>
    public async Task<ProblemDefinition> Get(string tenant, string fingerprint, Func<string, Task<JobSpec>> load) =>
        await (Find(tenant, fingerprint) ?? Get(tenant, await load(fingerprint)));

    /// <summary>
    /// Takes a problem that this process has already read from the spec, so that it is not read twice.
    /// </summary>
    public void Add(string tenant, JobSpec spec, ProblemDefinition problem)
    {
        var key = (tenant, spec.ComputeFingerprint());
        lock (_recent)
        {
            _recent.TryAdd(key, new CacheEntry(Task.FromResult(problem), spec.CharacterCount));
        }
    }

    private Task<ProblemDefinition>? Find(string tenant, string fingerprint)
    {
        lock (_recent)
        {
            return _recent.GetValueOrDefault((tenant, fingerprint)) is { Reading.IsFaulted: false } entry
                ? entry.Reading
                : null;
        }
    }

    private static ProblemDefinition Read(JobSpec spec)
    {
        var tableLength = spec.Tables.Values.Sum(text => (long)text.Length);
        if (spec.Text.Length > Limits.FileBytes || tableLength > Limits.TableBytes)
        {
            throw new JobException(
                JobErrorKind.Invalid,
                $"the problem is over the limit of {Limits.FileBytes / Limits.Megabyte} MB, "
                    + $"or its tables are over the limit of {Limits.TableBytes / Limits.Megabyte} MB together"
            );
        }

        try
        {
            var source = TextDecoder.FromDecodedText(spec.FileName, spec.Text);
            var overrides = new ProblemOverrides(spec.Algorithm, spec.Evaluations, spec.Time);
            // A job of release 0.1.0 took a table's summary rows as data, and may have to go on doing so.
            return spec.LeavesOutRows
                ? ProblemReader.Read(source, new UploadedTableProvider(spec.Tables), overrides)
                : ProblemReader.ReadForEarlierJob(source, new UploadedTableProvider(spec.Tables), overrides);
        }
        catch (ProblemException exception)
        {
            var error = new JobException(JobErrorKind.Invalid, exception.Message);
            if (exception.Location is { } location)
            {
                error.Metadata["file"] = location.Source.Name;
                error.Metadata["line"] = $"{location.Line}";
                error.Metadata["column"] = $"{location.Column}";
            }

            throw error;
        }
    }

    /// <summary>A problem that is parsed or being parsed, and the length of its source text.</summary>
    private sealed record CacheEntry(Task<ProblemDefinition> Reading, long Characters)
    {
        // These are generous estimates. The bytes for a character cover both the text and the numbers parsed from it.
        private const long BaseBytes = 1 << 20;
        private const long BytesPerCharacter = 8;
        private const long BytesPerVariable = 64;

        public long EstimatedBytes => BaseBytes + (BytesPerCharacter * Characters) + ParsedBytes;

        /// <summary>The size of the variables and of the compiled code with its precomputed terms.</summary>
        private long ParsedBytes =>
            Reading is { IsCompletedSuccessfully: true, Result: var problem }
                ? (BytesPerVariable * problem.Plan.Space.Dimensions) + problem.CodeBytes
                : 0;
    }
}

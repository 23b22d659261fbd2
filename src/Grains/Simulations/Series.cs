using Orleans.Storage;
using SwarmOrleans.Contracts;
using SwarmOrleans.Engine.Simulations;
using SwarmOrleans.Grains.Jobs;
using SwarmOrleans.Grains.Storage;

namespace SwarmOrleans.Grains.Simulations;

/// <summary>
/// What is kept of a simulation's steps, in pages of a fixed length. A page only ever grows, and whoever writes it writes the same, so
/// it needs no part in a commit: a reader leaves out the steps past the last one.
/// </summary>
internal sealed class Series(IGrainStorage storage, string job, Scenario scenario)
{
    private const int ValuesPerPage = 1 << 14;

    /// <summary>What a skim returns at most, and about what it reads.</summary>
    private const int MostSkimmed = 1_000, MostValuesRead = 1 << 22;

    private readonly int _width = scenario.SeriesWidth;
    private readonly int _pageLength = scenario.SeriesWidth * Math.Max(1, ValuesPerPage / scenario.SeriesWidth);

    /// <summary>From the start of the page that is not yet stored whole.</summary>
    private readonly List<double> _open = [];
    private long _page;

    /// <summary>Takes up after so many steps.</summary>
    public async Task Resume(long steps)
    {
        (_page, var length) = Math.DivRem(ValuesAfter(steps), _pageLength);
        if (steps == 0)
        {
            _page = 0;
            Add(step: 0, new Appraisal(0, 0, null, false, new double[scenario.Simulation.Metrics.Length]), scenario.Simulation.Start);
        }
        else if (length > 0)
        {
            _open.AddRange((await Read(_page))[..(int)length]);
        }
    }

    public void Add(long step, Appraisal appraisal, double[] state) =>
        _open.AddRange(step % scenario.SeriesStride == 0 ? [appraisal.Objective, appraisal.Violation, .. appraisal.Metrics, .. state] : []);

    public async Task Write()
    {
        foreach (var (i, values) in _open.Chunk(_pageLength).Index())
        {
            var stored = Page(_page + i);
            while (((await stored.Read())?.Values.Length ?? 0) < values.Length && !await stored.TryWrite(new SeriesValues(values)))
            {
            }
        }

        var whole = _open.Count / _pageLength;
        _open.RemoveRange(0, whole * _pageLength);
        _page += whole;
    }

    /// <param name="kind">Null for the objective and the metrics, which begin with the first step and not before it.</param>
    /// <param name="steps">How many have been committed.</param>
    public async Task<SeriesPage> Read(Kind? kind, long page, long steps)
    {
        var left = steps == 0 ? 0 : ValuesAfter(steps) - (page * _pageLength);
        var rows = (left <= 0 ? [] : await Read(page)).Take((int)Math.Clamp(left, 0, _pageLength)).Chunk(_width)
            .Select((values, i) => (Step: ((page * _pageLength / _width) + i) * scenario.SeriesStride, Values: values))
            .Where(row => kind is not null || row.Step > 0).ToArray();
        var table = rows is [] ? null
            : kind is null ? Tables.Totals(scenario.Simulation, rows)
            : Tables.Of(scenario.Simulation, kind, Array.ConvertAll(rows, row => (row.Step, row.Values[^scenario.Simulation.Values..])));
        return new SeriesPage(table, left > _pageLength ? page + 1 : null);
    }

    /// <summary>Evenly spaced steps, and the last. Where there are many pages, it takes one step from each that it reads.</summary>
    public async Task<(long Step, double[] Values)[]> Skim(long steps)
    {
        var (rows, perPage) = (steps == 0 ? 0 : ValuesAfter(steps) / _width, _pageLength / _width);
        var stride = rows * _width <= MostValuesRead ? 1 + (rows / MostSkimmed) : perPage * (1 + (rows * _width / MostValuesRead));
        List<(long, double[])> frames = [];
        var wanted = Enumerable.Range(0, rows == 0 ? 0 : (int)((rows - 1) / stride) + 2).Select(i => Math.Min(i * stride, rows - 1));
        foreach (var page in wanted.Distinct().GroupBy(row => row / perPage))
        {
            var values = await Read(page.Key);
            frames.AddRange(page.Select(row =>
                (row * scenario.SeriesStride, values.AsSpan((int)(row % perPage) * _width, _width).ToArray())));
        }

        return [.. frames];
    }

    private long ValuesAfter(long steps) => _width * (1 + (steps / scenario.SeriesStride));

    private Stored<SeriesValues> Page(long page) => new(storage, JobStore.GrainOf(job), $"series-{page}");

    private async Task<double[]> Read(long page) => (await Page(page).Read())?.Values
        ?? throw new JobException(Fault.Damaged, $"the store is damaged: some steps of job {job} are missing");

    [GenerateSerializer, Immutable, Alias("series-values")]
    internal sealed record SeriesValues([property: Id(0)] double[] Values);
}

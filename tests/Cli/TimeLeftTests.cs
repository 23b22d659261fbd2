using Microsoft.Extensions.Time.Testing;
using SwarmOrleans.Cli.Running;
using SwarmOrleans.Language.Problems;

namespace SwarmOrleans.Tests.Cli;

/// <summary>The option --time, and the time left in the progress line.</summary>
public sealed class TimeLeftTests
{
    private readonly FakeTimeProvider _clock = new();

    [Fact]
    public void The_estimate_follows_the_recent_pace_and_starts_again_after_a_wait()
    {
        var estimator = new TimeLeftEstimator(_clock);
        TimeSpan? After1Second(double? spent)
        {
            _clock.Advance(TimeSpan.FromSeconds(1));
            return estimator.Update(spent);
        }

        // The job was resumed at half of its budget. It is slow for 5 s, and then spends a thousandth each second.
        var estimates = Enumerable
            .Range(0, 306)
            .Select(i => After1Second(0.5 + (Math.Max(0, i - 5) / 1000.0)))
            .ToList();

        Assert.Equal([null, null], estimates[..2]);
        Assert.Equal(200, estimates[^1].Value.TotalSeconds, tolerance: 1e-3);
        Assert.Equal([null, null], new[] { After1Second(null), After1Second(0.8) });
        Assert.Equal("about 19 s left", TimeLeftEstimator.Describe(After1Second(0.8101).Value));
    }

    [Theory]
    [InlineData("", null)]
    [InlineData("stop: {evaluations: 500, time: 1h}", 500L)]
    public void A_given_time_replaces_the_files_and_the_default_budget(string stop, long? evaluations)
    {
        var overrides = new ProblemOverrides(Time: TimeSpan.FromSeconds(3));

        var rules = TestProblems
            .Read($"variables: {{x: {{min: 0, max: 1}}}}\nminimize: x\n{stop}", "", overrides)
            .Plan.Stop;

        Assert.Equal((evaluations, overrides.Time), (rules.Evaluations, rules.Time));
    }
}

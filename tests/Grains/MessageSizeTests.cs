using SwarmOrleans.Contracts;
using SwarmOrleans.Grains.Evaluations;
using SwarmOrleans.Grains.Slaves;

namespace SwarmOrleans.Tests.Grains;

/// <summary>What one grain sends another does not grow with all that a job holds.</summary>
public sealed class MessageSizeTests
{
    [Fact]
    public void Pending_points_go_to_the_queue_once_in_bounded_parts_and_again_if_it_has_lost_them()
    {
        const int Variables = 100_000;
        var problem = TestProblems.Read(
            $"variables: {{x: {{min: 0, max: 1, size: {Variables}}}}}\nevaluator: {{outputs: [f]}}\nminimize: "
                + $"f\nalgorithm: cpso"
        );
        var pending = new PendingPoints(problem, problem.Evaluator, hasSucceeded: true);
        for (var number = 0; number < 25; number++)
        {
            pending.Add([.. Enumerable.Repeat(number / 25.0, Variables)], number);
        }

        HashSet<UInt128> queue = [];
        Assert.Equal([10, 10, 5, 0], [Exchange(), Exchange(), Exchange(), Exchange()]);
        queue.Clear();
        Assert.Equal([0, 10, 10, 5], [Exchange(), Exchange(), Exchange(), Exchange()]);

        int Exchange()
        {
            var requests = pending.CreateRequests();
            var withPoints = Array.FindAll(requests, request => request.Variables is not null);
            queue.UnionWith(withPoints.Select(request => request.Key));
            pending.RecordAnswers(
                new CollectedAnswers([], HasNoWorkers: true, [.. requests.Select(request => request.Key).Except(queue)])
            );
            return withPoints.Length;
        }
    }

    [Fact]
    public void A_point_is_sent_as_its_changes_and_a_receiver_with_another_point_notices()
    {
        double[] before = [1, 2, 0.0, double.NaN, 5, 6];
        double[] after = [1, 2, -0.0, double.NaN, 7, 6];

        var patch = PointPatch.Create(before, after);

        Assert.Equal([2, 4], patch.Dimensions);
        Assert.Equal(
            after.Select(BitConverter.DoubleToInt64Bits),
            patch.ApplyTo(before).Select(BitConverter.DoubleToInt64Bits)
        );
        Assert.Equal(after, PointPatch.Create([], after).ApplyTo([]));
        Assert.All<double[]>(
            [
                [],
                [9, 2, 0, double.NaN, 5, 6],
            ],
            other =>
                Assert.Equal(JobErrorKind.Unavailable, Assert.Throws<JobException>(() => patch.ApplyTo(other)).Kind)
        );
    }
}

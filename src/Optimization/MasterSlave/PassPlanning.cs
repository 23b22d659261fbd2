using SwarmOrleans.Optimization.Randomness;
using SwarmOrleans.Optimization.Settings;

namespace SwarmOrleans.Optimization.MasterSlave;

/// <summary>
/// Chooses the groups of a pass with their evaluations, and cuts the pass into phases. A pass is either over small
/// groups, or a sweep, in which a swarm searches a large share of the variables at once.
/// </summary>
/// <remarks>Work is estimated in nanoseconds, but never measured, so that results do not depend on a clock.</remarks>
internal static class PassPlanning
{
    /// <summary>The work of one slave in one phase. Nothing is saved during a phase, so it is short.</summary>
    private const double PhaseWork = 3e8;
    private const double MaxGroupWork = 1e9;
    private const int MinGroupEvaluations = 1_000;
    private const double FirstEvaluationsPerVariable = 500;

    public static long CountVariables(IEnumerable<GroupTask> groups) =>
        groups.Sum(task => (long)task.Group.Dimensions.Length);

    public static GroupTask PlanSweep(VariableGroup group) => CreateGroupTask(group, double.MaxValue, isSweep: true);

    /// <summary>
    /// A group that has stagnated k times as long as the freshest gets k times the evaluations, once in k² passes.
    /// </summary>
    /// <param name="othersMinStagnation">
    /// The fewest evaluations without a gain among the groups of other slaves.
    /// </param>
    public static List<GroupTask> PlanByStagnation(
        VariableGroup[] groups,
        Converter<VariableGroup, double> evaluationsWithoutGain,
        RandomStream random,
        double othersMinStagnation = double.PositiveInfinity
    )
    {
        var firstEvaluations = Array.ConvertAll(groups, group =>
            FirstEvaluationsPerVariable * (group.Dimensions.Length + 1)
        );
        var spent = Array.ConvertAll(groups, evaluationsWithoutGain);
        double[] factors = [.. spent.Zip(firstEvaluations, (evaluations, first) => Math.Max(1, evaluations / first))];
        var factorElsewhere = Math.Max(1, othersMinStagnation / firstEvaluations.DefaultIfEmpty(1).Max());
        var minFactor = factors.Append(factorElsewhere).Min();
        List<GroupTask> pass = [];
        for (var i = 0; i < groups.Length; i++)
        {
            if (random.Chance(Math.Pow(minFactor / factors[i], 2)))
            {
                pass.Add(CreateGroupTask(groups[i], firstEvaluations[i] * factors[i], isSweep: false));
            }
        }

        return pass;
    }

    /// <summary>
    /// Takes the groups of each slave in the next phase off the pass. Consecutive groups go to one slave, so that most
    /// see their neighbours' gains at once.
    /// </summary>
    public static List<GroupTask[]> TakePhase(Queue<GroupTask> pass, int slaves, bool isSweep)
    {
        var workPerSlave = pass.Sum(Work) / slaves;
        var workPerPhase = workPerSlave / Math.Ceiling(workPerSlave / PhaseWork);
        List<GroupTask[]> assigned = [];
        while (assigned.Count < slaves && pass.Count > 0)
        {
            List<GroupTask> groups = [pass.Dequeue()];
            var work = Work(groups[0]);
            var isForAnyMember = groups[0].Group.Member is null;

            // At least one group is left for each further slave.
            while (isForAnyMember && work < workPerPhase && pass.Count >= slaves - assigned.Count)
            {
                groups.Add(pass.Dequeue());
                work += Work(groups[^1]);
            }

            assigned.Add([.. groups]);
        }

        return assigned;

        double Work(GroupTask task) => task.Evaluations * WorkPerEvaluation(task.Group, isSweep);
    }

    /// <summary>A swarm takes far less time for each point than the default portfolio does.</summary>
    private static double WorkPerEvaluation(VariableGroup group, bool isSweep) =>
        isSweep ? 20 + (3.0 * group.Dimensions.Length) : 1_000 + (20.0 * group.Dimensions.Length);

    private static GroupTask CreateGroupTask(VariableGroup group, double wantedEvaluations, bool isSweep)
    {
        var maxEvaluations = (isSweep ? PhaseWork : MaxGroupWork) / WorkPerEvaluation(group, isSweep);
        return new GroupTask(group, (long)Math.Max(MinGroupEvaluations, Math.Min(wantedEvaluations, maxEvaluations)));
    }
}

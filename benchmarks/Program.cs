using SwarmOrleans.Benchmarks.Harness;
using SwarmOrleans.Benchmarks.Service;
using SwarmOrleans.Benchmarks.Speed;
using SwarmOrleans.Benchmarks.Studies;
using SwarmOrleans.Models;

Dictionary<string, Func<Task>> benchmarks = new()
{
    ["pagmo"] = PagmoComparison.Run,
    ["durability"] = DurabilityOverhead.Run,
    ["scale"] = ProblemSizeScaling.Run,
    ["tenfold"] = TenfoldScaling.Run,
    ["launch"] = StartupTime.Run,
    ["evaluators"] = EvaluatorThroughput.Run,
    ["tenants"] = ManyTenantsLoad.Run,
    ["fairness"] = TenantFairness.Run,
    ["recovery"] = RecoveryTime.Run,
    ["listing"] = JobListLatency.Run,
    ["pages"] = DashboardLoadTime.Run,
    ["quality"] = SolutionQuality.SuccessRates,
    ["frugal"] = SolutionQuality.SmallBudget,
    ["noise"] = SolutionQuality.Noise,
    ["fronts"] = SolutionQuality.Fronts,
    ["helpers"] = ParallelSpeedup.Helpers,
    ["islands"] = ParallelSpeedup.Islands,
    ["slaves"] = ParallelSpeedup.Slaves,
    ["groups"] = SolutionQuality.ManyVariables,
    ["transport"] = TransportPaperStudy.Run,
    ["games"] = GameBenchmarks.Certification,
    ["crowds"] = GameBenchmarks.Scaling,
    ["exchange"] = GamePaperStudy.Exchange,
    ["agents"] = GamePaperStudy.Agents,
    ["operators"] = GamePaperStudy.Operators,
    ["spill"] = SimulationBenchmarks.OilSpillPolicies,
    ["multitudes"] = SimulationBenchmarks.Scaling,
    ["kernels"] = EvaluationKernels.Run,
};

if (args is not [var name] || !benchmarks.TryGetValue(name, out var run))
{
    Console.Error.WriteLine(
        $"usage: dotnet run --project benchmarks -c Release -- {string.Join('|', benchmarks.Keys)}"
    );
    return 2;
}

BuiltInModels.Register();
await run();
return 0;

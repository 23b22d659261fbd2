using SwarmOrleans.Language.Binding;
using SwarmOrleans.Language.Decomposition;
using SwarmOrleans.Language.Extensibility;
using SwarmOrleans.Language.Formulas;
using SwarmOrleans.Language.Problems;
using SwarmOrleans.Language.Yaml;
using SwarmOrleans.Optimization.Algorithms;
using SwarmOrleans.Optimization.LocalSearch;
using SwarmOrleans.Optimization.Optimizers;
using SwarmOrleans.Optimization.Problems;
using SwarmOrleans.Optimization.Searches;

namespace SwarmOrleans.Language.Reading;

/// <summary>Reads how a problem is to be searched: the algorithm, the stop rules and the starting points.</summary>
internal sealed class SearchPlanReader(
    Scope scope,
    YamlMapping file,
    VariableReader variables,
    ProblemOverrides overrides
)
{
    public EvaluatorSettings? Evaluator { get; init; }

    /// <summary>The ready-made search model that the file names, if any.</summary>
    public IProblemModel? Model { get; init; }

    public IProblemModelInstance? ModelInstance { get; init; }

    /// <summary>
    /// Reads the plan. It also gives the formulas the rounding penalty and squares that the plan needs.
    /// </summary>
    /// <param name="operations">The operations of one evaluation.</param>
    public SearchPlan Read(ProblemFormulas formulas, ObjectiveSense[] senses, long operations)
    {
        var space = new SearchSpace(variables.Domains);
        var isNoisy = scope.FirstNoisyFormula is not null || Evaluator?.Noisy == true;
        var criteria = new ProblemCriteria(senses.Length, formulas.ResidualSpecs, isNoisy);
        var shape = new ProblemSize(space.Dimensions, criteria, Lookahead: Evaluator?.MaxPendingPoints ?? 0);
        var isBlackBox = Evaluator is not null || operations > DecomposableFormulaProblem.MaxOperations;
        var context = new AlgorithmReadingContext(variables.Variables, isBlackBox, Model);
        var defaultStop = DefaultStopRules(space.Dimensions);

        var algorithm = new AlgorithmReader(scope).Read(file, overrides.Algorithm, shape, context);
        var stop = StopRulesReader.Read(scope, file.Section("stop"), overrides, senses.Length, defaultStop);
        var starts = StartingPointReader.Read(scope, file.Section("start"), variables.Variables);
        if (isNoisy && stop is { Evaluations: null, Time: null, Stall: null, Iterations: null })
        {
            // A target that only lucky draws reach would never end the search.
            stop = stop with { Evaluations = defaultStop.Evaluations };
        }

        if (Model is null)
        {
            space = space.WithScales(starts);
        }

        formulas.RoundingPenalty = RoundingErrorPenalty.CreateIfNeeded(formulas, space);
        starts = StartingPointReader.FillMissingValues(starts, space);
        var plan = new SearchPlan(space, senses, criteria, algorithm, stop, starts)
        {
            MayBeNoisy = Evaluator is not null,
            HasCorrectedData = scope.Notices.HasLeftOutRows,
            Lookahead = shape.Lookahead,
            PlannedEvaluations = stop.Evaluations ?? defaultStop.Evaluations!.Value,
            FrontSize = ParetoFrontSettingsReader.ReadSize(scope, file, senses.Length, space.Dimensions),
        };
        if (ModelInstance is not null)
        {
            plan = ModelInstance.Specialize(plan);
        }
        else if (ExhaustiveSearchEligibility.IsMet(plan, hasEvaluator: Evaluator is not null, operations))
        {
            // The last point may be the only one with a value. A program that answers nothing is more likely broken.
            var patient = Evaluator is null ? stop with { MaxEvaluationsWithoutValidPoint = long.MaxValue } : stop;
            plan = plan with { IsExhaustive = true, Stop = patient };
        }
        else if (!isBlackBox)
        {
            plan = plan with { Decomposable = DecomposableFormulaProblem.CreateIfUseful(formulas, plan, operations) };
        }

        // Islands and slaves have threads of their own, and an evaluator has workers.
        var isOneSearch = plan.Decomposable is null && algorithm.Descriptor != MasterSlaveAlgorithm.Descriptor;
        if (Evaluator is null && isOneSearch && algorithm.ToIslandModel() is null)
        {
            plan = plan.WithThreadLookahead(operations, plan.PlannedEvaluations);
        }

        plan = WithLeastSquares(plan, formulas);
        CheckMemory(plan);
        return plan;
    }

    /// <summary>
    /// Exposes the terms of an objective that is a sum of squares. Only a portfolio that searches the whole problem
    /// can use them.
    /// </summary>
    private static SearchPlan WithLeastSquares(SearchPlan plan, ProblemFormulas formulas)
    {
        var algorithms = plan.Algorithm.ToIslandModel()?.Islands ?? [plan.Algorithm];
        if (
            plan is not { Decomposable: null, Repair: null, Senses: [var sense] }
            || plan.Space.Box.ContinuousDimensions.Length > LevenbergMarquardt.MaxVariables
            || algorithms.All(choice => choice.Descriptor != AlgorithmCatalog.Auto)
        )
        {
            return plan;
        }

        var squares = SumOfSquares.Detect(formulas.Objectives[0].Term, Score.Signed(sense, 1));
        var criteria = plan.Criteria with { SquaredTerms = squares?.Count ?? 0 };
        if (!LevenbergMarquardt.Supports(plan.Space.Box, criteria))
        {
            return plan;
        }

        formulas.Squares = squares;
        return plan with { Criteria = criteria };
    }

    private static string SuggestSmallerSearch(SearchPlan plan)
    {
        if (plan.Algorithm.ToIslandModel() is not null)
        {
            return "take fewer islands";
        }

        if (plan.Algorithm.Descriptor == MasterSlaveAlgorithm.Descriptor)
        {
            return "take fewer slaves, or smaller groups";
        }

        return plan.Criteria.Objectives > 1
            ? "take fewer particles, as in algorithm: {name: nsga2, particles: 16}"
            : "take a swarm with fewer particles, as in algorithm: {name: copso, particles: 16}";
    }

    private StopRules DefaultStopRules(int dimensions)
    {
        if (Evaluator is not null)
        {
            return EvaluatorSettings.DefaultStopRules(dimensions);
        }

        return Model is null ? StopRules.Default(dimensions) : new StopRules(Model.DefaultBudget);
    }

    /// <summary>Refuses a search that would not fit in a job's memory.</summary>
    private void CheckMemory(SearchPlan plan)
    {
        if (plan.StateBytes <= Limits.StateBytes)
        {
            return;
        }

        var culprit = file.Section("algorithm") ?? file["variables"] ?? file["data"]!;
        throw culprit.Error(
            $"{plan.Algorithm.Descriptor.Name} needs {plan.StateBytes / Limits.Megabyte:N0} MB "
                + $"for {plan.Space.Dimensions:N0} variables, over the limit of "
                + $"{Limits.StateBytes / Limits.Megabyte} MB "
                + $"of memory for a job's search; {SuggestSmallerSearch(plan)}"
        );
    }
}

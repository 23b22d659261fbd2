using SwarmOrleans.Engine.Optimizers;
using SwarmOrleans.Engine.Problems;
using SwarmOrleans.Engine.Searches;
using SwarmOrleans.Language.Binding;
using SwarmOrleans.Language.Documents;
using SwarmOrleans.Language.Problems;
using SwarmOrleans.Language.Sources;
using SwarmOrleans.Language.Structure;

namespace SwarmOrleans.Language.Reading;

/// <summary>Reads a problem file, or throws a <see cref="ProblemException"/> at its first fault.</summary>
internal static class ProblemReader
{
    public static readonly string[] Keys =
    [
        "name", "model", "variables", "data", "evaluator", "let", "minimize", "maximize", "subject_to", "tolerance",
        "front_size", "reference", "algorithm", "stop", "start", "seed", "checkpoint", "$schema",
    ];

    public static Problem Read(SourceText source, ITableFiles tables, Overrides overrides)
    {
        var (file, scope) = (Open(source), new Scope());
        var transport = file.Section("model") is null ? null : new TransportReader(scope, tables, file);
        var stated = transport?.Formulas ?? file;
        var data = transport?.Descriptions ?? new DataReader(scope, tables, file.Section("data")).Descriptions;
        var variables = new VariableReader(scope, stated.Section("variables") ?? throw file.Error(
            "the problem has no 'variables'; add some, such as variables: {x: {min: 0, max: 1}}"));
        var program = new EvaluatorReader(scope, file);
        var formulas = new ModelReader(scope, stated, [.. program.Outputs.Select(output => output.Text)]);
        scope.DefineAll();

        var (model, senses) = formulas.Read();
        var evaluator = program.Read();
        var space = new SearchSpace(variables.Domains);
        var operations = model.Check(space.AnyValues());
        var goals = new Goals(senses.Length, model.Conditions, IsNoisy: scope.HasNoise || evaluator?.Noisy == true);
        var shape = new Shape(space.Dimensions, goals, Lookahead: evaluator?.OpenPoints ?? 0);
        var isOpaque = evaluator is not null || operations > FormulaMakeup.MostOperations;
        var subject = new Subject(variables.Variables, isOpaque, IsModel: transport is not null);
        var usual = evaluator is not null ? Evaluator.UsualStop(space.Dimensions)
            : transport is not null ? new StopRules(Transport.UsualBudget)
            : StopRules.Default(space.Dimensions);
        var algorithm = new AlgorithmReader(scope).Read(file, overrides.Algorithm, shape, subject);
        var stop = StopReader.Read(scope, file.Section("stop"), overrides.Evaluations, shape, usual);
        var starts = StartReader.Read(scope, file.Section("start"), variables.Variables);
        var plan = new SearchPlan(space, senses, goals, algorithm, stop, starts)
        {
            Lookahead = shape.Lookahead,
            Horizon = stop.Evaluations ?? usual.Evaluations!.Value,
            FrontSize = FrontReader.ReadSize(scope, file, goals.Objectives, space.Dimensions),
        };
        plan = transport?.Model.Equip(plan) ?? plan with { Makeup = isOpaque ? null : FormulaMakeup.For(model, plan, operations) };
        AlgorithmReader.CheckSize(plan, file);

        return new Problem
        {
            Name = ReadName(file.Section("name")) ?? Path.GetFileNameWithoutExtension(source.Name),
            Variables = variables.Variables,
            Data = data,
            Model = model,
            Evaluator = evaluator,
            Transport = transport?.Model,
            Plan = plan,
            Reference = FrontReader.ReadReference(scope, file, model.Objectives, senses),
            Seed = file.Section("seed") is { } seed ? scope.Whole(seed, "the seed", 0, Limits.Count - 1) : null,
            CheckpointEveryStep = file.Section("checkpoint")?.AsScalar("checkpoint").AsOneOf("checkpoint", "auto", "every-step") == 1,
            OperationsPerEvaluation = operations,
            Warnings = transport is not null ? transport.Warnings
                : evaluator is null
                ? [.. variables.Variables.Where(variable => !scope.IsUsed(variable.Name)).Take(5)
                    .Select(variable => $"{variable.Place}: no formula uses the variable '{variable.Name}'")]
                : evaluator.Outputs.Any(scope.IsUsed) ? []
                : [$"{program.Outputs[0].Place}: no formula uses any of the evaluator's outputs"],
        };
    }

    private static Mapping Open(SourceText source)
    {
        var file = DocumentReader.Read(source).AsMapping("a problem", "'variables: ...' and 'minimize: ...' on lines of their own");
        if ((file.Key("constraints") ?? file.Key("subject to")) is { } misnamed)
        {
            throw misnamed.Error($"unknown key '{misnamed.Text}'; did you mean 'subject_to'?");
        }

        return EvaluatorReader.Keys.Select(file.Key).FirstOrDefault(key => key is not null) is { } misplaced
            ? throw misplaced.Error($"'{misplaced.Text}' belongs under 'evaluator'")
            : file.Allow("key", Keys);
    }

    private static string? ReadName(Node? node) => node?.AsScalar("the name").Text.Trim() switch
    {
        { Length: > Limits.NameCharacters } => throw node.Error($"the name is longer than the limit of {Limits.NameCharacters} characters"),
        "" => null,
        var name => name,
    };
}

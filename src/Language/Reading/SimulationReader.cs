using SwarmOrleans.Engine.Problems;
using SwarmOrleans.Engine.Simulations;
using SwarmOrleans.Language.Binding;
using SwarmOrleans.Language.Compilation;
using SwarmOrleans.Language.Documents;
using SwarmOrleans.Language.Formulas;
using SwarmOrleans.Language.Problems;
using SwarmOrleans.Language.Simulations;
using SwarmOrleans.Language.Structure;

namespace SwarmOrleans.Language.Reading;

/// <summary>Reads a simulation that is stated in formulas, and proves every index on the way.</summary>
internal sealed class SimulationReader
{
    private const string Step = "step";

    private readonly Scope _scope;
    private readonly Mapping _file;
    private readonly VariableReader _variables = new();
    private readonly LetReader _lets = new(outputs: 0);
    private readonly Script _script = new();
    private readonly KindReader[] _kinds;
    private long _links;

    /// <param name="steps">Gives the most steps, once all names are declared.</param>
    public SimulationReader(Scope scope, Mapping file, Func<long> steps)
    {
        (_scope, _file) = (scope, file);
        var section = file["simulation"]!.AsMapping("'simulation'", "{tank: {state: {level: 0}, update: {level: level + 1}}}");
        _variables.Reserve(
            scope, new Scalar(section.Place, section.Place.Offset, Step, quoted: false), () => new IntegerDomain(1, steps()));
        _kinds = section.Entries.Count > 0
            ? [.. section.Entries.Select(entry => new KindReader(scope, entry.Key, entry.Value, _variables))]
            : throw section.Error("the simulation has no agents; give each kind a name, its 'state' and its 'update'");
        _lets.Declare(scope, file.Section("let"));
        Array.ForEach(_kinds, kind => kind.Declare(_lets));
    }

    public FormulaSimulation Read()
    {
        _scope.DefineAll();
        List<Kind> kinds = [];
        Array.ForEach(_kinds, kind => kinds.Add(kind.ReadKind(kinds.LastOrDefault())));
        ScenarioReader.CheckKinds(kinds, kind => _kinds[kinds.IndexOf(kind)].Place);

        var updates = Array.ConvertAll(_kinds, kind => kind.ReadUpdates());
        var (objective, sense) = ReadObjective();
        var constraints = new Model(outputs: [], intermediates: [], objectives: [], new ConstraintReader(_scope, _file)
            .Read(_file.Section("subject_to")));
        var until = _file.Section("until") is { } rule ? ModelReader.Bind(_scope, "until", rule.AsScalar("'until'")) : null;
        Definition[] metrics = [.. (_file.Section("metrics")?.AsMapping("'metrics'", "{stored: sum(charge)}").Entries ?? [])
            .Select(entry => ModelReader.Bind(_scope, entry.Key.Text, entry.Value.AsScalar($"the metric '{entry.Key.Text}'")))];

        var variables = _variables.Variables.ToDictionary(variable => variable.Name);
        int[] rows = [.. kinds.SelectMany(kind => Enumerable.Range(0, kind.Values)
            .Select(i => variables[kind.Fields[i % kind.Fields.Length]].Tensor.Offset + (i / kind.Fields.Length)))];
        var interpreter = new Interpreter(new SearchSpace(_variables.Domains).AnyValues(), outputs: new double[_lets.Intermediates.Count]);
        var (layout, shared) = (new Layout(rows, variables[Step].Tensor.Offset, _lets.Intermediates.Count), LetsOf(_scope));
        Array.ForEach(shared, let => interpreter.Define(let.Target, _lets.Intermediates[let.Target].Term));
        Role[] roles = [.. _kinds.Select((reader, k) => Cast(reader, kinds[k], updates[k], layout, interpreter))];
        metrics.Append(objective).Append(until).OfType<Definition>().ToList().ForEach(definition => interpreter.Evaluate(definition.Term));
        interpreter.Evaluate(constraints.Violation);

        return new FormulaSimulation(
            ([.. kinds], [.. _kinds.Zip(kinds).SelectMany(one => one.First.ReadDecisions(one.Second, variables))], [.. _kinds.SelectMany(kind => kind.ReadStart())]),
            roles,
            new Yardstick(
                shared, Compiled(objective), constraints, Compiled(until), Array.ConvertAll(metrics, metric => Compiled(metric)!)),
            layout,
            sense,
            Array.ConvertAll(metrics, metric => metric.Name))
        {
            Operations = interpreter.Operations,
        };
    }

    private (Definition?, Sense?) ReadObjective() => ModelReader.Objectives(_file) switch
    {
        [] => (null, null),
        [var (name, formula, sense)] => (ModelReader.Bind(_scope, name, formula), sense),
        var many => throw many[1].Formula.Error("a step has one objective; weigh these in one formula, and report each under 'metrics'"),
    };

    private Formula? Compiled(Definition? definition) => definition is null ? null : _script.Of(definition.Term, loops: []);

    private Assignment[] LetsOf(Scope scope) => [.. _lets.Intermediates.Index().Where(let => let.Item.Scope == scope)
        .Select(let => new Assignment(let.Index, _script.Of(let.Item.Term, scope.Loops)))];

    private Role Cast(KindReader reader, Kind kind, (int Field, Definition Rule)[] updates, Layout layout, Interpreter interpreter)
    {
        var (lets, briefs) = (LetsOf(reader.Scope), new List<(int[] Rows, int[] Slots)>());
        Term[] terms = [.. lets.Select(let => _lets.Intermediates[let.Target].Term), .. updates.Select(update => update.Rule.Term)];
        interpreter.Visit((Clause[])reader.Scope.Loops, () =>
        {
            Array.ForEach(lets, let => interpreter.Define(let.Target, _lets.Intermediates[let.Target].Term));
            Array.ForEach(updates, update => interpreter.Evaluate(update.Rule.Term));
            var (rows, slots) = Trace(terms, interpreter);
            var own = layout.Rows.AsSpan(kind.Offset + (briefs.Count * kind.Fields.Length), kind.Fields.Length);
            briefs.Add(([.. rows.Except([layout.StepRow, .. own]).Order()], [.. slots.Except(lets.Select(let => let.Target)).Order()]));
            if ((_links += briefs[^1].Rows.Length + briefs[^1].Slots.Length) > Limits.Links)
            {
                throw reader.Place.Error($"the agents read more than the limit of {Limits.Links:N0} values of each other in a step; "
                    + "put a sum that many need under the top-level 'let', where it is computed once");
            }
        });

        // A let comes after those that it uses, so one pass from the last finds all that are needed.
        var needed = briefs.SelectMany(brief => brief.Slots).ToHashSet();
        foreach (var let in Enumerable.Reverse(LetsOf(_scope)).Where(let => needed.Contains(let.Target)))
        {
            needed.UnionWith(Trace([_lets.Intermediates[let.Target].Term], interpreter).Slots);
        }

        return new Role(
            Array.FindAll(LetsOf(_scope), let => needed.Contains(let.Target)),
            lets,
            Array.ConvertAll(updates, update => new Assignment(update.Field, _script.Of(update.Rule.Term, reader.Scope.Loops))),
            [.. briefs]);
    }

    private static (HashSet<int> Rows, HashSet<int> Slots) Trace(Term[] terms, Interpreter interpreter)
    {
        HashSet<int> rows = [], slots = [];
        var tracer = new Tracer(
            interpreter, row =>
                rows.Add(row), field => rows.UnionWith(Enumerable.Range(field.Offset, field.Count)), slot => slots.Add(slot));
        Array.ForEach(terms, tracer.Follow);
        return (rows, slots);
    }
}

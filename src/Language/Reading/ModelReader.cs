using SwarmOrleans.Engine.Problems;
using SwarmOrleans.Language.Binding;
using SwarmOrleans.Language.Documents;
using SwarmOrleans.Language.Formulas;
using SwarmOrleans.Language.Problems;
using SwarmOrleans.Language.Sources;

namespace SwarmOrleans.Language.Reading;

/// <summary>Reads <c>let</c> and the objectives, and gathers them with the constraints into a model.</summary>
internal sealed class ModelReader
{
    private readonly Scope _scope;
    private readonly Mapping _file;
    private readonly string[] _outputs;
    private readonly List<Definition> _intermediates = [];

    public ModelReader(Scope scope, Mapping file, string[] outputs)
    {
        (_scope, _file, _outputs) = (scope, file, outputs);
        foreach (var (key, value) in file.Section("let")?.AsMapping("'let'", "{area: width * height}").Entries ?? [])
        {
            scope.Declare(key, () => ReadLet(key.Text, value.AsScalar($"the formula for '{key.Text}'")));
        }
    }

    public (Model Model, Sense[] Senses) Read()
    {
        var found = Objectives("minimize", Sense.Minimize).Concat(Objectives("maximize", Sense.Maximize)).ToArray() switch
        {
            [] => throw _file.Error("the problem has no objective; add 'minimize' or 'maximize' with a formula"),
            { Length: > Limits.Objectives } many =>
                throw many[Limits.Objectives].Formula.Error($"there are more objectives than the limit of {Limits.Objectives}"),
            var some => some,
        };
        if (found.GroupBy(objective => objective.Name).FirstOrDefault(named => named.Count() > 1) is { } twins)
        {
            throw twins.Last().Formula.Error(
                $"two objectives are called {Wording.Quote(twins.Key)}; give each a name, as in minimize: {{cost: 3*x}}");
        }

        var objectives = Array.ConvertAll(found, objective =>
        {
            var binder = new Binder(_scope, objective.Formula);
            return new Definition(objective.Name, objective.Formula.Text, binder.Number(binder.Parse()), objective.Formula.Place);
        });
        return (new Model(_outputs, _intermediates, objectives, ConstraintReader.Read(_scope, _file)), [.. found.Select(one => one.Sense)]);
    }

    private IEnumerable<(string Name, Scalar Formula, Sense Sense)> Objectives(string key, Sense sense) => _file[key] switch
    {
        null => [],
        Mapping named => named.Entries.Select(entry => (entry.Key.Text, entry.Value.AsScalar($"the objective '{entry.Key.Text}'"), sense)),
        Sequence list => throw list.Error($"'{key}' takes one formula, or names for several, as in {key}: {{cost: 3*x, time: 1/x}}"),
        var formula => [("objective", formula.AsScalar($"'{key}'"), sense)],
    };

    private Symbol ReadLet(string name, Scalar formula)
    {
        var binder = new Binder(_scope, formula);
        var symbol = binder.Bind(binder.Parse());
        if (symbol is not Value value)
        {
            return symbol;
        }

        if (!value.Term.Varies)
        {
            return value with { Term = new Constant(_scope.Folder.Evaluate(value.Term)) };
        }

        _intermediates.Add(new Definition(name, formula.Text, value.Term, formula.Place));
        var slot = _outputs.Length + _intermediates.Count - 1;
        return value with { Term = new Intermediate(slot) { Wholes = WholeRange.Of(value.Term, loops: []) } };
    }
}

using SwarmOrleans.Engine.Problems;
using SwarmOrleans.Language.Binding;
using SwarmOrleans.Language.Documents;
using SwarmOrleans.Language.Formulas;
using SwarmOrleans.Language.Problems;

namespace SwarmOrleans.Language.Reading;

/// <summary>Reads <c>let</c> and the objective, and gathers them with the constraints into a model.</summary>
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

    public (Model Model, Sense Sense) Read()
    {
        var (name, formula, sense) = Objectives("minimize", Sense.Minimize).Concat(Objectives("maximize", Sense.Maximize)).ToArray() switch
        {
            [] => throw _file.Error("the problem has no objective; add 'minimize' or 'maximize' with a formula"),
            [var only] => only,
            [_, var second, ..] => throw second.Formula.Error(
                "this is a second objective, and this version solves for one; weigh them in one formula, or make this one a constraint"),
        };
        var binder = new Binder(_scope, formula);
        var objective = new Definition(name, formula.Text, binder.Number(binder.Parse()), formula.Place);
        return (new Model(_outputs, _intermediates, objective, ConstraintReader.Read(_scope, _file)), sense);
    }

    private IEnumerable<(string Name, Scalar Formula, Sense Sense)> Objectives(string key, Sense sense) => _file[key] switch
    {
        null => [],
        Mapping named => named.Entries.Select(entry => (entry.Key.Text, entry.Value.AsScalar($"the objective '{entry.Key.Text}'"), sense)),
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
        return value with { Term = new Intermediate(_outputs.Length + _intermediates.Count - 1) };
    }
}

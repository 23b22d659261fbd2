using SwarmOrleans.Engine.Games;
using SwarmOrleans.Engine.Games.Literal;
using SwarmOrleans.Engine.Islands;
using SwarmOrleans.Engine.Optimizers;
using SwarmOrleans.Engine.Problems;
using SwarmOrleans.Engine.Teams;
using SwarmOrleans.Language.Binding;
using SwarmOrleans.Language.Documents;
using SwarmOrleans.Language.Formulas;
using SwarmOrleans.Language.Games;
using SwarmOrleans.Language.Parsing;
using SwarmOrleans.Language.Problems;
using SwarmOrleans.Language.Sources;

namespace SwarmOrleans.Language.Reading;

/// <summary>Reads one entry under <c>agents</c>.</summary>
internal sealed class PartyReader
{
    public static readonly string[] Keys = ["for", "name", "variables", "let", "minimize", "maximize", "subject_to", "algorithm"];

    private readonly Scalar _key;
    private readonly Mapping _section;
    private readonly Scope _scope;
    private Loop? _family;

    /// <summary>Declares its variables, which every agent's formulas may use.</summary>
    public PartyReader(Scope scope, Scalar key, Node node, VariableReader variables)
    {
        _key = key.Text.Trim().Length is > 0 and <= Limits.NameCharacters
            ? key
            : throw key.Error($"an agent's name must have from 1 character to the limit of {Limits.NameCharacters}");
        _section = ProblemReader.WithoutMisnamedKeys(node.AsMapping(Title, "{variables: {x: {min: 0, max: 1}}, maximize: x * (1 - x)}"))
            .Allow("agent key", Keys);
        _scope = new Scope(scope, () => _family ??= _section["for"] is { } range ? ReadFamily(scope, range) : null);
        variables.Declare(
            _scope, _section.Section("variables") ?? throw key.Error($"{Title} has no 'variables'; say what it decides"), Title);
    }

    private string Title => $"the agent {Wording.Quote(_key.Text)}";

    /// <summary>Follows the declaration of all the problem's names, so that none is hidden.</summary>
    public void Declare(LetReader lets) => lets.Declare(_scope, _section.Section("let"));

    /// <param name="replacement">An algorithm to run in place of the file's.</param>
    public Party Read(Mapping file, ILookup<string, Variable> variables, string? replacement, GameMethod method)
    {
        _scope.DefineAll();
        var (name, formula, sense) = ModelReader.Objectives(_section) switch
        {
            [] => throw _key.Error($"{Title} has no objective; add 'minimize' or 'maximize' with a formula"),
            [var only] => only,
            var many => throw many[1].Formula.Error($"{Title} has more than one objective; weigh them in one formula"),
        };
        Variable[] own = [.. ((Mapping)_section["variables"]!).Entries.SelectMany(entry => variables[entry.Key.Text])];
        var members = ReadNames();
        var size = own.Sum(variable => variable.Domains.Length) / members.Length;
        return size > Limits.AgentVariables
            ? throw _key.Error($"{Title} decides {size:N0} variables, over the limit of {Limits.AgentVariables:N0} for one agent")
            : new Party(
                _key.Text,
                members,
                _scope,
                own,
                ModelReader.Bind(_scope, name, formula),
                sense,
                new ConstraintReader(_scope, file).Read(_section.Section("subject_to")),
                ReadAlgorithm(_section.Section("algorithm") is null ? file : _section, replacement, size, method),
                _key.Place);
    }

    /// <summary>The range is parsed as the end of a constraint is, with a table standing for its rows.</summary>
    private static Loop ReadFamily(Scope scope, Node node)
    {
        var range = node.AsScalar("'for'");
        if (range.Text.Split(" in ", 2, StringSplitOptions.TrimEntries) is not [var counter, var members] || !Scope.IsName(counter)
            || Grammar.Keywords.Contains(counter))
        {
            throw range.Error("a family is written for: i in 1..50, or over the rows of a table, for: i in plants");
        }

        var count = members.Split("..", 2, StringSplitOptions.TrimEntries) switch
        {
            ["1", var last] => Part(last),
            [_, _] => throw range.Error("a family counts from 1, like the variables that its members decide"),
            _ when Scope.IsName(members) => Part($"len({members})"),
            _ => throw range.Error($"a family goes over a range, as in {counter} in 1..{members}, or over a table"),
        };
        var size = scope.Whole(count, "the size of the family", 1, Limits.Agents);
        return new Loop(counter, Depth: 0, new Constant(1), new Constant(size), () => range.Place);

        Scalar Part(string text) => new(range.Place, range.End, text, range.IsQuoted);
    }

    private string[] ReadNames()
    {
        if (_section["name"]?.AsScalar("'name'") is not { } formula)
        {
            return _scope.Loops is [] ? [_key.Text] : [.. _scope.ForEachMember(new Counter(0)).Select(member => $"{_key.Text}[{member}]")];
        }

        var binder = new Binder(_scope, formula);
        return _scope.Loops is not [] && binder.Single(binder.Parse()) is { Term.Varies: false } name
            ? [.. _scope.ForEachMember(name.Term).Select(value => name.Text is null ? $"{value}" : _scope.Texts.TextOf(value))]
            : throw formula.Error("'name' gives each member of a family its name from the data, as in name: plants.name[i]");
    }

    private AlgorithmChoice ReadAlgorithm(Mapping section, string? replacement, int size, GameMethod method)
    {
        var choice = new AlgorithmReader(_scope.Outermost).Read(
            section, replacement, new Shape(size, Goals.Plain, Lookahead: 0), new Subject([], IsOpaque: true, IsModel: false));
        var objection = method == GameMethod.Paper && !Brood.Algorithms.Contains(choice.Name)
            ? $"the paper's method has no {choice.Name}; use one of: {Wording.List(Brood.Algorithms)}"
            : choice.Algorithm == IslandAlgorithms.Islands || choice.Algorithm == TeamAlgorithms.MasterSlave
                ? $"an agent has one population, so it cannot run {choice.Name}; use auto, de, ga, cmaes or a swarm"
                : null;
        return objection is null ? choice
            : throw (replacement is null ? section["algorithm"]!.Error(objection) : new ProblemException(objection));
    }
}

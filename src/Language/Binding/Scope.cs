using SwarmOrleans.Language.Documents;
using SwarmOrleans.Language.Formulas;
using SwarmOrleans.Language.Parsing;
using SwarmOrleans.Language.Sources;

namespace SwarmOrleans.Language.Binding;

/// <summary>
/// The names of one problem, and what all its formulas share. A name is worked out when it is first needed, so the order
/// of a file does not matter.
/// </summary>
internal sealed class Scope
{
    private static readonly string[] NamesOfPi = ["pi", "π"];

    private readonly OrderedDictionary<string, Declaration> _declarations = [];
    private readonly List<string> _underWay = [];
    private int _characters;
    private int _noiseSites;

    public TextCodes Texts { get; } = new();

    public Folder Folder { get; } = new();

    /// <summary>How deep the binder stands, across all the formulas that it has entered.</summary>
    public int Depth { get; set; }

    public IEnumerable<string> Names => _declarations.Keys;

    public bool HasNoise => _noiseSites > 0;

    public static bool IsName(string text) =>
        text.Length is > 0 and <= Limits.NameCharacters && Grammar.StartsName(text[0]) && text.All(Grammar.ContinuesName);

    public void Declare(Scalar key, Func<Symbol> define)
    {
        var name = key.Text;
        if (!IsName(name))
        {
            throw key.Error($"{Wording.Quote(name)} cannot be a name; use letters, digits and _, starting with a letter, "
                + $"up to the limit of {Limits.NameCharacters} characters");
        }

        if (Grammar.Keywords.Contains(name) || NamesOfPi.Contains(name))
        {
            throw key.Error($"'{name}' is a word of the formula language; choose another name");
        }

        if (!_declarations.TryAdd(name, new Declaration(key, define)))
        {
            throw key.Error($"'{name}' is also defined on line {_declarations[name].Key.Place.Line}; rename one of them");
        }
    }

    /// <summary>Works out every name, so that a fault in an unused one is found too.</summary>
    public void DefineAll()
    {
        foreach (var declaration in _declarations.Values)
        {
            Define(declaration);
        }
    }

    public Symbol? Use(string name)
    {
        if (!_declarations.TryGetValue(name, out var declaration))
        {
            return NamesOfPi.Contains(name) ? new Value(new Constant(Math.PI)) : null;
        }

        declaration.Used = true;
        return Define(declaration);
    }

    public bool IsUsed(string name) => _declarations[name].Used;

    public int NextNoiseSite() => _noiseSites++;

    public Statement Parse(Scalar formula)
    {
        _characters += formula.Text.Length;
        return _characters <= Limits.FormulaCharacters
            ? FormulaParser.Parse(formula)
            : throw formula.Error($"the formulas are longer than the limit of {Limits.FormulaCharacters:N0} characters together; "
                + "move their numbers into data, and loop over it");
    }

    private Symbol Define(Declaration declaration)
    {
        if (declaration.Symbol is not null)
        {
            return declaration.Symbol;
        }

        var name = declaration.Key.Text;
        if (_underWay.Contains(name))
        {
            var circle = string.Join(" -> ", _underWay.SkipWhile(other => other != name).Append(name));
            throw declaration.Key.Error($"'{name}' is defined in terms of itself: {circle}");
        }

        _underWay.Add(name);
        declaration.Symbol = declaration.Define();
        _underWay.Remove(name);
        return declaration.Symbol;
    }

    private sealed record Declaration(Scalar Key, Func<Symbol> Define)
    {
        public Symbol? Symbol { get; set; }

        public bool Used { get; set; }
    }
}

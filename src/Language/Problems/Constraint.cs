using SwarmOrleans.Language.Formulas;
using SwarmOrleans.Language.Sources;

namespace SwarmOrleans.Language.Problems;

/// <summary>One relation that must hold, or a family of them if it has clauses. A chain gives one for each link.</summary>
/// <param name="Text">The relation as it was written, without its clauses.</param>
/// <param name="Left">Null, like <paramref name="Right"/>, if the sides are text.</param>
/// <param name="Excess">How far the relation is from holding; negative where it has room to spare.</param>
/// <param name="Violation">What the whole family adds to a point's violation.</param>
internal sealed record Constraint(
    string? Name, string Text, Clause[] Clauses, Term? Left, Term? Right, Term Excess, double Tolerance, Term Violation, Place Place);

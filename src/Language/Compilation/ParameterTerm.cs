using SwarmOrleans.Language.Formulas;

namespace SwarmOrleans.Language.Compilation;

/// <summary>
/// In a <see cref="TermShape"/>, stands for a number, a variable or a slot. Which one it is, is given by an entry of
/// the frame's parameters.
/// </summary>
internal sealed class ParameterTerm : Term
{
    /// <param name="array">
    /// The property of the frame that the parameter indexes, or null if it is the value itself.
    /// </param>
    public ParameterTerm(int index, string? array)
    {
        Index = index;
        Array = array;
        DependsOnPoint = array is not null;
    }

    public int Index { get; }

    public string? Array { get; }
}

using SwarmOrleans.Language.Sources;

namespace SwarmOrleans.Language.Tables;

/// <summary>Numbers in rows and columns, either of which may have names. A list is one column.</summary>
/// <param name="PlaceOf">Of the cell in a row and a column.</param>
internal sealed record Sheet(Place Place, double[][] Rows, Func<int, int, Place> PlaceOf)
{
    public Label[]? RowNames { get; init; }

    public Label[]? ColumnNames { get; init; }

    /// <summary>Of a list that is one column of a file.</summary>
    public string? Heading { get; init; }

    /// <summary>Whether it is one bare number, which stands for any size.</summary>
    public bool IsUniform { get; init; }
}

internal sealed record Label(string Written, Func<Place> Place)
{
    public string Text { get; } = Written.Trim();
}

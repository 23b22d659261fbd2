using SwarmOrleans.Language.Sources;

namespace SwarmOrleans.Language.Tables;

/// <summary>Reads the columns of a CSV file as numbers, with the decimal mark that the file proves.</summary>
/// <param name="declaredMark">A point or a comma, if the problem gives it.</param>
internal sealed class CsvCells(CsvRows file, CsvRow? header, CsvRow[] rows, char? declaredMark)
{
    private readonly Lazy<char?> _markOfAll = new(() => ProvenMark(rows.SelectMany(row => row.Cells)));

    /// <summary>What to do about a missing value, if not the usual.</summary>
    public string? GapAdvice { get; init; }

    /// <summary>Whether most are, so that any others are slips.</summary>
    public bool AreNumbers(int column) =>
        2 * rows.Count(row => CsvNumbers.LooksLikeOne(row[column])) >= rows.Count(row => !CsvNumbers.IsGap(row[column]));

    public double[] Numbers(int column)
    {
        var proven = declaredMark ?? ProvenMark(rows.Select(row => row[column])) ?? _markOfAll.Value;
        return [.. rows.Select(row => ReadNumber(row, column, proven))];
    }

    private static char? ProvenMark(IEnumerable<string> cells) =>
        cells.Select(CsvNumbers.ProvenMark).FirstOrDefault(mark => mark is not null);

    private double ReadNumber(CsvRow row, int column, char? provenMark)
    {
        var cell = row[column];
        var mark = provenMark ?? (file.Separator == ';' && (header ?? rows[0]).Cells.Length > 1 ? ',' : '.');
        var other = mark == '.' ? ',' : '.';
        if (provenMark is null && cell.Contains(other) && CsvNumbers.LooksLikeOne(cell))
        {
            throw Fault($"{Wording.Quote(cell)} is ambiguous: '{other}' may mark decimals or thousands, and no other cell shows which; "
                + "give the table 'decimal: point' or 'decimal: comma'");
        }

        return CsvNumbers.Read(cell, mark) ?? throw Fault(cell switch
        {
            _ when GapAdvice is not null && CsvNumbers.IsGap(cell) => $"the cell has no value; {GapAdvice}",
            "" => "the cell is empty; fill it in or remove the row",
            _ when CsvNumbers.LooksLikeOne(cell) =>
                $"{Wording.Quote(cell)} has '{other}' as its decimal mark, where the table has '{mark}'; write all numbers one way",
            _ => $"{Wording.Quote(cell)} is not a number; write digits alone, without a unit, or remove the row",
        });

        ProblemException Fault(string cause) =>
            file.PlaceOf(row, column).Error(header is null ? cause : $"in the column {Wording.Quote(header[column])}, {cause}");
    }
}

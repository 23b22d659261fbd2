using System.Text.RegularExpressions;
using SwarmOrleans.Language.Sources;

namespace SwarmOrleans.Language.Tables;

/// <summary>Makes a table of a CSV file as people save it. Where the file can be read in two ways, it says so.</summary>
internal sealed partial class CsvTable
{
    private const int RowsToFindHeaderIn = 30;

    private readonly CsvRows _file;
    private readonly CsvRow _header;
    private readonly CsvRow[] _rows;
    private readonly char? _declaredMark;

    private CsvTable(SourceText source, int? headerLine, char? decimalMark)
    {
        _file = new CsvRows(source);
        _declaredMark = decimalMark;
        _header = headerLine is null
            ? FindHeader()
            : _file.All.Find(row => row.Line == headerLine)
                ?? throw source.AtLine(headerLine.Value).Error($"line {headerLine} is given as the header, but it is empty");

        // Files that were joined end to end repeat their header.
        _rows = [.. _file.All.Where(row => row.Line > _header.Line && !row.Cells.SequenceEqual(_header.Cells))];
        CheckRows();
    }

    /// <param name="headerLine">The line of the column names, if the problem gives it.</param>
    /// <param name="decimalMark">A point or a comma, if the problem gives it.</param>
    public static Table Read(SourceText source, int? headerLine, char? decimalMark)
    {
        var table = new CsvTable(source, headerLine, decimalMark);
        var advice = table._header == table._file.All[0] || headerLine is not null
            ? ""
            : $" (line {table._header.Line} of {source.Name} was taken as the header; to take another, give the table 'header: LINE')";
        return new Table(
            [.. table._header.Cells.Select((heading, index) => new Column(heading, () => table.ReadColumn(index)))],
            table._rows.Length,
            advice);
    }

    /// <summary>The last full row of words before the numbers begin. Titles and notes above it are shorter, or come earlier.</summary>
    private CsvRow FindHeader()
    {
        if (_file.All.Count == 0)
        {
            throw _file.Source.At(0).Error("the table is empty; it needs a header row and rows of values");
        }

        var usual = _file.All.CountBy(row => row.Filled).MaxBy(alike => (alike.Value, alike.Key)).Key;
        var full = _file.All.Take(RowsToFindHeaderIn).Where(row => row.Filled >= usual || row.Cells.Length >= usual).ToArray();
        var words = full.TakeWhile(row => !row.Cells.Any(cell => cell != "" && IsValue(cell))).ToArray();
        var header = words.Length > 0 && words.Length < full.Length ? words[^1] : full.FirstOrDefault(_file.All[0]);
        return header.Cells.Any(cell => !IsValue(cell))
            ? header
            : throw _file.PlaceOf(header, 0).Error("the table has no header; add a first row that names the columns");

        static bool IsValue(string cell) => CsvNumbers.LooksLikeOne(cell) || CsvNumbers.IsGap(cell);
    }

    private void CheckRows()
    {
        if (_rows.Length == 0)
        {
            throw _file.PlaceOf(_header, 0).Error("the table has no rows below its header");
        }

        if (Array.Find(_rows, row => row.Cells.Length > _header.Cells.Length) is { } wide)
        {
            throw _file.PlaceOf(wide, _header.Cells.Length).Error(
                $"this row has {wide.Cells.Length} cells, but the header on line {_header.Line} has {_header.Cells.Length}; "
                + $"name every column, and put a cell that contains '{_file.Separator}' in quotes");
        }

        if (Total().IsMatch(_rows[^1].Cells.First(cell => cell != "")))
        {
            throw _file.PlaceOf(_rows[^1], 0).Error("the last row looks like a total, and would count as data; remove or rename it");
        }
    }

    private Cells ReadColumn(int column)
    {
        string[] cells = [.. _rows.Select(row => row[column])];
        var numeric = 2 * cells.Count(CsvNumbers.LooksLikeOne) >= cells.Count(cell => !CsvNumbers.IsGap(cell));
        if (!numeric)
        {
            return new Cells([], cells);
        }

        var proven = _declaredMark ?? ProvenMark(cells) ?? ProvenMark(_rows.SelectMany(row => row.Cells));
        return new Cells([.. _rows.Select(row => ReadNumber(row, column, proven))]);
    }

    private static char? ProvenMark(IEnumerable<string> cells) =>
        cells.Select(CsvNumbers.ProvenMark).FirstOrDefault(mark => mark is not null);

    private double ReadNumber(CsvRow row, int column, char? provenMark)
    {
        var cell = row[column];
        var mark = provenMark ?? (_file.Separator == ';' && _header.Cells.Length > 1 ? ',' : '.');
        var other = mark == '.' ? ',' : '.';
        if (provenMark is null && cell.Contains(other) && CsvNumbers.LooksLikeOne(cell))
        {
            throw Fault($"{Wording.Quote(cell)} is ambiguous: '{other}' may mark decimals or thousands, and no other cell shows which; "
                + "give the table 'decimal: point' or 'decimal: comma'");
        }

        return CsvNumbers.Read(cell, mark) ?? throw Fault(cell switch
        {
            "" => "the cell is empty; fill it in or remove the row",
            _ when CsvNumbers.LooksLikeOne(cell) =>
                $"{Wording.Quote(cell)} has '{other}' as its decimal mark, where the table has '{mark}'; write all numbers one way",
            _ => $"{Wording.Quote(cell)} is not a number; write digits alone, without a unit, or remove the row",
        });

        ProblemException Fault(string cause) =>
            _file.PlaceOf(row, column).Error($"in the column {Wording.Quote(_header[column])}, {cause}");
    }

    [GeneratedRegex("^((grand )?totals?|sum):?$", RegexOptions.IgnoreCase)]
    private static partial Regex Total();
}

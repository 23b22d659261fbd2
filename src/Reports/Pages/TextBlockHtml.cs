using SwarmOrleans.Reports.Text;

namespace SwarmOrleans.Reports.Pages;

/// <summary>Renders paragraphs and tables as HTML.</summary>
public static class TextBlockHtml
{
    private const int MaxRows = 200;

    // A table gets a card of the page's full width if a row has more characters than this, counting the padding of
    // cells.
    private const int MaxNarrowWidth = 70;
    private const int CellPadding = 3;

    public static Html RenderParagraphs(IEnumerable<TextBlock> blocks) =>
        Html.Each(blocks.OfType<TextParagraph>().Where(paragraph => !paragraph.IsTerminalOnly), RenderParagraph);

    /// <summary>
    /// Renders each table as a card. Its id comes from its position, because its heading may change or repeat.
    /// </summary>
    public static Html RenderCards(IEnumerable<TextBlock> blocks) => Html.Each(RenderTables(blocks, MaxRows), table =>
        {
            var style = table.IsWide ? "card wide" : "card";
            Html content = $"<h2>{table.Heading}</h2>{table.Html}";
            return $"""<section id="section {table.Index}" class="{style}">{content}</section>""";
        });

    /// <summary>Renders all blocks in one column, for use inside another element.</summary>
    public static Html RenderInline(TextBlock[] blocks, int maxRows)
    {
        var tables = Html.Each(RenderTables(blocks, maxRows), table => $"<h3>{table.Heading}</h3>{table.Html}");
        return $"{RenderParagraphs(blocks)}{tables}";
    }

    public static Html RenderTable(TextTable table) =>
        Html.Each(RenderTables([table], MaxRows), rendered => rendered.Html);

    private static Html RenderParagraph(TextParagraph paragraph)
    {
        string[] lines = [.. paragraph.Lines.OfType<string>()];
        var style = paragraph.IsWarning ? "warning" : "note";
        return Html.If(lines is not [], $"""<p class="{style}">{string.Join('\n', lines)}</p>""");
    }

    private static IEnumerable<(int Index, string Heading, bool IsWide, Html Html)> RenderTables(
        IEnumerable<TextBlock> blocks,
        int maxRows
    )
    {
        foreach (var (index, table) in blocks.OfType<TextTable>().Where(table => !table.IsTerminalOnly).Index())
        {
            var (rows, leftOut) = table.TakeRows(maxRows);
            if (rows is not [])
            {
                var width = rows.Append(table.Header ?? []).Max(row => row.Sum(cell => cell.Length + CellPadding));
                yield return (index, table.Heading, IsWide: width > MaxNarrowWidth, RenderTable(table, rows, leftOut));
            }
        }
    }

    /// <summary>A table scrolls on its own, so it has a tab index for keyboard users.</summary>
    private static Html RenderTable(TextTable table, string[][] rows, long leftOut)
    {
        Html header = $"<thead><tr>{Html.Each(table.Header ?? [], RenderHeaderCell)}</tr></thead>";
        Html note = $"""<p class="quiet">These are the first {rows.Length} of {rows.Length + leftOut:N0} rows.</p>""";
        return $"""
            <div class="scroll" tabindex="0" role="group" aria-label="{table.Heading}"><table>
            {Html.If(table.Header is not null, header)}
            <tbody>{Html.Each(rows, row => $"<tr>{Html.Each(row, cell => $"<td>{cell}</td>")}</tr>")}</tbody>
            </table></div>{Html.If(leftOut > 0, note)}
            """;
    }

    private static Html RenderHeaderCell(string text) =>
        text == "" ? Html.Trusted("<td></td>") : $"""<th scope="col">{text}</th>""";
}

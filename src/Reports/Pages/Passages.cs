using SwarmOrleans.Reports.Text;

namespace SwarmOrleans.Reports.Pages;

/// <summary>Sets passages in HTML.</summary>
internal static class Passages
{
    private const int MostRows = 200;

    public static Html Notes(IEnumerable<Passage> passages) => Html.Each(
        passages.OfType<Note>().Where(note => !note.IsForTerminal && note.Lines.Any(line => line is not null)),
        note => $"""<p class="{(note.IsWarning ? "warning" : "note")}">{string.Join('\n', note.Lines.OfType<string>())}</p>""");

    /// <summary>A card for each section. Its place names it, since its heading may change or repeat.</summary>
    public static Html Cards(IEnumerable<Passage> passages) => Html.Each(Sections(passages, MostRows), table => $"""
        <section id="section {table.Place}" class="card{(table.IsWide ? " wide" : "")}"><h2>{table.Heading}</h2>{table.Html}</section>
        """);

    /// <summary>All in one column, inside something else.</summary>
    public static Html Inline(Passage[] passages, int mostRows) =>
        $"{Notes(passages)}{Html.Each(Sections(passages, mostRows), table => $"<h3>{table.Heading}</h3>{table.Html}")}";

    public static Html Table(Section section) => Html.Each(Sections([section], MostRows), table => table.Html);

    private static IEnumerable<(int Place, string Heading, bool IsWide, Html Html)> Sections(IEnumerable<Passage> passages, int mostRows)
    {
        foreach (var (place, section) in passages.OfType<Section>().Where(section => !section.IsForTerminal).Index())
        {
            if (section.First(mostRows) is ([_, ..] rows, var more))
            {
                var width = rows.Append(section.Header ?? []).Max(row => row.Sum(cell => cell.Length + 3));
                yield return (place, section.Heading, IsWide: width > 70, Table(section, rows, more));
            }
        }
    }

    /// <summary>It scrolls by itself, so a keyboard must be able to reach it.</summary>
    private static Html Table(Section section, string[][] rows, long more) => $"""
        <div class="scroll" tabindex="0" role="group" aria-label="{section.Heading}"><table>
        {Html.If(section.Header is not null, $"<thead><tr>{Html.Each(section.Header ?? [], Heading)}</tr></thead>")}
        <tbody>{Html.Each(rows, row => $"<tr>{Html.Each(row, cell => $"<td>{cell}</td>")}</tr>")}</tbody>
        </table></div>{Html.If(more > 0, $"""<p class="quiet">These are the first {rows.Length} of {rows.Length + more:N0} rows.</p>""")}
        """;

    private static Html Heading(string text) => text == "" ? Html.Trusted("<td></td>") : $"""<th scope="col">{text}</th>""";
}

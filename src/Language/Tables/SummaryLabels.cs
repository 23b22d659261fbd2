namespace SwarmOrleans.Language.Tables;

/// <summary>What a row's label says it is.</summary>
internal enum SummaryKind
{
    None,

    /// <summary>A sum or a mean.</summary>
    Total,

    /// <summary>Another statistic, whose label might as well be a name: Max, or Count.</summary>
    Statistic,
}

/// <summary>The words that spreadsheets and people put beside a summary row, in the more common languages.</summary>
internal static class SummaryLabels
{
    private const int MaxLength = 40;

    private static readonly HashSet<string> Totals = Words("""
        total totals subtotal subtotals sum sums overall all mean means average averages avg σ
        summe gesamt gesamtsumme zwischensumme insgesamt gesamtergebnis ergebnis mittel mittelwert durchschnitt
        somme totaux moyenne suma soma somma totale totali totales media média promedio
        totaal som gemiddelde summa totalt medel medelvärde gennemsnit gjennomsnitt yhteensä keskiarvo
        razem średnia celkem součet průměr összesen átlag toplam ortalama итого всего сумма среднее
        合计 总计 合計 總計 小计 小計 計 平均 平均值 합계 평균
        """);

    private static readonly HashSet<string> Statistics = Words("""
        min max minimum maximum median mediana médiane count n anzahl range var variance varianz
        sd std stdev stddev deviation stabw standardabweichung se sem
        """);

    public static SummaryKind Of(CsvRow row)
    {
        var kind = SummaryKind.None;
        foreach (var cell in row.Cells.Where(cell => cell.Length is > 0 and <= MaxLength && !char.IsAsciiDigit(cell[0])))
        {
            var words = Column.Simplify(cell).Split('_');
            if (cell == "∑" || words.Any(Totals.Contains))
            {
                return SummaryKind.Total;
            }

            kind = words.Any(Statistics.Contains) ? SummaryKind.Statistic : kind;
        }

        return kind;
    }

    private static HashSet<string> Words(string text) => [.. text.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries)];
}

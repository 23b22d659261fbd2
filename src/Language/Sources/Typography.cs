using System.Globalization;

namespace SwarmOrleans.Language.Sources;

/// <summary>Reads the signs that arrive by pasting from papers, web pages and word processors as their plain twins.</summary>
internal static class Typography
{
    /// <summary>Swaps one character for one, so that columns stay true.</summary>
    public static string Plain(string text) =>
        System.Text.Ascii.IsValid(text) ? text : string.Concat(text.Select(Plain));

    /// <summary>Reads a finite number written with a decimal point.</summary>
    public static bool TryNumber(string text, out double number) =>
        double.TryParse(Plain(text), NumberStyles.Float, CultureInfo.InvariantCulture, out number) && double.IsFinite(number);

    private static char Plain(char sign) => sign switch
    {
        '−' or '–' or '—' or '‐' or '‑' => '-',
        '×' or '·' or '⋅' or '∗' => '*',
        '÷' or '∕' or '⁄' => '/',
        '“' or '”' or '„' => '"',
        '‘' or '’' => '\'',
        '⩽' or '≦' => '≤',
        '⩾' or '≧' => '≥',
        '\u200B' or '\uFEFF' => ' ',
        >= '！' and <= '～' => (char)(sign - '！' + '!'),
        > '\u007F' when char.IsWhiteSpace(sign) => ' ',
        _ => sign,
    };
}

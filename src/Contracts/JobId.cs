namespace SwarmOrleans.Contracts;

/// <summary>Makes ids that are short, safe in a path, and easy to read out.</summary>
internal static class JobId
{
    // Orleans stores a key that reads as hexadecimal as a number, so the first letter is never one of those.
    private const string FirstLetters = "ghjkmnpqrstvwxyz";
    private const string Letters = "23456789abcdef" + FirstLetters;

    public static string New() => Random.Shared.GetString(FirstLetters, 1) + Random.Shared.GetString(Letters, 9);
}

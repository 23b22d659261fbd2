using SwarmOrleans.Contracts;

namespace SwarmOrleans.Grains.Storage;

/// <summary>
/// Every answer of a job's workers, under the key of its point. It stands apart from the job's commits: a search that goes back
/// to a checkpoint comes to the same points again, and finds their answers here.
/// </summary>
internal interface IAnswerLog
{
    /// <summary>Stores these at one stroke, and returns the answers that now stand. The first for a key stands for good.</summary>
    Task<Dictionary<UInt128, Answer>> Add(string job, IReadOnlyList<LoggedAnswer> answers);

    Task<Dictionary<UInt128, Answer>> Find(string job, IReadOnlyList<UInt128> keys);

    /// <summary>Those from this number on, in order.</summary>
    Task<List<LoggedAnswer>> List(string job, long from, int count);
}

/// <param name="Number">How many evaluations came before the first of this point.</param>
[GenerateSerializer, Immutable, Alias("logged-answer")]
internal sealed record LoggedAnswer(
    [property: Id(0)] UInt128 Key, [property: Id(1)] long Number, [property: Id(2)] double[] Point, [property: Id(3)] Answer Answer)
{
    /// <summary>About what one takes up in the store, with its indexes.</summary>
    public static long Bytes(int variables, int outputs) => 160 + (9L * (variables + outputs));
}

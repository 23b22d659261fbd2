using System.Runtime.InteropServices;
using SwarmOrleans.Optimization.Simulations;

namespace SwarmOrleans.Engine.Modelling;

/// <summary>
/// The messages that wait for each agent. A message is a run of doubles, called words: its recipient, its type, the
/// length of its payload, and then the payload's bytes.
/// </summary>
internal sealed class AgentMailboxes(int agents)
{
    public const int RecipientWord = 0;
    public const int TypeWord = 1;
    public const int LengthWord = 2;
    public const int HeaderLength = 3;

    /// <summary>The most words that may wait at a time.</summary>
    public const int MaxWords = 4_000_000;

    private readonly List<double>[] _inboxes = [.. Enumerable.Range(0, agents).Select(_ => new List<double>())];

    /// <summary>All messages that wait, in the form that <see cref="Reset"/> takes.</summary>
    public double[] AllMessages => [.. _inboxes.SelectMany(inbox => inbox)];

    public List<double> this[int agent] => _inboxes[agent];

    /// <summary>The words of the first of these messages, with its header.</summary>
    public static int LengthOfFirst(ReadOnlySpan<double> messages) => HeaderLength + (int)messages[LengthWord];

    public static void ThrowIfOverLimit(ReadOnlySpan<double> messages)
    {
        if (messages.Length > MaxWords)
        {
            throw new InvalidOperationException(
                $"its messages are over the limit of {MaxWords * sizeof(double) / 1_000_000} MB at a time"
            );
        }
    }

    public ReadOnlySpan<List<double>> InboxesOf(AgentGroup group) =>
        _inboxes.AsSpan(group.FirstAgent, group.Members.Length);

    public void Reset(double[] messages)
    {
        foreach (var inbox in _inboxes)
        {
            inbox.Clear();
        }

        Post(messages);
    }

    public void Post(List<double> messages) => Post(CollectionsMarshal.AsSpan(messages));

    private void Post(ReadOnlySpan<double> messages)
    {
        ThrowIfOverLimit(messages);
        while (!messages.IsEmpty)
        {
            var length = LengthOfFirst(messages);
            _inboxes[(int)messages[RecipientWord]].AddRange(messages[..length]);
            messages = messages[length..];
        }
    }
}

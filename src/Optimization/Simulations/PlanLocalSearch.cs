using SwarmOrleans.Optimization.LocalSearch;
using SwarmOrleans.Optimization.Optimizers;

namespace SwarmOrleans.Optimization.Simulations;

/// <summary>
/// Improves a plan by the edits that a person would try, each over a span of steps. It seldom pays to change one step
/// alone: a ship that is sent elsewhere for an hour spends that hour sailing.
/// </summary>
/// <remarks>
/// Here <c>d</c> is the index of a decision within one step. Its peers are the same field of the other agents of its
/// group.
/// </remarks>
/// <param name="decisions">Those of one step.</param>
internal sealed class PlanLocalSearch(OptimizerSetup setup, DecisionVariable[] decisions)
    : SimulatedAnnealing(setup, start: null, setup.PlannedEvaluations, initialTemperature: 0)
{
    /// <summary>The chance that a named choice copies a peer's, since it often pays to join one.</summary>
    private const double JoinPeerChance = 0.3;

    /// <summary>The chance that two spans of numbers are swapped, and not an amount moved between them.</summary>
    private const double SwapChance = 0.3;

    private const int MaxSwitchShift = 4;

    private readonly int _steps = setup.Box.Dimensions / decisions.Length;

    private readonly Dictionary<(AgentGroup, int), int[]> _peers = Enumerable
        .Range(0, decisions.Length)
        .GroupBy(d => (decisions[d].Group, decisions[d].Field))
        .ToDictionary(peers => peers.Key, peers => peers.ToArray());

    /// <summary>A single plan would leave the other lanes, or the other threads, idle.</summary>
    protected override bool TriesCandidateAlone => false;

    protected override void Perturb(Span<double> point)
    {
        var d = Random.Below(decisions.Length);
        var logUniformLength = (int)Math.Pow(_steps + 1, Random.Next());
        var span = RandomSpan(logUniformLength);
        var peers = _peers[(decisions[d].Group, decisions[d].Field)];

        // The edits have chances of 2, 2, 2, 1 and 3 in 10. One that does not apply passes to the next.
        switch (Random.Below(10))
        {
            case < 2 when _steps > 1:
                ShiftNextSwitch(point, d, span);
                break;
            case < 4 when _steps > 1:
                Exchange(point, d, span, d, RandomSpan(span.Length));
                break;
            case < 6 when peers.Length > 1:
                Exchange(point, d, span, Random.Pick(peers), span);
                break;
            case 6 when peers.Length > 1:
                ChangeAllPeers(point, d, peers, span);
                break;
            default:
                SetOrShift(point, d, span, DrawNewValue(point, d, span.First, peers));
                break;
        }
    }

    private int IndexOf(int step, int d) => (step * decisions.Length) + d;

    private bool IsNamed(int d) => decisions[d].Labels is not null;

    /// <summary>
    /// It may reach past either end of the plan, and is cut there, so that the first step gets its share of edits.
    /// </summary>
    private StepSpan RandomSpan(int length)
    {
        var start = Random.Below(_steps + length - 1) - length + 1;
        var first = Math.Max(start, 0);
        return new StepSpan(first, Math.Min(start + length, _steps) - first);
    }

    /// <summary>Named choices have no order, so any other is as near as the next.</summary>
    private double DrawNewValue(Span<double> plan, int d, int step, int[] peers)
    {
        if (IsNamed(d))
        {
            return Random.Chance(JoinPeerChance)
                ? plan[IndexOf(step, Random.Pick(peers))]
                : Random.Between(Box[d].Low, Box[d].High);
        }

        var index = IndexOf(step, d);
        var before = plan[index];
        NeighborhoodMoves.PerturbVariable(plan, index, Box, Random);
        var changed = plan[index];
        plan[index] = before;
        return changed;
    }

    /// <summary>
    /// Sets the whole span to the value. For a number, half of the time it shifts all steps as far as the first.
    /// </summary>
    private void SetOrShift(Span<double> plan, int d, StepSpan span, double value)
    {
        var shift = value - plan[IndexOf(span.First, d)];
        var shifts = !IsNamed(d) && Random.Chance(0.5);
        for (var step = span.First; step < span.End; step++)
        {
            plan[IndexOf(step, d)] = Box[d].Clamp(shifts ? plan[IndexOf(step, d)] + shift : value);
        }
    }

    /// <summary>Makes the next change of value, from the span's start on, come a few steps earlier or later.</summary>
    private void ShiftNextSwitch(Span<double> plan, int d, StepSpan span)
    {
        var at = Math.Max(1, span.First);
        while (at < _steps - 1 && Box[d].Round(plan[IndexOf(at, d)]) == Box[d].Round(plan[IndexOf(at - 1, d)]))
        {
            at++;
        }

        var isEarlier = Random.Chance(0.5);
        var shift = 1 + Random.Below(Math.Min(span.Length, MaxSwitchShift));
        var value = plan[IndexOf(isEarlier ? at : at - 1, d)];
        var from = isEarlier ? at - shift : at;
        for (var step = Math.Max(0, from); step < Math.Min(_steps, from + shift); step++)
        {
            plan[IndexOf(step, d)] = value;
        }
    }

    /// <summary>
    /// Swaps two spans, or moves an amount from one to the other. A limit on their sum forbids either change alone.
    /// </summary>
    private void Exchange(Span<double> plan, int d, StepSpan span, int other, StepSpan otherSpan)
    {
        var swaps = IsNamed(d) || Random.Chance(SwapChance);
        var amount = swaps ? 0 : DrawNewValue(plan, d, span.First, peers: []) - plan[IndexOf(span.First, d)];
        for (var i = 0; i < Math.Min(span.Length, otherSpan.Length); i++)
        {
            var first = IndexOf(span.First + i, d);
            var second = IndexOf(otherSpan.First + i, other);
            var x = plan[first];
            var y = plan[second];
            var moved = Box[d].Clamp(x + amount) - x;
            plan[first] = Box[d].Clamp(swaps ? y : x + moved);
            plan[second] = Box[other].Clamp(swaps ? x : y - moved);
        }
    }

    /// <summary>Shifts a number alike for all peers. Of named choices, two are exchanged wherever they occur.</summary>
    private void ChangeAllPeers(Span<double> plan, int d, int[] peers, StepSpan span)
    {
        var oldValue = Box[d].Round(plan[IndexOf(span.First, d)]);
        var newValue = Box[d].Round(DrawNewValue(plan, d, span.First, peers));
        foreach (var peer in peers)
        {
            for (var step = span.First; step < span.End; step++)
            {
                var value = Box[peer].Round(plan[IndexOf(step, peer)]);
                var changed = IsNamed(d) ? Transpose(value) : value + (newValue - oldValue);
                plan[IndexOf(step, peer)] = Box[peer].Clamp(changed);
            }
        }

        double Transpose(double value)
        {
            if (value == oldValue)
            {
                return newValue;
            }

            return value == newValue ? oldValue : value;
        }
    }

    /// <summary>Consecutive steps of a plan.</summary>
    private readonly record struct StepSpan(int First, int Length)
    {
        public int End => First + Length;
    }
}

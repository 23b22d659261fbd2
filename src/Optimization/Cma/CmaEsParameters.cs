namespace SwarmOrleans.Optimization.Cma;

/// <summary>
/// The weights and learning rates of CMA-ES for a dimension and a population, from Table 1 of Hansen (2016).
/// </summary>
internal sealed class CmaEsParameters
{
    /// <param name="isDiagonal">
    /// With only n entries to learn, the covariance may learn faster (Ros and Hansen, 2008).
    /// </param>
    public CmaEsParameters(int n, int populationSize, bool isDiagonal)
    {
        double[] rawWeights =
        [
            .. Enumerable
                .Range(1, populationSize)
                .Select(rank => Math.Log((populationSize + 1) / 2.0) - Math.Log(rank)),
        ];
        var positive = rawWeights[..(populationSize / 2)];
        var negative = rawWeights[(populationSize / 2)..];
        var mu = EffectiveCount(positive);
        var speedUp = isDiagonal ? Math.Max(1, (n + 2) / 3.0) : 1;

        EffectiveParents = mu;
        StepSizePathRate = (mu + 2) / (n + mu + 5);
        StepSizeDamping = 1 + (2 * Math.Max(0, Math.Sqrt((mu - 1) / (n + 1)) - 1)) + StepSizePathRate;
        CovariancePathRate = isDiagonal ? 1 / (1 + Math.Sqrt(n)) : (4 + (mu / n)) / (n + 4 + (2 * mu / n));
        RankOneRate = speedUp * 2 / (Math.Pow(n + 1.3, 2) + mu);
        RankMuRate = Math.Min(1 - RankOneRate, speedUp * 2 * (mu - 1.75 + (1 / mu)) / (Math.Pow(n + 2, 2) + mu));
        ExpectedNorm = Math.Sqrt(n) * (1 - (1 / (4.0 * n)) + (1 / (21.0 * n * n)));

        // The tutorial's three bounds on the sum of the negative weights.
        var alphaMu = 1 + (RankOneRate / RankMuRate);
        var alphaMuEff = 1 + (2 * EffectiveCount(negative) / (mu + 2));
        var alphaPositiveDefinite = (1 - RankOneRate - RankMuRate) / (n * RankMuRate);
        var alpha = Math.Min(Math.Min(alphaMu, alphaMuEff), alphaPositiveDefinite);

        var positiveSum = positive.Sum();
        var negativeSum = -negative.Sum();
        Weights =
        [
            .. positive.Select(weight => weight / positiveSum),
            .. negative.Select(weight => alpha * weight / negativeSum),
        ];
        SumOfWeights = Weights.Sum();
    }

    /// <summary>By rank. Those of the better half add up to 1, and those of the worse half are negative.</summary>
    public double[] Weights { get; }

    public double SumOfWeights { get; }

    /// <summary>μ_eff: the number of equally weighted parents that the weights amount to.</summary>
    public double EffectiveParents { get; }

    /// <summary>c_σ.</summary>
    public double StepSizePathRate { get; }

    /// <summary>d_σ.</summary>
    public double StepSizeDamping { get; }

    /// <summary>c_c.</summary>
    public double CovariancePathRate { get; }

    /// <summary>c₁.</summary>
    public double RankOneRate { get; }

    /// <summary>c_μ.</summary>
    public double RankMuRate { get; }

    /// <summary>E‖N(0, I)‖.</summary>
    public double ExpectedNorm { get; }

    private static double EffectiveCount(double[] weights) =>
        Math.Pow(weights.Sum(), 2) / weights.Sum(weight => weight * weight);
}

namespace SwarmOrleans.Benchmarks.Harness;

/// <summary>Problem files of each kind, at any size.</summary>
internal static class SizedProblems
{
    /// <summary>A damped oscillation with five parameters, fitted to this many rows.</summary>
    public static string Fit(int rows) =>
        $$"""
            variables: {a: {min: 0, max: 10}, k: {min: 0, max: 10}, w: {min: 0, max: 10}, p: {min: -3, max: 3},
              c: {min: -5, max: 5} }
            data:
              t: {{List(rows, i => 10.0 * i / rows)}}
              y: {{List(rows, i =>
                (2.5 * Math.Exp(-7.0 * i / rows) * Math.Cos(30.0 * i / rows)) + (Math.Sin(i * i) / 20)
            )}}
            minimize: sum((y[i] - a * exp(-k * t[i]) * cos(w * t[i] + p) - c)^2 for i in 1..len(t))

            """;

    /// <summary>Linear constraints on 20 variables, each written out on a line of its own.</summary>
    public static string Constraints(int count) =>
        "variables: {x: {min: 0, max: 10, size: 20}}\nmaximize: sum(x[i] for i in 1..20)\nsubject_to:\n"
        + string.Concat(
            Enumerable
                .Range(0, count)
                .Select(k =>
                    $"  - {2 + Math.Sin(k):0.00} * x[{1 + (k % 20)}] + {2 + Math.Cos(k):0.00} * x[{1 + (k % 19)}]"
                    + $" + x[{1 + (k % 17)}] <= {25 + (10 * Math.Sin(3 * k)):0.0}\n"
                )
        );

    public static string Front(int variables) =>
        $$"""
            variables: {x: {min: 0, max: 1, size: {{variables}} } }
            let: {g: "1 + 9 * mean(x[i] for i in 2..len(x))"}
            minimize: {a: "x[1]", b: "g * (1 - sqrt(x[1] / g))"}

            """;

    public static string Tour(int cities) =>
        $$"""
            variables: {p: {type: permutation, size: {{cities}} } }
            data: {east: {{List(cities, i => Math.Sin(i * i))}}, north: {{List(cities, i => Math.Cos(3 * i * i))}} }
            minimize: sum(abs(east[p[i]] - east[p[i + 1]]) + abs(north[p[i]] - north[p[i + 1]]) for i in 1..len(p) - 1)

            """;

    /// <summary>A game in which each agent depends on equally many neighbours on either side.</summary>
    public static string Ring(int agents, int reach) =>
        $$"""
            agents:
              node:
                for: i in 1..{{agents}}
                variables: {x: {min: -5, max: 5} }
                minimize: >-
                  (x[i] - sin(i) - 0.4 * mean(x[mod(i + k - 1, len(x)) + 1]
                  + x[mod(i - k - 1, len(x)) + 1] for k in 1..{{reach}}))^2
            """;

    public static string Spill(int slicks, int teams)
    {
        double[] alphas = [0.01437, -0.00791, -0.01591, 0.02372, -0.01026];
        double[] betas = [0.05602, 0.84975, 1.54975, 0.03583, 1.27589];
        return $"""
            model: oil-spill
            data:
              physics: paper-fit
              slicks:
                tonnes: {List(slicks, i => 12_000 + (7_000 * Math.Sin(i)))}
                east_km: {List(slicks, i => 4 * Math.Sqrt(i) * Math.Cos(2.4 * i))}
                north_km: {List(slicks, i => 4 * Math.Sqrt(i) * Math.Sin(2.4 * i))}
              teams:
                alpha: {List(teams, i => alphas[i % 5])}
                beta: {List(teams, i => betas[i % 5])}

            """;
    }

    /// <summary>A block of rooms with one boiler, for 40 steps.</summary>
    public static string Rooms(int rooms, int horizon, int evaluationsPerStep) =>
        $$"""
            simulation:
              room:
                for: i in 1..{{rooms}}
                state: {warmth: 15 + 3 * sin(i)}
                let: {next_door: "warmth[mod(i, len(warmth)) + 1]"}
                update: {warmth: "0.85 * warmth[i] + 0.05 * next_door + 0.1 * outside + heat * (1 + cos(i) / 4)"}
              boiler:
                decisions: {heat: {min: 0, max: 3} }
            let: {outside: 5 + 5 * sin(step / 4)}
            minimize: mean((warmth[i] - 20)^2 for i in 1..len(warmth)) + heat
            steps: 40
            horizon: {{horizon}}
            evaluations_per_step: {{evaluationsPerStep}}
            """;

    private static string List(int count, Func<int, double> value) =>
        $"[{string.Join(", ", Enumerable.Range(0, count).Select(value))}]";
}

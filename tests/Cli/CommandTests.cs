using System.Text.Json.Nodes;

namespace SwarmOrleans.Tests.Cli;

/// <summary>The commands of the real executable on a local store: their output, files and exit codes.</summary>
[FullTier]
public sealed class CommandTests : IDisposable
{
    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public async Task Run_show_list_and_resume_print_the_same_result_and_delete_removes_every_record()
    {
        var result = await _sandbox.RunJson("run", _sandbox.Write("beam.yaml", SampleProblems.Quick));
        var id = result.Text("job");

        Assert.Equal(
            "beam 7 auto succeeded evaluations 4000",
            Fields(result, "name seed algorithm state stop_reason evaluations")
        );
        Assert.Equal("true 0", Fields(result["best"], "feasible violation"));
        Assert.Equal("3 brass", Fields(result["best"]["variables"], "n metal"));
        Assert.Equal(result.ToJsonString(), (await _sandbox.RunJson("show", id[..4])).ToJsonString());
        Assert.Equal(result.ToJsonString(), (await _sandbox.RunJson("list")).ToJsonString());
        Assert.Equal(result.ToJsonString(), (await _sandbox.RunJson("resume", id)).ToJsonString());

        (await _sandbox.Run("delete", id)).AssertSucceeded();
        (await _sandbox.Run("show", id)).AssertExitCode(2, "there is no job");
        Assert.Equal(0, _sandbox.Store.ReadInt64($"SELECT count(*) FROM Record WHERE GrainKey LIKE '%{id}%'"));
    }

    [Fact]
    public async Task A_run_ends_at_the_given_time_or_when_it_has_tried_every_point()
    {
        _sandbox.Write("real.yaml", "variables: {x: {min: 0, max: 1}}\nminimize: x");
        _sandbox.Write("few.yaml", "variables: {b: {type: binary, size: 4}}\nminimize: b[1]\nsubject_to: b[2] >= 2");

        var timed = await _sandbox.RunJson("run", "real.yaml", "--time", "300ms");
        var exhausted = await _sandbox.Run("run", "few.yaml", "--time", "1h");

        Assert.Equal("time", timed.Text("stop_reason"));
        Assert.Contains("Every point of the space was tried, and none meets the constraints.", exhausted.Output);
        (await _sandbox.Run("run", "real.yaml", "--time", "10")).AssertExitCode(2, "--time: '10' is not a time");
    }

    [Fact]
    public async Task Results_come_in_order_and_depend_on_neither_threads_nor_vector_width()
    {
        var smooth = SampleProblems.Quick.Replace(" + random() / 100", "");
        string[] expected =
        [
            .. new[] { SampleProblems.Quick, smooth }.SelectMany(text =>
                Enumerable.Range(1, 4).Select(seed => ReferenceRun.Digest(text.Replace("4000", "30000"), seed))
            ),
        ];
        _sandbox.Write("p.yaml", SampleProblems.Quick);

        foreach (var (threads, without) in new[] { ("8", "AVX512"), ("1", "AVX2") })
        {
            _sandbox.Environment[$"DOTNET_Enable{without}"] = "0";
            string[] options = ["--seeds", "1..4", "--evaluations", "3e4", "--threads", threads, "--json"];

            var outcome = await _sandbox.Run(["run", "p.yaml", _sandbox.Write("q.yaml", smooth), .. options]);

            Assert.Equal(expected, outcome.AssertSucceeded().Json.Select(ResultExtensions.Digest));
        }
    }

    [Fact]
    public async Task A_random_seed_is_reported_and_reproduces_the_run()
    {
        var result = await _sandbox.RunJson(
            "run",
            _sandbox.Write("p.yaml", SampleProblems.Quick.Replace("seed: 7", ""))
        );

        Assert.Equal(ReferenceRun.Digest(SampleProblems.Quick, (long)result["seed"]), result.Digest());
    }

    [Fact]
    public async Task A_time_limit_ends_a_job() =>
        Assert.Equal(
            "time",
            (
                await _sandbox.RunJson("run", _sandbox.Write("p.yaml", SampleProblems.Rugged + "stop: {time: 200ms}"))
            ).Text("stop_reason")
        );

    [Fact]
    public async Task The_out_option_writes_result_and_history_in_the_users_sign_and_escapes_names_in_csv()
    {
        const string Text = """
            name: '=cmd|../up,"x"'
            variables: {x: {min: 0, max: 2}, m: {min: 1, max: 1, size: [1, 2]}}
            maximize: 3 + x + 0 * m[1, 1]
            stop: {evaluations: 1000}
            """;

        var result = await _sandbox.RunJson("run", "--out", "out", _sandbox.Write("p.yaml", Text));

        var folder = Assert.Single(Directory.GetDirectories(_sandbox.PathOf("out")));
        string Read(string file) => File.ReadAllText(Path.Combine(folder, file));

        Assert.True(JsonNode.DeepEquals(result, JsonNode.Parse(Read("result.json"))));
        Assert.Contains("job,name,\"'=cmd|../up,\"\"x\"\"\"", Read("result.csv"));
        Assert.Contains("variable,\"m[1, 2]\",1", Read("result.csv"));
        Assert.Equal(
            "1000 5 0",
            Fields(JsonNode.Parse(Read("history.json")).AsArray()[^1], "evaluations objective violation")
        );
        Assert.StartsWith("iteration,evaluations,objective,violation,diversity\r\n1,8,4.", Read("history.csv"));
    }

    [Fact]
    public async Task Without_a_feasible_point_it_exits_with_3_and_names_the_broken_constraint()
    {
        var outcome = await _sandbox.Run(
            "run",
            _sandbox.Write("p.yaml", "variables: {x: {min: 0, max: 1}}\nminimize: x\nsubject_to: {far: x >= 3}")
        );

        Assert.Matches(
            @"No feasible point was found(.|\n)*Broken constraints\n  far: x >= 3 +1 against 3",
            outcome.AssertExitCode(3).Output
        );
        Assert.StartsWith("p: ended unsolved after ", outcome.Output);
    }

    [Fact]
    public async Task Without_a_finite_value_the_job_fails_and_names_the_formula()
    {
        var outcome = await _sandbox.Run(
            "run",
            "--json",
            _sandbox.Write("p.yaml", "variables: {x: {min: 1, max: 2}}\nlet: {r: sqrt(-x)}\nminimize: r")
        );

        var result = Assert.Single(outcome.AssertExitCode(1, "'r' (p.yaml:2:10) is NaN").Json);
        Assert.Equal("failed", result.Text("state"));
        Assert.Contains("is NaN", result.Text("error"));
    }

    [Fact]
    public async Task An_error_in_any_file_is_located_and_no_job_runs()
    {
        const string Text = """
            error: bad.yaml:2:15: unknown name 'widht'; did you mean 'width'?
              minimize: 2 * widht
                            ^

            """;

        _sandbox.Write("bad.yaml", "variables: {width: {min: 0, max: 1}}\nminimize: 2 * widht");

        var outcome = (
            await _sandbox.Run("run", _sandbox.Write("good.yaml", SampleProblems.Quick), "bad.yaml")
        ).AssertExitCode(2);

        Assert.Equal(Text, outcome.Errors);
        Assert.False(File.Exists(_sandbox.Store.Path));
    }

    [Fact]
    public async Task Check_describes_the_problem_and_creates_no_store()
    {
        var text = (await _sandbox.Run("check", _sandbox.Write("p.yaml", SampleProblems.Rugged)))
            .AssertSucceeded()
            .Output;

        Assert.Contains("a real number from 0.001 to 10 on a log scale", text);
        Assert.Contains("after 100,000 evaluations", text);
        (await _sandbox.Run("list")).AssertExitCode(0, "there are no jobs");
        Assert.False(File.Exists(_sandbox.Store.Path));
    }

    [Theory]
    [InlineData("rnu p.yaml", "did you mean 'run'?")]
    [InlineData("run missing.yaml", "there is no such file")]
    [InlineData("run p.yaml --sed 1", "unknown option '--sed'")]
    [InlineData("run p.yaml --seeds 9..1", "a rising range")]
    [InlineData("run p.yaml --seeds 1..1e9", "the limit of 10,000")]
    [InlineData("run p.yaml --evaluations 0", "--evaluations takes a whole number")]
    [InlineData("run p.yaml --algorithm cpsoo", "unknown algorithm 'cpsoo'")]
    [InlineData("run p.yaml --out p.yaml", "cannot make the folder")]
    public async Task A_wrong_command_line_exits_with_2_and_the_cause(string line, string message)
    {
        _sandbox.Write("p.yaml", SampleProblems.Quick);

        Assert.Empty((await _sandbox.Run(line.Split(' '))).AssertExitCode(2, message).Output);
    }

    [Fact]
    public async Task Every_example_reaches_its_known_answer()
    {
        Dictionary<string, (double Low, double High)> known = new()
        {
            ["cooling"] = (0.17247, 0.17248),
            ["delivery"] = (73.41219, 73.4122),
            ["knapsack"] = (277, 277),
            ["pressure-vessel"] = (6059.7, 6059.72),
            ["sensors"] = (0, 1e-8),
            ["shelf"] = (30.1968, 30.1969),
            ["tube"] = (9.98, 9.99),
        };

        var outcome = await _sandbox.Run([
            "run",
            "--json",
            .. Directory.GetFiles(Repository.PathOf("examples"), "*.yaml").Order(),
        ]);

        Assert.Equal(known.Keys, outcome.AssertSucceeded().Json.Select(result => result.Text("name")));
        Assert.All(outcome.Json.Zip(known.Values), pair =>
            Assert.InRange(
                Math.Round((double)(pair.First["best"] ?? pair.First["front"][0])["objectives"][0], 8),
                pair.Second.Low,
                pair.Second.High
            )
        );
    }

    private static string Fields(JsonNode node, string keys) =>
        string.Join(' ', keys.Split(' ').Select(key => node[key]));
}

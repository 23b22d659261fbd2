using System.Globalization;
using CsvHelper;

namespace SwarmOrleans.Tests.Evaluators;

/// <summary>The real executable with real programs, well and badly behaved.</summary>
public sealed class ProgramTests : IDisposable
{
    private readonly Sandbox _box = new();

    private string[] Asked => Log("asked.log");

    public void Dispose() => _box.Dispose();

    [Theory]
    [InlineData("plain", 1)]
    [InlineData("plain", 8)]
    [InlineData("chatty", 2)]
    public async Task Any_number_of_workers_gives_the_engines_result_and_is_asked_for_no_point_twice(string habit, int workers)
    {
        var text = Outside.Text(701, algorithm: "auto");

        var result = await _box.Json(Run(text, habit, "--workers", $"{workers}"));

        Assert.Equal(Outside.Unbroken(text), result.Answer());
        Assert.Equal(result["best"]["objectives"]["objective"].ToJsonString(), result["best"]["outputs"]["f"].ToJsonString());
        Assert.Equal(Asked.Distinct(), Asked);
        Assert.Matches("""^{"x": \[\S+, \S+, \S+\], "label": ".+"}$""", Asked[0]);
        Assert.InRange(Log("starts.log").Length, 1, 5 * workers);
        Assert.False(File.Exists(_box.PathOf("pwned")));
    }

    [Theory]
    [InlineData("nan", 1, "")]
    [InlineData("crash", 2, "it exited with code 1\n  Its error output ends:\n    the solver has diverged")]
    [InlineData("killed", 2, "it exited with code")]
    [InlineData("missing", 2, "its answer has no output 'g', only 'f'")]
    public async Task A_point_without_a_value_is_invalid_after_its_attempts_and_the_search_goes_on(
        string habit, int attempts, string warning)
    {
        var text = Outside.Text(120, "attempts: 2");

        var outcome = (await _box.Run(Run(text, habit, "--workers", "2", "--json", "--out", "out"))).ExitedWith(0, warning);

        var rough = Asked.Where(line => (double)System.Text.Json.Nodes.JsonNode.Parse(line)["x"][0] < -3).CountBy(line => line).ToArray();
        Assert.Equal(Outside.Unbroken(text, floor: -3), outcome.Json[0].Answer());
        Assert.All(rough, point => Assert.Equal(attempts, point.Value));
        Assert.Equal(rough.Length, (int)outcome.Json[0]["invalid_evaluations"]);
        Assert.Equal(rough.Length, Exported().Count(row => row["objective"] is "" or "NaN"));
    }

    [Fact]
    public async Task Islands_find_a_front_of_a_programs_outputs_and_both_tables_name_every_objective()
    {
        var text = Outside.Text(400, algorithm: "{name: islands, islands: [nsga2, auto], interval: 50}") + "maximize: {g: g}";
        var problem = Problems.Read(text);

        var result = await _box.Json(Run(text, "plain", "--workers", "3", "--out", "out"));

        Assert.Equal(Outside.Solve(problem).Front(problem), result.Front());
        Assert.All(result["front"].AsArray(), point => Assert.Equal((double)point["objectives"]["g"], (double)point["outputs"]["g"]));
        Assert.All(Exported(), row => Assert.Equal((row["f"], row["g"]), (row["objective"], row["g (objective)"])));
        var front = File.ReadAllLines(Path.Combine(Assert.Single(Directory.GetDirectories(_box.PathOf("out"))), "front.csv"));
        Assert.Equal("point,compromise,feasible,violation,objective,g,x[1],x[2],x[3],label,f,g (output)", front[0]);
        Assert.StartsWith($"{(int)result["compromise"] + 1},true,true,0,", front[(int)result["compromise"] + 1]);
    }

    [Fact]
    public async Task A_program_that_hangs_is_ended_with_all_that_it_has_started()
    {
        var text = Outside.Text(60, "attempts: 1, timeout: 5s");

        var outcome = (await _box.Run(Run(text, "hang", "--workers", "4", "--json"))).ExitedWith(0, "no answer within the timeout of 5 s");

        Assert.Equal(Outside.Unbroken(text, floor: -4.5), outcome.Json[0].Answer());
        Assert.NotEmpty(Log("orphans.log"));
        await Wait.Until(() => !Log("orphans.log").Concat(Log("starts.log")).Any(IsAlive));
    }

    [Theory]
    [InlineData("buffered", "flush after each answer")]
    [InlineData("once", "")]
    [InlineData("clumsy", "")]
    [InlineData("buffered", "", "--one-shot")]
    public async Task A_program_that_cannot_loop_or_does_not_flush_gets_a_process_for_each_point(
        string habit, string warning, string flag = "--workers=1")
    {
        var text = Outside.Text(30, "attempts: 1");

        var outcome = (await _box.Run(Run(text, habit, flag, "--json"))).ExitedWith(0, warning);

        Assert.Equal((Outside.Unbroken(text), 30), (outcome.Json[0].Answer(), Log("starts.log").Length));
    }

    [Theory]
    [InlineData("broken", "the solver has diverged")]
    [InlineData("misspelt", "such as {\"f\": 1.5, \"g\": 1.5} on standard output, before it exits\nIts output ends:\n  {\"F\": 0}")]
    [InlineData("plain < /dev/null; no-such-program", "not found")]
    public async Task A_program_that_only_ever_fails_ends_the_job_soon_with_its_last_words(string habit, string words)
    {
        var outcome = (await _box.Run(Run(Outside.Text(100_000), habit, "--json"))).ExitedWith(1, "each of the first 32 points");

        Assert.Equal("failed", outcome.Json[0].Text("state"));
        Assert.Contains(words, outcome.Json[0].Text("error"));
    }

    [Theory]
    [InlineData("twice", 2000)]
    [InlineData("echo", 12)]
    [InlineData("echo", 1)]
    public async Task Two_answers_to_one_point_give_an_error_and_no_result(string habit, int evaluations) =>
        Assert.Empty((await _box.Run(Run(Outside.Text(evaluations), habit))).ExitedWith(2, "two answers to one point").Output);

    [Theory]
    [InlineData("shy", 40, "attempts: 2")]
    [InlineData("threaded", 1, "attempts: 1")]
    public async Task No_point_is_lost_to_a_first_failure_or_to_the_test_for_a_missing_flush(string habit, int evaluations, string settings)
    {
        var text = Outside.Text(evaluations, settings).Replace("g >= 2.5", "g >= -99");

        Assert.Equal(Outside.Unbroken(text), (await _box.Json(Run(text, habit))).Answer());
    }

    [Fact]
    public async Task After_kill_and_after_ctrl_c_a_resume_ends_with_the_unbroken_result_and_exports_every_point()
    {
        var text = Outside.Text(1200);
        var run = _box.Start(Run(text, "slow", "--workers", "2"));
        await Wait.Until(() => Asked.Length > 300);
        await run.Kill();
        var stored = _box.Store.Number("SELECT count(*) FROM Answer");
        var before = Asked.Length;

        run = _box.Start("resume", "--evaluator", Outside.Command("slow"));
        await Wait.Until(() => Asked.Length > before + 50);
        run.Signal("INT");
        (await run.Ended()).ExitedWith(130, " --evaluator 'env ");
        var result = await _box.Json("resume", "--evaluator", Outside.Command("plain"), "--workers", "3", "--out", "out");

        Assert.Equal(Outside.Unbroken(text), result.Answer());
        Assert.InRange(Asked.Length - before, 1, Asked.Distinct().Count() - stored + 4);
        Assert.Equal(Asked.Distinct().Count(), Exported().Count);
        Assert.Contains(Exported(), row => row["label"] == "$(touch pwned); \"é\"");
        Assert.Contains(Exported(), row => row["objective"] == result["best"]["objectives"]["objective"].ToJsonString());
    }

    [Fact]
    public async Task A_program_that_breaks_in_the_middle_stops_its_worker_and_does_not_spend_the_budget()
    {
        await _box.Json(Run(Outside.Text(400), "plain"));
        var id = (await _box.Json("list")).Text("job");

        (await _box.Run("resume", id, "--evaluations", "900", "--evaluator", Outside.Command("broken"))).ExitedWith(1, "points in a row");

        Assert.Equal("paused", (await _box.Json("show", id)).Text("state"));
        (await _box.Run("resume")).ExitedWith(2, "needs its program");
        Assert.Equal(Outside.Unbroken(Outside.Text(900)), (await _box.Json("resume", "--evaluator", Outside.Command("plain"))).Answer());
    }

    [Theory]
    [InlineData("false", 4)]
    [InlineData("true", 100)]
    public async Task Four_possible_points_are_evaluated_once_each_unless_they_are_noisy(string noisy, int runs)
    {
        var text = $"variables: {{x: {{type: binary, size: 2}}}}\nevaluator: {{outputs: [f], noisy: {noisy}}}\nmaximize: f\nseed: 1";

        var result = await _box.Json(Run(text, "plain", "--evaluations", "100"));

        Assert.Equal(("100 2 0 0", runs), (result.Answer(), Asked.Length));
    }

    [Fact]
    public async Task A_program_and_a_problem_that_do_not_go_together_are_refused_before_anything_is_stored()
    {
        (await _box.Run("run", _box.Write("p.yaml", Outside.Text(9)))).ExitedWith(2, "name your program with --evaluator");
        (await _box.Run("run", "p.yaml", "--workers", "2")).ExitedWith(2, "go with --evaluator");
        (await _box.Run("run", "p.yaml", "--evaluator", "python3", "f.py")).ExitedWith(2, "in quotes: --evaluator 'python3 f.py'");
        (await _box.Run(Run(Samples.Quick, "plain"))).ExitedWith(2, "add evaluator: {outputs");

        Assert.False(Directory.Exists(_box.PathOf(".swarm")));
    }

    [Fact]
    public async Task The_epidemic_example_finds_the_parameters_that_its_data_was_made_from()
    {
        var example = Repository.PathOf("examples/epidemic");

        var result = await _box.Json("run", $"{example}/epidemic.yaml", "--evaluator", $"python3 '{example}/sir.py'", "--workers", "2");

        Assert.Equal(0.42, (double)result["best"]["variables"]["contacts"], tolerance: 0.01);
        Assert.Equal(6, (double)result["best"]["variables"]["days_ill"], tolerance: 0.3);
    }

    /// <summary>An orphan that has been killed may linger as a zombie, which has no command line.</summary>
    private static bool IsAlive(string process) => Record.Exception(() => File.ReadAllText($"/proc/{process}/cmdline").First()) is null;

    private string[] Log(string name) => File.Exists(_box.PathOf(name)) ? File.ReadAllLines(_box.PathOf(name)) : [];

    private string[] Run(string text, string habit, params string[] options) =>
        ["run", _box.Write("p.yaml", text), "--evaluator", Outside.Command(habit), .. options];

    private List<Dictionary<string, string>> Exported()
    {
        var path = Directory.GetFiles(_box.PathOf("out"), "evaluations.csv", SearchOption.AllDirectories).Single();
        using var csv = new CsvReader(new StreamReader(path), CultureInfo.InvariantCulture);
        return [.. csv.GetRecords<dynamic>().Cast<IDictionary<string, object>>()
            .Select(row => row.ToDictionary(cell => cell.Key, cell => (string)cell.Value))];
    }
}

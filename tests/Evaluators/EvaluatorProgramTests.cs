namespace SwarmOrleans.Tests.Evaluators;

/// <summary>Jobs whose points a real Python program evaluates, through the real executable.</summary>
[FullTier]
public sealed class EvaluatorProgramTests : EvaluatorProgramTestBase
{
    [Theory]
    [InlineData("plain", 1)]
    [InlineData("plain", 8)]
    [InlineData("verbose", 2)]
    public async Task Any_number_of_workers_gives_the_in_memory_result_and_no_point_is_requested_twice(
        string mode,
        int workers
    )
    {
        var text = SampleEvaluator.Problem(701, algorithm: "auto");

        var result = await Sandbox.RunJson(RunArguments(text, mode, "--workers", $"{workers}"));

        Assert.Equal(SampleEvaluator.ReferenceDigest(text), result.Digest());
        Assert.Equal(
            result["best"]["objectives"]["objective"].ToJsonString(),
            result["best"]["outputs"]["f"].ToJsonString()
        );
        Assert.Equal(RequestedPoints.Distinct(), RequestedPoints);
        Assert.Matches("""^{"x": \[\S+, \S+, \S+\], "label": ".+"}$""", RequestedPoints[0]);
        Assert.InRange(ReadLog("starts.log").Length, 1, 5 * workers);
        Assert.False(File.Exists(Sandbox.PathOf("pwned")));
    }

    [Fact]
    public async Task Islands_find_a_front_of_a_programs_outputs_and_both_tables_name_every_objective()
    {
        var text =
            SampleEvaluator.Problem(400, algorithm: "{name: islands, islands: [nsga2, auto], interval: 50}")
            + "maximize: {g: g}";
        var problem = TestProblems.Read(text);

        var result = await Sandbox.RunJson(RunArguments(text, "plain", "--workers", "3", "--out", "out"));

        Assert.Equal(SampleEvaluator.Solve(problem).Front(problem), result.Front());
        Assert.All(result["front"].AsArray(), point =>
            Assert.Equal((double)point["objectives"]["g"], (double)point["outputs"]["g"])
        );
        Assert.All(ReadExportedEvaluations(), row =>
            Assert.Equal((row["f"], row["g"]), (row["objective"], row["g (objective)"]))
        );
        var front = File.ReadAllLines(
            Path.Combine(Assert.Single(Directory.GetDirectories(Sandbox.PathOf("out"))), "front.csv")
        );
        Assert.Equal("point,compromise,feasible,violation,objective,g,x[1],x[2],x[3],label,f,g (output)", front[0]);
        Assert.StartsWith($"{(int)result["compromise"] + 1},true,true,0,", front[(int)result["compromise"] + 1]);
    }

    [Fact]
    public async Task After_a_kill_and_after_ctrl_c_a_resume_gives_the_same_result_and_exports_every_point()
    {
        var text = SampleEvaluator.Problem(1200);
        var run = Sandbox.Start(RunArguments(text, "slow", "--workers", "2"));
        await Wait.Until(() => RequestedPoints.Length > 300);
        await run.Kill();
        var stored = Sandbox.Store.ReadInt64("SELECT count(*) FROM Answer");
        var before = RequestedPoints.Length;

        run = Sandbox.Start("resume", "--evaluator", SampleEvaluator.Command("slow"));
        await Wait.Until(() => RequestedPoints.Length > before + 50);
        run.Signal("INT");
        (await run.WaitForExit()).AssertExitCode(130, " --evaluator 'env ");
        var result = await Sandbox.RunJson(
            "resume",
            "--evaluator",
            SampleEvaluator.Command("plain"),
            "--workers",
            "3",
            "--out",
            "out"
        );

        Assert.Equal(SampleEvaluator.ReferenceDigest(text), result.Digest());
        Assert.InRange(RequestedPoints.Length - before, 1, RequestedPoints.Distinct().Count() - stored + 4);
        Assert.Equal(RequestedPoints.Distinct().Count(), ReadExportedEvaluations().Count);
        Assert.Contains(ReadExportedEvaluations(), row => row["label"] == "$(touch pwned); \"é\"");
        Assert.Contains(ReadExportedEvaluations(), row =>
            row["objective"] == result["best"]["objectives"]["objective"].ToJsonString()
        );
    }

    [Fact]
    public async Task A_program_that_breaks_during_a_job_stops_its_worker_and_wastes_no_budget()
    {
        await Sandbox.RunJson(RunArguments(SampleEvaluator.Problem(400), "plain"));
        var id = (await Sandbox.RunJson("list")).Text("job");

        (
            await Sandbox.Run("resume", id, "--evaluations", "900", "--evaluator", SampleEvaluator.Command("broken"))
        ).AssertExitCode(1, "points in a row");

        Assert.Equal("paused", (await Sandbox.RunJson("show", id)).Text("state"));
        (await Sandbox.Run("resume")).AssertExitCode(2, "needs its program");
        var resumed = await Sandbox.RunJson("resume", "--evaluator", SampleEvaluator.Command("plain"));
        Assert.Equal(SampleEvaluator.ReferenceDigest(SampleEvaluator.Problem(400), extendedTo: 900), resumed.Digest());
    }

    [Theory]
    [InlineData("false", 5)]
    [InlineData("true", 100)]
    public async Task Without_noise_four_points_are_evaluated_once_each_and_one_again_as_a_check(string noisy, int runs)
    {
        var text =
            "variables: {x: {type: binary, size: 2}}\n"
            + $"evaluator: {{outputs: [f], noisy: {noisy}}}\nmaximize: f\nseed: 1";

        var result = await Sandbox.RunJson(RunArguments(text, "plain", "--evaluations", "100"));

        Assert.Equal(($"{runs} 2 0 0", runs), (result.Digest(), RequestedPoints.Length));
    }

    [Fact]
    public async Task A_program_and_a_problem_that_do_not_go_together_are_refused_before_anything_is_stored()
    {
        (await Sandbox.Run("run", Sandbox.Write("p.yaml", SampleEvaluator.Problem(9)))).AssertExitCode(
            2,
            "name your program with --evaluator"
        );
        (await Sandbox.Run("run", "p.yaml", "--workers", "2")).AssertExitCode(2, "go with --evaluator");
        (await Sandbox.Run("run", "p.yaml", "--evaluator", "python3", "f.py")).AssertExitCode(
            2,
            "in quotes: --evaluator 'python3 f.py'"
        );
        (await Sandbox.Run(RunArguments(SampleProblems.Quick, "plain"))).AssertExitCode(2, "add evaluator: {outputs");

        Assert.False(Directory.Exists(Sandbox.PathOf(".swarm")));
    }

    [Fact]
    public async Task The_epidemic_example_finds_the_parameters_that_its_data_was_made_from()
    {
        var example = Repository.PathOf("examples/epidemic");

        var result = await Sandbox.RunJson(
            "run",
            $"{example}/epidemic.yaml",
            "--evaluator",
            $"python3 '{example}/sir.py'",
            "--workers",
            "2"
        );

        Assert.Equal(0.42, (double)result["best"]["variables"]["contacts"], tolerance: 0.01);
        Assert.Equal(6, (double)result["best"]["variables"]["days_ill"], tolerance: 0.3);
    }
}

using System.Text.RegularExpressions;
using SwarmOrleans.Language.Templates;

namespace SwarmOrleans.Tests.Promises;

/// <summary>The commands, problem files and links of the README and of docs/ work as they are written.</summary>
public sealed class ManualTests : IDisposable
{
    private static readonly string[] Pages =
    [
        Repository.PathOf("README.md"),
        .. Directory.GetFiles(Repository.PathOf("docs"), "*.md"),
    ];

    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    /// <summary>
    /// Each line runs as it is written, with two exceptions. Nothing that the running tests use is built again, and
    /// packages, tools and jobs go to the sandbox.
    /// </summary>
    [Fact, FullTier]
    public async Task The_commands_of_the_readme_install_a_tool_that_works_outside_the_checkout()
    {
        var lines = Blocks(Pages[0], "sh")
            .SelectMany(block => block.Split('\n', StringSplitOptions.RemoveEmptyEntries))
            .Select(line => line.Split(" #")[0].Trim())
            .ToList();
        _sandbox.Environment["PATH"] =
            $"{_sandbox.PathOf(".dotnet/tools")}:{Environment.GetEnvironmentVariable("PATH")}";
        _sandbox.Environment["SWARM_STORE"] = _sandbox.PathOf("jobs");
        _sandbox.Environment["MSBUILDDISABLENODEREUSE"] = "1";
        _sandbox.Environment["SWARM_GRPC_PORT"] = "0";
        _sandbox.Environment["SWARM_HTTP_PORT"] = "0";
        SwarmProcess Start(string line) =>
            _sandbox.StartProgram(
                "sh",
                "-c",
                line.Split(' ') switch
                {
                    ["dotnet", "tool", ..] => $"DOTNET_CLI_HOME=$PWD DOTNET_ADD_GLOBAL_TOOLS_TO_PATH=0 "
                        + $"DOTNET_GENERATE_ASPNET_CERTIFICATE=0 {line}",
                    ["dotnet", "pack", var project, "-o", var folder] => $"cd '{Repository.PathOf("")}' && dotnet pack "
                        + $"{project} -o '{_sandbox.PathOf(folder)}' --artifacts-path '{_sandbox.PathOf("artifacts")}' "
                        + "-p:RunAnalyzers=false",
                    ["dotnet", var verb, .. var rest] => $"cd '{Repository.PathOf("")}' && dotnet {verb} --no-build "
                        + string.Join(' ', rest),
                    _ => $"exec {line}",
                }
            );

        // The test command is the one that is running now, and the server never ends, so it is started last.
        Assert.NotEqual(0, lines.RemoveAll(line => line.Split(' ') is ["./test.sh", ..] or ["dotnet", "test", ..]));
        Assert.True(lines.Remove("swarm serve"));
        foreach (var line in lines)
        {
            // Packing compiles everything twice, which takes minutes beside the other tests.
            (await Start(line).WaitForExit(4 * Wait.Timeout)).AssertSucceeded();
        }

        using var http = new HttpClient { BaseAddress = (await Start("swarm serve").WaitUntilServing()).Http };
        Assert.Contains("Sign in", await http.GetStringAsync(""));
        Assert.Contains("metal = 268.42", _sandbox.Read("report.html"));
    }

    [Fact, FullTier]
    public async Task A_template_with_a_program_runs_as_it_says_and_no_file_is_overwritten()
    {
        var advice = (await _sandbox.Run("new", "program", "my wing"))
            .AssertSucceeded()
            .Errors.Split("To solve it: swarm")[1]
            .Trim();
        var outcome = await _sandbox
            .StartProgram("sh", "-c", $"'{SwarmProcess.Executable}' {advice} --evaluations 30 --json")
            .WaitForExit();
        var report = (await _sandbox.Run("report", outcome.AssertSucceeded().Json[0].Text("job")))
            .AssertSucceeded()
            .Output.Trim();

        Assert.Contains("<h1>wing</h1>", File.ReadAllText(_sandbox.PathOf(report)));
        (await _sandbox.Run("new", "design", "my wing.yaml")).AssertExitCode(2, "exists already");
        Assert.Equal(ProblemTemplate.Find("program").Text, File.ReadAllText(_sandbox.PathOf("my wing.yaml")));
    }

    [Fact]
    public void Every_whole_problem_of_the_manual_and_of_the_papers_examples_runs_without_a_warning()
    {
        var texts = Pages
            .SelectMany(page => Blocks(page, "yaml"))
            .Where(text =>
                Regex.IsMatch(text, "(?m)^(variables|agents|simulation|model):")
                && !Regex.IsMatch(text, "(?m)^[^#]*file:")
            )
            .Concat(Directory.GetFiles(Repository.PathOf("examples/copso")).Select(File.ReadAllText))
            .Concat(ProblemTemplate.All.Select(template => template.Text))
            .ToArray();

        Assert.InRange(texts.Length, 20, 100);
        Assert.All(texts, text =>
        {
            var problem = TestProblems.Read(text);
            Assert.Empty(problem.Warnings);
            Assert.True(
                problem is not { Evaluator: null, Formulas.Objectives: [_, ..] }
                    || problem.WithBudget(400).Solve().BestScore.IsValid
            );
        });
    }

    [Fact]
    public void Every_link_leads_to_a_file_and_to_a_heading_that_is_there() =>
        Assert.All(
            Pages.SelectMany(
                page => Regex.Matches(File.ReadAllText(page), @"\]\(([^)#: ]*)#?([^): ]*)\)"),
                (page, link) => (page, link.Groups)
            ),
            link =>
            {
                var file = link.Groups[1].Value;
                var heading = link.Groups[2].Value;
                var target = file == "" ? link.page : Path.Combine(Path.GetDirectoryName(link.page), file);
                Assert.True(Path.Exists(target), target);
                Assert.True(
                    heading == "" || File.ReadLines(target).Any(line => Anchor(line) == heading),
                    $"{target}#{heading}"
                );
            }
        );

    private static string Anchor(string line) =>
        line.StartsWith('#')
            ? Regex.Replace(line.TrimStart('#').Trim().ToLowerInvariant(), @"[^\w -]", "").Replace(' ', '-')
            : null;

    private static IEnumerable<string> Blocks(string page, string language) =>
        Regex.Matches(File.ReadAllText(page), $"(?s)```{language}\n(.*?)```").Select(block => block.Groups[1].Value);
}

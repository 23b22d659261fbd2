using System.CommandLine;
using System.Text.Json.Nodes;
using Google.Api;
using Google.Protobuf.Reflection;
using SwarmOrleans.Cli.Commands;
using SwarmOrleans.Language.Templates;
using SwarmOrleans.Optimization.Algorithms;

namespace SwarmOrleans.Tests.Promises;

/// <summary>
/// Released calls, fields, routes, flags and keys stay as they are. The public C# types are not listed here, because
/// the build checks those.
/// </summary>
public sealed class SurfaceTests
{
    private const string ListPath = "tests/Promises/surface.txt";

    private static readonly ServiceDescriptor[] Services = [V1.Jobs.Descriptor, V1.Cluster.Descriptor];

    private static string[] Listed => Repository.Read(ListPath).Split('\n', StringSplitOptions.RemoveEmptyEntries);

    private static IEnumerable<string> Present =>
        [
            .. Services.SelectMany(service => service.Methods).Select(Line),
            .. Services.SelectMany(service => service.File.MessageTypes).SelectMany(Lines),
            .. Services.SelectMany(service => service.File.EnumTypes).SelectMany(Lines),
            .. Lines(RootCommandFactory.Create(), "swarm"),
            .. ProblemTemplate.All.Select(template => $"swarm new {template.Name}"),
            .. AlgorithmCatalog.All.SelectMany(item =>
                item.Settings.Select(setting => $"algorithm {item.Name} {setting.Name}")
            ),
            .. Keys(JsonNode.Parse(Repository.Read("docs/problem.schema.json")), "key"),
        ];

    [Fact]
    public void No_call_field_route_flag_or_key_that_was_released_is_gone_or_changed() =>
        Assert.Equal("", string.Join('\n', Listed.Except(Present)));

    [Fact]
    public void Whatever_is_new_is_listed()
    {
        var unlisted = string.Join('\n', Present.Except(Listed));

        Assert.True(unlisted == "", $"if these are to stay for good, add them to {ListPath}:\n{unlisted}");
    }

    /// <summary>
    /// The public types of the other projects are for use within the product, and are promised to no one.
    /// </summary>
    [Fact]
    public void Only_the_three_libraries_promise_their_public_types()
    {
        var projects = Directory.GetDirectories(Repository.PathOf("src"));

        var promising = projects.Where(project => File.Exists(Path.Combine(project, "PublicAPI.Shipped.txt")));

        Assert.Equal(["Api", "Client", "Engine"], promising.Select(Path.GetFileName).Order());
    }

    private static string Line(MethodDescriptor call) =>
        $"rpc {call.FullName}({call.InputType.Name}) "
        + $"{(call.IsServerStreaming ? "stream " : "")}{call.OutputType.Name} "
        + $"{call.GetOptions().GetExtension(AnnotationsExtensions.Http)}";

    private static string Line(FieldDescriptor field)
    {
        var label = field switch
        {
            { IsRepeated: true } => "repeated ",
            { HasPresence: true } => "optional ",
            _ => "",
        };
        var type = $"{field.FieldType} {field.ToProto().TypeName}".Trim();
        return $"field {field.FullName} = {field.FieldNumber}: {label}{type}";
    }

    private static IEnumerable<string> Lines(MessageDescriptor message) =>
        [
            .. message.Fields.InFieldNumberOrder().Select(Line),
            .. message.NestedTypes.SelectMany(Lines),
            .. message.EnumTypes.SelectMany(Lines),
        ];

    private static IEnumerable<string> Lines(EnumDescriptor choices) =>
        choices.Values.Select(item => $"value {item.FullName} = {item.Number}");

    private static IEnumerable<string> Lines(Command command, string path) =>
        [
            path,
            .. command.Options.Select(option => $"{path} {option.Name}"),
            .. command.Subcommands.SelectMany(inner => Lines(inner, $"{path} {inner.Name}")),
        ];

    /// <summary>
    /// Lists each property and each enum value of the schema, with the path of properties and definitions to it.
    /// </summary>
    private static IEnumerable<string> Keys(JsonNode schema, string path) =>
        schema switch
        {
            JsonArray items => items.SelectMany(item => Keys(item, path)),
            JsonObject parts => parts.SelectMany(part =>
                part.Key switch
                {
                    "properties" or "$defs" or "definitions" => part
                        .Value.AsObject()
                        .SelectMany(key => Keys(key.Value, $"{path} {key.Key}").Prepend($"{path} {key.Key}")),
                    "enum" => part.Value.AsArray().Select(word => $"{path}: {word}"),
                    _ => Keys(part.Value, path),
                }
            ),
            _ => [],
        };
}

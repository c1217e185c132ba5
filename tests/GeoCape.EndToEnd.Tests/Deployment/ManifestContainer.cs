using System.Text.RegularExpressions;
using GeoCape.Testing;
using YamlDotNet.RepresentationModel;

namespace GeoCape.EndToEnd.Tests.Deployment;

/// <summary>The container of a base manifest, with its variables resolved as the kubelet would resolve them.</summary>
internal sealed class ManifestContainer
{
    private readonly YamlMappingNode container;

    /// <param name="file">In deploy/k8s/base; its first document is the workload.</param>
    /// <param name="given">The values of the pod's fields and the secret's keys.</param>
    public ManifestContainer(string file, Dictionary<string, string> given)
    {
        var yaml = new YamlStream();
        yaml.Load(new StringReader(File.ReadAllText(Repository.PathOf("deploy", "k8s", "base", file))));
        container = (YamlMappingNode)yaml.Documents[0].RootNode["spec"]["template"]["spec"]["containers"][0];
        foreach (var variable in ((YamlSequenceNode)container["env"]).Cast<YamlMappingNode>())
        {
            var source = variable.Children.TryGetValue("valueFrom", out var from)
                ? ((YamlMappingNode)from).Single()
                : default;
            Environment[(string)variable["name"]] = source.Key?.ToString() switch
            {
                null => Expand((string)variable["value"]),
                "secretKeyRef" => given[(string)source.Value["key"]],
                "fieldRef" => given[(string)source.Value["fieldPath"]],
                _ => Request((string)source.Value["resource"]),
            };
        }
    }

    public Dictionary<string, string> Environment { get; } = [];

    public string[] Command => List(container["command"]);

    public string[] Arguments => List(container["args"]);

    /// <summary>The declared ports by name.</summary>
    public Dictionary<string, string> Ports => ((YamlSequenceNode)container["ports"])
        .ToDictionary(port => (string)port["name"], port => (string)port["containerPort"]);

    /// <param name="resource">Such as requests.cpu.</param>
    public string Request(string resource) =>
        (string)resource.Split('.').Aggregate(container["resources"], (node, key) => node[key]);

    public (string Port, string Path) HttpProbe(string name) =>
        ((string)container[name]["httpGet"]["port"], (string)container[name]["httpGet"]["path"]);

    public string[] CommandProbe(string name) => List(container[name]["exec"]["command"]);

    private string[] List(YamlNode items) => [.. ((YamlSequenceNode)items).Select(item => Expand((string)item))];

    /// <summary>Only a variable that is defined earlier can be used.</summary>
    private string Expand(string text) => Regex.Replace(text, @"\$\((\w+)\)", use => Environment[use.Groups[1].Value]);
}

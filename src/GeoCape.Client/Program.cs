using System.CommandLine;

var root = new RootCommand("Plans a geostationary ocean-colour satellite's day, with a proof of optimality.");
return await root.Parse(args).InvokeAsync();

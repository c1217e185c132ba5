namespace GeoCape.Solvers.Engine;

internal static class Knob
{
    public static readonly bool Log = Environment.GetEnvironmentVariable("K_LOG") is not null;

    public static double Of(string name, double value) =>
        Environment.GetEnvironmentVariable("K_" + name) is { } text ? double.Parse(text, System.Globalization.CultureInfo.InvariantCulture) : value;
}

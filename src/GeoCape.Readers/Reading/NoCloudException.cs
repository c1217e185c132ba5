namespace GeoCape.Readers.Reading;

/// <summary>A sound file that holds no cloud. Beside files that do, it is passed over with a warning.</summary>
internal sealed class NoCloudException(string source, string cause) : Exception($"{source}: {cause}");

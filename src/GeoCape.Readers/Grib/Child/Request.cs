namespace GeoCape.Readers.Grib.Child;

/// <summary>
/// What the decoder's process is asked. Each answer begins with an error's text, which is empty for none.
/// </summary>
internal enum Request : byte
{
    /// <summary>A length and a message, which the later requests are about.</summary>
    Open,

    /// <summary>A key, for a whole number.</summary>
    Whole,

    /// <summary>A key, for text.</summary>
    Text,

    /// <summary>A key, for a count and so many numbers.</summary>
    Numbers,

    /// <summary>The grid's size, a count and so many cells, for the field's largest value and each cell's.</summary>
    Values,
}

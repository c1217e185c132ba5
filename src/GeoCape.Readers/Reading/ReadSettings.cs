using System.Text;
using GeoCape.Core.Formats.Csv;

namespace GeoCape.Readers.Reading;

/// <summary>What the user says where a file leaves it open, and whom to tell of what was assumed.</summary>
internal sealed record ReadSettings
{
    /// <summary>Told of whatever was assumed or left out, possibly more than once.</summary>
    public required Action<string> Warn { get; init; }

    /// <summary>Told what was chosen from a forecast that offers a choice.</summary>
    public Action<string> Tell { get; init; } = _ => { };

    /// <summary>The code page of text that is not Unicode.</summary>
    public Encoding? Encoding { get; init; }

    public DateOrder? DateOrder { get; init; }

    /// <summary>The zone of times that have no offset, where their file names none.</summary>
    public string? TimeZone { get; init; }

    /// <summary>The unit of a cover, in place of what its heading or its format says.</summary>
    public string? CoverUnit { get; init; }

    /// <summary>The unit of a scene's separation or duration with none of its own, such as slots or m.</summary>
    public string? TimeUnit { get; init; }

    public double SlotSeconds { get; init; } = 288;

    public string? IdColumn { get; init; }

    /// <summary>The layer to read of a map that has several.</summary>
    public string? Layer { get; init; }

    /// <summary>Whether a site's longitude with no hemisphere counts westwards; null to go by the table.</summary>
    public bool? IsWestPositive { get; init; }

    /// <summary>Whether a cell with two bare coordinates has the longitude first; null to go by the table.</summary>
    public bool? IsLonFirst { get; init; }

    /// <summary>The field, variable or column to read in place of the total cover.</summary>
    public string? Variable { get; init; }

    /// <summary>Runs that began after this are left out.</summary>
    public DateTimeOffset? Run { get; init; }

    /// <summary>The one member of an ensemble to read, in place of their mean.</summary>
    public int? Member { get; init; }

    /// <summary>Whether each file is one member of an ensemble.</summary>
    public bool IsEnsemble { get; init; }

    /// <summary>Whether a file's time beside a lead time is that of the run; null to go by the table.</summary>
    public bool? IsTimeOfRun { get; init; }

    /// <summary>How far from a scene the point of a forecast may lie.</summary>
    public double MaxDistanceKm { get; init; } = 50;

    /// <summary>How long a reading may hold; null to go by the forecast's step.</summary>
    public TimeSpan? Hold { get; init; }

    /// <summary>The year to which a typical year's months are moved.</summary>
    public int? TypicalYear { get; init; }
}

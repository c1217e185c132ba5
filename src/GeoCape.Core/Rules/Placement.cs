namespace GeoCape.Core.Rules;

/// <summary>An observation by index into <see cref="Problem.Scenes"/> and that scene's modes.</summary>
internal readonly record struct Placement(int Scene, int Slot, int Mode = 0);

using Cusp.Solving;

namespace Cusp;

/// <summary>A solved problem: u and its derivatives at any point. Immutable, and safe to use from many threads.</summary>
public sealed partial class Solution
{
    internal Solution(Geometry geometry, int[] regionOfPiece, Model model, Report report)
    {
        Geometry = geometry;
        RegionOfPiece = regionOfPiece;
        Model = model;
        Report = report;
        Regions = [.. report.Regions.Select(region => region.Name)];
    }

    /// <summary>The shape that was solved on, less its holes.</summary>
    public Geometry Geometry { get; }

    /// <summary>The number of coordinates of a point.</summary>
    public int Dimension => Geometry.Dimension;

    /// <summary>The names of the regions.</summary>
    public IReadOnlyList<string> Regions { get; }

    /// <summary>How the solve went, with fluxes and other figures.</summary>
    public Report Report { get; }

    internal int[] RegionOfPiece { get; }

    internal Model Model { get; }

    /// <summary>The problem's own geometry, with its holes and its mesh. A solution file does not keep it.</summary>
    internal Geometry? Input { get; init; }

    /// <summary>Evaluates at a batch of points.</summary>
    public void Evaluate(
        ReadOnlySpan<double> points, Span<double> values, Span<double> gradients = default, Span<double> hessians = default,
        Span<int> regions = default, string? side = null, int threads = 0) => throw new NotImplementedException($"{Dimension}");

    /// <summary>Evaluates on a grid.</summary>
    public void EvaluateGrid(
        IReadOnlyList<double[]> axes, Span<double> values, Span<double> gradients = default, Span<double> hessians = default,
        Span<int> regions = default, string? side = null, int threads = 0) => throw new NotImplementedException($"{Dimension}");

    /// <summary>u at each point.</summary>
    public double[] Values(ReadOnlySpan<double> points, string? side = null) => throw new NotImplementedException($"{Dimension}");

    /// <summary>The gradient at each point.</summary>
    public double[] Gradients(ReadOnlySpan<double> points, string? side = null) => throw new NotImplementedException($"{Dimension}");

    /// <summary>Writes a file.</summary>
    public void Save(string path) => throw new NotImplementedException($"{Dimension}");

    /// <summary>The content of a file.</summary>
    public byte[] ToBytes() => throw new NotImplementedException($"{Dimension}");

    /// <summary>Reads a file.</summary>
    public static Solution Load(string path) => throw new NotImplementedException();

    /// <summary>Reads the content of a file.</summary>
    public static Solution FromBytes(ReadOnlyMemory<byte> bytes) => throw new NotImplementedException();
}

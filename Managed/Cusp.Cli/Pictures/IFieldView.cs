using System.Numerics;
using Cusp.Numerics;
using ScottPlot;

namespace Cusp.Cli.Pictures;

/// <summary>The lines over a field.</summary>
/// <param name="Interfaces">The colour of the interfaces.</param>
/// <param name="Levels">The values that have contours.</param>
/// <param name="CurveWidth">The width of a 2D geometry's curves.</param>
internal sealed record FieldStyle(Color Interfaces, double[] Levels, float CurveWidth = 1.5f);

/// <summary>Pixels on which a field is drawn: those of a slice, or of a part that is cut open.</summary>
internal interface IFieldView
{
    /// <summary>Words to follow a title, such as " at z = 0.5".</summary>
    string Place { get; }

    /// <summary>
    /// A value for each pixel, from a function of a piece and some points in it; NaN outside the domain.
    /// </summary>
    double[] Sample(Func<int, Points, double[]> function, Workers workers);

    /// <summary>Where a point is on the map, if it is near enough to the slice or the cut to be marked there.</summary>
    Complex? Find(Point point);

    Map Draw(double[] values, ColourScale colours, (string Title, string Caption) heading, FieldStyle style);
}

using Cusp.Foundation;
using Cusp.Geometries;
using Cusp.Solving.Surveying;

namespace Cusp.Solving.Estimation;

/// <summary>
/// How near to singular the operator is. With a negative alpha, or a Robin condition that feeds u, a mode may be
/// amplified enormously. If the data excites it weakly, no coarse stage shows it, and neither does the change between
/// two. So the response to random data is solved for roughly: a statistical condition estimate (Kenney and Laub, SIAM
/// J. Sci. Comput. 15, 1994).
/// </summary>
/// <param name="Gain">
/// The largest u for data of unit size, which is about one over the relative distance to resonance.
/// </param>
/// <param name="IsKnown">Whether that solve converged.</param>
internal sealed record Resonance(double Gain, bool IsKnown)
{
    private const double ProbeTolerance = 0.1,
        ProbeShareOfTime = 1.0 / 3;

    /// <summary>Where the probe fails, the gain is taken to be this many times what it had come to.</summary>
    private const double Unseen = 100;

    /// <summary>Beyond this gain the report speaks of it.</summary>
    private const double Notable = 300;

    private const int PointsPerFace = 16;

    public static Resonance None { get; } = new(0, true);

    public IEnumerable<string> Notes =>
        !IsKnown
            ?
            [
                "The problem may be at or near a resonance: its response to random data could not be found. "
                    + "The estimate allows for that.",
            ]
        : Gain > Notable
            ?
            [
                $"The problem is near a resonance: a small change of the data may change u by about "
                    + $"{Words.Rough(Gain)} times as much. The estimate allows for that.",
            ]
        : [];

    /// <param name="survey">The problem.</param>
    /// <param name="context">Its solve.</param>
    /// <param name="solve">Solves another problem. It gives max|u|, or if it fails the largest of any stage.</param>
    public static Resonance Of(
        Survey survey,
        SolveContext context,
        Func<SolveContext, (double Peak, bool IsAccepted)> solve
    )
    {
        double wavenumber = context.Ranks.Max(Wavenumber(survey));
        if (wavenumber == 0)
        {
            return None;
        }

        double seconds = ProbeShareOfTime * context.Supervisor.SecondsLeft;
        (double gain, bool isKnown) = solve(
            context with
            {
                Setup = new ProbeSetup(survey.Setup, wavenumber, context.Random.Fork()),
                Options = context.Options with { Tolerance = ProbeTolerance, MaxSeconds = seconds },
                Supervisor = context.Supervisor.ForSideSolve(seconds),
                Random = context.Random.Fork(),
            }
        );
        return new Resonance(isKnown ? gain : Unseen * Math.Max(1, gain), isKnown);
    }

    /// <summary>
    /// The estimate of a stage of the probe. Its own gain applies to it, so its residual must be below its data.
    /// </summary>
    public static Estimate OfProbe(Iterate stage) =>
        stage.Estimate with
        {
            Cautious = Math.Max(stage.Estimate.Cautious, stage.Estimate.Target * stage.ShareOnMode * stage.Norms.Level),
        };

    /// <summary>About the highest wavenumber of a mode that could resonate; 0 if nothing feeds u.</summary>
    private static double Wavenumber(Survey survey)
    {
        double InPiece(PieceProperties own, int piece) =>
            !own.IsLaplace && survey.Setup.Equation(piece, own.Points) is var data
                ? Math.Sqrt(data.Alpha.Zip(data.Beta, (alpha, beta) => Math.Max(0, -alpha / beta)).Max())
                : 0;
        double OnFace(Face face) =>
            face.IsBoundary && survey.Setup.Boundary(face, face.Quadrature(PointsPerFace)) is var data
                ? data.A.Zip(data.B, (a, b) => a * b < 0 ? -a / b : 0).Max()
                : 0;
        double highest = survey.Pieces.Select(InPiece).Concat(survey.Geometry.Faces.Select(OnFace)).Max();
        return highest > 0 ? highest + 1 / survey.Pieces.Max(own => own.Frame.Scale) : 0;
    }
}

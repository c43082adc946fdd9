using Cusp.Geometries;
using Cusp.Numerics;
using Cusp.Problems;

namespace Cusp.Solving.Surveying;

/// <summary>
/// The problem as a network of resistors, one node to a piece. A spurious source in a piece shifts u by the piece's
/// resistance to ground, which for a conductor inside an insulator is far more than its own beta suggests.
/// </summary>
internal sealed class Grounding
{
    private readonly Survey survey;
    private readonly double[] resistances;
    private readonly List<(int A, int B, double Resistance)> links = [];

    public Grounding(Survey survey, RandomStream random)
    {
        this.survey = survey;
        (Geometry geometry, Extensions extensions) = (survey.Geometry, survey.Setup.Extensions);
        double[] toGround =
        [
            .. survey.Pieces.Select((properties, piece) => properties.Alpha * geometry.Pieces[piece].Measure),
        ];
        foreach (Face face in geometry.Faces)
        {
            SurfacePoints at = face.Sample(geometry.Dimension < 3 ? 8 : 300, random);
            if (extensions.Periodic?.SideOf(face) is not null)
            {
                foreach (
                    int beyond in extensions
                        .Periodic.Neighbours.Where(pair => pair.Minus == face.Minus)
                        .Select(pair => pair.Plus)
                )
                {
                    double contact = survey.Setup.AcrossSide(face, beyond, at).Resistance.Min();
                    links.Add((face.Minus, beyond, (Bulk(face.Minus) + Bulk(beyond) + contact) / face.Measure));
                }
            }
            else if (face.IsBoundary)
            {
                BoundaryData data = survey.Setup.Boundary(face, at);
                double Conductance(int i) =>
                    data.A[i] == 0 ? 0 : 1 / (Bulk(face.Minus) + Math.Abs(data.B[i] / data.A[i]) / data.Beta[i]);
                double conductance = face.Measure * Enumerable.Range(0, at.Count).Average(Conductance);
                if (
                    extensions.Electrodes.Floating.ElementAtOrDefault(extensions.Electrodes.On(face))
                    is Electrode floating
                )
                {
                    links.Add((face.Minus, floating.Faces[0].Minus, 1 / conductance));
                }
                else
                {
                    toGround[face.Minus] += conductance + ToInfinity(face, data);
                }
            }
            else
            {
                double contact = survey.Setup.Interface(face, at).Resistance.Min();
                links.Add((face.Minus, face.Plus, (Bulk(face.Minus) + Bulk(face.Plus) + contact) / face.Measure));
            }
        }

        // Open space joins all that it surrounds.
        int[] open = [.. (extensions.Open?.Faces ?? []).Select(face => face.Minus).Distinct()];
        links.AddRange(open.Zip(open.Skip(1), (a, b) => (a, b, 1 / survey.Pieces[a].Beta)));
        resistances = Array.ConvertAll(toGround, conductance => 1 / conductance);
        Relax();
        while (Unreached() is { Length: > 0 } unreached)
        {
            int largest = unreached.MaxBy(piece => geometry.Pieces[piece].Measure);
            resistances[largest] = 0;
            Relax();
            Floating.Add([largest, .. unreached.Except(Unreached()).Where(piece => piece != largest)]);
        }
    }

    /// <summary>
    /// Groups of joined pieces in which nothing fixes the level of u, each with its largest piece first.
    /// </summary>
    public List<int[]> Floating { get; } = [];

    /// <summary>
    /// How much more a net source in the piece moves u than it would if the piece were held at its own boundary.
    /// </summary>
    public double Amplification(int piece)
    {
        PieceProperties properties = survey.Pieces[piece];
        return Math.Max(
            1,
            resistances[piece] * properties.Beta * Math.Pow(properties.Frame.Scale, survey.Dimension - 2)
        );
    }

    /// <summary>The conductance of open space. The endless plane has none, unless it absorbs.</summary>
    private double ToInfinity(Face face, BoundaryData data) =>
        survey.Setup.Extensions is { Open: OpenSpace open } own
        && open.Faces.Contains(face)
        && (survey.Dimension == 3 || own.IsAxisymmetric || open.Medium.Alpha > 0)
            ? face.Measure * data.Beta.Average() / survey.Pieces[face.Minus].Frame.Scale
            : 0;

    /// <summary>The resistance of a unit area of the piece, through its typical depth.</summary>
    private double Bulk(int piece) =>
        survey.Geometry.Pieces[piece].Measure
        / survey.FacesOf[piece].Sum(face => survey.Geometry.Faces[face].Measure)
        / survey.Pieces[piece].Beta;

    private int[] Unreached() =>
        [.. Enumerable.Range(0, resistances.Length).Where(piece => double.IsInfinity(resistances[piece]))];

    /// <summary>
    /// The best single path stands for all paths: unlike a nodal solve, it loses no digits at a high contrast.
    /// </summary>
    private void Relax()
    {
        for (bool changed = true; changed; )
        {
            changed = false;
            foreach ((int a, int b, double resistance) in links)
            {
                (int near, int far) = resistances[a] < resistances[b] ? (a, b) : (b, a);
                changed |= resistances[near] + resistance < resistances[far];
                resistances[far] = Math.Min(resistances[far], resistances[near] + resistance);
            }
        }
    }
}

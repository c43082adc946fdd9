using Cusp.Geometries;
using Cusp.Numerics;

namespace Cusp.Solving;

/// <summary>
/// Integrates over a piece that is star-shaped, or lies between two star-shaped surfaces, by Gauss rules on the rays
/// from a centre to the points of its outer faces. It converges as fast as the faces' rules do, whatever singularity a
/// hole hides. Narrow peaks each get a centre, and share the piece by a partition of unity (Becke, J. Chem. Phys. 88,
/// 1988).
/// </summary>
internal sealed class RadialCubature
{
    private const int FirstRays = 300,
        MostPoints = 600_000,
        MostPanels = 12,
        MostCentres = 12,
        Halvings = 40;

    /// <summary>Rays that meet a face at a smaller cosine than this graze it.</summary>
    private const double LeastCosine = 0.05;

    private readonly Geometry geometry;
    private readonly int piece;
    private readonly Func<Points, double[][]> integrands;
    private readonly Point[] centres;
    private readonly Face[] outer;
    private readonly bool isHollow;

    private RadialCubature(
        Geometry geometry,
        int piece,
        Func<Points, double[][]> integrands,
        Point[] centres,
        Face[] outer,
        bool isHollow
    ) =>
        (this.geometry, this.piece, this.integrands, this.centres, this.outer, this.isHollow) = (
            geometry,
            piece,
            integrands,
            centres,
            outer,
            isHollow
        );

    /// <summary>Null if the piece has no such shape.</summary>
    /// <param name="geometry">The geometry.</param>
    /// <param name="piece">The piece.</param>
    /// <param name="integrands">Gives [integrand][point] for a batch of points.</param>
    /// <param name="allowed">For each of them, an error that does not matter.</param>
    /// <param name="peaks">The centres and widths of their narrow peaks.</param>
    /// <param name="rules">Rules on the faces, by which the shape is judged.</param>
    public static VolumeRule? Over(
        Geometry geometry,
        int piece,
        Func<Points, double[][]> integrands,
        double[] allowed,
        (Point Centre, double Width)[] peaks,
        FaceRules rules
    )
    {
        Face[] faces = Array.FindAll(geometry.Faces, face => face.Minus == piece || face.Plus == piece);
        (double Least, double Most) Cosines(Face face, Point centre)
        {
            SurfacePoints at = rules[face];
            double[] cosines =
            [
                .. at.Points.Select(
                    (point, i) => (face.Minus == piece ? 1 : -1) * Vectors.Dot((point - centre).Unit(), at.Normals[i])
                ),
            ];
            return (cosines.Min(), cosines.Max());
        }

        // Rays may enter through one face at most, or their lengths would have kinks.
        double Clearance(Point centre)
        {
            (double Least, double Most)[] all = Array.ConvertAll(faces, face => Cosines(face, centre));
            return all.Count(own => own.Most < 0) == (geometry.Locate(centre) == piece ? 0 : 1)
                ? all.Min(own => Math.Max(own.Least, -own.Most))
                : 0;
        }

        Piece shape = geometry.Pieces[piece];
        Point middle = new Point(shape.Lower).Midway(shape.Upper);
        Point[] centres =
            peaks.Length > 0
                ? Array.ConvertAll(peaks, peak => peak.Centre)
                : [faces.Take(MostCentres).Select(face => CentreOf(rules[face])).Append(middle).MaxBy(Clearance)];
        bool isHollow = geometry.Locate(centres[0]) != piece;
        if (
            centres.Length > MostCentres
            || !centres.All(centre => Clearance(centre) > LeastCosine)
            || (isHollow && peaks.Length > 0)
        )
        {
            return null;
        }

        Face[] outer = Array.FindAll(faces, face => Cosines(face, centres[0]).Least > 0);
        List<double> stops = [0, 1];
        double narrowest = peaks
            .Select(peak => peak.Width / Vectors.Distance(shape.Lower, shape.Upper))
            .Append(1)
            .Min();
        while (stops[1] > 8 * narrowest)
        {
            stops.Insert(1, stops[1] / 4);
        }

        return new RadialCubature(geometry, piece, integrands, centres, outer, isHollow).Refined(stops, allowed);
    }

    private static Point CentreOf(SurfacePoints at) =>
        new([
            .. Enumerable
                .Range(0, at.Points.Dimension)
                .Select(axis => at.Points.Select((point, i) => at.Weights[i] * point[axis]).Sum() / at.Weights.Sum()),
        ]);

    /// <summary>[panel][integrand]: the error along the rays.</summary>
    private static double[][] PanelErrors(VolumeRule rule, int panels) =>
        [
            .. Enumerable
                .Range(0, panels)
                .Select(panel => Array.ConvertAll(rule.Values, values =>
                    {
                        var terms = new double[CheckedGauss.Count];
                        for (int i = panel * terms.Length; i < values.Length; i += panels * terms.Length)
                        {
                            for (int node = 0; node < terms.Length; node++)
                            {
                                terms[node] += rule.Weights[i + node] * values[i + node];
                            }
                        }

                        return CheckedGauss.Error(terms);
                    })),
        ];

    /// <summary>Divides the rays into panels until they resolve the integrands, and then takes more rays.</summary>
    private VolumeRule? Refined(List<double> stops, double[] allowed)
    {
        double Excess(IEnumerable<double> errors) =>
            errors.Zip(allowed, (error, most) => error / (most + double.Epsilon)).Max();
        Ray[] rays = Rays(FirstRays);
        if (rays.Length * CheckedGauss.Count > MostPoints / 2)
        {
            return null;
        }

        VolumeRule rule = On(rays, stops);
        for (int added = 0; added < MostPanels; added++)
        {
            (int worst, double[] errors) = PanelErrors(rule, stops.Count - 1)
                .Index()
                .MaxBy(panel => Excess(panel.Item));
            if (!(Excess(errors) > 1.0 / stops.Count))
            {
                break;
            }

            stops.Insert(worst + 1, (stops[worst] + stops[worst + 1]) / 2);
            rule = On(rays, stops);
        }

        double[] across = [.. allowed.Select(_ => double.PositiveInfinity)];
        for (int count = rays.Length / centres.Length; Excess(across) > 1; )
        {
            Ray[] more = Rays(count *= 2);
            if (Math.Max(more.Length, count * centres.Length) * (stops.Count - 1L) * CheckedGauss.Count > MostPoints)
            {
                break;
            }

            if (more.Length > rays.Length)
            {
                (VolumeRule before, rays) = (rule, more);
                rule = On(rays, stops);
                across = [.. allowed.Select((_, k) => Math.Abs(rule.Integral(k) - before.Integral(k)))];
            }
        }

        double[][] along = PanelErrors(rule, stops.Count - 1);
        return rule with { Errors = [.. across.Select((error, k) => error + along.Sum(panel => panel[k]))] };
    }

    private Ray[] Rays(int count)
    {
        SurfacePoints[] rules = Array.ConvertAll(outer, face => face.Quadrature(count / outer.Length));
        Ray[] rays =
        [
            .. from centre in Enumerable.Range(0, centres.Length)
            from face in outer.Zip(rules)
            from i in Enumerable.Range(0, face.Second.Count)
            let way = face.Second.Points[i] - centres[centre]
            select new Ray(centre, way, face.Second.Weights[i] * Math.Abs(Vectors.Dot(way, face.Second.Normals[i])), 0),
        ];
        bool[] AreShort(double[] shares)
        {
            var pieces = new int[rays.Length];
            geometry.Locate(
                Points.Of(geometry.Dimension, rays.Zip(shares, (ray, share) => centres[0].Moved(share, ray.Way))),
                pieces
            );
            return Array.ConvertAll(pieces, found => found != piece);
        }

        return isHollow
            ?
            [
                .. rays.Zip(Bisection.Brackets(AreShort, rays.Length, Halvings), (ray, entry) =>
                    ray with
                    {
                        Entry = entry,
                    }
                ),
            ]
            : rays;
    }

    /// <summary>From a hole the nodes are spaced by the logarithm of the radius, which suits its powers.</summary>
    private VolumeRule On(Ray[] rays, List<double> stops)
    {
        (int d, int count) = (geometry.Dimension, rays.Length * (stops.Count - 1) * CheckedGauss.Count);
        (var points, var weights) = (new PointsBuilder(d, count), new List<double>(count));
        foreach (Ray ray in rays)
        {
            for (int panel = 1; panel < stops.Count; panel++)
            {
                for (int node = 0; node < CheckedGauss.Count; node++)
                {
                    double t = double.Lerp(stops[panel - 1], stops[panel], CheckedGauss.Nodes[node]),
                        share = isHollow ? Math.Pow(ray.Entry, 1 - t) : t,
                        step =
                            (stops[panel] - stops[panel - 1])
                            * CheckedGauss.Weights[node]
                            * (isHollow ? -share * Math.Log(ray.Entry) : 1);
                    points.AddMoved(centres[ray.Centre], share, ray.Way);
                    weights.Add(ray.Cone * Math.Pow(share, d - 1) * step * ShareOf(ray, share));
                }
            }
        }

        Points all = points.ToPoints();
        return new VolumeRule(all, [.. weights], integrands(all), []);
    }

    /// <summary>A ray's centre takes a share that falls with the eighth power of the distance.</summary>
    private double ShareOf(Ray ray, double along)
    {
        if (centres.Length == 1)
        {
            return 1;
        }

        Point point = centres[ray.Centre].Moved(along, ray.Way);
        double own = point.SquaredDistanceTo(centres[ray.Centre]);
        return 1 / centres.Sum(centre => Math.Pow(own / point.SquaredDistanceTo(centre), 4));
    }

    /// <param name="Centre">The index of its start.</param>
    /// <param name="Way">From there to a point of an outer face.</param>
    /// <param name="Cone">The dimension times the volume of the cone that it stands for.</param>
    /// <param name="Entry">The share of the way at which it enters the piece.</param>
    private readonly record struct Ray(int Centre, Point Way, double Cone, double Entry);
}

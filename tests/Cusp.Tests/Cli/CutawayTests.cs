using CsCheck;
using Cusp.Cli.Pictures.Cutaways;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;
using Cusp.Tests.Patches;
using static Cusp.Tests.Implicit.Shapes;
using static Cusp.Tests.Meshes.TestMesh;

namespace Cusp.Tests;

/// <summary>What a 3D view shows, against the formulas of the shapes.</summary>
internal sealed class CutawayTests
{
    private static readonly Dictionary<int, double> Whole = [];

    private static readonly PartFrame Turned = new(
        Solids.Turned(Vector3D.Axis(0)),
        Solids.Turned(Vector3D.Axis(1)),
        Solids.Turned(Vector3D.Axis(2))
    );

    private static readonly Shape[] Shapes =
    [
        new(
            "a hollow ball with a curved interface",
            () => InBox(3, "z - 0.5 * x * y", $"({Square} - 0.16) * ({Square} - 0.81)"),
            p =>
                p.Length is < 0.4 or > 0.9 ? 0
                : p.Z < 0.5 * p.X * p.Y ? 1
                : 2
        ),
        new(
            "two balls with a crease",
            () => InBox(3, "x - 0.01", "min(x^2 + y^2 + (z - 0.3)^2, x^2 + y^2 + (z + 0.3)^2) - 0.36"),
            p =>
                (p with { Z = Math.Abs(p.Z) - 0.3 }).Length > 0.6 ? 0
                : p.X < 0.01 ? 1
                : 2
        ),
        new(
            "a coarsely meshed pipe, turned",
            () =>
                Revolved(12, (0.5, -0.5), (1, -0.5), (1, 0), (1, 0.5), (0.5, 0.5), (0.5, 0), (0.5, -0.5))
                    .Moved(Solids.Turned)
                    .Build(weld: true),
            p => Turned.ToLocal(p) is var q && double.Hypot(q.X, q.Y) is > 0.5 and < 1 && Math.Abs(q.Z) < 0.5 ? 1 : 0
        ),
    ];

    [TestCaseSource(nameof(Shapes))]
    public void EachPixelShowsTheFirstMaterialOnItsLineOfSight(Shape shape)
    {
        Geometry geometry = shape.Make();
        int[] materials = Array.ConvertAll(geometry.Pieces, piece => shape.MaterialAt(Vector3D.Of(piece.InsidePoint)));
        Gen<Vector3D> vectors = Gen.Int[-300, 300]
            .Where(n => Math.Abs(n) > 80)
            .Array[3]
            .Select(v => new Vector3D(v[0], v[1], v[2]) / 1000);
        Gen.Select(vectors, vectors, Gen.Int[1, 3])
            .Sample(
                (towards, tip, planes) =>
                {
                    var cut = Enumerable.Range(0, planes).ToDictionary(axis => axis, axis => tip[axis]);
                    var view = new Cutaway(geometry, new Viewpoint { Towards = towards, Planes = cut });
                    int MaterialAt(Vector3D point) =>
                        cut.All(plane => point[plane.Key] > plane.Value == towards[plane.Key] > 0)
                            ? 0
                            : shape.MaterialAt(point);
                    bool IsRight(int pixel)
                    {
                        const double Step = 2e-3;
                        Vector3D start = view.Camera.Lift(view.Buffer.PointAt(pixel) with { Z = 0 });
                        start += (1.2 - start.Dot(towards.Unit)) * towards.Unit;
                        Vector3D hit = Enumerable
                            .Range(0, 1200)
                            .Select(i => start - i * Step * towards.Unit)
                            .FirstOrDefault(point => MaterialAt(point) > 0, start);
                        return view.Buffer.Pieces[pixel] is var piece && piece == Geometry.Outside
                            ? MaterialAt(hit) == 0
                            : MaterialAt(hit) == materials[piece]
                                && (view.Camera.Lift(view.Buffer.PointAt(pixel)) - hit).Length < 5 * Step;
                    }

                    // Only pixels on an outline may differ.
                    Assert.That(
                        EvenSpread.Indices(view.Buffer.Pieces.Length - 1, 997).Count(IsRight),
                        Is.GreaterThan(975)
                    );
                },
                seed: "dcH33t2blvm1",
                iter: 3,
                threads: 1
            );
    }

    [Test]
    public void ACubeShowsNineEdgesAndACutCornerAddsNineHalves()
    {
        Geometry cube = Grid(3, 2, (_, _, _) => 1).Build();
        var viewpoint = new Viewpoint { Towards = new Vector3D(1, 1, 1), Planes = Whole };
        double edge = 2 * Math.Sqrt(2.0 / 3);
        Assert.That(LengthOfLines(new Cutaway(cube, viewpoint)), Is.EqualTo(9 * edge).Within(0.5).Percent);

        // The cut takes half of each of three edges, and leaves six halves round it and three within.
        viewpoint = viewpoint with { Planes = null, Corner = new Vector3D(1, 1, 1) };
        Assert.That(LengthOfLines(new Cutaway(cube, viewpoint)), Is.EqualTo(12 * edge).Within(0.5).Percent);
    }

    [Test]
    public void ACoarseSphereThatIsLaidBareHasOneRoundOutline()
    {
        Geometry geometry = Solids.SphereInCube(14);
        var view = new Cutaway(
            geometry,
            new Viewpoint
            {
                Planes = Whole,
                Hidden = new HashSet<int> { geometry.Locate(new[] { 0.9, 0.9, 0.9 }) },
            }
        );
        Vector3D centre = view.Camera.Project(default(Vector3D));
        IEnumerable<double> radii = view
            .Lines.SelectMany(line => line.Ends)
            .Select(end => view.Camera.Lift(new Vector3D(end.Real, end.Imaginary, centre.Z)).Length);
        Assert.That(radii, Is.All.EqualTo(0.5).Within(5e-4));
        Assert.That(LengthOfLines(view), Is.EqualTo(Math.PI).Within(0.5).Percent);
    }

    [Test]
    public void AFilmThinnerThanAPixelIsALine()
    {
        Geometry stack = Grid(3, 3, (_, _, k) => k == 1 ? 2 : 1)
            .Moved(p => p with { Z = p.Z < 2 ? p.Z : p.Z - 1 + 1e-5 })
            .Build();
        var view = new Cutaway(
            stack,
            new Viewpoint
            {
                Towards = new Vector3D(0, 1, 0),
                Planes = new Dictionary<int, double> { [1] = 1.5 },
            }
        );
        IEnumerable<Line> film = view.Lines.Where(line => line.IsInterface);
        Assert.That(
            film.SelectMany(
                line => line.Ends,
                (_, end) => view.Camera.Lift(new Vector3D(end.Real, end.Imaginary, 0)).Z
            ),
            Is.All.EqualTo(1).Within(2e-5)
        );
        Assert.That(LengthOfLines(view, line => line.IsInterface), Is.EqualTo(2 * 3).Within(1e-6));
    }

    [TestCase(2)]
    [TestCase(0)]
    public void TheChosenCutOpensAnInclusionOrACavityInATurnedPart(int tag)
    {
        Geometry geometry = Grid(3, 6, (i, j, k) => (i, j, k) == (1, 4, 2) ? tag : 1).Moved(Solids.Turned).Build();
        var view = new Cutaway(geometry, new Viewpoint());
        int seen = Enumerable
            .Range(0, view.Buffer.Pieces.Length)
            .Where(pixel => view.Buffer.Pieces[pixel] != Geometry.Outside)
            .Select(pixel => Turned.ToLocal(view.Camera.Lift(view.Buffer.PointAt(pixel))) - new Vector3D(1.5, 4.5, 2.5))
            .Count(offset => offset.ToArray().Max(Math.Abs) < 0.501);
        Assert.That(seen, Is.GreaterThan(0.004 * view.Buffer.Pieces.Length));
        Assert.That(view.Place, Does.Contain("own axes"));
    }

    [Test]
    public void InterpolatedValuesKeepAJumpAndNeedFewEvaluations()
    {
        var view = new Cutaway(Solids.SphereInCube(14), new Viewpoint());
        static double Exact(int piece, Vector3D point) => piece + Math.Sin(3 * point.X) * point.Y + point.Z;
        int evaluations = 0;
        double[] values = view.Sample(
            (piece, points) =>
            {
                evaluations += points.Count;
                return Array.ConvertAll(Vector3D.Unpack(points), point => Exact(piece, point));
            },
            Workers.Single
        );
        int[] seen =
        [
            .. Enumerable.Range(0, values.Length).Where(pixel => view.Buffer.Pieces[pixel] != Geometry.Outside),
        ];
        double worst = seen.Max(pixel =>
            Math.Abs(values[pixel] - Exact(view.Buffer.Pieces[pixel], view.Camera.Lift(view.Buffer.PointAt(pixel))))
        );
        Assert.That((worst < 5e-3, evaluations < seen.Length / 8), Is.EqualTo((true, true)), $"{worst}, {evaluations}");
    }

    [Test]
    public void ASlenderPartIsStretchedAndItsPixelsStillLieOnIt()
    {
        var view = new Cutaway(
            Grid(3, 1, (_, _, _) => 1).Moved(p => p with { X = 1000 * p.X }).Build(),
            new Viewpoint { Planes = Whole }
        );
        Vector3D[] seen =
        [
            .. Enumerable
                .Range(0, view.Buffer.Pieces.Length)
                .Where(pixel => view.Buffer.Pieces[pixel] == 0)
                .Select(pixel => view.Camera.Lift(view.Buffer.PointAt(pixel))),
        ];
        Assert.That((view.Camera.IsStretched, seen.Length > 100_000), Is.EqualTo((true, true)));
        Assert.That(seen.Max(p => Math.Abs(Math.Min(1000 - p.X, Math.Min(p.Y, 1 - p.Z)))), Is.LessThan(1e-9));
    }

    [Test]
    public void SurfaceNetsEncloseEachPieceAndNameTheSidesOfTheBox()
    {
        Geometry geometry = InBox(3, "x^2 + y^2 + (z - 1)^2 - 0.25");
        SurfaceMesh[] meshes = SurfaceNets.Of(geometry);
        static double Cone(SurfaceMesh mesh) =>
            mesh.Triangles.Sum(t => mesh.Points[t.A].Cross(mesh.Points[t.B]).Dot(mesh.Points[t.C])) / 6;
        double Volume(int piece) =>
            meshes.Sum(mesh =>
                mesh.Minus == piece ? Cone(mesh)
                : mesh.Plus == piece ? -Cone(mesh)
                : 0
            );
        Assert.That(new[] { Volume(0), Volume(1) }.Order(), Is.EqualTo([Math.PI / 12, 8 - Math.PI / 12]).Within(1e-3));
        Assert.That(meshes.Where(mesh => mesh.Boundary == "zmax").Sum(mesh => mesh.Area), Is.EqualTo(4).Within(1e-3));
    }

    /// <summary>As seen, in the geometry's units.</summary>
    private static double LengthOfLines(Cutaway view, Func<Line, bool>? counts = null) =>
        view.Lines.Where(counts ?? (_ => true)).Sum(line => (line.Ends[1] - line.Ends[0]).Magnitude)
        * (view.Camera.Lift(Vector3D.Axis(0)) - view.Camera.Lift(default)).Length;

    /// <summary>A geometry, and a formula for its material at a point: 0 outside.</summary>
    internal sealed record Shape(string Name, Func<Geometry> Make, Func<Vector3D, int> MaterialAt)
    {
        public override string ToString() => Name;
    }
}

using System.Numerics;
using Cusp.Formats;
using Cusp.Geometries.Display;
using Cusp.Geometries.Polygons;
using Cusp.Geometries.Primitives;
using Cusp.Tests.Formats;
using Cusp.Tests.Meshes;
using Cusp.Tests.Solving.Patches;
using NUnit.Framework.Constraints;

namespace Cusp.Tests.Solving;

/// <summary>Conditions on curves and surfaces inside the domain, against closed forms.</summary>
internal sealed class ThinPartTests
{
    /// <summary>The field round an insulated crack from (-1, 0) to (1, 0): Im sqrt(z^2 - 1).</summary>
    private const string Crack = "sqrt(hypot(x-1, y) * hypot(x+1, y)) * sin((atan2(y, x-1) + atan2(y, x+1)) / 2)";

    /// <summary>The major half axis of the spheroid through a point that is confocal with the unit disc.</summary>
    private const string Spheroid = "((hypot(hypot(x, y) - 1, z) + hypot(hypot(x, y) + 1, z)) / 2)";

    private static Geometry Disc => ThinParts.InSphere((0, 0), (0.5, 0), (1, 0));

    [Test]
    public void AnInsulatedCrackHasEachSidesValueRightUpToIt([Values] bool isMeshedAsSlit)
    {
        Geometry geometry = ThinParts.Grid(2, IsStrip, isParted: node => isMeshedAsSlit && IsStrip(node));
        Solution solution = Reloaded(
            Stages.Converged(In(geometry).Boundary("sheet", flux: 0).Boundary("*", dirichlet: Crack))
        );
        foreach (double x in new[] { -0.999, -0.4, 0, 0.8 })
        {
            double above = Math.Sqrt(1 - x * x);
            Assert.That(solution.Values([x, 1e-12, x, -1e-12]), Is.EqualTo(new[] { above, -above }).Within(2e-6));
        }

        foreach (
            Tiling tiling in new[] { MeshTiling.Of(geometry, solution.Geometry), Tiling.Of(solution.Geometry, 12) }
        )
        {
            var result = new NodalResult(solution, tiling, null);
            IEnumerable<double> atCentre = Enumerable
                .Range(0, result.Count)
                .Where(node => result.Points[node].InSpace().Length < 1e-4)
                .Select(node => result.Jet.Values[node]);
            Assert.That(atCentre.Order(), Is.EqualTo(new[] { -1, 1 }).Within(1e-4));
        }
    }

    [TestCase("s*", 6)]
    [TestCase("sh*", 8)]
    [TestCase("sheet", 8)]
    public void AGlobThatPicksOuterBoundaryKeepsToIt(string name, int sides)
    {
        Geometry geometry = Geometry.FromCells(
            2,
            [0, 0, 1, 0, 2, 0, 0, 1, 1, 1, 2, 1],
            [
                new CellBlock(CellType.Quadrangle, new[] { 0, 1, 4, 3, 1, 2, 5, 4 }, new[] { 1, 1 }),
                new CellBlock(CellType.Line, new[] { 0, 3, 1, 4 }, new[] { 2, 3 }),
            ],
            [new GroupName(1, 2, "side"), new GroupName(1, 3, "sheet")]
        );
        Geometry solved = In(geometry).Boundary(name, dirichlet: 0).Prepare().Geometry;
        Assert.That(
            solved.Faces.Where(face => face.IsBoundary).Sum(face => face.Measure),
            Is.EqualTo(sides).Within(1e-9)
        );
    }

    /// <summary>u is the elliptic radius, whose field lines run along the interface.</summary>
    [Test]
    public void TheFluxOfAStripIsTheSumOfItsSides([Values] bool isLayered)
    {
        const string Axis = "((hypot(x - 1, y) + hypot(x + 1, y)) / 2)";
        Problem problem = In(ThinParts.Grid(2, IsStrip, isLayered))
            .Boundary("sheet", dirichlet: 0)
            .Boundary("outer", dirichlet: $"acosh({Axis})");
        Report report = Stages.Converged(isLayered ? problem.Region("low", beta: 9) : problem).Report;
        Assert.That(
            report.Flux["sheet"],
            Is.EqualTo(isLayered ? -10 * Math.PI : -Math.Tau).Within(report.FluxError["sheet"])
        );
        Assert.That(report.Notes, Has.Some.Contains("r^0.5"));
    }

    /// <summary>Re z^2 has no flux through either axis, and Im z^2 is 0 on both.</summary>
    [Test]
    public void BranchesAndWallsFromTheBoundaryMayMeet([Values] bool isFixed)
    {
        Problem problem = new Problem(ThinParts.Grid(2, at => IsStrip(at) || at is { X: 0, Y: > -1 })).Region(
            "*",
            beta: 1,
            exact: isFixed ? "2*x*y" : "x^2 - y^2"
        );
        Stages.Converged(isFixed ? problem.Boundary("sheet", dirichlet: 0) : problem.Boundary("sheet", flux: 0));
    }

    [Test]
    public void AWallRightAcrossDividesItsRegion([Values(2, 3)] int dimension)
    {
        Problem problem = In(ThinParts.Grid(dimension, at => at.X == 1))
            .Boundary("sheet", robin: new Robin(1, 1, 6))
            .Boundary("ends", dirichlet: 0, where: "abs(x) > 1.999999");
        Solution solution = Stages.Converged(problem, 1e-5);
        double[] rest = [.. Enumerable.Repeat(0.3, dimension - 1)];
        Assert.That(solution.Values([1 - 1e-9, .. rest, 1 + 1e-9, .. rest]), Is.EqualTo(new[] { 4.5, 3 }).Within(1e-4));
        Assert.That(solution.Report.Flux["sheet"], Is.EqualTo(4.5 * Math.Pow(4, dimension - 1)).Within(1e-3));
    }

    /// <summary>
    /// Joukowski's map takes a circle to the arc, and Milne-Thomson's theorem gives the flow round that circle.
    /// </summary>
    [Test]
    public void ALooseArcOfADrawingIsAWall()
    {
        const double Rise = 0.25,
            Square = 0.25 + Rise * Rise;
        static double Exact(Complex z)
        {
            Complex root = Complex.Sqrt(z * z - 1),
                offset = new[] { z + root, z - root }.Select(w => w / 2 - new Complex(0, Rise)).MaxBy(w => w.Magnitude);
            return (offset - Square / offset).Imaginary;
        }

        Problem problem = In(Drawn("0 LWPOLYLINE|8 wall|10 -1|20 0|42 -0.5|10 1|20 0"))
            .Boundary("wall", flux: 0)
            .Boundary("plate", dirichlet: Implicit.Shapes.Callback(p => Exact(new Complex(p[0], p[1]))));
        Solution solution = Reloaded(Stages.Converged(problem));
        foreach (double angle in new[] { 0.66, 1.3, 2.2 })
        {
            Complex[] points =
            [
                .. new[] { 1e-10, -1e-10 }.Select(gap =>
                    Complex.FromPolarCoordinates(1.25 + gap, angle) - new Complex(0, 0.75)
                ),
            ];
            Assert.That(
                solution.Values(PlaneVectors.Coordinates(points).Coordinates),
                Is.EqualTo(points.Select(Exact)).Within(3e-6)
            );
        }
    }

    [Test]
    public void AClosedCurveOfADrawingIsAnElectrode()
    {
        Problem problem = In(Drawn("0 CIRCLE|8 ring|10 0|20 0|40 1"))
            .Boundary("ring", dirichlet: 0)
            .Boundary("plate", dirichlet: "log(hypot(x, y))");
        Solution solution = Stages.Converged(problem);
        Assert.That(solution.Report.Flux["ring"], Is.EqualTo(-Math.Tau).Within(1e-5));
        Assert.That(solution.Values([0.5, 0, 1.5, 0]), Is.EqualTo(new[] { 0, Math.Log(1.5) }).Within(1e-5));
    }

    /// <summary>Weber's solution. The capacitance of a disc is 8 times its radius.</summary>
    [Test]
    public void ADiscElectrodeHasItsCapacitance()
    {
        Problem problem = In(Disc)
            .Boundary("sheet", dirichlet: 1)
            .Boundary("outer", dirichlet: $"2/pi * asin(1 / {Spheroid})");
        Report report = Stages.Converged(problem, 2e-2).Report;
        Assert.That(report.Flux["sheet"], Is.EqualTo(8).Within(Math.Min(0.02, report.FluxError["sheet"])));
    }

    /// <summary>On its sides u is (2 / pi) sqrt(1 - r^2) and minus that (Lamb, "Hydrodynamics", art. 108).</summary>
    [Test]
    public void APennyCrackTurnsAUniformField()
    {
        const string Minor = $"sqrt({Spheroid}^2 - 1)";
        Problem problem = In(Disc)
            .Boundary("sheet", flux: 0)
            .Boundary("outer", dirichlet: $"z + 2/pi * z * (1 / {Minor} - atan(1 / {Minor}))");
        Assert.That(
            Reloaded(Stages.Converged(problem, 1e-2)).Values([0.6, 0, 1e-10, 0, 0.6, -1e-10]),
            Is.EqualTo(new[] { 1.6 / Math.PI, -1.6 / Math.PI }).Within(5e-3)
        );
    }

    [Test]
    public void ASphericalCapHasEachSidesValueRightUpToIt()
    {
        Problem problem = In(ThinParts.InSphere(TestMesh.Meridian(1, 0, 18, 90, 4)))
            .Boundary("sheet", flux: 0)
            .Boundary("outer", dirichlet: "z");
        Solution solution = Reloaded(Stages.Converged(problem, 0.1));
        foreach (Vector3D way in new[] { new Vector3D(0.1, 0.2, 1).Unit, new Vector3D(-0.7, 0.4, 1).Unit })
        {
            double[] At(double gap) => solution.Values(Vector3D.Pack([(1 + gap) * way, (1 - gap) * way]).Coordinates);
            Assert.That(At(1e-9), Is.EqualTo(At(1e-2)).Within(1e-2));
            Assert.That(At(1e-9)[0] - At(1e-9)[1], Is.GreaterThan(0.5));
        }
    }

    /// <summary>The wall ends within two sides of the box, and u is Im sqrt(x + iz).</summary>
    [Test]
    public void AWallMayEndWithinOtherFaces()
    {
        Problem problem = In(ThinParts.Grid(3, at => at is { Z: 0, X: < 0 }))
            .Boundary("sheet", flux: 0)
            .Boundary("outer", dirichlet: "sqrt(hypot(x, z)) * sin(atan2(z, x) / 2)");
        Assert.That(
            Stages.Converged(problem, 2e-2).Values([-1, 0.3, 1e-9, -1, 0.3, -1e-9]),
            Is.EqualTo(new[] { 1, -1 }).Within(1e-2)
        );
    }

    /// <summary>The cuts along its two parts pass through the ends of the fold.</summary>
    [Test]
    public void AFoldedWallIsCutThroughItsVertices()
    {
        Geometry geometry = ThinParts.Grid(3, at =>
            at is { Z: 0, X: > -1 and < 1, Y: > -1 and < 1 } or { X: 1, Z: > 0 and < 1, Y: > -1 and < 1 }
        );
        Solution solution = Stages.Converged(
            In(geometry).Boundary("sheet", flux: 0).Boundary("outer", dirichlet: "x + z"),
            0.05
        );
        double[] At(double gap) => solution.Values([1 + gap, 0, 0.5, 1 - gap, 0, 0.5]);
        Assert.That(At(1e-10), Is.EqualTo(At(1e-3)).Within(1e-2));
        Assert.That(At(1e-10)[0], Is.GreaterThan(At(1e-10)[1]));
    }

    [Test]
    public void TheRimOfASheetIsItsConic([Values(1, 0.8)] double minor)
    {
        TestMesh mesh = TestMesh.Revolved(16, (0, 0), (1, 0)).Moved(p => p with { Y = minor * p.Y });
        Geometry opened = In(ThinParts.InSphere(mesh)).Boundary("sheet", flux: 0).Prepare().Geometry;
        FacePart side = opened.ToPolygons()!.Parts.First(part => part.Face.IsSlit);
        Vector3D[] middles =
        [
            .. Polygon
                .Rim(side.Polygons)
                .SelectMany(edge => edge.Edge.Track!.Over(edge.From.Position, edge.To.Position, 0.3)),
        ];
        Assert.That(middles.Select(p => double.Hypot(p.X, p.Y / minor)), Has.Exactly(16).EqualTo(1).Within(1e-12));
    }

    [Test]
    public void GroupsThatNoConditionNamesStayClosed([Values(2, 3)] int dimension, [Values] bool isLayered)
    {
        Geometry geometry = ThinParts.Grid(dimension, at => at[dimension - 1] == 0, isLayered);
        Assert.That(In(geometry).Boundary("*", dirichlet: "x").Prepare().Geometry, Is.SameAs(geometry));
        Assert.That(In(geometry).Boundary("sh*", dirichlet: "x").Prepare().Geometry.HasSlits);
        Assert.That(
            new GeometrySummary(geometry).InnerGroups,
            Is.EqualTo(new[] { new BoundarySummary("sheet", Math.Pow(4, dimension - 1)) })
        );
    }

    [Test]
    public void ALayerThatHasBoundaryKeepsItsInterfaces()
    {
        Geometry geometry = Drawn("0 LINE|8 plate|10 0|20 -2|11 0|21 2");
        Assert.That(In(geometry).Boundary("plate", dirichlet: "x").Prepare().Geometry, Is.SameAs(geometry));
    }

    [Test]
    public void WhatMayBeAFlawIsRefusedUnlessAConditionNamesIt()
    {
        static IResolveConstraint Refused(string cause, string remedy) =>
            Throws.TypeOf<CuspException>().With.Message.Contains(cause).And.Message.Contains(remedy);
        Assert.That(
            In(ThinParts.Grid(2, IsStrip, isParted: IsStrip)).Boundary("*", dirichlet: 0).Prepare,
            Refused("without sharing nodes", "give boundary \"sheet\" a condition")
        );
        Assert.That(() => ThinParts.Grid(2, _ => false, isParted: IsStrip), Refused("without sharing nodes", "weld"));
        Assert.That(In(Disc).Boundary("*", dirichlet: 0).Prepare, Refused("surface is open", "\"sheet\" a condition"));
        Assert.That(
            In(Drawn("0 LINE|8 axis|10 -1|20 0|11 1|21 0")).Boundary("*", dirichlet: 0).Prepare,
            Refused("in layers under [geometry]: plate", "\"axis\" a condition")
        );

        Geometry strip = ThinParts.Grid(2, IsStrip);
        Assert.That(
            In(strip).Boundary("sheet", dirichlet: 0, where: "x < 0").Prepare,
            Refused("lies inside the domain", "a group of its own")
        );
        Assert.That(
            () => Solver.Solve(In(strip).Boundary("sheet", dirichlet: 0), new SolverOptions { Method = Method.Paper }),
            Refused("thin electrodes and walls", "auto")
        );
    }

    private static bool IsStrip(Vector3D at) => at is { Y: 0, X: > -1 and < 1 };

    private static Problem In(Geometry geometry) => new Problem(geometry).Region("*", beta: 1);

    private static Geometry Drawn(string entities) =>
        GeometryFile.Read(DxfText.Ascii(DxfText.Whole($"{DxfText.Square}|{entities}")), "part.dxf", null);

    private static Solution Reloaded(Solution solution)
    {
        using var folder = new ScratchFolder();
        solution.Save(folder.PathOf("u.cusp"));
        return Solution.Load(folder.PathOf("u.cusp"));
    }
}

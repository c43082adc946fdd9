using System.Numerics;
using System.Runtime.CompilerServices;
using Cusp.Foundation;
using Cusp.Geometries.Primitives;
using Cusp.Solving.Patches.Cells;

namespace Cusp.Solving.Patches.Bases;

/// <summary>
/// The harmonic polynomials of a 2D patch, the constant first. They are the Faber polynomials of the ellipse in its
/// frame: powers of z on a round patch and Chebyshev polynomials on a thin one, and well conditioned on both.
/// </summary>
internal sealed class FaberPolynomials(PatchFrame frame, int degree) : AnalyticUnits(degree + 1, skipped: 1)
{
    public const string Tag = "faber";

    private readonly Complex centre = frame.Centre.InPlane();
    private readonly Complex scale = Complex.Conjugate(frame.Axes[0].InPlane()) * 2 / frame.HalfWidths.Sum();
    private readonly double flatness = (frame.HalfWidths[0] - frame.HalfWidths[1]) / frame.HalfWidths.Sum();

    public static FaberPolynomials ReadBody(ArchiveReader reader, PatchFrame frame) =>
        new(frame, reader.ReadInt(1, HighestDegree));

    public override void Write(ArchiveWriter writer)
    {
        writer.Write(Tag);
        writer.Write(degree);
    }

    protected override void Evaluate(Complex z, Span<Complex> f, Span<Complex> first, Span<Complex> second)
    {
        // The recurrence starts from 2, of which the constant unit is half. The derivatives are in w until they are
        // stored.
        Complex w = (z - centre) * scale,
            square = scale * scale;
        (Complex before, Complex term, Complex slopeBefore, Complex slope, Complex bendBefore, Complex bend) = (
            2,
            w,
            0,
            1,
            0,
            0
        );
        for (int k = 0; k <= degree; k++)
        {
            if (!second.IsEmpty)
            {
                second[k] = square * bendBefore;
                (bendBefore, bend) = (bend, slope + slope + Step(w, bend, bendBefore));
            }

            if (!first.IsEmpty)
            {
                first[k] = scale * slopeBefore;
                (slopeBefore, slope) = (slope, term + Step(w, slope, slopeBefore));
            }

            (f[k], before, term) = (before, term, Step(w, term, before));
        }

        f[0] = 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Complex Step(Complex w, Complex term, Complex before) =>
        new(
            w.Real * term.Real - (w.Imaginary * term.Imaginary + flatness * before.Real),
            w.Real * term.Imaginary + (w.Imaginary * term.Real - flatness * before.Imaginary)
        );
}

using Cusp.Geometries;
using Cusp.Numerics;

namespace Cusp.Solving.Surveying;

/// <summary>
/// A corner, or a place on an edge, where the given values of u disagree. The slope round it is a multiple of 1 / r, so
/// the energy there is infinite, and so is the flux through each face that ends there.
/// </summary>
/// <param name="Position">The place.</param>
/// <param name="Size">By how much they disagree.</param>
/// <param name="Pieces">The pieces round it.</param>
/// <param name="Fluxes">
/// Those faces, with the parts that hold each, and the sign of the flux out of its minus side.
/// </param>
internal sealed record Step(Point Position, double Size, int[] Pieces, (Face Face, int[] Parts, int Sign)[] Fluxes);

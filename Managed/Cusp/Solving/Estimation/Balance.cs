using Cusp.Solving.Surveying;

namespace Cusp.Solving.Estimation;

/// <summary>What leaves each piece must equal its source. Any excess is a false source, which moves u.</summary>
internal static class Balance
{
    /// <summary>About how far a unit source that is spread over a piece raises u.</summary>
    public static double Resistance(Survey survey, int piece)
    {
        (PieceProperties own, double volume) = (survey.Pieces[piece], survey.Geometry.Pieces[piece].Measure);
        double area = survey.FacesOf[piece].Sum(face => survey.Geometry.Faces[face].Measure),
            amplification = survey.Grounding.Amplification(piece);
        double resistance =
            amplification > 1
                ? amplification / (own.Beta * Math.Pow(own.Frame.Scale, survey.Dimension - 2))
                : volume / (area * area * own.Beta);
        return own.Alpha > 0 ? Math.Min(resistance, 1 / (own.Alpha * volume)) : resistance;
    }

    /// <summary>The error of u that the worst piece's imbalance implies, and that piece.</summary>
    public static (double Error, int Piece) Check(Survey survey, Quantities quantities) =>
        quantities
            .Imbalances.Select((excess, piece) => (Error: excess * Resistance(survey, piece), piece))
            .MaxBy(own => own.Error);
}

namespace Cusp.Study;

/// <summary>The file has u = Offset + U (the family's u), and beta = Beta (the family's beta).</summary>
internal sealed record Units(double Beta, double U, double Offset)
{
    /// <summary>The offset, in the family's unit of u.</summary>
    public double Level => Offset / U;
}

namespace Cusp.Study;

/// <summary>A value and its gradient: a dual number, for forward automatic differentiation.</summary>
internal readonly record struct Dual(double Value, Triple Gradient)
{
    public static implicit operator Dual(double number) => new(number, default);

    public static Dual operator +(Dual a, Dual b) => new(a.Value + b.Value, a.Gradient + b.Gradient);

    public static Dual operator -(Dual a, Dual b) => new(a.Value - b.Value, a.Gradient - b.Gradient);

    public static Dual operator *(Dual a, Dual b) =>
        new(a.Value * b.Value, b.Value * a.Gradient + a.Value * b.Gradient);

    public static Dual operator /(Dual a, Dual b) =>
        new(a.Value / b.Value, 1 / b.Value * (a.Gradient - a.Value / b.Value * b.Gradient));

    public static Dual Atan2(Dual y, Dual x) =>
        new(
            Math.Atan2(y.Value, x.Value),
            1 / (x.Value * x.Value + y.Value * y.Value) * (x.Value * y.Gradient - y.Value * x.Gradient)
        );

    /// <summary>A function of this, from its value and slope here.</summary>
    public Dual Through(double value, double slope) => new(value, slope * Gradient);

    public Dual Pow(double power)
    {
        double value = power == 2 ? Value * Value : Math.Pow(Value, power);
        return Through(value, power * (Value == 0 ? Math.Pow(0, power - 1) : value / Value));
    }
}

using System.Globalization;

namespace Cusp.Study;

/// <summary>A function as the text of a problem file and as C#, so that answers owe nothing to the library.</summary>
/// <param name="Text">In the file's coordinates.</param>
/// <param name="Jet">Its value and gradient, in the family's coordinates.</param>
internal sealed record Formula(string Text, Func<Triple, Dual> Jet)
{
    public bool IsNumber => double.TryParse(Text.Trim('(', ')'), CultureInfo.InvariantCulture, out _);

    public static implicit operator Formula(double number) =>
        new(number < 0 ? $"({Spell(number)})" : Spell(Math.Abs(number)), _ => number);

    public static Formula operator +(Formula a, Formula b) =>
        a.Text == "0" ? b
        : b.Text == "0" ? a
        : new($"({a.Text} + {b.Text})", x => a.Jet(x) + b.Jet(x));

    public static Formula operator -(Formula a, Formula b) =>
        b.Text == "0" ? a : new($"({a.Text} - {b.Text})", x => a.Jet(x) - b.Jet(x));

    public static Formula operator *(Formula a, Formula b) =>
        a.Text == "0" || b.Text == "0" ? 0
        : a.Text == "1" ? b
        : b.Text == "1" ? a
        : new Formula($"{a.Text}*{b.Text}", x => a.Jet(x) * b.Jet(x));

    public static Formula operator /(Formula a, Formula b) => new($"({a.Text}/({b.Text}))", x => a.Jet(x) / b.Jet(x));

    public static Formula operator <(Formula a, Formula b) =>
        new($"({a.Text} < {b.Text})", x => a.Jet(x).Value < b.Jet(x).Value ? 1 : 0);

    public static Formula operator >(Formula a, Formula b) =>
        new($"({a.Text} > {b.Text})", x => a.Jet(x).Value > b.Jet(x).Value ? 1 : 0);

    public static string Spell(double number) => number.ToString("R", CultureInfo.InvariantCulture).Replace('E', 'e');

    /// <summary>One of the family's coordinates, with its text.</summary>
    public static Formula Coordinate(string text, int axis)
    {
        Triple unit = Triple.Unit(axis);
        return new(text, x => new Dual(x[axis], unit));
    }

    public static Formula Pow(Formula a, double power) =>
        new($"({a.Text})^{((Formula)power).Text}", x => a.Jet(x).Pow(power));

    public static Formula Sin(Formula a) => Call("sin", a, Math.Sin, (x, _) => Math.Cos(x));

    public static Formula Cos(Formula a) => a.Text == "0" ? 1 : Call("cos", a, Math.Cos, (x, _) => -Math.Sin(x));

    public static Formula Sinh(Formula a) => Call("sinh", a, Math.Sinh, (_, y) => Math.Sqrt(1 + y * y));

    public static Formula Cosh(Formula a) => Call("cosh", a, Math.Cosh, (x, _) => Math.Sinh(x));

    public static Formula Tanh(Formula a) => Call("tanh", a, Math.Tanh, (_, y) => 1 - y * y);

    public static Formula Abs(Formula a) => Call("abs", a, Math.Abs, (x, _) => Math.CopySign(1, x));

    public static Formula Exp(Formula a) => Call("exp", a, Math.Exp, (_, y) => y);

    public static Formula Log(Formula a) => Call("log", a, Math.Log, (x, _) => 1 / x);

    public static Formula Sqrt(Formula a) => Call("sqrt", a, Math.Sqrt, (_, y) => 0.5 / y);

    public static Formula Atan2(Formula y, Formula x) =>
        new($"atan2({y.Text}, {x.Text})", point => Dual.Atan2(y.Jet(point), x.Jet(point)));

    public static Formula Min(params Formula[] terms) =>
        terms.Length == 1
            ? terms[0]
            : new($"min({string.Join(", ", terms.Select(term => term.Text))})", x =>
                terms.Select(term => term.Jet(x)).MinBy(jet => jet.Value)
            );

    public static Formula Max(Formula a, Formula b) => If(a > b, a, b) with { Text = $"max({a.Text}, {b.Text})" };

    public static Formula And(Formula a, Formula b) => new($"({a.Text} and {b.Text})", x => a.Jet(x) * b.Jet(x));

    public static Formula If(Formula condition, Formula a, Formula b) =>
        new($"if({condition.Text}, {a.Text}, {b.Text})", x => condition.Jet(x).Value != 0 ? a.Jet(x) : b.Jet(x));

    public static Formula Sum(IEnumerable<Formula> terms) => terms.Aggregate((a, b) => a + b);

    public static Formula Dot(double[] factors, Formula[] terms) =>
        Sum(factors.Zip(terms, (factor, term) => factor * term));

    public static Formula Dot(Formula[] factors, Formula[] terms) =>
        Sum(factors.Zip(terms, (factor, term) => factor * term));

    public static Formula[] Shift(Formula[] axes, double[] origin) =>
        [.. axes.Zip(origin, (axis, position) => axis - position)];

    /// <summary>The coordinates along the direction at this angle, and to the left of it.</summary>
    public static Formula[] Turned(Formula[] axes, double angle)
    {
        (double sin, double cos) = Math.SinCos(angle);
        return [Dot([cos, sin], axes), Dot([-sin, cos], axes)];
    }

    public static Formula SquaredNorm(params Formula[] axes) => Sum(axes.Select(axis => Pow(axis, 2)));

    public double At(double[] point) => Jet(Triple.Of(point)).Value;

    /// <summary>The slope is given the function's argument and its value.</summary>
    private static Formula Call(
        string name,
        Formula a,
        Func<double, double> function,
        Func<double, double, double> slope
    ) => new($"{name}({a.Text})", x =>
        {
            Dual inner = a.Jet(x);
            double value = function(inner.Value);
            return inner.Through(value, slope(inner.Value, value));
        });
}

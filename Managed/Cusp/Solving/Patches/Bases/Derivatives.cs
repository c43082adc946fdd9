using Cusp.Geometries.Primitives;

namespace Cusp.Solving.Patches.Bases;

/// <summary>A sum at one point, with its gradient and the rows of its Hessian.</summary>
internal struct Derivatives
{
    public double Value;
    public Vector3D Gradient;
    public Vector3D HessianX;
    public Vector3D HessianY;
    public Vector3D HessianZ;

    public readonly Tensor Hessian => new(HessianX, HessianY, HessianZ);

    public readonly double Laplacian => HessianX.X + HessianY.Y + HessianZ.Z;

    /// <summary>Adds factor a b^T to the Hessian.</summary>
    public void AddToHessian(double factor, Vector3D a, Vector3D b)
    {
        HessianX += factor * a.X * b;
        HessianY += factor * a.Y * b;
        HessianZ += factor * a.Z * b;
    }
}

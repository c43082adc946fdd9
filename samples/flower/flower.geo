// A five-petalled inclusion, r = 0.5 + 0.1 cos(5 t), in an irregular domain.
// flower.msh is made by: gmsh -2 flower.geo
SetFactory("OpenCASCADE");

// The splines pass through many more points than the mesh has, so that its nodes lie on the true curves.
n = 720;
For i In {1 : n}
  t = 2 * Pi * (i - 1) / n;
  petal = 0.5 + 0.1 * Cos(5 * t);
  rim = 1 + 0.12 * Cos(2 * t + 0.6) + 0.08 * Sin(3 * t);
  Point(i) = {petal * Cos(t), petal * Sin(t), 0};
  Point(n + i) = {rim * Cos(t), rim * Sin(t), 0};
EndFor
Spline(1) = {1 : n, 1};
Spline(2) = {n + 1 : 2 * n, n + 1};
Delete { Point{2 : n, n + 2 : 2 * n}; }

Curve Loop(1) = {1};
Curve Loop(2) = {2};
Plane Surface(1) = {1};
Plane Surface(2) = {2, 1};

Physical Surface("flower") = {1};
Physical Surface("matrix") = {2};
Physical Curve("outer") = {2};

Transfinite Curve{1} = 121;
Transfinite Curve{2} = 81;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.MeshSizeMax = 0.1;

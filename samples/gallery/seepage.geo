// A layer of sand 10 m deep on rock, with a sheet pile driven 6 m into it.
// seepage.msh is made by: gmsh -2 seepage.geo
Point(1) = {-60, -10, 0};
Point(2) = {60, -10, 0};
Point(3) = {60, 0, 0};
Point(4) = {0, 0, 0};
Point(5) = {-60, 0, 0};
Point(6) = {0, -6, 0};
For i In {1 : 5}
  Line(i) = {i, i % 5 + 1};
EndFor
Line(6) = {4, 6};
Curve Loop(1) = {1 : 5};
Plane Surface(1) = {1};
Curve{6} In Surface{1};

Physical Surface("sand") = {1};
Physical Curve("upstream") = {4};
Physical Curve("downstream") = {3};
Physical Curve("pile") = {6};

// The mesh only describes the shape.
Mesh.MeshSizeMin = 120;

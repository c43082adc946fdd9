// Half the section of four concentric spheres, in millimetres. head.msh is made by: gmsh -2 head.geo
radii[] = {79, 80, 85, 90};
Point(1) = {0, 0, 0};
For i In {0 : 3}
  k = 10 * (i + 1);
  Point(k) = {0, -radii[i], 0};
  Point(k + 1) = {radii[i], 0, 0};
  Point(k + 2) = {0, radii[i], 0};
  Circle(k) = {k, 1, k + 1};
  Circle(k + 1) = {k + 1, 1, k + 2};
  If (i == 0)
    Line(k + 2) = {k + 2, k};
    Curve Loop(k) = {k, k + 1, k + 2};
  Else
    Line(k + 2) = {k + 2, k - 8};
    Line(k + 3) = {k - 10, k};
    Curve Loop(k) = {k, k + 1, k + 2, -(k - 9), -(k - 10), k + 3};
  EndIf
  Plane Surface(k) = {k};
EndFor

Physical Surface("brain") = {10};
Physical Surface("fluid") = {20};
Physical Surface("skull") = {30};
Physical Surface("scalp") = {40};

// The mesh only describes the shape: the circles are found again from its nodes.
Mesh.MeshSizeMin = 16;
Mesh.MeshSizeMax = 16;

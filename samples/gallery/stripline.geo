// Two strips of no thickness, 1 wide and 0.5 apart, midway between ground planes that are 2 apart.
// stripline.msh is made by: gmsh -2 stripline.geo
SetFactory("OpenCASCADE");

Rectangle(1) = {-6, -1, 0, 12, 2};
Point(11) = {-1.25, 0, 0};
Point(12) = {-0.25, 0, 0};
Point(13) = {0.25, 0, 0};
Point(14) = {1.25, 0, 0};
Line(11) = {11, 12};
Line(12) = {13, 14};
Curve{11, 12} In Surface{1};

Physical Surface("laminate") = {1};
Physical Curve("ground") = {1 : 4};
Physical Curve("left") = {11};
Physical Curve("right") = {12};

// The mesh only describes the shape.
Mesh.MeshSizeMin = 12;

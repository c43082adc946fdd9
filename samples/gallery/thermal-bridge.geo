// A roof with an aluminium channel through its insulation: case 2 of ISO 10211, in millimetres.
// thermal-bridge.msh is made by: gmsh -2 thermal-bridge.geo
SetFactory("OpenCASCADE");

Rectangle(1) = {0, 41.5, 0, 500, 6};  // concrete
Rectangle(2) = {0, 36.5, 0, 15, 5};   // wood
Rectangle(3) = {0, 0, 0, 500, 41.5};  // what lies under the concrete
Rectangle(4) = {0, 0, 0, 500, 1.5};   // the aluminium's sheet, web and flange
Rectangle(5) = {0, 0, 0, 1.5, 36.5};
Rectangle(6) = {0, 35, 0, 15, 1.5};

BooleanUnion(7) = { Surface{4}; Delete; }{ Surface{5, 6}; Delete; };
BooleanDifference(8) = { Surface{3}; Delete; }{ Surface{2, 7}; };
BooleanFragments{ Surface{1, 2, 7, 8}; Delete; }{}

Physical Surface("concrete") = {1};
Physical Surface("wood") = {2};
Physical Surface("aluminium") = {7};
Physical Surface("insulation") = {8};
Physical Curve("inside") = Curve In BoundingBox{-1, -0.1, -1, 501, 0.1, 1};
Physical Curve("outside") = Curve In BoundingBox{-1, 47.4, -1, 501, 47.6, 1};

// The mesh only describes the shape.
Mesh.MeshSizeMin = 500;

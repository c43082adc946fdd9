// A chip package on a circuit board, in millimetres: a silicon die, glued to a copper pad, in mould compound.
// package.msh is made by: gmsh -3 package.geo
SetFactory("OpenCASCADE");

Box(1) = {-6, -6, -0.8, 12, 12, 0.8};        // board
Box(2) = {-4, -4, 0, 8, 8, 1.4};             // mould compound
Box(3) = {-2.8, -2.8, 0, 5.6, 5.6, 0.3};     // copper pad
Box(4) = {-1.6, -1.6, 0.3, 3.2, 3.2, 0.06};  // die attach
Box(5) = {-1.6, -1.6, 0.36, 3.2, 3.2, 0.44}; // die

// The mould is what the inner blocks leave of its box. Blocks that touch then share their faces.
BooleanDifference(6) = { Volume{2}; Delete; }{ Volume{3 : 5}; };
BooleanFragments{ Volume{1, 3 : 6}; Delete; }{}

Physical Volume("board") = {1};
Physical Volume("pad") = {3};
Physical Volume("attach") = {4};
Physical Volume("die") = {5};
Physical Volume("mould") = {6};

e = 1e-3;
Physical Surface("underside") = Surface In BoundingBox{-7, -7, -0.8 - e, 7, 7, -0.8 + e};
Physical Surface("top") = Surface In BoundingBox{-7, -7, 1.4 - e, 7, 7, 1.4 + e};

// The mesh only describes the shape, and every face is flat, so it can be as coarse as Gmsh will make it.
Mesh.MeshSizeMin = 12;
Mesh.MeshSizeExtendFromBoundary = 0;

namespace Cusp.Native;

// The structs of Bindings/c/cusp.h, where their members are described. A test compares the two.

internal unsafe struct CuspLibrary
{
    public long Size;
    public byte* Version;
    public byte* InstructionSet;
}

internal unsafe struct CuspField
{
    public long Size;
    public double Number;
    public byte* Expression;
    public delegate* unmanaged<long, long, double*, double*, double*, void*, int> Values;
    public delegate* unmanaged<long, long, double*, double*, double*, void*, int> Gradients;
    public void* Context;
    public long EntryCount;
    public CuspField** Entries;
}

internal unsafe struct CuspGeometryOptions
{
    public long Size;
    public double Scale;
    public long Faceted;
    public long Entities;
    public long Weld;
    public double JoinTolerance;
    public byte* Layers;
}

internal unsafe struct CuspCells
{
    public long Size;
    public long Type;
    public long NodesPerCell;
    public long Count;
    public int* Nodes;
    public int* Tags;
    public int* Entities;
}

internal unsafe struct CuspGroup
{
    public long Size;
    public long Dimension;
    public long Tag;
    public byte* Name;
}

internal unsafe struct CuspMesh
{
    public long Size;
    public long Dimension;
    public long NodeCount;
    public double* Nodes;
    public long FirstIndex;
    public long BlockCount;
    public CuspCells* Blocks;
    public long GroupCount;
    public CuspGroup* Groups;
}

internal unsafe struct CuspCloud
{
    public long Size;
    public long Dimension;
    public long Count;
    public double* Points;
}

internal unsafe struct CuspGrid
{
    public long Size;
    public long Dimension;
    public double* FirstNode;
    public double* LastNode;
    public long* Counts;
    public double* Values;
}

internal unsafe struct CuspSummary
{
    public long Size;
    public long Dimension;
    public double* Lower;
    public double* Upper;
    public long RegionCount;
    public byte** Regions;
    public double* Measures;
    public long BoundaryCount;
    public byte** Boundaries;
    public byte* Json;
}

internal unsafe struct CuspRegion
{
    public long Size;
    public CuspField* Beta;
    public CuspField* Alpha;
    public CuspField* F;
    public CuspField* Exact;
    public double* At;
}

internal unsafe struct CuspInterface
{
    public long Size;
    public CuspField* Jump;
    public CuspField* FluxJump;
    public CuspField* Conductance;
}

internal unsafe struct CuspBoundary
{
    public long Size;
    public CuspField* Dirichlet;
    public CuspField* Neumann;
    public CuspField* Flux;
    public CuspField* RobinA;
    public CuspField* RobinB;
    public CuspField* RobinG;
    public CuspField* Where;
    public CuspField* ConvectionH;
    public CuspField* ConvectionAmbient;
    public CuspField* TotalFlux;
    public CuspField* Conductance;
    public CuspField* Open;
}

internal unsafe struct CuspSource
{
    public long Size;
    public double* At;
    public CuspField* Strength;
    public double* Dipole;
}

internal struct CuspProgress
{
    public long Size;
    public long Step;
    public double Seconds;
    public double Loss;
    public double EstimatedError;
    public long Parameters;
    public double Fraction;
}

internal unsafe struct CuspCommunicator
{
    public long Size;
    public long Rank;
    public long RankCount;
    public delegate* unmanaged<double*, long, void*, int> Sum;
    public delegate* unmanaged<double*, long, long, void*, int> Send;
    public delegate* unmanaged<double*, long, long, void*, int> Receive;
    public void* Context;
}

internal unsafe struct CuspOptions
{
    public long Size;
    public double Tolerance;
    public double MaxSeconds;
    public long Seed;
    public long Threads;
    public byte* Settings;
    public delegate* unmanaged<CuspProgress*, void*, int> Progress;
    public void* ProgressContext;
    public CuspCommunicator* Communicator;
    public CuspCloud* InteriorSamples;
    public CuspCloud* InterfaceSamples;
    public CuspCloud* BoundarySamples;
    public double FeatureSize;
}

internal unsafe struct CuspReport
{
    public long Size;
    public long Reason;
    public byte* Message;
    public byte* Notes;
    public double EstimatedError;
    public double GeometryError;
    public double TrueError;
    public double Seconds;
    public double Energy;
    public double Loss;
    public long Steps;
    public long Parameters;
    public long Rows;
    public long LocalRows;
    public long Threads;
    public byte* Backend;
    public byte* Device;
    public long Dimension;
    public long RegionCount;
    public byte** Regions;
    public byte* Json;
    public double EnergyError;
    public double ResolvedSize;
    public byte* Text;
}

internal unsafe struct CuspRegionReport
{
    public long Size;
    public double Measure;
    public double Mean;
    public double Minimum;
    public double Maximum;
    public double Energy;
    public double* MinimumAt;
    public double* MaximumAt;
    public double MeasureError;
    public double MeanError;
    public double MinimumError;
    public double MaximumError;
    public double EnergyError;
}

internal struct CuspInterfaceReport
{
    public long Size;
    public double Flux;
    public double PlusFlux;
    public double FluxError;
    public double Measure;
    public double MeasureError;
}

internal unsafe struct CuspEvaluation
{
    public long Size;
    public double* Values;
    public double* Gradients;
    public double* Hessians;
    public int* Regions;
    public byte* Side;
    public long Threads;
}

internal struct CuspDifference
{
    public long Size;
    public long Count;
    public double Maximum;
    public double L2;
    public double RootMeanSquare;
    public long WorstIndex;
}

internal unsafe struct CuspMatrixReport
{
    public long Size;
    public long Count;
    public byte** Names;
    public double* Values;
    public double* Errors;
    public long Reason;
    public byte* Message;
    public byte* Notes;
    public double Seconds;
    public byte* Json;
    public byte* Text;
}

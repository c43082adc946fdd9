using Cusp.Foundation;
using Cusp.Solving;
using Cusp.Solving.Global;
using Cusp.Solving.Paper;
using Cusp.Solving.Patches;

namespace Cusp.Formats;

/// <summary>Reads a saved model of any kind.</summary>
internal static class ModelArchive
{
    /// <summary>Reads what <see cref="Model.Write"/> wrote.</summary>
    public static Model Read(ArchiveReader reader, Geometry geometry)
    {
        Model? model = reader.ReadString() switch
        {
            ExpansionModel.Tag => ExpansionModel.ReadBody(reader, geometry),
            PatchModel.Tag => PatchModel.ReadBody(reader, geometry),
            SourceModel.Tag => SourceModel.ReadBody(reader, geometry),
            PaperModel.Tag => PaperModel.ReadBody(reader, geometry),
            _ => null,
        };
        reader.Require(model is not null, "the kind of model is unknown");
        return model;
    }
}

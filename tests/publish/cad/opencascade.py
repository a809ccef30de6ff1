"""STEP files as OpenCascade reads them. A test module that imports this is skipped where it is not installed."""

import importlib.util
import io
import math
import os
from dataclasses import dataclass, field
from itertools import combinations, pairwise

import numpy as np
import pytest
import shapely

if importlib.util.find_spec("OCP") is None:
    MISSING = (
        "cadquery-ocp-novtk (OpenCascade) is not installed, so the STEP files are not read back; run make test-all"
    )
    pytest.fail(MISSING, pytrace=False) if os.environ.get("CI") else pytest.skip(MISSING, allow_module_level=True)

from OCP.Bnd import Bnd_Box
from OCP.BRepAdaptor import BRepAdaptor_Curve, BRepAdaptor_Curve2d, BRepAdaptor_Surface
from OCP.BRepBndLib import BRepBndLib
from OCP.BRepCheck import BRepCheck_Analyzer
from OCP.BRepGProp import BRepGProp
from OCP.GProp import GProp_GProps
from OCP.IFSelect import IFSelect_RetDone
from OCP.ShapeAnalysis import ShapeAnalysis_ShapeTolerance
from OCP.STEPCAFControl import STEPCAFControl_Reader
from OCP.TCollection import TCollection_ExtendedString
from OCP.TDataStd import TDataStd_Name
from OCP.TDF import TDF_ChildIterator, TDF_Label
from OCP.TDocStd import TDocStd_Document
from OCP.TopAbs import TopAbs_EDGE, TopAbs_FACE, TopAbs_SOLID
from OCP.TopExp import TopExp_Explorer
from OCP.TopoDS import TopoDS
from OCP.XCAFDoc import XCAFDoc_DocumentTool, XCAFDoc_ShapeTool

from catalog.rating.materials import DENSITY

CHORD = 2e-4  # mm between a section's polygon and its curves
FILLS = {"ball bearing": 0.7, "Tapered": 0.75, "seal": 0.2, "Bearing:": 0, "neck": 0}  # what mass_total counts of each


@dataclass(eq=False)
class Product:
    name: str
    shape: object
    sections: dict = field(default_factory=dict)

    @property
    def is_valid_solid(self):
        return self.shape.ShapeType() == TopAbs_SOLID and BRepCheck_Analyzer(self.shape).IsValid()

    @property
    def tolerance(self):
        """The widest gap, in mm, that the reader had to allow between faces, edges and vertices."""
        return ShapeAnalysis_ShapeTolerance().Tolerance(self.shape, 1)

    @property
    def volume(self):
        properties = GProp_GProps()
        BRepGProp.VolumeProperties_s(self.shape, properties)
        return properties.Mass()

    @property
    def heights(self):
        """The least and most z."""
        box = Bnd_Box()
        BRepBndLib.Add_s(self.shape, box, False)
        return box.CornerMin().Z(), box.CornerMax().Z()

    def surfaces(self, kind):
        """Return the faces of one kind: Plane, Cylinder or BSplineSurface."""
        surfaces = (BRepAdaptor_Surface(TopoDS.Face(face)) for face in _within(self.shape, TopAbs_FACE))
        return [surface for surface in surfaces if surface.GetType().name == f"GeomAbs_{kind}"]

    def section(self, z):
        """Return the steel at a height as a Shapely shape."""
        z = round(z, 6)
        if z not in self.sections:
            cuts = (_cut(TopoDS.Face(face), z) for face in _within(self.shape, TopAbs_FACE))
            lines = [line for line in cuts if line is not None]
            loops = shapely.get_parts(shapely.line_merge(shapely.MultiLineString(lines)))
            assert len(loops) and all(loop.is_ring for loop in loops), f"the section of {self.name} is not closed"
            self.sections[z] = shapely.build_area(shapely.MultiLineString(list(loops)))
        return self.sections[z]


@dataclass
class Instance:
    name: str
    product: Product
    matrix: np.ndarray  # 3 × 4, from the product's coordinates to the assembly's

    @property
    def heights(self):
        return tuple(z + self.matrix[2, 3] for z in self.product.heights)

    def section(self, z):
        assert self.matrix[2, :3] == pytest.approx([0, 0, 1])
        own = self.product.section(z - self.matrix[2, 3])
        return shapely.transform(own, lambda points: points @ self.matrix[:2, :2].T + self.matrix[:2, 3])


@dataclass
class Model:
    name: str
    products: dict
    instances: list


def read(data):
    """Return the one assembly in a file's bytes."""
    document, reader = TDocStd_Document(TCollection_ExtendedString("XmlXCAF")), STEPCAFControl_Reader()
    assert reader.ReadStream("file", io.BytesIO(data)) == IFSelect_RetDone
    assert reader.Transfer(document)
    (root,) = filter(XCAFDoc_ShapeTool.IsFree_s, _children(XCAFDoc_DocumentTool.ShapesLabel_s(document.Main())))
    assert XCAFDoc_ShapeTool.IsAssembly_s(root)
    products, instances = {}, []
    for component in _children(root):
        label = TDF_Label()
        assert XCAFDoc_ShapeTool.GetReferredShape_s(component, label)
        product = products.setdefault(label.Tag(), Product(_name(label), XCAFDoc_ShapeTool.GetShape_s(label)))
        move = XCAFDoc_ShapeTool.GetLocation_s(component).Transformation()
        matrix = np.array([[move.Value(row, column) for column in (1, 2, 3, 4)] for row in (1, 2, 3)])
        instances.append(Instance(_name(component), product, matrix))
    by_name = {product.name: product for product in products.values()}
    assert len(by_name) == len(products), "two products have one name"
    return Model(_name(root), by_name, instances)


def weighed(model):
    """Return the mass of a gearbox in kg."""
    fills = (next((fill for word, fill in FILLS.items() if word in one.name), 1) for one in model.instances)
    return DENSITY * sum(fill * one.product.volume for fill, one in zip(fills, model.instances, strict=True))


def clashes(instances, shares=(0.13, 0.81)):
    """Return the pairs of names whose steel overlaps by more than the chords' error, so that a pin may fill its bore.

    Booleans on helical wheels take minutes. So the solids are cut by planes instead, at `shares` of each stretch
    between the heights of two flat faces, and the sections are compared.
    """
    flats = {
        round(plane.Plane().Location().Z() + instance.matrix[2, 3], 6)
        for instance in instances
        for plane in instance.product.surfaces("Plane")
    }
    spans, found = [instance.heights for instance in instances], set()
    for z in (low + share * (high - low) for low, high in pairwise(sorted(flats)) for share in shares):
        cut = [(one.name, one.section(z)) for one, (low, high) in zip(instances, spans, strict=True) if low < z < high]
        for (name, steel), (other_name, other) in combinations(cut, 2):
            if steel.intersects(other) and not steel.intersection(other).buffer(-2 * CHORD).is_empty:
                found.add((name, other_name))
    return found


def surface_points(surface, across=15, along=(0, 0.23, 0.5, 0.88, 1)):
    """Return a grid of points on a face as rows of x, y and z."""
    us = np.linspace(surface.FirstUParameter(), surface.LastUParameter(), across)
    vs = np.interp(along, [0, 1], [surface.FirstVParameter(), surface.LastVParameter()])
    return np.array([surface.Value(u, v).Coord() for u in us for v in vs])


def _cut(face, z):
    """Return the line in which a level plane cuts a face, or None.

    OpenCascade's own section takes 4 s for a small helical wheel. This one needs z to be linear in the parameters of
    faces and edges, and checks that it is.
    """
    ends, parameters = [], []
    for edge in map(TopoDS.Edge, _within(face, TopAbs_EDGE)):
        curve = BRepAdaptor_Curve(edge)
        first, last = curve.FirstParameter(), curve.LastParameter()
        below, above = curve.Value(first).Z() - z, curve.Value(last).Z() - z
        if below * above < 0:
            at = first + (last - first) * below / (below - above)
            ends.append(curve.Value(at).Coord())
            parameters.append(BRepAdaptor_Curve2d(edge, face).Value(at).Coord())
    if not ends:
        return None
    surface = BRepAdaptor_Surface(face)

    def sampled(count):
        return np.array([surface.Value(u, v).Coord() for u, v in np.linspace(*parameters, count).tolist()])

    bend = np.linalg.norm(np.diff(sampled(9), 2, axis=0), axis=1).max()  # 8 times the sagitta of these chords
    points = sampled(2 + math.ceil(8 * math.sqrt(bend / (8 * CHORD))))
    assert np.abs(points[[0, -1]] - ends).max() < CHORD and np.abs(points[:, 2] - z).max() < CHORD
    points[[0, -1]] = ends
    return points[:, :2]


def _within(shape, kind):
    explorer = TopExp_Explorer(shape, kind)
    while explorer.More():
        yield explorer.Current()
        explorer.Next()


def _children(label):
    children = TDF_ChildIterator(label)
    while children.More():
        yield children.Value()
        children.Next()


def _name(label):
    name = TDataStd_Name()
    assert label.FindAttribute(TDataStd_Name.GetID_s(), name)
    return name.Get().ToExtString()

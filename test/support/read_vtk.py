"""Reads every VTK file in a folder with VTK itself, and prints a summary as JSON. See vtk.ts."""
import json
import pathlib
import sys
from xml.etree import ElementTree

from vtkmodules.vtkCommonCore import vtkOutputWindow, vtkStringOutputWindow
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules import vtkIOXML

READERS = {
    ".vti": vtkIOXML.vtkXMLImageDataReader,
    ".vtp": vtkIOXML.vtkXMLPolyDataReader,
    ".vtu": vtkIOXML.vtkXMLUnstructuredGridReader,
    ".pvti": vtkIOXML.vtkXMLPImageDataReader,
    ".pvtp": vtkIOXML.vtkXMLPPolyDataReader,
}


def summarize_arrays(data):
    arrays = [data.GetArray(i) for i in range(data.GetNumberOfArrays())]
    return {
        array.GetName(): {
            "tuples": array.GetNumberOfTuples(),
            "components": [array.GetComponentName(i) for i in range(array.GetNumberOfComponents())],
            "ranges": [array.GetRange(i) for i in range(array.GetNumberOfComponents())],
        }
        for array in arrays
    }


def volume_of(dataset):
    sizes = vtkCellSizeFilter()
    sizes.SetInputData(dataset)
    sizes.ComputeSumOn()
    sizes.Update()
    return sizes.GetOutput().GetFieldData().GetArray("Volume").GetValue(0)


def summarize_dataset(path):
    # A reader reports a damaged file here, and raises nothing.
    complaints = vtkStringOutputWindow()
    vtkOutputWindow.SetInstance(complaints)
    reader = READERS[path.suffix]()
    reader.SetFileName(str(path))
    reader.Update()
    if complaints.GetOutput():
        sys.exit(f"{path.name}: {complaints.GetOutput()}")
    dataset = reader.GetOutput()
    vectors = dataset.GetPointData().GetVectors()
    return {
        "points": dataset.GetNumberOfPoints(),
        "cells": dataset.GetNumberOfCells(),
        "bounds": dataset.GetBounds(),
        "volume": volume_of(dataset) if path.suffix == ".vtu" else None,
        "activeVectors": vectors.GetName() if vectors else None,
        "pointData": summarize_arrays(dataset.GetPointData()),
        "cellData": summarize_arrays(dataset.GetCellData()),
    }


def summarize_collection(path):
    entries = [
        {"timestep": float(entry.get("timestep")), "file": entry.get("file")}
        for entry in ElementTree.parse(path).iter("DataSet")
    ]
    for entry in entries:
        if not (path.parent / entry["file"]).is_file():
            sys.exit(f"{path.name} lists {entry['file']}, which is missing")
    return entries


paths = sorted(pathlib.Path(sys.argv[1]).iterdir())
summary = {
    "datasets": {path.name: summarize_dataset(path) for path in paths if path.suffix in READERS},
    "collections": {path.name: summarize_collection(path) for path in paths if path.suffix == ".pvd"},
}
json.dump(summary, sys.stdout, allow_nan=False)

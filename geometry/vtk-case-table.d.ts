// vtk.js ships this module without types.
declare module '@kitware/vtk.js/Filters/General/ImageMarchingCubes/caseTable.js' {
  const caseTable: {
    /** Cube edges, three for each triangle, ended by −1. */
    getCase(index: number): readonly number[];
    /** The two corners of a cube edge, each numbered x + 2y + 4z. */
    getEdge(edge: number): readonly [number, number];
  };
  export default caseTable;
}

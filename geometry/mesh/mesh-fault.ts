/** What is wrong with a mesh, and where. Whoever knows where the mesh came from adds that. */
export class MeshFault extends Error {
  override readonly name = 'MeshFault';
}

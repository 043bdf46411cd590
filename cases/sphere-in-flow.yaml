# A body force drives liquid past a row of touching spheres, and the flow deforms them.
# `bodies` in results.json has the net force, interfaces.pvd the traction, and solid.pvd the deformation.
# Quick try: --set steps=50 --set output.every=50
study: fluid
geometry:
  shape: { kind: sphere-lattice, lattice: sc, radius: 13 nm }
  size: [24, 24, 24]
  voxel: 1 nm
solid: { young: 1 GPa, poisson: 0.25 }
fluid:
  gravity: [1e11 m/s^2, 0 m/s^2, 0 m/s^2] # a pressure gradient of 0.1 MPa for each nm
start: { saturation: 1 }
steps: 2000
output: { every: 500 }

# Overlapping spheres on a body-centered cubic lattice dry and wet again (Adia et al. 2021, Sec. 6.4).
# The solid is solved on the fluid's voxels. bcc-tetrahedra.yaml is the same cell on a mesh.
# The paper prints a radius of 23.57 nm, but its porosity needs twice that.
# Quick try: --set 'geometry.size=[40,40,40]' --set 'geometry.voxel=2.5 nm' --set 'path.saturation=[0.9]'
study: drying
geometry:
  shape: { kind: sphere-lattice, lattice: bcc, radius: 47.14 nm }
  size: [100, 100, 100]
  voxel: 1 nm
solid: { young: 50 GPa, poisson: 0.25 }
path:
  saturation: [0.8, 0.6, 0.4, 0.25, 0.4, 0.6, 0.8]
output: { fields: last }

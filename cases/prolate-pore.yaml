# The retention curve of a prolate pore (Adia et al. 2021, Sec. 6.3.1), on the paper's 66 x 66 x 132 voxels.
# A free bubble grows until it meets the wall at saturation 0.5. Two menisci then retreat into the tips, and the
# capillary pressure rises. `meniscus verify prolate-pore` compares it with the paper's Eqs. 53 and 54.
# The film that the lattice leaves on the wall narrows the pore, so the pressure comes out above those equations.
# Quick try: --set 'geometry.size=[22,22,44]' --set 'geometry.voxel=3 nm' --set geometry.crop=null --set 'path.saturation=[0.6]'
study: drying
geometry:
  shape: { kind: spheroid-pore, radii: [32 nm, 32 nm, 64 nm] }
  size: [66, 66, 132]
  voxel: 1 nm
  # One octant between mirrors is the same problem at an eighth of the cost, and the bubble cannot wander.
  crop: { from: [33, 33, 66], size: [33, 33, 66] }
  faces: mirror
solid: { young: 50 GPa, poisson: 0.25 }
path:
  saturation: [0.8, 0.7, 0.6, 0.5, 0.4, 0.3, 0.2]

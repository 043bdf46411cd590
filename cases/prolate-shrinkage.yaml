# The shrinkage of prolate pores at 10 % porosity (Adia et al. 2021, Sec. 6.3.2).
# In states.csv, compare biotLiquid with estimate_biotLiquid, which is the paper's Eq. 55, and see the surface
# part of the volume strain take over from the pressure part as the pore empties.
# Quick try: --set 'geometry.size=[28,28,56]' --set 'geometry.voxel=3 nm' --set 'geometry.crop.from=[14,14,28]' --set 'geometry.crop.size=[14,14,28]' --set 'path.saturation=[0.6]'
study: drying
geometry:
  shape: { kind: spheroid-pore, radii: [24.2 nm, 24.2 nm, 48.4 nm] }
  size: [84, 84, 168]
  voxel: 1 nm
  # One octant between mirrors is the same problem at an eighth of the cost.
  crop: { from: [42, 42, 84], size: [42, 42, 84] }
  faces: mirror
solid: { young: 50 GPa, poisson: 0.25 }
path:
  saturation: [0.8, 0.65, 0.5, 0.4, 0.3, 0.2]
output: { fields: last }

# The permeability of a generated rock along its three axes. A scan would be held between two pressures instead.
# Quick try: --set 'geometry.size=[24,24,24]' --set 'axes=[x]'
study: permeability
geometry:
  shape: { kind: random-spheres, radius: 40 um, porosity: 0.35, seed: 1 }
  size: [80, 80, 80]
  voxel: 5 um

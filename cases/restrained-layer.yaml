# A porous layer dries on a rigid base. It cannot shrink in its plane, so it builds up the tension that cracks it.
# Each state gives that stress, and solid.pvd shows where it concentrates.
# Quick try: --set 'geometry.size=[20,20,20]' --set 'path.relativeHumidity=[0.95]'
study: drying
geometry:
  shape: { kind: gaussian-field, correlationLength: 9 nm, porosity: 0.35, seed: 1 }
  size: [48, 48, 48]
  voxel: 1 nm
solid: { young: 50 GPa, poisson: 0.25 }
path:
  relativeHumidity: [0.88, 0.84, 0.80, 0.73]
  entry: faces
# The components that are not named are free of stress.
load:
  strain: { xx: 0, yy: 0, xy: 0 }

# Adia et al. (2021), Sec. 6.1.2: a drop at rest. In this flat cell it is a cylinder, so
# pressureJump × dropRadius is the surface tension, 72.8 mN/m. peakSpeed is the spurious current.
# Quick try: --set geometry.size=[80,80,1] --set steps=200
study: fluid
geometry:
  shape: { kind: empty }
  size: [128, 128, 1]
  voxel: 1 nm
start:
  drops: [{ radius: 30 nm }]
steps: 20000

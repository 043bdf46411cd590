# A bridge of water between two spheres, in oil (Montellà et al. 2020). The cell is an eighth of it, between mirrors.
# The sphere stands 0.07 radii from the face x = 0, so the gap is 0.14 radii. The bridge's suction is in the series.
# Quick try: --set steps=40
study: fluid
geometry:
  shape: { kind: sphere-lattice, lattice: sc, radius: 42.06 um }
  size: [90, 90, 90]
  voxel: 1 um
  crop: { from: [0, 45, 45], size: [24, 40, 40] }
  faces: mirror
fluid:
  model: color-gradient
  contactAngle: 30 deg
  pair:
    tension: 30 mN/m
    wetting: { viscosity: 1 mPa s, density: 1000 kg/m^3 }
    nonwetting: { viscosity: 1 mPa s, density: 1000 kg/m^3 }
start: { drops: [{ center: [0 um, 0 um, 0 um], radius: 23 um }] }
steps: 8000
output: { fields: last }

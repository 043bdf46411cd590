# Water with a surfactant floods a generated rock that is full of oil. The flow also loads the skeleton.
# After breakthrough, the analysis of Johnson, Bossler and Naumann gives both relative permeabilities (Li et al. 2025).
# Quick try: --set 'geometry.size=[20,20,20]' --set steps=100 --set output.every=100
study: displacement
geometry:
  shape: { kind: random-spheres, radius: 30 um, porosity: 0.35, seed: 1 }
  size: [64, 28, 28]
  voxel: 5 um
solid: { bulk: 37 GPa, shear: 44 GPa }
fluid:
  contactAngle: 70 deg
  pair:
    tension: 0.5 mN/m
    wetting: { viscosity: 1 mPa s, density: 998 kg/m^3 }
    nonwetting: { viscosity: 3 mPa s, density: 850 kg/m^3 }
displacement:
  flood: { invading: wetting, capillaryNumber: 1e-2, poreVolumes: 2 }
output: { fields: last }

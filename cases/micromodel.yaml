# Liquid CO2 drives water out of a staggered array of discs (Liu et al. 2014, Sec. 3.4), at a third of the resolution.
# The paper's grains of 60 um are radii, not diameters. It floods at a capillary number of 3e-4, which takes longer.
# This array is perfectly regular, so the front stays flat. Fingers need the disorder of a real etching.
# Quick try: --set 'geometry.size=[84,42,1]' --set steps=600
study: displacement
geometry:
  shape: { kind: disc-array, radius: 56 um, pitch: 189 um }
  size: [210, 168, 1]
  voxel: 4.5 um
fluid:
  contactAngle: 15 deg
  pair:
    tension: 28.4 mN/m
    wetting: { viscosity: 1 mPa s, density: 998 kg/m^3 }
    nonwetting: { viscosity: 0.08 mPa s, density: 846 kg/m^3 }
displacement:
  flood: { capillaryNumber: 1e-3, poreVolumes: 1 }
output: { fields: last }

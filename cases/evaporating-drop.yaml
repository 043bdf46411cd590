# A drop evaporates in hot vapor, and its squared radius falls at a steady rate: the D² law.
# The fluid is that of Yang et al. (2025), Sec. III B. The cell is a flat quarter, with the drop in its corner.
# Quick try: --set steps=400 --set output.every=200
study: fluid
geometry:
  shape: { kind: empty }
  size: [50, 50, 1]
  voxel: 1 um
  faces: mirror
fluid: { eos: peng-robinson, reducedTemperature: 0.86, forcing: li, tau: 0.8 }
start:
  drops: [{ radius: 20 um, center: [0 um, 0 um, 0 um] }]
heat:
  # The outer faces are hot, and let the new vapor out, so that the pressure stays that of saturation.
  faces:
    xMax: { temperature: 1 Tc, open: true }
    yMax: { temperature: 1 Tc, open: true }
  # As in the paper, the vapor conducts as well as the liquid. Real steam conducts thirty times less.
  vapor: { startsAt: 1 Tc, conductivity: 0.6 W/(m K) }
  lattice: { heatCapacity: 5, conductivity: 0.667 }
steps: 30000

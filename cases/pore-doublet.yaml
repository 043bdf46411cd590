# Oil drains two parallel branches, and water comes back (after Sadeghi's pore doublet).
# Between the two entry pressures only the wide branch empties, and the narrow one is left trapped.
# Quick try: --set 'path.capillaryPressure=[2 kPa]'
study: displacement
geometry:
  shape: { kind: pore-doublet, widths: [16 um, 8 um] }
  size: [120, 40, 1]
  voxel: 1 um
fluid:
  contactAngle: 30 deg
  pair:
    tension: 30 mN/m
    wetting: { viscosity: 1 mPa s, density: 998 kg/m^3 }
    nonwetting: { viscosity: 5 mPa s, density: 850 kg/m^3 }
# The branches are entered at 2 γ cos θ / width: 3.2 kPa and 6.5 kPa.
path: { capillaryPressure: [2 kPa, 4.3 kPa, 2 kPa, 0.5 kPa] }
solver: { maxSteps: 200000 }

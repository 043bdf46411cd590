# Adia et al. (2021), Sec. 6.1.3: half a drop is set on a flat wall, and spreads to the contact angle.
# Try other angles with --set 'fluid.contactAngle=120 deg', and compare contactAngle in series.csv.
# Quick try: --set steps=200
study: fluid
geometry:
  shape: { kind: slit-pore, normal: y, width: 62 nm } # leaves 1 nm of solid at each y face
  size: [128, 64, 1]
  voxel: 1 nm
  faces: mirror
fluid: { contactAngle: 60 deg }
start:
  drops: [{ center: [64 nm, 1 nm, 0 nm], radius: 24 nm }]
steps: 20000

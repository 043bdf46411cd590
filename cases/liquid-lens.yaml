# A lens of an immiscible fluid floats on a liquid under its own vapor (Yang et al. 2025, Sec. III C).
# The three tensions set its angles, by Neumann's triangle. The cell is its right half, between mirrors.
# Quick try: --set steps=200
study: fluid
geometry: { shape: { kind: empty }, size: [90, 90, 1], voxel: 1 nm, faces: mirror }
fluid:
  model: three-phase
  eos: peng-robinson
  reducedTemperature: 0.9
  forcing: li
  liquid: { surfaceTension: 25 mN/m }
  immiscible: { tensionWithLiquid: 30 mN/m, tensionWithVapor: 40 mN/m }
start:
  layers: [{ axis: y, from: 0 nm, to: 55 nm }]
  immiscible: { drops: [{ center: [0 nm, 50 nm, 0.5 nm], radius: 32 nm }] }
steps: 30000

# Adia et al. (2021), Sec. 6.1.1: specks of liquid in a box of vapor gather into drops.
# Open fluid.pvd in ParaView, color by liquidFraction, and press play.
# Quick try: --set geometry.size=[48,48,1] --set steps=400
study: fluid
geometry:
  shape: { kind: empty }
  size: [128, 128, 4]
  voxel: 1 nm
start: { saturation: 0.0432, seed: 1 }
steps: 30000

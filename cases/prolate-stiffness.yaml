# The stiffness and the Biot tensor of prolate pores at 5 % porosity (Adia et al. 2021, Sec. 6.3.2).
# The results hold the dilute and Mori-Tanaka estimates too. Lower geometry.size to pack the pores closer,
# and see the dilute one fall away.
# Quick try: --set 'geometry.size=[20,20,40]' --set 'geometry.voxel=3.5 nm'
study: elasticity
geometry:
  shape: { kind: spheroid-pore, radii: [16 nm, 16 nm, 32 nm] }
  size: [70, 70, 140]
  voxel: 1 nm
solid: { young: 50 GPa, poisson: 0.25 }

# A solid sphere shrinks under its own surface tension (Adia et al. 2021, Sec. 6.2).
# The exact strain is -2 γ / (3 K R) = -4.85e-5 throughout. Compare with solid.pvd: the outermost voxels feel the
# staircase, which `meniscus verify elastic-sphere` avoids with tetrahedra.
# Only a film is left of the liquid. The run marks such a state as unresolved, because it has no liquid pressure
# to read, but the film's tension is all that this example needs.
# Quick try: --set 'geometry.voxel=3 nm' --set 'geometry.size=[24,24,24]' --set 'geometry.crop={from: [12,12,12], size: [12,12,12]}' --set 'path.saturation=[0.03]'
study: drying
geometry:
  shape: { kind: sphere-lattice, lattice: sc, radius: 30 nm }
  size: [72, 72, 72]
  voxel: 1 nm
  # One octant between mirrors stands for the whole sphere, and holds its center in place.
  crop: { from: [36, 36, 36], size: [36, 36, 36] }
  faces: mirror
solid: { young: 50 GPa, poisson: 0.25 }
path: { saturation: [0.01] }
# The paper's form of the film's load. Try weak, the default, as well.
coupling: { membrane: curvature }
# The sphere touches no neighbor, so the cell has no free strain. Hold it fixed.
load:
  strain: { xx: 0, yy: 0, zz: 0, yz: 0, xz: 0, xy: 0 }

# A solid sphere shrinks under its own surface tension (Adia et al. 2021, Sec. 6.2).
# The exact displacement is u = -2 γ r / (3 K R), which is -1.456 pm at the surface. Compare with solid.pvd.
# The air is so dry that only a film is left. The run marks such a state as unresolved, because it has no
# liquid pressure to read, but the film's tension is all that this example needs.
# Quick try: --set 'geometry.shape.radius=10 nm'
study: drying
geometry:
  shape: { kind: sphere-lattice, lattice: sc, radius: 30 nm }
  size: [72, 72, 72]
  voxel: 1 nm
  # One octant between mirrors stands for the whole sphere, and holds its center in place.
  crop: { from: [36, 36, 36], size: [36, 36, 36] }
  faces: mirror
solid: { young: 50 GPa, poisson: 0.25 }
path: { relativeHumidity: [0.1] }
# The paper's form of the film's load. Try weak, the default, as well.
coupling: { membrane: curvature }
# The sphere touches no neighbor, so the cell has no free strain. Hold it fixed.
load:
  strain: { xx: 0, yy: 0, zz: 0, yz: 0, xz: 0, xy: 0 }

# A wet pack of grains lies on a hot plate. Its water evaporates into the vapor above, and the menisci shrink the pack.
# Quick try: --set steps=100 --set output.every=50 --set output.fields=last
study: drying
geometry:
  shape: { kind: sphere-lattice, lattice: sc, radius: 21 nm }
  size: [40, 40, 40]
  crop: { size: [20, 20, 40] } # By symmetry, a quarter of the cell is enough.
  voxel: 1 nm
  faces: mirror # A periodic cell could not be open on one side only.
solid: { young: 50 GPa, poisson: 0.25 }
# Unlike the default fluid, this has a vapor that is dense enough to carry off what the heat evaporates.
fluid: { eos: peng-robinson, reducedTemperature: 0.8 }
heat:
  faces:
    zMin: { temperature: 140 degC }
    zMax: { open: true }
  surroundings: { dewPoint: 10 degC }
steps: 60000

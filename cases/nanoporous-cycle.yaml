# A nanoporous gel is dried and wetted again by changing the humidity around it. `npm start` runs this.
# At one humidity it holds more water on the way down than on the way up: narrow throats keep wide pores full.
# Quick try: --set 'geometry.size=[20,20,20]' --set 'path.relativeHumidity=[0.84,0.92]'
study: drying
geometry:
  shape: { kind: gaussian-field, correlationLength: 9 nm, porosity: 0.35, seed: 1 }
  size: [48, 48, 48]
  voxel: 1 nm
solid: { young: 50 GPa, poisson: 0.25 }
path:
  relativeHumidity: [0.88, 0.84, 0.80, 0.73, 0.80, 0.84, 0.92]
  entry: faces
output: { fields: all }

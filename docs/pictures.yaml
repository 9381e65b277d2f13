# The manual's pictures, by file name. Each is laid over the scene under `common`; docs/make_pictures.py renders them.
common:
  output: {size: [360, 225]}
  camera: {fov: 55, pitch: 18}
  sun: {azimuth: 120, elevation: 38}
  ground: {type: flat, albedo: [0.08, 0.085, 0.065]}
  render: {samples: 3}

atlas:
  cumulus-humilis: {clouds: [{type: cumulus, species: humilis, coverage: 0.2}]}
  cumulus-mediocris: {clouds: [{type: cumulus, species: mediocris, coverage: 0.25}]}
  cumulus-congestus: {clouds: [{type: cumulus, species: congestus, coverage: 0.15}], camera: {fov: 36, pitch: 11, heading: -4}, render: {seed: 4}}
  cumulus-fractus: {clouds: [{type: cumulus, species: fractus, coverage: 0.15}]}
  cumulonimbus-calvus: {clouds: [{type: cumulonimbus, species: calvus}], render: {seed: 81}}
  cumulonimbus-capillatus: {clouds: [{type: cumulonimbus, species: capillatus}], render: {seed: 57}}
  stratocumulus-stratiformis: {clouds: [{type: stratocumulus, species: stratiformis}]}
  stratocumulus-castellanus: {clouds: [{type: stratocumulus, species: castellanus, coverage: 0.2}]}
  stratocumulus-floccus: {clouds: [{type: stratocumulus, species: floccus, coverage: 0.25}]}
  stratocumulus-lenticularis: {clouds: [{type: stratocumulus, species: lenticularis, coverage: 0.2}], camera: {fov: 30, pitch: 10}, render: {seed: 3}}
  stratus-nebulosus: {clouds: [{type: stratus, species: nebulosus, base: 120}], ground: hills, camera: {pitch: 10}}
  stratus-fractus: {clouds: [{type: stratus, species: fractus, coverage: 0.3}]}
  nimbostratus: {clouds: [{type: nimbostratus}], ground: plain, camera: {pitch: 14}}
  altocumulus-stratiformis: {clouds: [{type: altocumulus, species: stratiformis}]}
  altocumulus-castellanus: {clouds: [{type: altocumulus, species: castellanus, coverage: 0.15}], camera: {fov: 35, pitch: 14}}
  altocumulus-floccus: {clouds: [{type: altocumulus, species: floccus, coverage: 0.2}], camera: {fov: 35, pitch: 28}}
  altocumulus-lenticularis: {clouds: [{type: altocumulus, species: lenticularis, coverage: 0.25}], camera: {fov: 24, pitch: 9}}
  altostratus: {clouds: [{type: altostratus}], camera: {heading: 110, pitch: 30}}
  cirrocumulus-stratiformis: {clouds: [{type: cirrocumulus, species: stratiformis}], camera: {fov: 40, pitch: 50}}
  cirrocumulus-castellanus: {clouds: [{type: cirrocumulus, species: castellanus, coverage: 0.15}], camera: {fov: 25, pitch: 25}}
  cirrocumulus-floccus: {clouds: [{type: cirrocumulus, species: floccus, coverage: 0.2}], camera: {fov: 30, pitch: 45}}
  cirrocumulus-lenticularis: {clouds: [{type: cirrocumulus, species: lenticularis, coverage: 0.15}], camera: {fov: 30, pitch: 14, exposure_compensation: -0.4}}
  cirrostratus-fibratus: {clouds: [{type: cirrostratus, species: fibratus}], camera: {pitch: 30}}
  cirrostratus-nebulosus: {clouds: [{type: cirrostratus, species: nebulosus}], camera: {heading: 120, pitch: 38, fov: 85, exposure_compensation: 1}}
  cirrus-fibratus: {clouds: [{type: cirrus, species: fibratus}], camera: {pitch: 35}}
  cirrus-uncinus: {clouds: [{type: cirrus, species: uncinus, coverage: 0.3}], camera: {fov: 35, pitch: 22}, render: {seed: 5}}
  cirrus-spissatus: {clouds: [{type: cirrus, species: spissatus}], camera: {pitch: 25}}
  cirrus-castellanus: {clouds: [{type: cirrus, species: castellanus}], camera: {pitch: 25}}
  cirrus-floccus: {clouds: [{type: cirrus, species: floccus, coverage: 0.2}], camera: {pitch: 35}}
  waves: {clouds: [{type: altocumulus, coverage: 0.6, waves: 0.8}], camera: {heading: 40, pitch: 25}}
  spreading: {clouds: [{type: cumulus, species: congestus, coverage: 0.4, spreading: 0.8}], camera: {position: [0, 0, 5000], pitch: -12}}
  virga: {clouds: [{type: altocumulus, species: floccus, coverage: 0.2, virga: 1}], camera: {fov: 24}, render: {seed: 2}}
  rain: {clouds: [{type: cumulus, species: congestus, coverage: 0.15, base: 1600, rain: 1}], ground: plain, camera: {heading: 170, pitch: 9, fov: 45}, render: {seed: 3, samples: 8}}
  snow: {clouds: [{type: cumulus, coverage: 0.3, base: 1400, snow: 0.6}], ground: plain, camera: {heading: 180, pitch: 10}, render: {samples: 8}}
  mammatus: {clouds: [{type: cumulonimbus, mammatus: 1, spreading: 0, position: [-9000, 16000]}], camera: {position: [0, 0, 4000], pitch: 18}, sun: {elevation: 6}}
  contrails: {clouds: [{type: contrails, count: 5}], camera: {pitch: 35}}
  cap: {clouds: [{type: stratocumulus, species: lenticularis, base: 1500, coverage: 0.1}], ground: mountains, camera: {pitch: 8}}
  valley-fog: {clouds: [{type: fog, top: 20, coverage: 0.5}], ground: hills, camera: {position: [0, 0, 500], pitch: -6}}

keys:
  plain: {clouds: [{type: cumulus, coverage: 0.2}]}
  coverage: {clouds: [{type: cumulus, coverage: 0.6}]}
  top: {clouds: [{type: cumulus, coverage: 0.2, top: 1400}]}
  size: {clouds: [{type: cumulus, coverage: 0.2, size: 500}]}
  density: {clouds: [{type: cumulus, coverage: 0.2, density: 0.15}]}
  shear: {clouds: [{type: cumulus, coverage: 0.2, shear: 1.2}]}
  low-sun: {clouds: [{type: cumulus, coverage: 0.2}], sun: {azimuth: 20, elevation: 1}}
  haze: {clouds: [{type: cumulus, coverage: 0.2}], sky: {visibility: 25 km}}
  fair: {weather: fair}
  showers: {weather: showers}
  warm-front: {weather: warm-front}

output: {size: [32, 18], frames: 2}
sun: {azimuth: 220, elevation: 40}
sky: {model: gradient}
ground: none
clouds: [{type: scroll, shadows: none}]
render: {samples: 1}
display: {tone_curve: linear}

"""Ways to run the renderer, and single shader functions, from a test."""

import tempfile
from pathlib import Path

import numpy as np

from cloudrender.frame import Request
from cloudrender.pipeline.renderer import Renderer
from cloudrender.scene.load import scene_from_mapping


def render(mapping, frame=1, encoding="linear", folder=None, **request):
    """One `Frame` of the scene that the mapping describes."""
    with Renderer(scene_from_mapping(mapping, folder)) as renderer:
        return renderer.render(frame, Request(encoding, **request))


def evaluate(gpu, include, expression, arguments, inputs=None, defines=None):
    """A vec4 expression in `vec4 x`, for each row of `arguments` (at most 16384 rows of up to four numbers)."""
    arguments = np.asarray(arguments, np.float32).reshape(len(arguments), -1)
    padded = np.pad(arguments, ((0, 0), (0, 4 - arguments.shape[1])))
    source, target = gpu.texture((len(padded), 1), 4, "f4", padded), gpu.texture((len(padded), 1), 4, "f4")
    with tempfile.TemporaryDirectory() as folder:
        shader = Path(folder) / "probe.frag"
        shader.write_text(
            f'#include "{include}"\nuniform sampler2D u_arguments;\nout vec4 result;\n'
            "void main() { vec4 x = texelFetch(u_arguments, ivec2(gl_FragCoord.xy), 0);\n"
            f"result = vec4({expression}); }}\n"
        )
        gpu.draw(shader, target, {**(inputs or {}), "u_arguments": source}, defines)
    return gpu.read(target)[0]

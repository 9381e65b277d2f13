"""A compiled shader whose uniforms, textures, images and buffers are bound by name."""

import re
from collections.abc import Mapping
from typing import Any

import moderngl
import numpy as np

from cloudrender.errors import MachineError
from cloudrender.gl.audit import Audit
from cloudrender.gl.source import Source, assemble

Texture = moderngl.Texture | moderngl.Texture3D
Inputs = Mapping[str, Any]

_VERTEX_SHADER = "common/cover.vert"
_IMAGE = re.compile(r"\buniform\s+(?:\w+\s+)*?[iu]?image\w+\s+(\w+)")
_SAMPLER = re.compile(r"\buniform\s+(?:\w+\s+)*?[iu]?sampler\w+\s+(\w+)")
_TOO_MANY_TEXTURES = re.compile(
    r"(too many|exceed|limit|max).*(sampler|texture)|(sampler|texture).*(exceed|limit)", re.I
)
_SCALAR_TYPES = {"f": np.float32, "i": np.int32, "I": np.uint32}


class Program:
    def __init__(self, context: moderngl.Context, name: str, source: Source) -> None:
        self.name = name
        # moderngl cannot set the unit of a 3D image, so each image's unit is written into its declaration.
        units = self._image_units = {key: unit for unit, key in enumerate(dict.fromkeys(_IMAGE.findall(source.text)))}
        text = _IMAGE.sub(lambda found: f"layout(binding = {units[found[1]]}) {found[0]}", source.text)
        self._shader: moderngl.Program | moderngl.ComputeShader
        most_textures = int(context.info["GL_MAX_TEXTURE_IMAGE_UNITS"])
        too_many_textures = MachineError(
            f"The scene needs more than the {most_textures} textures that this GL device lets a shader read (in "
            f"{name}). Use fewer layers or `ground: flat`, or pick llvmpipe with --device; see `cloudrender info`."
        )
        try:
            if name.endswith(".comp"):
                self._shader = context.compute_shader(text)
            else:
                vertex = assemble(_VERTEX_SHADER, {})
                if audit := Audit.if_asked(_VERTEX_SHADER, vertex):
                    audit.note([])
                self._shader = context.program(vertex_shader=vertex.text, fragment_shader=text)
                self._triangle = context.vertex_array(self._shader, [])
        except moderngl.Error as error:
            if _TOO_MANY_TEXTURES.search(str(error)):
                raise too_many_textures from None
            raise MachineError(f"The GL driver could not compile {name}:\n{source.locate(str(error))}") from None
        self._members: dict[str, Any] = {key: self._shader[key] for key in self._shader}
        samplers = self._members.keys() & _SAMPLER.findall(source.text)
        if sum(self._members[key].array_length for key in samplers) > most_textures:  # a driver may link it anyway
            raise too_many_textures
        self._audit = Audit.if_asked(name, source)

    def bind(self, inputs: Inputs) -> list[Texture]:
        """Set everything that the shader reads, so that nothing lingers from an earlier draw. Returns its images."""
        images: list[Texture] = []
        samplers = blocks = 0
        if self._audit:
            self._audit.note(inputs)
        for key, member in self._members.items():
            if isinstance(member, moderngl.StorageBlock):
                member.binding = blocks
                self._input(inputs, key).bind_to_storage_buffer(blocks)
                blocks += 1
            elif isinstance(member, moderngl.Uniform):
                value = self._input(inputs, key)
                items = value if isinstance(value, list) else [value]
                if key in self._image_units:
                    value.bind_to_image(self._image_units[key])
                    images.append(value)
                elif items and isinstance(items[0], Texture):
                    for unit, texture in enumerate(items[: member.array_length], samplers):
                        texture.use(unit)
                    _write(member, range(samplers, samplers + member.array_length))
                    samplers += member.array_length
                else:
                    _write(member, value)
        return images

    def draw(self) -> None:
        self._triangle.render(vertices=3)

    def dispatch(self, groups: tuple[int, ...]) -> None:
        assert isinstance(self._shader, moderngl.ComputeShader)
        self._shader.run(*groups)

    def _input(self, inputs: Inputs, key: str) -> Any:
        if key not in inputs:
            raise KeyError(f"{self.name} reads {key}, which no pass gave it")
        return inputs[key]


def _write(uniform: Any, value: Any) -> None:
    """A matrix is given as its columns. The compiler may have dropped an array's unused end."""
    data = np.asarray(value).astype(_SCALAR_TYPES[uniform.fmt[-1]]).tobytes()
    uniform.write(data[: uniform.array_length * uniform.element_size] if np.ndim(value) else data)

"""The media that make up a layer of a type that goes by a name."""

from cloudrender.gl.gpu import Gpu
from cloudrender.passes.ground.land import Land
from cloudrender.passes.media.contrails import ContrailMedium
from cloudrender.passes.media.lesser import LesserClouds
from cloudrender.passes.media.medium import Medium
from cloudrender.passes.media.precipitation import Precipitation
from cloudrender.passes.media.procedural import ProceduralMedium
from cloudrender.scene.limits import MAX_LAYERS_WITH_RAIN
from cloudrender.scene.model import Scene
from cloudrender.scene.sections.genera import Cloud, Contrails, Cumulonimbus


def procedural_media(gpu: Gpu, scene: Scene, cloud_index: int, land: Land | None) -> list[Medium]:
    """The media of an entry of `scene.clouds`; none if it is of another kind."""
    spec = scene.clouds[cloud_index]
    if not isinstance(spec, Cloud | Contrails):
        return []
    seed = (scene.render.seed * 7919 + (cloud_index if spec.seed is None else spec.seed) * 104_729) % 2**32
    if isinstance(spec, Contrails):
        return [ContrailMedium(gpu, scene, spec, seed)]
    cloud = ProceduralMedium(gpu, scene, spec, seed, land)
    media: list[Medium] = [cloud]
    if spec.precipitates:
        media.append(Precipitation(spec, cloud, cloud.form.shafts, cloud.floor_m))
    if cloud_index in with_lesser_clouds(scene):
        media.append(LesserClouds(gpu, scene, cloud, (seed + 1) % 2**32, land))
    return media


def with_lesser_clouds(scene: Scene) -> list[int]:
    """The first layers of storms, as many as the limit on layers leaves room for."""
    taken = len(scene.clouds) + sum(isinstance(layer, Cloud) and layer.precipitates for layer in scene.clouds)
    storms = [index for index, layer in enumerate(scene.clouds) if isinstance(layer, Cumulonimbus)]
    return storms[: MAX_LAYERS_WITH_RAIN - taken]

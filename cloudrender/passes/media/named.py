"""The media that make up a layer of a type that goes by a name."""

from functools import partial

from cloudrender.gl.gpu import Gpu
from cloudrender.passes.ground.land import Land
from cloudrender.passes.media.companion import Companion
from cloudrender.passes.media.company import company_of, layer_seed, own_coverage
from cloudrender.passes.media.contrails import ContrailMedium
from cloudrender.passes.media.medium import Medium
from cloudrender.passes.media.precipitation import Precipitation
from cloudrender.passes.media.procedural import ProceduralMedium
from cloudrender.scene.model import Scene
from cloudrender.scene.sections.genera import Cloud, Contrails


def procedural_media(gpu: Gpu, scene: Scene, cloud_index: int, land: Land | None) -> list[Medium]:
    """The media of an entry of `scene.clouds`; none if it is of another kind."""
    spec = scene.clouds[cloud_index]
    if not isinstance(spec, Cloud | Contrails):
        return []
    seed = layer_seed(scene, spec, cloud_index)
    if isinstance(spec, Contrails):
        return [ContrailMedium(gpu, scene, spec, seed)]
    company = company_of(scene, cloud_index)
    cloud = ProceduralMedium(gpu, scene, spec, seed, land, partial(own_coverage, spec, company))
    media: list[Medium] = [cloud]
    if spec.precipitates:
        media.append(Precipitation(spec, cloud, cloud.form.shafts, cloud.floor_m))
    return media + [Companion(gpu, scene, cloud, kin, (seed + kin.salt) % 2**32, land) for kin in company]

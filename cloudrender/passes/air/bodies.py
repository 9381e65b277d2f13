"""Sun, moon, stars and the high veil, drawn once for all the samples of a tile."""

import math

import moderngl
import numpy as np

from cloudrender.gl.gpu import Gpu
from cloudrender.gl.program import Inputs
from cloudrender.passes.air import stars
from cloudrender.passes.air.key import MOON_COLOUR, ease
from cloudrender.scene.model import Scene
from cloudrender.timeline.state import Body, FrameState, MoonBody

_BLUR_PX = 0.9
_MILKY_WAY_CD_M2 = 1e-3
_FAINTEST = 0.01  # of white; what is fainter still is faded out, and then costs nothing
_FULL_MOON_CD_M2_PER_SUN_LX = 0.03
_EARTHSHINE = 1e-4  # of the full moon's radiance, at new moon


class Bodies:
    def __init__(self, gpu: Gpu, scene: Scene, tile_size: tuple[int, int]) -> None:
        self._gpu, self._scene, self._size = gpu, scene, tile_size
        self.texture = gpu.texture((tile_size[0], 2 * tile_size[1]), 4, "f4")
        """The bodies, and above them the veil: view/compose.frag has no room for another texture."""
        self._stars: moderngl.Texture | None = None

    def draw(self, state: FrameState, inputs: Inputs) -> None:
        scene, scale = self._scene, inputs["u_light_scale"]
        pixel_rad = inputs["u_pixel_angle_rad"]
        if scene.camera.projection == "equirectangular":
            pixel_rad = max(pixel_rad, math.pi / scene.output.size[1])
        night = scale * scene.sky.stars.at(state.video_s)
        star_gain = night * ease(_FAINTEST, 3 * _FAINTEST, night * stars.BRIGHTEST_LX / (2 * pixel_rad**2))
        galaxy = night * _MILKY_WAY_CD_M2 * ease(0.1 * _FAINTEST, _FAINTEST, night * _MILKY_WAY_CD_M2)
        inputs = {
            **inputs,
            **self._disc("u_sun", state.sun, state, pixel_rad, inputs),
            "u_star_gain": star_gain,
            "u_galaxy_radiance": galaxy,
            "u_galactic_from_local": (stars.GALACTIC_FROM_EQUATORIAL @ state.equatorial_from_local).T,
        }
        if state.moon:
            inputs |= self._disc("u_moon", state.moon, state, pixel_rad, inputs)
            inputs |= _moon_face(state.moon, state, scale)
        if star_gain:
            self._stars = inputs["u_stars"] = self._stars or self._gpu.texture(self._size, 4, "f4")
            self._stars.write(stars.star_image(scene, state, inputs["u_tile_origin_px"], self._size))
        moon = state.moon is not None and self._may_show(state.moon, state)
        width, height = self._size
        self._gpu.clear(self.texture)
        if star_gain or galaxy or moon or self._may_show(state.sun, state):
            defines = {"STARS": star_gain > 0, "GALAXY": galaxy > 0, "MOON": moon}
            self._gpu.draw("air/bodies.frag", self.texture, inputs, defines, viewport=(0, 0, width, height))
        if inputs["u_veil"][1] > 0:
            upper_half = 0, height, width, height
            self._gpu.draw("air/veil.frag", self.texture, {**inputs, "u_first_row": height}, viewport=upper_half)

    def _may_show(self, body: Body, state: FrameState) -> bool:
        width, height = self._scene.output.size
        corner_rad = math.atan(math.tan(math.radians(state.camera.fov_deg) / 2) * math.hypot(width, height) / width)
        ahead = np.dot(body.direction, state.camera.forward) > math.cos(
            corner_rad + body.angular_radius_rad + 0.02 + 4 / width
        )
        return bool(ahead) or self._scene.camera.projection != "perspective"

    def _disc(self, name: str, body: Body, state: FrameState, pixel_rad: float, inputs: Inputs) -> Inputs:
        """The disc is blurred over a pixel, and is never smaller than one: it falls on some pixel's centre."""
        blur_rad = min(_BLUR_PX * pixel_rad, 1.0)
        radius_rad = max(body.angular_radius_rad, blur_rad)
        if self._scene.camera.projection == "equirectangular":
            solid_angle = self._panorama_solid_angle(body, state, radius_rad, blur_rad, inputs["u_haze_horizon_rad"])
        else:
            solid_angle = math.pi * (radius_rad**2 + blur_rad**2 / 5)
        return {
            f"{name}.direction": body.direction,
            f"{name}.true_radius": body.angular_radius_rad,
            f"{name}.radius": radius_rad,
            f"{name}.blur": blur_rad,
            f"{name}.radiance": body.illuminance_lx * inputs["u_light_scale"] / solid_angle,
        }

    def _panorama_solid_angle(
        self, body: Body, state: FrameState, radius_rad: float, blur_rad: float, horizon_rad: float
    ) -> float:
        """`disc_coverage` summed over the very pixels, so that the picture holds the body's exact energy."""
        (width, height), camera = self._scene.output.size, state.camera
        axes = np.array([camera.right, camera.up, camera.forward])
        toward = axes @ body.direction
        elevations = (0.5 - (np.arange(height) + 0.5) / height) * math.pi
        near = np.abs(elevations - math.asin(np.clip(toward[1], -1, 1))) < 1.6 * (radius_rad + blur_rad)
        azimuths, elevations = np.meshgrid(((np.arange(width) + 0.5) / width - 0.5) * math.tau, elevations[near])
        level = np.cos(elevations)
        directions = np.stack([np.sin(azimuths) * level, np.sin(elevations), np.cos(azimuths) * level], -1)
        inward = np.clip((radius_rad + blur_rad - np.linalg.norm(directions - toward, axis=-1)) / (2 * blur_rad), 0, 1)
        # What the blur of a risen disc spills onto the ground is made up for above it.
        risen = ease(0, body.angular_radius_rad, body.direction[2] - math.sin(horizon_rad))
        hidden = risen * np.clip(0.5 - (directions @ axes[:, 2] - math.sin(horizon_rad)) * height / math.pi, 0, 1)
        pixel_sr = level * 2 * math.sin(math.pi / 2 / height) * math.tau / width
        return max(float((inward**2 * (3 - 2 * inward) * (1 - hidden) * pixel_sr).sum()), 1e-12)


def _moon_face(moon: MoonBody, state: FrameState, scale: float) -> Inputs:
    """The face's axes have the celestial pole on top."""
    toward = np.array(moon.direction)
    right = np.cross(toward, np.add(state.equatorial_from_local[2], (1e-6, 0, 0)))
    right /= np.linalg.norm(right)
    axes = np.array([right, np.cross(right, toward), -toward])
    light = axes @ moon.lit_from
    # The mean over the disc of the Lommel-Seeliger law, which the shader uses, against that at full moon.
    half_phase = min(max(math.acos(np.clip(light[2], -1, 1)) / 2, 1e-4), 1.52)
    mean = 1 + math.sin(half_phase) * math.tan(half_phase) * math.log(math.tan(half_phase / 2))
    full_cd_m2 = _FULL_MOON_CD_M2_PER_SUN_LX * state.sun.illuminance_lx
    return {
        "u_moon_axes": axes,
        "u_moon_light": light,
        "u_moon_colour": MOON_COLOUR,
        "u_moon_mean_shade": mean,
        "u_earthshine": _EARTHSHINE * full_cd_m2 * scale * ((1 - light[2]) / 2) ** 2,
    }

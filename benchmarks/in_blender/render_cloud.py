"""Renders cloud.vdb in a folder as its job.json says, and stores the pictures and their CPU seconds there."""

import json
import math
import sys
import time
from pathlib import Path

import bpy
import numpy as np
from mathutils import Vector

MOST_BOUNCES = 1024  # Cycles' limit

folder = Path(sys.argv[1])
job = json.loads((folder / "job.json").read_text())
bpy.ops.wm.read_factory_settings(use_empty=True)
scene = bpy.context.scene


def add(data, position=(0, 0, 0), facing=None):
    placed = bpy.data.objects.new(data.name, data)
    placed.location = position
    if facing is not None:
        placed.rotation_euler = Vector(facing).to_track_quat("-Z", "Y").to_euler()
    scene.collection.objects.link(placed)
    return placed


def add_cloud():
    material = bpy.data.materials.new("cloud")
    nodes, links = material.node_tree.nodes, material.node_tree.links
    nodes.clear()
    density, scatter, output = map(
        nodes.new, ("ShaderNodeAttribute", "ShaderNodeVolumeScatter", "ShaderNodeOutputMaterial")
    )
    density.attribute_name = "density"
    scatter.inputs["Color"].default_value = (1, 1, 1, 1)
    scatter.inputs["Anisotropy"].default_value = job["mean_cosine"]
    links.new(density.outputs["Fac"], scatter.inputs["Density"])
    links.new(scatter.outputs[0], output.inputs["Volume"])
    volume = bpy.data.volumes.new("cloud")
    volume.filepath = str(folder / "cloud.vdb")
    volume.render.precision, volume.render.clipping = "FULL", 0
    volume.materials.append(material)
    add(volume)


def add_sun_and_camera():
    sun, camera = bpy.data.lights.new("sun", "SUN"), bpy.data.cameras.new("camera")
    sun.energy, sun.angle = 1, 0
    azimuth, elevation = map(math.radians, job["sun_deg"])
    add(sun, facing=(-math.sin(azimuth), -math.cos(azimuth), -math.tan(elevation)))
    camera.angle, camera.clip_end = math.radians(job["fov_deg"]), 1e5
    scene.camera = add(camera, job["camera_m"], np.subtract(job["target_m"], job["camera_m"]))


def render(samples, seed):
    """Without what trades truth for speed: clamps, denoising and adaptive sampling."""
    cycles = scene.cycles
    cycles.samples, cycles.seed = samples, seed
    cycles.max_bounces = cycles.volume_bounces = cycles.transparent_max_bounces = MOST_BOUNCES
    cycles.use_denoising = cycles.use_adaptive_sampling = False
    cycles.sample_clamp_direct = cycles.sample_clamp_indirect = cycles.light_sampling_threshold = 0
    cycles.pixel_filter_type = "BOX"
    start = time.process_time()
    bpy.ops.render.render(write_still=True)
    seconds = time.process_time() - start
    image = bpy.data.images.load(scene.render.filepath)
    pixels = np.reshape(image.pixels[:], (*job["size_px"][::-1], 4))[::-1, :, 1]
    bpy.data.images.remove(image)
    return pixels, seconds


add_cloud()
add_sun_and_camera()
scene.render.engine, scene.render.use_persistent_data = "CYCLES", True
scene.render.resolution_x, scene.render.resolution_y = job["size_px"]
scene.render.filepath, scene.render.image_settings.file_format = str(folder / "picture.exr"), "OPEN_EXR"
render(1, 0)  # loads the volume
_, one_sample_s = render(1, 0)
pictures, seconds = zip(*(render(job["samples"], seed) for seed in range(job["batches"])), strict=True)
np.savez(
    folder / "cycles.npz", pictures=pictures, seconds=(one_sample_s, np.mean(seconds)), version=bpy.app.version_string
)

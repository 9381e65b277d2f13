"""The path tracer's small scenes, marched."""

from tests.support import render


def marched(scene, **settings):
    return {**scene, "render": {**scene["render"], "integrator": "march", **settings}}


def green(scene, **settings):
    return render(marched(scene, **settings)).pixels[..., 1]

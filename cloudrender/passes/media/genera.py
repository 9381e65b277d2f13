"""What sets each cloud type's shape apart. The figures were fitted by eye against photographs."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Genus:
    """Lengths are in widths of a typical cloud, unless they carry a unit."""

    envelope_shader: str
    slices: int
    """Heights at which the envelope is stored; a multiple of 4."""
    size_per_thickness: float
    size_range_m: tuple[float, float]
    """With `size_per_thickness`, gives the default width."""
    cell: float
    """Of the envelope's finest level."""
    noise_period: float
    relief: tuple[float, float, float]
    """Of the coarse, middle and fine noise."""
    edge: tuple[float, float]
    """Over which firm and ragged cloud reach full density."""
    hang: float
    """How far the base is uneven, up and down."""
    base_density: float
    ripe_height: float
    """Above the base, at which the density is full."""
    rise: float
    """How far the billows climb in a lifetime."""
    noise_squash: float = 1.0
    """How much flatter than wide the billows are."""
    medium_shader: str = "media/billows.glsl"


GENERA = {
    "cumulus": Genus(
        envelope_shader="media/envelope/heaps.glsl",
        slices=16,
        size_per_thickness=0.72,
        size_range_m=(650, 3500),
        cell=1 / 32,
        noise_period=3.0,
        relief=(0.36, 0.075, 0.016),
        edge=(0.005, 0.05),
        hang=0.05,
        base_density=0.25,
        ripe_height=0.4,
        rise=1.3,
    ),
}

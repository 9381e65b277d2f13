"""What sets each cloud type's shape apart. The figures were fitted by eye against photographs."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Genus:
    """Lengths are in widths of a typical cloud, unless they carry a unit."""

    envelope_shader: str
    slices: int
    """Heights at which the envelope is stored; a multiple of 4."""
    usual_size_m: float
    """The default width, in a layer of the type's usual thickness."""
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
    step: float
    """Of the march, at a cloud's face."""
    raggedness: float = 0.0
    """The least: 0 is firm billows, 1 torn wisps."""
    noise_squash: tuple[float, float, float] = (1, 1, 1)
    """Along the wind, across it, and up."""
    noise_tilt: tuple[float, float] = (0.15, 0.37)
    sheet: tuple[float, float, float, float] = (0, 0, 0, 0)
    """See `u_sheet` in media/envelope/sheet.glsl."""
    freezes: bool = False
    covering_share: float = 0.15
    """Of the optical depth of a full layer. A layer too thin to stop half the light covers the ground from this on."""
    medium_shader: str = "media/billows.glsl"


_SHEET = "media/envelope/sheet.glsl"

GENERA = {
    "cumulus": Genus(
        envelope_shader="media/envelope/heaps.glsl",
        slices=16,
        usual_size_m=1000,
        cell=1 / 16,
        noise_period=3.0,
        relief=(0.52, 0.1, 0.024),
        edge=(0.003, 0.1),
        hang=0.1,
        base_density=0.35,
        ripe_height=0.3,
        rise=1.3,
        step=0.012,
    ),
    "cumulonimbus": Genus(
        envelope_shader="media/envelope/storms.glsl",
        slices=32,
        usual_size_m=8000,
        cell=1 / 64,
        noise_period=1.4,
        relief=(0.22, 0.042, 0.009),
        edge=(0.001, 0.016),
        hang=0.02,
        base_density=0.4,
        ripe_height=0.12,
        rise=2.5,
        step=0.004,
        freezes=True,
    ),
    "stratocumulus": Genus(
        envelope_shader=_SHEET,
        slices=8,
        usual_size_m=900,
        cell=1 / 16,
        noise_period=3.2,
        relief=(0.36, 0.075, 0.018),
        edge=(0.012, 0.06),
        hang=0.04,
        base_density=0.35,
        ripe_height=0.25,
        rise=0.5,
        step=0.015,
        raggedness=0.15,
        sheet=(0.6, 0.7, 0.5, 0.25),
    ),
    "stratus": Genus(
        envelope_shader=_SHEET,
        slices=8,
        usual_size_m=1600,
        cell=1 / 16,
        noise_period=3.0,
        relief=(0.15, 0.03, 0.006),
        edge=(0.03, 0.07),
        hang=0.04,
        base_density=0.3,
        ripe_height=0.15,
        rise=0.3,
        step=0.015,
        raggedness=0.6,
        noise_squash=(0.7, 1, 2),
        sheet=(1.0, 0.35, 0.25, 0.25),
    ),
    "altocumulus": Genus(
        envelope_shader=_SHEET,
        slices=8,
        usual_size_m=750,
        cell=1 / 14,
        noise_period=2.6,
        relief=(0.5, 0.09, 0.02),
        edge=(0.07, 0.14),
        hang=0.02,
        base_density=0.6,
        ripe_height=0.06,
        rise=0.3,
        step=0.025,
        raggedness=0.3,
        noise_squash=(1.2, 0.8, 0.8),
        sheet=(1.1, 0.1, 0.3, 0.45),
    ),
    "cirrus": Genus(
        envelope_shader=_SHEET,
        medium_shader="media/fibres.glsl",
        slices=4,
        usual_size_m=2550,
        cell=1 / 6,
        noise_period=17,
        relief=(1e-3, 1.0e-3, 0.9e-3),  # fibres read only the ratios
        edge=(0.1, 0.1),
        hang=1e-3,
        base_density=1,
        ripe_height=1,
        rise=0,
        step=0.018,
        noise_squash=(0.45, 1, 1),
        noise_tilt=(0.1, 0.15),
        covering_share=0.003,
        sheet=(1.0, 0.0, 0.0, 0.5),
    ),
    "fog": Genus(
        envelope_shader=_SHEET,
        slices=8,
        usual_size_m=380,
        cell=1 / 16,
        noise_period=3.5,
        relief=(0.13, 0.03, 0.006),
        edge=(0.015, 0.045),
        hang=1e-3,
        base_density=1,
        ripe_height=1e-3,
        rise=0.4,
        step=0.015,
        raggedness=0.6,
        noise_squash=(0.6, 1, 1.6),
        sheet=(1.0, 0.15, 0.15, 0.0),
    ),
}

"""Every stated limit on what a scene may ask for."""

MAX_SCENE_BYTES = 1 << 20
MAX_NESTING = 32
MAX_VALUES = 50_000
MAX_EXTENDS = 16
MAX_LAYERS = 8
MAX_LAYERS_WITH_RAIN = 12  # each takes two of the 32 textures that one shader can read
MAX_OBJECTS = 32
MAX_KEYFRAMES = 5000
MAX_SAMPLES = 65_536
MAX_FRAMES = 1_000_000
MAX_FRAME_NUMBER = 100_000_000
MAX_FPS = 1000
MAX_SIDE_PX = 16_384
MAX_REPROJECTED_SIDE_PX = 4096  # the history is not cut into tiles
MAX_PICTURE_PIXELS = 16_384 * 8192
MAX_VIDEO_SIDE_PX = 8192
MAX_GRID_SIDE = 2048
MAX_GRID_CELLS = 512**3
MAX_SEQUENCE_LENGTH = 10_000
MAX_WEATHER_BYTES = 16 << 20
MAX_WEATHER_KEYFRAMES = 300
MAX_LENGTH_M = 1e7
MAX_CAMERA_RANGE_M = 1e6
MAX_CAMERA_HEIGHT_M = 50_000
MAX_CLOUD_HEIGHT_M = 30_000
MAX_SPEED_M_S = 1000
MAX_TIME_SPEED = 1e7
MAX_DURATION_S = 1e9
MAX_NUMBER = 1e9
MAX_ANGLE_DEG = 1e6
MAX_WORLD_YEARS = 10
FIRST_YEAR = 1600
LAST_YEAR = 2999

STATED = {
    "A scene file": f"{MAX_SCENE_BYTES >> 20} MiB",
    "Nesting": f"{MAX_NESTING} levels",
    "Values in a file, with aliases expanded": f"{MAX_VALUES:,}",
    "Files that a scene extends, in all": f"{MAX_EXTENDS}",
    "Cloud layers": f"{MAX_LAYERS}, and {MAX_LAYERS_WITH_RAIN} counting what falls and each `spreading` as one",
    "Objects": f"{MAX_OBJECTS}",
    "Keyframes of one value": f"{MAX_KEYFRAMES:,}",
    "Samples a pixel": f"{MAX_SAMPLES:,}",
    "Frames": f"{MAX_FRAMES:,}",
    "A side of a picture, rendered or read": f"{MAX_SIDE_PX:,} pixels",
    "A side of a picture with `render.reprojection`": f"{MAX_REPROJECTED_SIDE_PX:,} pixels",
    "A picture that is read": f"{MAX_PICTURE_PIXELS:,} pixels",
    "A side of a video that is read": f"{MAX_VIDEO_SIDE_PX:,} pixels",
    "A grid": f"{MAX_GRID_SIDE:,} cells a side, {MAX_GRID_CELLS:,} in all",
    "Files or times in a sequence that is read": f"{MAX_SEQUENCE_LENGTH:,}",
    "A file of weather": f"{MAX_WEATHER_BYTES >> 20} MiB, of which a clip shows {MAX_WEATHER_KEYFRAMES} instants",
    "The camera's position": f"{MAX_CAMERA_RANGE_M / 1000:,.0f} km across, {MAX_CAMERA_HEIGHT_M / 1000:.0f} km up",
    "World time in a clip": f"{MAX_WORLD_YEARS} years, from a date in {FIRST_YEAR} to {LAST_YEAR}",
    "Any length": f"{MAX_LENGTH_M / 1000:,.0f} km",
    "Any angle": f"{MAX_ANGLE_DEG:,.0f} degrees",
    "Any time": f"{MAX_DURATION_S:,.0f} s",
    "Any other number": f"{MAX_NUMBER:,.0f}",
}
"""As the reference lists them."""

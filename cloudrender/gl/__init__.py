"""A thin layer over moderngl: devices, shader sources, programs and textures."""

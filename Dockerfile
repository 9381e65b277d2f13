# cloudrender with Mesa's llvmpipe, for Macs and CI:
#   docker build -t cloudrender .
#   docker run --rm -v "$PWD:/scenes" --user "$(id -u):$(id -g)" cloudrender render mine.yaml

# On ARM, moderngl and FLIP have no wheels and are compiled. The compiler stays in this stage.
FROM python:3.12-slim-bookworm AS build
RUN apt-get update && apt-get install -y --no-install-recommends g++ make
COPY pyproject.toml requirements.lock README.md LICENSE /source/
COPY cloudrender /source/cloudrender
COPY shaders /source/shaders
COPY scenes /source/scenes
# Extras, as in: --build-arg EXTRAS=geo,netcdf
ARG EXTRAS
RUN python -m venv /opt/cloudrender \
    && /opt/cloudrender/bin/pip install --no-cache-dir --constraint /source/requirements.lock \
        flip-evaluator "/source${EXTRAS:+[$EXTRAS]}"

FROM python:3.12-slim-bookworm
RUN apt-get update \
    && apt-get install -y --no-install-recommends libegl1 libgl1 libegl-mesa0 libgl1-mesa-dri libgomp1 \
    && rm -rf /var/lib/apt/lists/* \
    && install -d -m 1777 /cache
COPY --from=build /opt/cloudrender /opt/cloudrender
# Mount a volume on /cache to keep compiled shaders and baked tables from one run to the next.
ENV PATH=/opt/cloudrender/bin:$PATH XDG_CACHE_HOME=/cache
WORKDIR /scenes
ENTRYPOINT ["cloudrender"]

ARG BASE=python:3.11.11-slim-bookworm

FROM ${BASE} AS build
RUN python3 -m venv /opt/powerparts
COPY constraints.txt pyproject.toml README.md /source/
COPY assets /source/assets
COPY pages /source/pages
COPY powerparts /source/powerparts
RUN /opt/powerparts/bin/pip install --no-cache-dir --constraint /source/constraints.txt '/source[host]' \
 && /opt/powerparts/bin/pip uninstall --yes pip \
 && find /opt/powerparts -type d -name tests -prune -exec rm -r {} +

FROM ${BASE}
COPY --from=build /opt/powerparts /opt/powerparts
ENV PATH=/opt/powerparts/bin:$PATH \
    PYTHONUNBUFFERED=1 \
    NUMBA_CACHE_DIR=/tmp/kernels \
    POWERPARTS_HOST=0.0.0.0 \
    POWERPARTS_PORT=8050 \
    POWERPARTS_WORKERS=2
RUN NUMBA_CACHE_DIR=/opt/kernels python -c "from powerparts._web.server import ready_app; ready_app()" \
 && chmod -R a+rX /opt/kernels
USER 65532:65532
EXPOSE 8050
HEALTHCHECK --interval=30s --timeout=5s --start-period=120s \
  CMD ["python", "-c", "import os, urllib.request as r; r.urlopen(f'http://127.0.0.1:{os.environ[\"POWERPARTS_PORT\"]}/healthz', timeout=4)"]
# numba reads its cache only from a writable place. It compiles anew there if the processor differs.
ENTRYPOINT ["sh", "-c", "cp -r /opt/kernels /tmp/; exec powerparts \"$@\"", "powerparts"]
CMD ["serve", "--no-browser"]

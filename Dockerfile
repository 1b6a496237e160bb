ARG BASE=python:3.13-slim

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
COPY deploy/health.py /opt/health.py
ENV PATH=/opt/powerparts/bin:$PATH \
    PYTHONUNBUFFERED=1 \
    NUMBA_CACHE_DIR=/tmp/kernels \
    POWERPARTS_HOST=0.0.0.0 \
    POWERPARTS_WORKERS=2
RUN NUMBA_CACHE_DIR=/opt/kernels python -c "from powerparts._web.hosting.server import ready_app; ready_app()" \
 && chmod -R a+rX /opt/kernels /opt/health.py
USER 65532:65532
EXPOSE 8050
HEALTHCHECK --interval=30s --timeout=5s --start-period=120s CMD ["python", "-I", "/opt/health.py"]
# numba reads its cache only from a writable place. It compiles anew there if the processor differs.
ENTRYPOINT ["sh", "-c", "cp -r /opt/kernels /tmp/; exec powerparts \"$@\"", "powerparts"]
CMD ["serve", "--no-browser"]

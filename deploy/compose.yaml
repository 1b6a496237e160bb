# POWERPARTS_CACHE_SECRET=$(openssl rand -hex 32) docker compose -f deploy/compose.yaml up --build
# The dashboard is then at http://localhost:8080/partitions/
services:
  app:
    build: ..
    deploy:
      replicas: 2
    environment:
      POWERPARTS_URL_PREFIX: /partitions/
      POWERPARTS_CACHE_URL: redis://cache:6379/0
      POWERPARTS_CACHE_SECRET: ${POWERPARTS_CACHE_SECRET:?set it to a long random text}
    read_only: true
    tmpfs: [/tmp]
    cap_drop: [ALL]
    restart: unless-stopped
  cache:
    image: redis:8-alpine
    command: [redis-server, --save, "", --maxmemory, 256mb, --maxmemory-policy, allkeys-lru]
    restart: unless-stopped
  proxy:
    image: nginx:stable-alpine
    ports: ["8080:8080"]
    volumes: ["./nginx.conf:/etc/nginx/conf.d/default.conf:ro"]
    depends_on:
      app:
        condition: service_healthy
    restart: unless-stopped

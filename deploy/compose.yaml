# A public relay of two nodes behind Caddy. Not tested with Docker itself; see docs/relay.md.
#   RELAY_HOST=relay.example docker compose -f deploy/compose.yaml up -d
name: couchkey

x-relay: &relay
  build: ..
  restart: unless-stopped
  read_only: true
  cap_drop: [ALL]
  mem_limit: 512m
  ulimits:
    nofile: 65536
  logging:
    driver: local
  depends_on: [redis]
  environment:
    COUCHKEY_PUBLIC_URL: https://${RELAY_HOST:?Set RELAY_HOST to the public host name}/
    COUCHKEY_TRUST_PROXY: "true"
    COUCHKEY_REDIS: redis://redis:6379
    COUCHKEY_METRICS_HOST: 0.0.0.0
    COUCHKEY_METRICS_PORT: "9120"

services:
  relay-1: *relay
  relay-2: *relay

  redis:
    image: redis:7-alpine
    command: [redis-server, --save, "", --appendonly, "no"]
    user: redis
    restart: unless-stopped
    read_only: true

  caddy:
    image: caddy:2-alpine
    restart: unless-stopped
    ports: ["80:80", "443:443"]
    ulimits:
      nofile: 131072
    environment:
      RELAY_HOST: ${RELAY_HOST}
    volumes:
      - ./Caddyfile:/etc/caddy/Caddyfile:ro
      - certificates:/data

volumes:
  certificates:

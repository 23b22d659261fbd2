# A cluster on one machine. docs/operations.md has the commands.
name: swarm

services:
  postgres:
    image: postgres:15
    restart: unless-stopped
    command: [-c, max_connections=200]
    environment:
      POSTGRES_USER: swarm
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?choose a password of letters and digits}
    volumes: [records:/var/lib/postgresql/data]
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=swarm]
      interval: 2s
      retries: 30

  silo:
    build: &build {context: ..}
    restart: unless-stopped
    command: [serve, --role, silo]
    deploy: {replicas: 2}
    stop_grace_period: 30s
    environment: &environment
      SWARM_POSTGRES: Host=postgres;Username=swarm;Database=swarm;Password=${POSTGRES_PASSWORD}
      OTEL_EXPORTER_OTLP_ENDPOINT: http://collector:4318
      OTEL_EXPORTER_OTLP_PROTOCOL: http/protobuf
    depends_on: &database
      postgres: {condition: service_healthy}

  gateway:
    build: *build
    restart: unless-stopped
    command: [serve, --role, gateway]
    # There is no TLS here, so the ports are open to this machine alone.
    ports: ["127.0.0.1:7070:7070", "127.0.0.1:7071:7071"]
    environment: *environment
    depends_on: *database

  collector:
    image: otel/opentelemetry-collector:0.120.0
    restart: unless-stopped
    volumes: [./collector.yaml:/etc/otelcol/config.yaml:ro]
    ports: ["127.0.0.1:9464:9464"]

volumes:
  records:

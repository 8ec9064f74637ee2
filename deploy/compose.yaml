# One server, for this machine alone: docker compose -f deploy/compose.yaml up
services:
  roadmapd:
    build:
      context: ..
      dockerfile: deploy/Dockerfile
    environment:
      # The ports are published on the host's loopback only.
      ROADMAPD_INSECURE: "true"
      ROADMAPD_METRICS: 0.0.0.0:9464
      # The budget of memory follows from mem_limit.
      ROADMAPD_MAX_STORE_MB: "16000"
    ports:
      - 127.0.0.1:50051:50051
      - 127.0.0.1:9464:9464
    volumes:
      - jobs:/data
    mem_limit: 4g
    healthcheck:
      test: [CMD, roadmap, jobs, --server, "127.0.0.1:50051"]
    restart: unless-stopped
    stop_grace_period: 30s
volumes:
  jobs:

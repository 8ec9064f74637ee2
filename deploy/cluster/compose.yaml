# Three replicas on a three-node JetStream, for this machine alone:
#   docker compose -f deploy/cluster/compose.yaml up
name: roadmap-cluster

x-nats: &nats
  image: nats:2.10-alpine
  command:
    - --config=/etc/nats/roadmap.conf
  mem_limit: 1g
  cpus: 1
  healthcheck:
    test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:8222/healthz"]
    interval: 5s
    start_period: 30s
  restart: unless-stopped

services:
  nats-0:
    <<: *nats
    environment: {NODE: nats-0}
    volumes: [nats-0:/data, ./nats.conf:/etc/nats/roadmap.conf:ro]
  nats-1:
    <<: *nats
    environment: {NODE: nats-1}
    volumes: [nats-1:/data, ./nats.conf:/etc/nats/roadmap.conf:ro]
  nats-2:
    <<: *nats
    environment: {NODE: nats-2}
    volumes: [nats-2:/data, ./nats.conf:/etc/nats/roadmap.conf:ro]

  roadmapd:
    build:
      context: ../..
      dockerfile: deploy/Dockerfile
    environment:
      # NATS is on this project's network only, and the ports below on the host's loopback.
      ROADMAPD_INSECURE: "true"
      ROADMAPD_NATS: nats://nats-0:4222,nats://nats-1:4222,nats://nats-2:4222
      ROADMAPD_METRICS: 0.0.0.0:9464
      ROADMAPD_WORKERS: "2"
      ROADMAPD_THREADS: "2"
      # Below max_file_store in nats.conf. The budget of memory follows from mem_limit.
      ROADMAPD_MAX_STORE_MB: "16000"
    deploy:
      replicas: 3
    ports:
      - 127.0.0.1:50051-50053:50051
    depends_on: [nats-0, nats-1, nats-2]
    mem_limit: 4g
    cpus: 2
    healthcheck:
      test: [CMD, roadmap, jobs, --server, "127.0.0.1:50051"]
      interval: 10s
      start_period: 30s
    restart: unless-stopped
    stop_grace_period: 30s

volumes:
  nats-0:
  nats-1:
  nats-2:

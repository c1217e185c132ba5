# Two silos, Redis, Prometheus and Grafana on one machine; docs/deployment.md has the commands.
name: geocape

x-silo: &silo
  build: ../..
  # A silo advertises an IP address, which only the container itself knows.
  entrypoint: [sh, -c, 'exec geocape "$$@" --listen="$$(hostname -i)"', geocape]
  command: [silo, "--threads=${THREADS:-1}", "--http=http://0.0.0.0:8080"]
  environment:
    GEOCAPE_TOKEN: ${GEOCAPE_TOKEN:?set it in secrets.env}
    GEOCAPE_CLUSTER: redis:6379,password=${REDIS_PASSWORD:?set it in secrets.env}
  depends_on:
    redis: { condition: service_healthy }
  read_only: true
  tmpfs: [/tmp]
  init: true
  stop_grace_period: 60s
  restart: unless-stopped

services:
  silo-1:
    <<: *silo
    hostname: silo-1
    ports: ["127.0.0.1:8080:8080"]

  silo-2:
    <<: *silo
    hostname: silo-2
    ports: ["127.0.0.1:8081:8080"]

  redis:
    image: redis:7.2
    command:
      - --requirepass
      - ${REDIS_PASSWORD:?set it in secrets.env}
      - --appendonly
      - "yes"
      - --appendfsync
      - always
      - --maxmemory
      - ${REDIS_MEMORY:-1gb}
      - --maxmemory-policy
      - noeviction
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?set it in secrets.env}
    healthcheck:
      test: [CMD, redis-cli, -e, ping]
      interval: 2s
      retries: 60
    volumes: [redis:/data]
    restart: unless-stopped

  prometheus:
    image: prom/prometheus:v3.5.0
    secrets: [token]
    ports: ["127.0.0.1:9090:9090"]
    volumes:
      - ./prometheus.yml:/etc/prometheus/prometheus.yml:ro
      - ../grafana/alerts.yml:/etc/prometheus-rules/alerts.yml:ro
      - prometheus:/prometheus
    restart: unless-stopped

  grafana:
    image: grafana/grafana:12.1.0
    environment:
      GF_SECURITY_ADMIN_PASSWORD: ${GRAFANA_PASSWORD:?set it in secrets.env}
      GF_ANALYTICS_REPORTING_ENABLED: "false"
    ports: ["127.0.0.1:3000:3000"]
    volumes:
      - ../grafana/provisioning:/etc/grafana/provisioning:ro
      - ../grafana/dashboards:/var/lib/grafana/dashboards:ro
    restart: unless-stopped

secrets:
  token:
    environment: GEOCAPE_TOKEN

volumes:
  redis:
  prometheus:

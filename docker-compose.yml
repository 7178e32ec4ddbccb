# TEXTMILL_TOKEN=secret DOCUMENTS=/path/to/documents docker compose up --scale worker=2

x-service: &service
  restart: unless-stopped
  read_only: true
  security_opt: ['no-new-privileges:true']
  logging:
    driver: json-file
    options: { max-size: 10m, max-file: '3' }

x-textmill: &textmill
  <<: *service
  build: .
  cap_drop: [ALL]
  depends_on: [redis]
  stop_grace_period: 15s
  volumes:
    - ${DOCUMENTS:-./examples}:/documents:ro
    - mirror:/mirror
    # All else is read-only. It is on the disk, since a mailbox from an archive may not fit in memory.
    - /tmp

services:
  api:
    <<: *textmill
    command: [serve, --redis, 'redis://redis:6379', --workers, '0']
    environment:
      TEXTMILL_TOKEN: ${TEXTMILL_TOKEN:?Set TEXTMILL_TOKEN to a secret that clients will send}
    ports: ['127.0.0.1:9998:9998']
    mem_limit: 2g

  worker:
    <<: *textmill
    command: [worker, --redis, 'redis://redis:6379', --health-port, '9998']
    # Healthy while it reaches Redis and has the server's root.
    healthcheck:
      test:
        [CMD, node, -e, "fetch('http://127.0.0.1:9998/health').then(({ ok }) => process.exit(ok ? 0 : 1))"]
      interval: 5s
      timeout: 5s
      start_period: 20s
    # The pool's size follows these two.
    cpus: 2
    mem_limit: 3g

  redis:
    <<: *service
    image: redis:7-alpine
    # BullMQ loses jobs if Redis evicts keys.
    command: [redis-server, --appendonly, 'yes', --maxmemory-policy, noeviction]
    volumes: ['redis:/data']
    healthcheck:
      test: [CMD, redis-cli, ping]

volumes:
  mirror:
  redis:

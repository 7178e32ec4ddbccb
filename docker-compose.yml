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
    command: [worker, --redis, 'redis://redis:6379']
    # A worker listens on no port. It ends when it fails, and is then restarted.
    healthcheck: { disable: true }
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

# kcpilot on a server, behind a proxy that ends TLS. docs/server.md says what goes into .env.
name: kcpilot

x-kcpilot: &kcpilot
  build: .
  image: kcpilot
  restart: unless-stopped
  environment:
    KCPILOT_URL: ${KCPILOT_URL:?the address that people will use, such as https://kcpilot.example.org}
    KCPILOT_SECRET_KEY: ${KCPILOT_SECRET_KEY:?at least 50 random characters}
    DATABASE_URL: postgres://kcpilot:${POSTGRES_PASSWORD:?random letters and digits}@postgres:5432/kcpilot
    REDIS_URL: redis://:${REDIS_PASSWORD:?random letters and digits}@redis:6379/0
    EMAIL_URL: ${EMAIL_URL:-}
    KCPILOT_MAIL_FROM: ${KCPILOT_MAIL_FROM:-}
    OPENBLAS_NUM_THREADS: "1"
  depends_on:
    upgrade:
      condition: service_completed_successfully
    redis:
      condition: service_healthy

services:
  upgrade:
    <<: *kcpilot
    command: [kcpilot, upgrade]
    restart: "no"
    depends_on:
      postgres:
        condition: service_healthy

  web:
    <<: *kcpilot
    command: [gunicorn, kcpilot.wsgi, --bind, "0.0.0.0:8000", --workers, "3", --threads, "4", --timeout, "120"]
    ports: ["127.0.0.1:8000:8000"]
    volumes: ["backups:/backups"]
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as web; web.urlopen('http://127.0.0.1:8000/healthz', timeout=5)"]
      interval: 30s
      start_period: 30s

  # Two workers, so that an hour of Monte Carlo holds up neither mail nor documents.
  worker:
    <<: *kcpilot
    command: [celery, --app, kcpilot, worker, --queues, evaluations, --concurrency, "1"]
    healthcheck: &worker-health
      test: [CMD, python, -m, kcpilot.site.heartbeat, evaluations]
      interval: 60s
      start_period: 90s

  office:
    <<: *kcpilot
    command: [celery, --app, kcpilot, worker, --queues, "documents,mail", --concurrency, "3"]
    healthcheck:
      <<: *worker-health
      test: [CMD, python, -m, kcpilot.site.heartbeat, documents]

  beat:
    <<: *kcpilot
    command: [celery, --app, kcpilot, beat]
    healthcheck:
      <<: *worker-health
      test: [CMD, python, -m, kcpilot.site.heartbeat, mail]

  postgres:
    image: postgres:17
    restart: unless-stopped
    # Its log would otherwise quote the values of a statement that fails.
    command: [postgres, -c, log_min_error_statement=panic, -c, log_error_verbosity=terse]
    environment:
      POSTGRES_USER: kcpilot
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?}
    volumes: ["database:/var/lib/postgresql/data"]
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, kcpilot]
      interval: 5s
      retries: 20

  # It holds nothing that the database does not, so it has no volume.
  redis:
    image: redis:7
    restart: unless-stopped
    command: [redis-server, --save, "", --maxmemory-policy, noeviction, --requirepass, "${REDIS_PASSWORD:?}"]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?}
    healthcheck:
      test: [CMD-SHELL, redis-cli ping | grep -q PONG]
      interval: 5s
      retries: 20

volumes:
  database:
  backups:

# The experiments on a Dask cluster. From the repository's root:
#   mkdir -p results
#   docker compose -f docker/compose.yaml run --rm --build experiment
#   docker compose -f docker/compose.yaml down
# The cluster's network is internal, and no port is published.
name: pyiso

x-pyiso: &pyiso
  build:
    context: ..
    dockerfile: docker/Dockerfile
    args:
      BASE: ${PYISO_BASE:-debian:12.11-slim}
  init: true
  user: ${PYISO_USER:-1000:1000}
  environment:
    HOME: /tmp
  working_dir: /tmp

services:
  scheduler:
    <<: *pyiso
    command: [dask, scheduler, --no-dashboard]
    healthcheck:
      test: [CMD, python, -c, "import socket; socket.create_connection(('localhost', 8786))"]
      interval: 2s
      retries: 30

  worker:
    <<: *pyiso
    # One run at a time on each worker; the experiment enforces its own cap on memory.
    command: [dask, worker, "tcp://scheduler:8786", --nthreads=1, --memory-limit=0, --no-dashboard]
    deploy:
      replicas: ${PYISO_WORKERS:-2}
    depends_on:
      scheduler:
        condition: service_healthy

  experiment:
    <<: *pyiso
    command:
      - pyiso
      - experiment
      - run
      - ${PYISO_SUITE:-all}
      - --profile=${PYISO_PROFILE:-quick}
      - --scheduler=tcp://scheduler:8786
    working_dir: /experiment
    volumes:
      - ${PYISO_RESULTS:-../results}:/experiment/results
    depends_on:
      - worker

networks:
  default:
    internal: true

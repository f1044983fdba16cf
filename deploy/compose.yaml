# A cluster on one Docker host. docs/kubernetes.md says how to start it.

x-server: &server
  image: ${SYNCROUTE_IMAGE:-syncroute:0.1.0}
  restart: unless-stopped
  stop_grace_period: 30s
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  logging:
    driver: json-file
    options: {max-size: 10m, max-file: "3"}

services:
  coordinator:
    <<: *server
    command: [coordinator]
    environment:
      SYNCROUTE_LISTEN: 0.0.0.0:7420
      SYNCROUTE_HTTP: 0.0.0.0:7421
      SYNCROUTE_WEB: 0.0.0.0:7422
      SYNCROUTE_DATA: /data
      SYNCROUTE_TOKEN: ${SYNCROUTE_TOKEN:?set it to the token that admits clients}
      SYNCROUTE_WORKER_TOKEN: ${SYNCROUTE_WORKER_TOKEN:?set it to the token that admits workers}
    # Only this host can reach them. Add TLS before you publish them further.
    ports:
      - 127.0.0.1:${SYNCROUTE_PORT:-7420}:7420
      - 127.0.0.1:${SYNCROUTE_HTTP_PORT:-7421}:7421
      - 127.0.0.1:${SYNCROUTE_WEB_PORT:-7422}:7422
    networks: [clients, workers]
    volumes: ["data:/data"]

  worker:
    <<: *server
    command: [worker]
    environment:
      SYNCROUTE_COORDINATOR: http://coordinator:7420
      SYNCROUTE_TOKEN: ${SYNCROUTE_WORKER_TOKEN:?set it to the token that admits workers}
      SYNCROUTE_CPUS: ${SYNCROUTE_CPUS:-1}
    cpus: ${SYNCROUTE_CPUS:-1}
    networks: [workers]
    depends_on: [coordinator]

networks:
  clients:
  workers:
    internal: true

volumes:
  data:

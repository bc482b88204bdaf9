# One broker and one worker, for a trial on one machine. See docs/deploying.md.
name: recsep

services:
  broker:
    image: apache/kafka:${KAFKA_VERSION:-4.4.0}
    environment:
      KAFKA_NODE_ID: 1
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_INTER_BROKER_LISTENER_NAME: COMPOSE
      # COMPOSE is for the worker, and HOST for clients on this machine.
      KAFKA_LISTENERS: COMPOSE://:9092,CONTROLLER://localhost:9093,HOST://:9094
      KAFKA_ADVERTISED_LISTENERS: COMPOSE://broker:9092,HOST://127.0.0.1:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: COMPOSE:PLAINTEXT,CONTROLLER:PLAINTEXT,HOST:PLAINTEXT
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: 1
      KAFKA_LOG_DIRS: /var/lib/kafka/data
    ports:
      - 127.0.0.1:9092:9094
    volumes:
      - topics:/var/lib/kafka/data
    healthcheck:
      test: [CMD, /opt/kafka/bin/kafka-topics.sh, --bootstrap-server, "broker:9092", --list]
      interval: 15s
      timeout: 30s
      retries: 10

  worker:
    build:
      context: ../../connector/target
      dockerfile: ../../deploy/docker/Dockerfile # relative to the context
      args:
        KAFKA_VERSION: ${KAFKA_VERSION:-4.4.0}
    # The owner of ./data, as UID:GID.
    user: ${RECSEP_USER:-1000:1000}
    depends_on:
      broker:
        condition: service_healthy
    ports:
      # The REST API asks for no password, and whoever reaches it can read and write the worker's files.
      - 127.0.0.1:8083:8083
    volumes:
      - ./worker.properties:/etc/recsep/worker.properties:ro
      - type: bind
        source: ./data
        target: /data
        bind:
          create_host_path: false # Docker would make it for root, and the worker could not write to it

volumes:
  topics:

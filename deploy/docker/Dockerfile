# A Connect worker with recsep. The build context is the folder that holds the plugin's zip:
#   docker build -f deploy/docker/Dockerfile -t recsep-connect connector/target
ARG KAFKA_VERSION=4.4.0

FROM apache/kafka:${KAFKA_VERSION} AS unpacked
COPY --chown=appuser recsep-kafka-connect-recsep-*.zip /tmp/recsep.zip
RUN unzip -q /tmp/recsep.zip -d /tmp/plugins

FROM apache/kafka:${KAFKA_VERSION}
COPY --from=unpacked /tmp/plugins /opt/kafka/plugins
# Kafka's own log folder is writable only for the image's user, and a worker often runs as the owner of the files.
ENV LOG_DIR=/tmp/kafka-logs
EXPOSE 8083
# The image's own command starts a broker. Mount the worker's settings at this path.
CMD ["/opt/kafka/bin/connect-distributed.sh", "/etc/recsep/worker.properties"]

# Rules for Prometheus' JMX exporter on a Connect worker. docs/deploying.md lists the metrics.
includeObjectNames:
  - io.recsep:*
  - kafka.connect:type=connector-task-metrics,*

rules:
  - pattern: '^io\.recsep<type=(\w+), connector="(.*)", task=(\d+)><>(files_done|files_skipped|files_rejected|log_ends_lost|bytes|lines|scans): '
    attrNameSnakeCase: true
    name: recsep_$4_total
    type: COUNTER
    help: The count of $4 since the task started.
    labels: {type: $1, connector: $2, task: $3}

  - pattern: '^io\.recsep<type=(\w+), connector="(.*)", task=(\d+)><>(files_waiting|files_in_flight): '
    attrNameSnakeCase: true
    name: recsep_$4
    type: GAUGE
    help: The count of $4 now.
    labels: {type: $1, connector: $2, task: $3}

  - pattern: '^io\.recsep<type=(\w+), connector="(.*)", task=(\d+)><>OldestWaitingAgeMs: '
    name: recsep_oldest_waiting_age_seconds
    valueFactor: 0.001
    type: GAUGE
    help: The longest that a file has waited to be read (source), or for its next record (sink).
    labels: {type: $1, connector: $2, task: $3}

  # The exporter shows each entry of a map as an attribute, with the entry's key added to the bean's name.
  - pattern: '^io\.recsep<type=(\w+), connector="(.*)", task=(\d+), key=([^>]+)><>Endings: '
    name: recsep_endings_total
    type: COUNTER
    help: Lines by their ending since the task started.
    labels: {type: $1, connector: $2, task: $3, ending: $4}

  - pattern: '^io\.recsep<type=(\w+), connector="(.*)", task=(\d+), key=([^>]+)><>Charsets: '
    name: recsep_charsets_total
    type: COUNTER
    help: Files by their charset since the task started.
    labels: {type: $1, connector: $2, task: $3, charset: $4}

  # Connect's own bean, which outlives a failed task. Connect quotes a connector's name only if it has odd characters.
  - pattern: '^kafka\.connect<type=connector-task-metrics, connector=(?:"(.*)"|(.*)), task=(\d+)><>status: (\w+)'
    name: kafka_connect_connector_task_status
    value: 1
    type: GAUGE
    help: Always 1. The label has the task's status.
    labels: {connector: $1$2, task: $3, status: $4}

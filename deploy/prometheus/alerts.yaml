# Alerts on the metrics of jmx-exporter.yaml. docs/deploying.md says what to do about each.
groups:
  - name: recsep
    rules:
      # A failed task has no recsep metrics, so the other two alerts cannot see it.
      - alert: ConnectTaskFailed
        expr: kafka_connect_connector_task_status{status="failed"} == 1
        for: 2m
        labels:
          severity: critical
        annotations:
          summary: Task {{ $labels.task }} of {{ $labels.connector }} has failed.

      # increase() misses a counter that is above 0 at its first scrape, as when a new task meets a bad file at once.
      # The terms with "unless" catch that.
      - alert: RecsepDataNotDelivered
        expr: |
          increase(recsep_files_rejected_total[15m]) > 0
          or (recsep_files_rejected_total > 0 unless recsep_files_rejected_total offset 15m)
          or increase(recsep_log_ends_lost_total[15m]) > 0
          or (recsep_log_ends_lost_total > 0 unless recsep_log_ends_lost_total offset 15m)
        labels:
          severity: critical
        annotations:
          summary: Task {{ $labels.task }} of {{ $labels.connector }} rejected a file, or may have lost lines of a log.

      - alert: RecsepFileStuck
        expr: recsep_oldest_waiting_age_seconds > 1800
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: A file has waited over 30 minutes in the {{ $labels.type }} {{ $labels.connector }}.

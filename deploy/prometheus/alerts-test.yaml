# Run with: promtool test rules deploy/prometheus/alerts-test.yaml
# A series has one value a minute. "1x9" is 1 ten times, "_x9" is nine scrapes without it, and "stale" is its end.
rule_files: [alerts.yaml]

tests:
  - name: a task that stays failed fires, until it is restarted
    interval: 1m
    input_series:
      - series: kafka_connect_connector_task_status{connector="out", task="1", status="running"}
        values: 1x4 stale _x9 1x9
      - series: kafka_connect_connector_task_status{connector="out", task="1", status="failed"}
        values: _x5 1x9 stale
    alert_rule_test:
      - {alertname: ConnectTaskFailed, eval_time: 4m}
      - {alertname: ConnectTaskFailed, eval_time: 6m}
      - alertname: ConnectTaskFailed
        eval_time: 7m
        exp_alerts:
          - exp_labels: {severity: critical, connector: out, task: "1", status: failed}
            exp_annotations: {summary: Task 1 of out has failed.}
      - {alertname: ConnectTaskFailed, eval_time: 16m}

  - name: a paused task is quiet
    interval: 1m
    input_series:
      - series: kafka_connect_connector_task_status{connector="out", task="0", status="paused"}
        values: 1x20
    alert_rule_test:
      - {alertname: ConnectTaskFailed, eval_time: 20m}

  - name: one rejected file fires for 15 minutes
    interval: 1m
    input_series:
      - series: recsep_files_rejected_total{type="source", connector="in", task="0"}
        values: 0x29 1x30
    alert_rule_test: &fires-from-minute-30
      - {alertname: RecsepDataNotDelivered, eval_time: 29m}
      - alertname: RecsepDataNotDelivered
        eval_time: 30m
        exp_alerts: &not-delivered
          - exp_labels: {severity: critical, type: source, connector: in, task: "0"}
            exp_annotations: {summary: "Task 0 of in rejected a file, or may have lost lines of a log."}
      - {alertname: RecsepDataNotDelivered, eval_time: 43m, exp_alerts: *not-delivered}
      - {alertname: RecsepDataNotDelivered, eval_time: 46m}

  - name: so does a file that is rejected before the task's first scrape
    interval: 1m
    input_series:
      - series: recsep_files_rejected_total{type="source", connector="in", task="0"}
        values: _x30 1x30
    alert_rule_test: *fires-from-minute-30

  - name: so does the lost end of a log
    interval: 1m
    input_series:
      - series: recsep_log_ends_lost_total{type="source", connector="in", task="0"}
        values: 0x29 1x30
    alert_rule_test: *fires-from-minute-30

  - name: so does the end of a log that is lost before the task's first scrape
    interval: 1m
    input_series:
      - series: recsep_log_ends_lost_total{type="source", connector="in", task="0"}
        values: _x30 1x30
    alert_rule_test: *fires-from-minute-30

  - name: both causes at once make one alert
    interval: 1m
    input_series:
      - series: recsep_files_rejected_total{type="source", connector="in", task="0"}
        values: _x30 1x30
      - series: recsep_log_ends_lost_total{type="source", connector="in", task="0"}
        values: _x30 1x30
    alert_rule_test: *fires-from-minute-30

  - name: an old rejection is quiet, and so is the restart that resets its counter
    interval: 1m
    input_series:
      - series: recsep_files_rejected_total{type="sink", connector="out", task="0"}
        values: 3x29 0x30
    alert_rule_test:
      - {alertname: RecsepDataNotDelivered, eval_time: 29m}
      - {alertname: RecsepDataNotDelivered, eval_time: 31m}

  - name: a file that keeps waiting fires, until it is done
    interval: 1m
    input_series:
      - series: recsep_oldest_waiting_age_seconds{type="sink", connector="out", task="0"}
        values: 0+60x40 0x5
    alert_rule_test:
      - {alertname: RecsepFileStuck, eval_time: 35m}
      - alertname: RecsepFileStuck
        eval_time: 36m
        exp_alerts:
          - exp_labels: {severity: warning, type: sink, connector: out, task: "0"}
            exp_annotations: {summary: A file has waited over 30 minutes in the sink out.}
      - {alertname: RecsepFileStuck, eval_time: 41m}

  - name: a steady backlog of ten minutes is quiet
    interval: 1m
    input_series:
      - series: recsep_oldest_waiting_age_seconds{type="source", connector="in", task="0"}
        values: 600x60
    alert_rule_test:
      - {alertname: RecsepFileStuck, eval_time: 60m}

# Copies recsep/in to recsep/out on the shared volume, byte for byte, through one topic.
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata:
  name: recsep-files
  labels:
    strimzi.io/cluster: YOUR_CLUSTER
spec:
  partitions: 2
  config:
    cleanup.policy: delete # compaction would keep only the last line of each file
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaConnector
metadata:
  name: recsep-source
  labels:
    strimzi.io/cluster: recsep
spec:
  class: io.recsep.connect.source.RecsepSourceConnector
  tasksMax: 2
  config:
    topic: recsep-files
    input.path: /mnt/files/recsep/in
    on.binary: copy
    # Longer than NFS caches a file's size by default, so that a growing file does not look finished.
    file.minimum.age.ms: 65000
    key.converter: org.apache.kafka.connect.storage.StringConverter
    value.converter: org.apache.kafka.connect.storage.StringConverter
    header.converter: org.apache.kafka.connect.storage.StringConverter
    producer.override.batch.size: 262144
    producer.override.linger.ms: 20
    producer.override.compression.type: lz4
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaConnector
metadata:
  name: recsep-sink
  labels:
    strimzi.io/cluster: recsep
spec:
  class: io.recsep.connect.sink.RecsepSinkConnector
  tasksMax: 2
  config:
    topics: recsep-files
    output.path: /mnt/files/recsep/out
    on.rewind: ignore
    on.mismatch: reject
    key.converter: org.apache.kafka.connect.storage.StringConverter
    value.converter: org.apache.kafka.connect.storage.StringConverter
    header.converter: org.apache.kafka.connect.storage.StringConverter

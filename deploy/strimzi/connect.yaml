# Two workers and the volume that they share. Replace each word that starts with YOUR_. See docs/deploying.md.
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: recsep-files
spec:
  # A task can move to any worker, so all of them need the same files.
  accessModes: [ReadWriteMany]
  storageClassName: YOUR_STORAGE_CLASS
  resources:
    requests:
      storage: 10Gi
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaConnect
metadata:
  name: recsep
  annotations:
    strimzi.io/use-connector-resources: "true"
spec:
  replicas: 2
  bootstrapServers: YOUR_CLUSTER-kafka-bootstrap:9093
  tls:
    trustedCertificates:
      - secretName: YOUR_CLUSTER-cluster-ca-cert
        pattern: "*.crt"
  groupId: recsep
  configStorageTopic: recsep-connect-configs
  offsetStorageTopic: recsep-connect-offsets
  statusStorageTopic: recsep-connect-status
  config:
    # -1 is the brokers' default.
    config.storage.replication.factor: -1
    offset.storage.replication.factor: -1
    status.storage.replication.factor: -1
  # Strimzi adds the zip to its own image. It cannot run the image of deploy/docker.
  build:
    output:
      type: docker
      image: YOUR_REGISTRY/recsep-connect:1.0.0
      pushSecret: YOUR_PUSH_SECRET
    plugins:
      - name: recsep
        artifacts:
          - type: zip
            url: https://YOUR_SERVER/recsep-kafka-connect-recsep-1.0.0.zip
            sha512sum: YOUR_SHA512_OF_THE_ZIP
  metricsConfig:
    type: jmxPrometheusExporter
    valueFrom:
      configMapKeyRef:
        name: recsep-metrics # made by ../kustomization.yaml
        key: jmx-exporter.yaml
  template:
    pod:
      volumes:
        - name: files
          persistentVolumeClaim:
            claimName: recsep-files
    connectContainer:
      volumeMounts:
        - name: files
          mountPath: /mnt/files # Strimzi refuses a path outside /mnt

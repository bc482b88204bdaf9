# For Strimzi: kubectl apply -k deploy -n NAMESPACE
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - strimzi/connect.yaml
  - strimzi/connectors.yaml
configMapGenerator:
  - name: recsep-metrics
    files:
      - prometheus/jmx-exporter.yaml
    options:
      # Kustomize would not add the suffix where the KafkaConnect names this ConfigMap.
      disableNameSuffixHash: true

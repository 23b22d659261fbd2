# What silos and gateways share. Add OTEL_EXPORTER_OTLP_ENDPOINT to export telemetry.
apiVersion: v1
kind: ConfigMap
metadata: {name: swarm}
data:
  SWARM_CLUSTER_CERT: /etc/swarm/cluster/tls.crt
  SWARM_CLUSTER_KEY: /etc/swarm/cluster/tls.key
  SWARM_CLUSTER_CA: /etc/swarm/cluster/ca.crt

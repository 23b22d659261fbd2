# Offers the metrics to Prometheus, and counts traces and logs in its own log. Add the exporters of your backend.
receivers:
  otlp:
    protocols:
      http: {endpoint: "0.0.0.0:4318"}

exporters:
  debug:
  prometheus: {endpoint: "0.0.0.0:9464"}

service:
  pipelines:
    metrics: {receivers: [otlp], exporters: [prometheus]}
    traces: {receivers: [otlp], exporters: [debug]}
    logs: {receivers: [otlp], exporters: [debug]}

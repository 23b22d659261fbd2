apiVersion: apps/v1
kind: Deployment
metadata: {name: swarm-silo}
spec:
  replicas: 2
  strategy:
    rollingUpdate: {maxSurge: 1, maxUnavailable: 0}
  selector:
    matchLabels: {app: swarm, role: silo}
  template:
    metadata:
      labels: {app: swarm, role: silo}
    spec:
      # A service named swarm would otherwise add variables that start with SWARM_.
      enableServiceLinks: false
      automountServiceAccountToken: false
      terminationGracePeriodSeconds: 30
      securityContext: {runAsNonRoot: true}
      containers:
        - name: swarm
          image: swarmorleans
          args: [serve, --role, silo, --http-port, "7071", --silo-port, "11111", --client-port, "30000", --threads, "2"]
          envFrom:
            - configMapRef: {name: swarm}
            - secretRef: {name: swarm-postgres}
          env:
            - {name: SWARM_ADVERTISE, valueFrom: {fieldRef: {fieldPath: status.podIP}}}
          ports:
            - {name: http, containerPort: 7071}
            - {name: silos, containerPort: 11111}
            - {name: gateways, containerPort: 30000}
          livenessProbe:
            httpGet: {path: /health/live, port: http, scheme: HTTP}
            initialDelaySeconds: 10
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /health/ready, port: http, scheme: HTTP}
            periodSeconds: 5
            timeoutSeconds: 5
          resources:
            # No limit on the processor: a throttled silo answers probes late, and may be taken for dead.
            requests: {cpu: "2", memory: 4Gi}
            limits: {memory: 4Gi}
          securityContext:
            allowPrivilegeEscalation: false
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: cluster, mountPath: /etc/swarm/cluster, readOnly: true}
      volumes:
        - {name: cluster, secret: {secretName: swarm-cluster}}

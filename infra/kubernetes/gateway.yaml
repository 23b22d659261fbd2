apiVersion: apps/v1
kind: Deployment
metadata: {name: swarm-gateway}
spec:
  replicas: 2
  strategy:
    rollingUpdate: {maxSurge: 1, maxUnavailable: 0}
  selector:
    matchLabels: {app: swarm, role: gateway}
  template:
    metadata:
      labels: {app: swarm, role: gateway}
    spec:
      # A service named swarm would otherwise add variables that start with SWARM_.
      enableServiceLinks: false
      automountServiceAccountToken: false
      terminationGracePeriodSeconds: 30
      securityContext: {runAsNonRoot: true}
      containers:
        - name: swarm
          image: swarmorleans
          args: [serve, --role, gateway, --tls-cert, /etc/swarm/gateway/tls.crt, --tls-key, /etc/swarm/gateway/tls.key]
          envFrom:
            - configMapRef: {name: swarm}
            - secretRef: {name: swarm-postgres}
          ports:
            - {name: grpc, containerPort: 7070}
            - {name: http, containerPort: 7071}
          livenessProbe:
            httpGet: {path: /health/live, port: http, scheme: HTTPS}
            initialDelaySeconds: 10
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /health/ready, port: http, scheme: HTTPS}
            periodSeconds: 5
            timeoutSeconds: 5
          resources:
            requests: {cpu: 500m, memory: 512Mi}
            limits: {memory: 2Gi}
          securityContext:
            allowPrivilegeEscalation: false
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: cluster, mountPath: /etc/swarm/cluster, readOnly: true}
            - {name: gateway, mountPath: /etc/swarm/gateway, readOnly: true}
      volumes:
        - {name: cluster, secret: {secretName: swarm-cluster}}
        - {name: gateway, secret: {secretName: swarm-gateway}}
---
apiVersion: v1
kind: Service
metadata: {name: swarm}
spec:
  selector: {app: swarm, role: gateway}
  ports:
    - {name: grpc, port: 7070, targetPort: grpc}
    - {name: http, port: 7071, targetPort: http}

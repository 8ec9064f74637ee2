# The replicas. They need the secrets roadmap-nats and roadmap, which docs/cluster.md describes, and
# the image of deploy/Dockerfile where the nodes can pull it.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: roadmapd
spec:
  replicas: 3
  selector:
    matchLabels: {app: roadmapd}
  template:
    metadata:
      labels: {app: roadmapd}
    spec:
      automountServiceAccountToken: false
      # A service named roadmapd would otherwise set variables that look like its settings.
      enableServiceLinks: false
      # Longer than --drain-seconds.
      terminationGracePeriodSeconds: 30
      securityContext: {runAsNonRoot: true, fsGroup: 10001}
      containers:
        - name: roadmapd
          image: roadmap:0.1.0
          args:
            - --nats=tls://nats-0.nats:4222,tls://nats-1.nats:4222,tls://nats-2.nats:4222
            - --nats-ca=/etc/roadmap-nats/ca.crt
            - --nats-cert=/etc/roadmap-nats/tls.crt
            - --nats-key=/etc/roadmap-nats/tls.key
            - --tls-cert=/etc/roadmap/tls.crt
            - --tls-key=/etc/roadmap/tls.key
            - --tokens=/etc/roadmap/tokens
            - --probes=0.0.0.0:50052
            - --metrics=0.0.0.0:9464
            # A limit on CPU does not hide processors, so the threads are named. The budget of memory
            # follows from the container's limit.
            - --workers=2
            - --threads=4
            # Below max_file_store in kubernetes-nats.yaml.
            - --max-store-mb=14000
          ports:
            - {name: grpc, containerPort: 50051}
            - {name: metrics, containerPort: 9464}
          # The kubelet's gRPC probes speak no TLS, so they have a port of their own.
          startupProbe:
            grpc: {port: 50052, service: liveness}
            periodSeconds: 5
            failureThreshold: 60
          readinessProbe:
            grpc: {port: 50052}
            periodSeconds: 5
          livenessProbe:
            grpc: {port: 50052, service: liveness}
            periodSeconds: 10
            timeoutSeconds: 5
          resources:
            requests: {cpu: "4", memory: 8Gi}
            limits: {cpu: "4", memory: 8Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: nats, mountPath: /etc/roadmap-nats}
            - {name: access, mountPath: /etc/roadmap}
      volumes:
        - name: nats
          secret: {secretName: roadmap-nats, defaultMode: 0440}
        - name: access
          secret: {secretName: roadmap, defaultMode: 0440}
---
apiVersion: v1
kind: Service
metadata:
  name: roadmapd
spec:
  selector: {app: roadmapd}
  ports:
    - {name: grpc, port: 50051, targetPort: grpc}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: roadmapd
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app: roadmapd}

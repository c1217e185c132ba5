apiVersion: apps/v1
kind: Deployment
metadata:
  name: silo
spec:
  replicas: 2
  # A silo refuses to join those of another release, so all old ones stop before a new one starts.
  strategy: { type: Recreate }
  selector:
    matchLabels: { app.kubernetes.io/name: silo }
  template:
    metadata:
      labels: { app.kubernetes.io/name: silo }
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      # On SIGTERM a silo stores its work and hands it over.
      terminationGracePeriodSeconds: 60
      securityContext:
        runAsNonRoot: true
        runAsUser: 1654
        runAsGroup: 1654
        seccompProfile: { type: RuntimeDefault }
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: { app.kubernetes.io/name: silo }
      containers:
        - name: silo
          image: geocape
          args:
            - silo
            - --threads=$(DOTNET_PROCESSOR_COUNT)
            - --name=$(POD_NAME)
            - --listen=$(POD_IP)
            - --silo-port=11111
            - --gateway-port=30000
            # Every address, because kubectl port-forward arrives on the pod's loopback.
            - --http=http://0.0.0.0:8080
          env:
            # The CPU request is the one place that sets the threads, and .NET sizes itself by it too.
            - name: DOTNET_PROCESSOR_COUNT
              valueFrom:
                resourceFieldRef: { resource: requests.cpu }
            - name: POD_NAME
              valueFrom:
                fieldRef: { fieldPath: metadata.name }
            - name: POD_IP
              valueFrom:
                fieldRef: { fieldPath: status.podIP }
            - name: GEOCAPE_TOKEN
              valueFrom:
                secretKeyRef: { name: geocape, key: GEOCAPE_TOKEN }
            - name: REDIS_PASSWORD
              valueFrom:
                secretKeyRef: { name: geocape, key: REDIS_PASSWORD }
            - name: GEOCAPE_CLUSTER
              value: redis:6379,password=$(REDIS_PASSWORD)
          ports:
            - { name: http, containerPort: 8080 }
            - { name: silo, containerPort: 11111 }
            - { name: gateway, containerPort: 30000 }
          # No CPU limit: a throttled silo misses the other silos' probes and is voted dead.
          resources:
            requests: { cpu: "2", memory: 2Gi }
            limits: { memory: 4Gi }
          startupProbe:
            httpGet: { path: /health/ready, port: http }
            periodSeconds: 2
            timeoutSeconds: 2
            failureThreshold: 150
          readinessProbe:
            httpGet: { path: /health/ready, port: http }
            periodSeconds: 5
            timeoutSeconds: 5
          livenessProbe:
            httpGet: { path: /health/live, port: http }
            periodSeconds: 10
            timeoutSeconds: 5
            failureThreshold: 6
          lifecycle:
            # Lets the Service drop this pod before it stops answering.
            preStop:
              exec: { command: [sleep, "5"] }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: tmp, mountPath: /tmp }
      volumes:
        - name: tmp
          emptyDir: { sizeLimit: 256Mi }
---
apiVersion: v1
kind: Service
metadata:
  name: geocape
spec:
  selector: { app.kubernetes.io/name: silo }
  ports:
    - { name: http, port: 8080, targetPort: http }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: silo
spec:
  maxUnavailable: 1
  # Without Redis no silo is ready, and the budget would then block every drain.
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels: { app.kubernetes.io/name: silo }

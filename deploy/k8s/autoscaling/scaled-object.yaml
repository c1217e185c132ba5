apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: silo
spec:
  scaleTargetRef: { name: silo }
  # Never zero: only a silo can take a campaign or report the queue.
  # Keep it equal to the Deployment's replicas. Leaving those out instead would make an apply fall back to one silo.
  minReplicaCount: 2
  maxReplicaCount: 20
  advanced:
    horizontalPodAutoscalerConfig:
      behavior:
        scaleDown:
          stabilizationWindowSeconds: 600
          policies:
            - { type: Pods, value: 1, periodSeconds: 60 }
  triggers:
    - type: prometheus
      metadata:
        serverAddress: http://prometheus.geocape.svc:9090
        # One silo at a time reports the queue, and none for some seconds of a failover.
        query: max(max_over_time(geocape_queue_length[1m]))
        # Waiting instances for each silo.
        threshold: "50"
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: prometheus-from-keda
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/name: prometheus }
  policyTypes: [Ingress]
  ingress:
    - from:
        - namespaceSelector:
            matchLabels: { kubernetes.io/metadata.name: keda }
      ports:
        - { port: 9090 }

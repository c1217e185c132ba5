apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: silo
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/name: silo }
  policyTypes: [Ingress]
  ingress:
    # Whoever reaches Orleans can call any grain, so only silos may.
    - from:
        - podSelector:
            matchLabels: { app.kubernetes.io/name: silo }
      ports:
        - { port: 11111 }
        - { port: 30000 }
    # The API asks for the token itself.
    - ports:
        - { port: 8080 }
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: redis
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/name: redis }
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels: { app.kubernetes.io/name: silo }
      ports:
        - { port: 6379 }

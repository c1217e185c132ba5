apiVersion: v1
kind: Namespace
metadata:
  name: geocape
  labels:
    pod-security.kubernetes.io/enforce: restricted

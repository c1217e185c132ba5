apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: geocape
resources:
  - ../monitoring
  - scaled-object.yaml
patches:
  # Each apply would otherwise reset the count that KEDA has chosen.
  - target: { kind: Deployment, name: silo }
    patch: |-
      - { op: remove, path: /spec/replicas }

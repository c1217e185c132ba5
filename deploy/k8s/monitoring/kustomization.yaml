apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: geocape
resources:
  - ../base
  - ../../grafana
  - prometheus.yaml
  - grafana.yaml
configMapGenerator:
  - name: prometheus
    files: [prometheus.yml=prometheus-config.yml]

apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: geocape
resources:
  - ../base
  - ../../grafana
  - prometheus.yaml
  - grafana.yaml
# A secret of its own, since every pod that uses a secret restarts when any of its values changes.
secretGenerator:
  - name: grafana
    envs: [secrets.env] # your own, with GRAFANA_PASSWORD
configMapGenerator:
  - name: prometheus
    files: [prometheus.yml=prometheus-config.yml]

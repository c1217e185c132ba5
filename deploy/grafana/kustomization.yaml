# This folder's files as ConfigMaps, for deploy/k8s/monitoring: kustomize reads no file outside a kustomization's folder.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
configMapGenerator:
  - name: alert-rules
    files: [alerts.yml]
  - name: grafana-datasources
    files: [provisioning/datasources/prometheus.yml]
  - name: grafana-providers
    files: [provisioning/dashboards/geocape.yml]
  - name: grafana-dashboards
    files: [dashboards/geocape.json]

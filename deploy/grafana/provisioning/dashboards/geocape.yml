apiVersion: 1
providers:
  - name: geocape
    type: file
    options:
      path: /var/lib/grafana/dashboards

global:
  scrape_interval: 5s
  evaluation_interval: 15s
rule_files:
  - /etc/prometheus-rules/alerts.yml
scrape_configs:
  - job_name: geocape
    authorization:
      credentials_file: /run/secrets/geocape/token
    # A headless Service resolves to every silo, so Prometheus needs no access to the Kubernetes API.
    dns_sd_configs:
      - names: [silos]
        type: A
        port: 8080
        refresh_interval: 15s

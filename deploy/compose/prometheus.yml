global:
  scrape_interval: 5s
  evaluation_interval: 15s
rule_files:
  - /etc/prometheus-rules/alerts.yml
scrape_configs:
  - job_name: geocape
    authorization:
      credentials_file: /run/secrets/token
    static_configs:
      - targets: [silo-1:8080, silo-2:8080]

# Run with: promtool test rules alerts.test.yml
rule_files: [alerts.yml]
evaluation_interval: 1m
tests:
  - name: a campaign stalls only when it runs and nothing about it moves
    interval: 1m
    input_series:
      - { series: 'geocape_campaign_state{campaign="stuck",state="running"}', values: 1x60 }
      - { series: 'geocape_campaign_instances{campaign="stuck",state="finished"}', values: 0+1x10 10x49 }
      - { series: 'geocape_instance_gain{campaign="stuck",instance_name="a"}', values: 90x60 }
      - { series: 'geocape_instance_bound{campaign="stuck",instance_name="a"}', values: 99x60 }
      - { series: 'geocape_campaign_state{campaign="stopped",state="stopped"}', values: 1x60 }
      - { series: 'geocape_campaign_state{campaign="finishing",state="running"}', values: 1x60 }
      - { series: 'geocape_campaign_instances{campaign="finishing",state="finished"}', values: 0+1x60 }
      - { series: 'geocape_campaign_state{campaign="gaining",state="running"}', values: 1x60 }
      - { series: 'geocape_instance_gain{campaign="gaining",instance_name="a"}', values: 1+1x60 }
      - { series: 'geocape_campaign_state{campaign="bounding",state="running"}', values: 1x60 }
      - { series: 'geocape_instance_bound{campaign="bounding",instance_name="a"}', values: 99-1x60 }
      - { series: 'geocape_campaign_state{campaign="splitting",state="running"}', values: 1x60 }
      - { series: 'geocape_instance_open_subproblems{campaign="splitting",instance_name="a"}', values: 1+1x60 }
      - { series: 'geocape_campaign_state{campaign="first-pass",state="running"}', values: 1x60 }
      - { series: 'geocape_instance_gain{campaign="first-pass",instance_name="a"}', values: _x20 5 stale }
      - { series: 'geocape_instance_gain{campaign="first-pass",instance_name="b"}', values: _x40 5 stale }
    alert_rule_test:
      - { eval_time: 20m, alertname: GeoCapeCampaignStalled }
      - { eval_time: 38m, alertname: GeoCapeCampaignStalled }
      - eval_time: 45m
        alertname: GeoCapeCampaignStalled
        exp_alerts:
          - exp_labels: { severity: warning, campaign: stuck }
            exp_annotations:
              summary: Campaign stuck is running and makes no progress.
              description: With no cores, add silos or raise its priority. With cores, its gaps no longer close.

  - name: a store that fails for a moment is ridden out
    interval: 1m
    input_series:
      - { series: 'geocape_campaign_storage_fault{campaign="june"}', values: 0 1 0 1 1 }
    alert_rule_test:
      - { eval_time: 1m, alertname: GeoCapeStorageFailing }
      - eval_time: 4m
        alertname: GeoCapeStorageFailing
        exp_alerts:
          - exp_labels: { severity: critical, campaign: june }
            exp_annotations:
              summary: Campaign june cannot store its progress.
              description: Its work waits until the store is back. `geocape status` names the cause.

  - name: a store that stays out of reach is named by each silo that misses it, until it is back
    interval: 1m
    input_series:
      - { series: 'geocape_store_up{instance="a"}', values: 1 0 0 0 1 }
      - { series: 'geocape_store_up{instance="b"}', values: 1 1 0 1 1 }
    alert_rule_test:
      - { eval_time: 1m, alertname: GeoCapeStoreUnreachable }
      - eval_time: 2m
        alertname: GeoCapeStoreUnreachable
        exp_alerts:
          - exp_labels: { severity: critical, instance: a }
            exp_annotations:
              summary: Silo a cannot use its store.
              description: If all silos say so, Redis is down or full; else look at the network. The log has the cause.
      - { eval_time: 4m, alertname: GeoCapeStoreUnreachable }

  - name: a loss that two survivors count is one alert, which ends
    interval: 1m
    input_series:
      - { series: 'geocape_silos_lost_total{instance="a"}', values: 0x5 1x30 }
      - { series: 'geocape_silos_lost_total{instance="b"}', values: 0x5 1x30 }
    alert_rule_test:
      - { eval_time: 5m, alertname: GeoCapeSiloLost }
      - eval_time: 7m
        alertname: GeoCapeSiloLost
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations:
              summary: A silo died without handing over its work.
              description: The others go on from the stored state. Look for a killed process or a lost machine.
      - { eval_time: 20m, alertname: GeoCapeSiloLost }

  - name: a silo is down when it stays away for longer than a restart
    interval: 1m
    input_series:
      - { series: 'up{job="geocape",instance="a"}', values: 1 1 0 0 0 0 }
      - { series: 'up{job="geocape",instance="restarted"}', values: 1 1 1 1 0 0 }
      - { series: 'up{job="other",instance="c"}', values: 0x5 }
    alert_rule_test:
      - eval_time: 5m
        alertname: GeoCapeSiloDown
        exp_alerts:
          - exp_labels: { severity: warning, job: geocape, instance: a }
            exp_annotations:
              summary: Prometheus cannot scrape silo a.
              description: The silo is down, or Prometheus does not have its token.

  - name: the cluster is down when no silo takes over the reporting
    interval: 1m
    input_series:
      - { series: 'geocape_silos{instance="a"}', values: 2x4 stale }
      - { series: 'geocape_silos{instance="b"}', values: _x10 1x4 stale }
    alert_rule_test:
      - { eval_time: 9m, alertname: GeoCapeClusterDown }
      - { eval_time: 14m, alertname: GeoCapeClusterDown }
      - eval_time: 23m
        alertname: GeoCapeClusterDown
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations:
              summary: No silo reports the cluster's figures.
              description: Every silo is down, or none can reach Redis.

  - name: crashes add up over silos, and a single one is no alert
    interval: 1m
    input_series:
      - { series: 'geocape_solver_crashes_total{instance="a",strategy="milp"}', values: 0x20 1 2x5 }
      - { series: 'geocape_solver_crashes_total{instance="b",strategy="milp"}', values: 0x20 1 2x5 }
      - { series: 'geocape_solver_crashes_total{instance="a",strategy="cp-sat"}', values: 0x20 1x6 }
    alert_rule_test:
      - { eval_time: 20m, alertname: GeoCapeSolverCrashing }
      - eval_time: 25m
        alertname: GeoCapeSolverCrashing
        exp_alerts:
          - exp_labels: { severity: warning, strategy: milp }
            exp_annotations:
              summary: The solver of strategy milp keeps crashing.
              description: Each crash costs its round. The silos' logs give the cause; look first at memory limits.

  - name: a mission is silent when its heartbeat stands still or vanishes
    interval: 1m
    input_series:
      - { series: 'geocape_mission_heartbeat_timestamp_seconds{instance="alive"}', values: 0+60x40 }
      - { series: 'geocape_mission_heartbeat_timestamp_seconds{instance="hung"}', values: 0+60x10 600x29 }
      - { series: 'geocape_mission_heartbeat_timestamp_seconds{instance="gone"}', values: 0+60x30 stale }
    alert_rule_test:
      - { eval_time: 20m, alertname: GeoCapeMissionSilent }
      - eval_time: 36m
        alertname: GeoCapeMissionSilent
        exp_alerts:
          - exp_labels: { severity: critical, instance: hung }
            exp_annotations:
              summary: The mission at hung is not being operated.
              description: The last plan stands until the day ends. Start `geocape operate` again on the same folder.
          - exp_labels: { severity: critical, instance: gone }
            exp_annotations:
              summary: The mission at gone is not being operated.
              description: The last plan stands until the day ends. Start `geocape operate` again on the same folder.

  - name: a mission's troubles fire, but fresh readings make up for an old forecast
    interval: 1m
    input_series:
      - { series: 'geocape_mission_forecast_age_seconds{instance="a"}', values: 86000+60x40 }
      - { series: 'geocape_mission_forecast_age_seconds{instance="seeing"}', values: 86000+60x40 }
      - { series: 'geocape_mission_reading_age_seconds{instance="seeing"}', values: 600x40 }
      - { series: 'geocape_mission_replan_due{instance="a"}', values: 0 1 1 0 0 1x35 }
      - { series: 'geocape_mission_set_aside_files_total{instance="a"}', values: 3x10 4x29 }
      - { series: 'geocape_mission_unmet_requests{instance="a",required="false"}', values: 2x40 }
      - { series: 'geocape_mission_unmet_requests{instance="a",required="true"}', values: 0x10 1x29 }
    alert_rule_test:
      - { eval_time: 9m, alertname: GeoCapeForecastStale }
      - { eval_time: 13m, alertname: GeoCapeReplanFailing }
      - { eval_time: 9m, alertname: GeoCapeFileSetAside }
      - { eval_time: 9m, alertname: GeoCapeRequestUnmet }
      - eval_time: 20m
        alertname: GeoCapeForecastStale
        exp_alerts:
          - exp_labels: { severity: warning, instance: a }
            exp_annotations:
              summary: The mission at a plans on old cloud.
              description: Its forecast is over a day old, and nothing was seen for three hours. Look at the feed.
      - eval_time: 20m
        alertname: GeoCapeReplanFailing
        exp_alerts:
          - exp_labels: { severity: critical, instance: a }
            exp_annotations:
              summary: The mission at a cannot replan.
              description: The old plan stands. The journal's last "kept" entry has the cause.
      - eval_time: 20m
        alertname: GeoCapeFileSetAside
        exp_alerts:
          - exp_labels: { severity: warning, instance: a }
            exp_annotations:
              summary: The mission at a has set a broken or stale file aside.
              description: The folder set-aside has a copy, and the journal has the cause.
      - eval_time: 20m
        alertname: GeoCapeRequestUnmet
        exp_alerts:
          - exp_labels: { severity: critical, instance: a, required: "true" }
            exp_annotations:
              summary: The plan at a misses a required request.
              description: The day's page, current.html, names it.

# Prometheus alert rules. They expect the silos in a job named geocape.
groups:
  - name: geocape
    rules:
      # Progress is an instance that ends or begins, a figure that moves, or a proof that opens or closes a part.
      - alert: GeoCapeCampaignStalled
        expr: |
          max by (campaign) (geocape_campaign_state{state="running"})
          unless on (campaign) (
            changes(geocape_campaign_instances{state=~"finished|failed"}[5m]) > 0
            or changes(geocape_instance_gain[5m]) > 0
            or changes(geocape_instance_bound[5m]) > 0
            or changes(geocape_instance_open_subproblems[5m]) > 0
            or (geocape_instance_gain unless geocape_instance_gain offset 5m)
          )
        for: 25m
        labels: { severity: warning }
        annotations:
          summary: Campaign {{ $labels.campaign }} is running and makes no progress.
          description: With no cores, add silos or raise its priority. With cores, its gaps no longer close.

      - alert: GeoCapeStorageFailing
        expr: max by (campaign) (geocape_campaign_storage_fault) > 0
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: Campaign {{ $labels.campaign }} cannot store its progress.
          description: Its work waits until the store is back. `geocape status` names the cause.

      # Each silo reports this by itself, so it needs neither a campaign nor a cluster that still works.
      - alert: GeoCapeStoreUnreachable
        expr: geocape_store_up == 0
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: Silo {{ $labels.instance }} cannot use its store.
          description: If all silos say so, Redis is down or full; else look at the network. The log has the cause.

      # Every survivor counts the same loss, so take the largest count and not the sum.
      - alert: GeoCapeSiloLost
        expr: max(increase(geocape_silos_lost_total[10m])) > 0
        labels: { severity: warning }
        annotations:
          summary: A silo died without handing over its work.
          description: The others go on from the stored state. Look for a killed process or a lost machine.

      - alert: GeoCapeSiloDown
        expr: up{job="geocape"} == 0
        for: 2m
        labels: { severity: warning }
        annotations:
          summary: Prometheus cannot scrape silo {{ $labels.instance }}.
          description: The silo is down, or Prometheus does not have its token.

      # With service discovery a lost silo leaves no target that could be down, and the last leaves no survivor.
      - alert: GeoCapeClusterDown
        expr: absent(geocape_silos)
        for: 7m
        labels: { severity: critical }
        annotations:
          summary: No silo reports the cluster's figures.
          description: Every silo is down, or none can reach Redis.

      - alert: GeoCapeSolverCrashing
        expr: sum by (strategy) (increase(geocape_solver_crashes_total[15m])) >= 3
        labels: { severity: warning }
        annotations:
          summary: The solver of strategy {{ $labels.strategy }} keeps crashing.
          description: Each crash costs its round. The silos' logs give the cause; look first at memory limits.

  # These serve `geocape operate`, scraped at its --metrics-port or through its metrics.prom. They need no silo.
  - name: geocape-mission
    rules:
      # A file of metrics outlives its writer, and a server can answer while the loop hangs.
      - alert: GeoCapeMissionSilent
        expr: |
          time() - geocape_mission_heartbeat_timestamp_seconds > 900
          or (last_over_time(geocape_mission_heartbeat_timestamp_seconds[1d])
            unless geocape_mission_heartbeat_timestamp_seconds)
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: The mission at {{ $labels.instance }} is not being operated.
          description: The last plan stands until the day ends. Start `geocape operate` again on the same folder.

      - alert: GeoCapeForecastStale
        expr: geocape_mission_forecast_age_seconds > 86400 unless geocape_mission_reading_age_seconds < 10800
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: The mission at {{ $labels.instance }} plans on old cloud.
          description: Its forecast is over a day old, and nothing was seen for three hours. Look at the feed.

      - alert: GeoCapeReplanFailing
        expr: geocape_mission_replan_due > 0
        for: 10m
        labels: { severity: critical }
        annotations:
          summary: The mission at {{ $labels.instance }} cannot replan.
          description: The old plan stands. The journal's last "kept" entry has the cause.

      - alert: GeoCapeFileSetAside
        expr: increase(geocape_mission_set_aside_files_total[30m]) > 0
        labels: { severity: warning }
        annotations:
          summary: The mission at {{ $labels.instance }} has set a broken or stale file aside.
          description: The folder set-aside has a copy, and the journal has the cause.

      - alert: GeoCapeRequestUnmet
        expr: geocape_mission_unmet_requests{required="true"} > 0
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: The plan at {{ $labels.instance }} misses a required request.
          description: The day's page, current.html, names it.

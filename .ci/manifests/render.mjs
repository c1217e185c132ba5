import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export const deploy = new URL("../../deploy/", import.meta.url);

export const overlays = readdirSync(new URL("k8s", deploy), { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map((entry) => entry.name);

/** Renders a copy, so that a user's own secrets are neither needed nor touched. */
export function render(overlay, { redis = "only-a-check", grafana = "only-a-check" } = {}) {
  const copy = mkdtempSync(join(tmpdir(), "geocape-deploy-"));
  try {
    cpSync(deploy, copy, { recursive: true });
    writeFileSync(join(copy, "k8s/base/secrets.env"), `GEOCAPE_TOKEN=only-a-check\nREDIS_PASSWORD=${redis}\n`);
    writeFileSync(join(copy, "k8s/monitoring/secrets.env"), `GRAFANA_PASSWORD=${grafana}\n`);
    return execFileSync("kubectl", ["kustomize", join(copy, "k8s", overlay)], { encoding: "utf8" });
  } finally {
    rmSync(copy, { recursive: true });
  }
}

import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { parse, parseAllDocuments } from "yaml";
import { deploy, overlays, render } from "./render.mjs";

const read = (path) => readFileSync(new URL(path, deploy), "utf8");

/** The schemas let unknown fields pass, so this also refuses any field that the validator never looked at. */
async function validate(resource) {
  const source = resource.apiVersion.startsWith("keda.sh/") ? "@kubernetes-models/keda" : "kubernetes-models";
  const Model = (await import(`${source}/${resource.apiVersion}`))[resource.kind];
  const unread = new Set();
  const watch = (value, path) => {
    if (value === null || typeof value !== "object") return value;
    const watched = Array.isArray(value) ? [] : {};
    for (const [key, child] of Object.entries(value)) {
      unread.add(`${path}.${key}`);
      watched[key] = watch(child, `${path}.${key}`);
    }
    return new Proxy(watched, { get: (target, key) => (unread.delete(`${path}.${String(key)}`), target[key]) });
  };
  Model.prototype.validate.call(watch(resource, resource.kind));
  assert.deepEqual([...unread], [], `unknown fields in ${resource.metadata.name}`);
}

function assertSound(workload, resources) {
  const { metadata, spec: pod } = workload.spec.template;
  const find = (kind, name) => resources.find((other) => other.kind === kind && other.metadata.name === name)
    ?? assert.fail(`${workload.metadata.name} needs the missing ${kind} ${name}`);
  assert.ok(pod.securityContext.runAsNonRoot);
  assert.ok(selects(workload.spec.selector.matchLabels, metadata.labels));
  const policies = resources.filter((other) => other.kind === "NetworkPolicy");
  assert.ok(policies.some((policy) => selects(policy.spec.podSelector.matchLabels, metadata.labels)));
  for (const volume of pod.volumes ?? []) {
    if (volume.configMap) find("ConfigMap", volume.configMap.name);
    if (volume.secret) find("Secret", volume.secret.secretName);
  }
  for (const variable of pod.containers.flatMap((container) => container.env ?? [])) {
    const secret = variable.valueFrom?.secretKeyRef;
    if (secret) assert.ok(find("Secret", secret.name).data[secret.key], `the secret lacks ${secret.key}`);
  }
}

const selects = (selector, labels) => Object.entries(selector).every(([key, value]) => labels[key] === value);

for (const name of overlays) {
  test(`${name} renders to valid resources that find one another`, async () => {
    const resources = parseAllDocuments(render(name)).map((document) => document.toJS());
    const workloads = resources.filter((resource) => resource.spec?.template);
    assert.ok(workloads.length >= 2);
    for (const resource of resources) await validate(resource);
    for (const workload of workloads) assertSound(workload, resources);
    for (const service of resources.filter((resource) => resource.kind === "Service")) {
      assert.ok(workloads.some((workload) => selects(service.spec.selector, workload.spec.template.metadata.labels)));
    }
  });
}

test("a misspelt field and a wrong type are both caught", async () => {
  const service = (port) => ({ apiVersion: "v1", kind: "Service", metadata: { name: "a" }, spec: { ports: [port] } });
  await validate(service({ port: 80 }));
  await assert.rejects(validate(service({ port: 80, targetPrt: 80 })), /unknown fields/);
  await assert.rejects(validate(service({ port: "eighty" })), /must be integer/);
});

test("the compose file mounts what exists, asks for known secrets and publishes only on loopback", () => {
  const { services, volumes } = parse(read("compose/compose.yaml"), { merge: true });
  for (const service of Object.values(services)) {
    for (const port of service.ports ?? []) assert.match(port, /^127\.0\.0\.1:/);
    for (const [source] of (service.volumes ?? []).map((volume) => volume.split(":"))) {
      assert.ok(source in volumes || existsSync(new URL(`compose/${source}`, deploy)), `${source} is missing`);
    }
  }
  for (const [, name] of read("compose/compose.yaml").matchAll(/\$\{(\w+):\?/g)) {
    assert.match(read("secrets.env.example"), new RegExp(`^${name}=$`, "m"));
  }
  for (const target of parse(read("compose/prometheus.yml")).scrape_configs[0].static_configs[0].targets) {
    const [host, port] = target.split(":");
    assert.ok(services[host].command.includes(`--http=http://0.0.0.0:${port}`));
  }
});

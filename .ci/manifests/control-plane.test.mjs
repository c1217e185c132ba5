import assert from "node:assert/strict";
import { test } from "node:test";
import { ControlPlane } from "./control-plane.mjs";
import { overlays, render } from "./render.mjs";

/** Lets the API server take a ScaledObject. Its fields are held to KEDA's schema in manifests.test.mjs. */
const scaledObjects = {
  apiVersion: "apiextensions.k8s.io/v1",
  kind: "CustomResourceDefinition",
  metadata: { name: "scaledobjects.keda.sh" },
  spec: {
    group: "keda.sh",
    scope: "Namespaced",
    names: { kind: "ScaledObject", plural: "scaledobjects" },
    versions: [{
      name: "v1alpha1",
      served: true,
      storage: true,
      schema: { openAPIV3Schema: { type: "object", "x-kubernetes-preserve-unknown-fields": true } },
    }],
  },
};

const room = { cpu: "4", memory: "16Gi", pods: "20" };
const node = { apiVersion: "v1", kind: "Node", metadata: { name: "only" }, status: { capacity: room } };

const volume = {
  apiVersion: "v1",
  kind: "PersistentVolume",
  metadata: { name: "data" },
  spec: { capacity: { storage: "10Gi" }, accessModes: ["ReadWriteOnce"], hostPath: { path: "/never-mounted" } },
};

// Each step starts from the cluster that the one before has left.
test("on a real control plane", async (t) => {
  const plane = new ControlPlane();
  const silos = () => plane.get("pods", "--selector=app.kubernetes.io/name=silo").items;
  const redis = () => plane.get("pod/redis-0");
  const secretOf = (pod) => pod.spec.containers[0].env[0].valueFrom.secretKeyRef.name;
  try {
    await plane.start();

    await t.test("the documented step gives an earlier release's Redis its new policy", async () => {
      const base = render("base", { redis: "" });
      plane.apply(base.replace("podManagementPolicy: Parallel", "podManagementPolicy: OrderedReady"));
      const { uid } = (await plane.until("Redis has a pod", redis)).metadata;
      plane.kubectl(["delete", "statefulset", "redis", "--cascade=orphan"]);
      plane.apply(base);
      assert.equal(redis().metadata.uid, uid);
    });

    await t.test("a corrected password reaches a Redis that never became ready", async () => {
      const wrong = secretOf(redis());
      plane.apply(render("base"));
      await plane.until("Redis has the new secret", () => secretOf(redis()) !== wrong);
    });

    await t.test("the disruption budget lets a drain go on while no silo is ready", async () => {
      plane.apply(node);
      const placed = () => silos().filter((pod) => pod.spec.nodeName);
      await plane.until("the silos fill the node", () => placed().length === 2);
      for (const { metadata } of placed()) {
        const running = JSON.stringify({ status: { phase: "Running" } });
        plane.kubectl(["patch", "pod", metadata.name, "--subresource=status", `--patch=${running}`]);
      }
      const { name } = placed()[0].metadata;
      plane.kubectl(
        ["create", `--raw=/api/v1/namespaces/geocape/pods/${name}/eviction?dryRun=All`, "--filename=-"],
        JSON.stringify({ apiVersion: "policy/v1", kind: "Eviction", metadata: { name } }));
    });

    await t.test("a silo makes way for Redis on a node that the silos have filled", async () => {
      plane.apply(volume);
      const evicted = await plane.until("a silo must go", () => silos().find((pod) => pod.metadata.deletionTimestamp));
      plane.kubectl(["delete", "pod", evicted.metadata.name, "--force", "--grace-period=0"]);
      await plane.until("Redis is placed", () => redis().spec.nodeName);
    });

    await t.test("a new Grafana password restarts nothing else", () => {
      const workloads = ["deployment/grafana", "deployment/silo", "deployment/prometheus", "statefulset/redis"];
      plane.apply(render("monitoring"));
      const before = workloads.map((workload) => JSON.stringify(plane.get(workload).spec));
      plane.apply(render("monitoring", { grafana: "another" }));
      const changed = workloads.filter((workload, at) => JSON.stringify(plane.get(workload).spec) !== before[at]);
      assert.deepEqual(changed, ["deployment/grafana"]);
    });

    await t.test("switching to autoscaling keeps the silos, also where KEDA is missing", () => {
      assert.throws(() => plane.apply(render("autoscaling")), /ScaledObject/);
      assert.equal(plane.get("deployment/silo").spec.replicas, 2);
    });

    await t.test("every overlay passes strict validation, and its pods are admitted", async () => {
      plane.apply(scaledObjects);
      await plane.until("ScaledObject is known", () => plane.get("scaledobjects"));
      for (const overlay of overlays) plane.apply(render(overlay));
      const names = () => new Set(plane.get("pods").items.map((pod) => pod.metadata.labels["app.kubernetes.io/name"]));
      await plane.until("every workload has a pod", () => names().size === 4);
      assert.equal(plane.get("scaledobject/silo").spec.minReplicaCount, plane.get("deployment/silo").spec.replicas);
      assert.throws(() => plane.apply(render("base").replace("maxSkew", "maxSkeww")), /unknown field/);
    });
  } finally {
    await plane.stop();
  }
});

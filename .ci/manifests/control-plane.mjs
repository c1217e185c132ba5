import { execFileSync, spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

const patienceMs = 180_000;

async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, "127.0.0.1"));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return ports;
}

/**
 * A real API server, controller manager and scheduler on loopback. It has no kubelet, which would rewrite the
 * machine's sysctls, so no container ever runs: tests write the nodes and the status of pods themselves.
 */
export class ControlPlane {
  #folder = mkdtempSync(join(tmpdir(), "geocape-control-plane-"));
  #config = join(this.#folder, "kubeconfig");
  #children = [];

  async start() {
    const [etcd, peer, api] = await freePorts(3);
    const [certificate, key, tokens] = ["tls.crt", "tls.key", "tokens.csv"].map((name) => join(this.#folder, name));
    const token = randomBytes(24).toString("hex");
    execFileSync("openssl", [
      "req", "-x509", "-newkey", "rsa:2048", "-nodes", "-days", "1", "-subj", "/CN=test",
      "-addext", "subjectAltName=IP:127.0.0.1", "-keyout", key, "-out", certificate,
    ], { stdio: "pipe" });
    writeFileSync(tokens, `${token},admin,admin,system:masters\n`);
    writeFileSync(this.#config, JSON.stringify({
      apiVersion: "v1",
      kind: "Config",
      clusters: [
        { name: "test", cluster: { server: `https://127.0.0.1:${api}`, "certificate-authority": certificate } },
      ],
      users: [{ name: "test", user: { token } }],
      contexts: [{ name: "test", context: { cluster: "test", user: "test", namespace: "geocape" } }],
      "current-context": "test",
    }));

    const [etcdUrl, peerUrl] = [etcd, peer].map((port) => `http://127.0.0.1:${port}`);
    this.#run("etcd", [
      `--data-dir=${join(this.#folder, "etcd")}`, `--listen-client-urls=${etcdUrl}`,
      `--advertise-client-urls=${etcdUrl}`, `--listen-peer-urls=${peerUrl}`,
      `--initial-advertise-peer-urls=${peerUrl}`, `--initial-cluster=default=${peerUrl}`,
    ]);
    this.#run("kube-apiserver", [
      `--etcd-servers=${etcdUrl}`, "--bind-address=127.0.0.1", `--secure-port=${api}`,
      "--advertise-address=127.0.0.1", "--endpoint-reconciler-type=none", "--service-cluster-ip-range=10.0.0.0/24",
      `--tls-cert-file=${certificate}`, `--tls-private-key-file=${key}`, `--token-auth-file=${tokens}`,
      "--authorization-mode=RBAC", "--service-account-issuer=test", `--service-account-key-file=${key}`,
      `--service-account-signing-key-file=${key}`, "--disable-admission-plugins=TaintNodesByCondition",
    ]);
    await this.until("the API server is ready", () => this.kubectl(["get", "--raw=/readyz"]));

    const common = [`--kubeconfig=${this.#config}`, "--secure-port=0", "--leader-elect=false"];
    const controllers = [
      "deployment", "replicaset", "statefulset", "disruption", "serviceaccount", "persistentvolume-binder",
      "garbagecollector",
    ];
    this.#run("kube-controller-manager", [...common, `--controllers=${controllers}`]);
    this.#run("kube-scheduler", common);
  }

  async stop() {
    const running = this.#children.filter((child) => child.exitCode === null && child.kill("SIGKILL"));
    await Promise.all(running.map((child) => once(child, "exit")));
    rmSync(this.#folder, { recursive: true });
  }

  /** Reaches this control plane alone, whatever the user's own configuration names. */
  kubectl(words, input) {
    const own = [`--kubeconfig=${this.#config}`, `--cache-dir=${join(this.#folder, "cache")}`];
    return execFileSync("kubectl", [...own, ...words], { input, encoding: "utf8", stdio: "pipe" });
  }

  /** An unknown field fails, and so does a warning, such as one of the pod security standard. */
  apply(manifests) {
    const text = typeof manifests === "string" ? manifests : JSON.stringify(manifests);
    this.kubectl(["apply", "--validate=strict", "--warnings-as-errors", "--openapi-patch=false", "--filename=-"], text);
  }

  get(...words) {
    return JSON.parse(this.kubectl(["get", ...words, "--output=json"]));
  }

  /** Tries until the answer is truthy. */
  async until(what, attempt) {
    let failure;
    for (const end = Date.now() + patienceMs; Date.now() < end; await sleep(500)) {
      const ended = this.#children.find((child) => child.exitCode !== null);
      if (ended) throw new Error(`${ended.spawnfile} has ended:\n${this.#log(ended.spawnfile)}`);
      try {
        const answer = attempt();
        if (answer) return answer;
      } catch (error) {
        failure = error;
      }
    }
    throw new Error(`waited in vain until ${what}`, { cause: failure });
  }

  #run(program, words) {
    const log = openSync(join(this.#folder, `${program}.log`), "w");
    this.#children.push(spawn(program, words, { stdio: ["ignore", log, log] }));
  }

  #log(program) {
    return readFileSync(join(this.#folder, `${program}.log`), "utf8").slice(-2000);
  }
}

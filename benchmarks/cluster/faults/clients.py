"""Users of the HTTP API, who write down all that they are told."""

import http.client
import json
import random
import threading
import time

from servers import SILOS

CAMPAIGNS = "/api/v1/campaigns"
FIGURES = ("gain", "bound", "stopReason", "seconds", "error")
PATIENCE = 3
NETWORK_FAILURES = (OSError, http.client.HTTPException)


def in_background(work, *arguments):
    thread = threading.Thread(target=work, args=arguments, daemon=True)
    thread.start()
    return thread


class Clients:
    def __init__(self, cluster, history):
        self.cluster, self.history = cluster, history
        self.acknowledged, self.finished, self.answering = [], set(), set()
        self.is_reading = True
        self.readers = [in_background(self.keep_reading, silo) for silo in SILOS]

    def send(self, silo, path, body=None):
        connection = http.client.HTTPConnection(self.cluster.network.address[silo], 8080, timeout=PATIENCE)
        headers = {"Authorization": f"Bearer {self.cluster.token}", "Content-Type": "application/json"}
        connection.request("POST" if body else "GET", path, body, headers)
        return connection.getresponse()

    def ask(self, silo, path, body=None):
        """The status and the body; the status is None where no answer came."""
        try:
            with self.send(silo, path, body) as answer:
                return answer.status, answer.read()
        except NETWORK_FAILURES:
            return None, b""

    def is_ready(self, silo):
        return self.ask(silo, "/health/ready")[0] == 200

    def any_silo(self):
        """As a load balancer would choose."""
        return random.choice(list(self.answering) or SILOS)

    def submit(self, name, instances):
        """Repeats the request until a silo acknowledges it."""
        body, start = json.dumps({"name": name, "timeLimit": "2s", "instances": instances}), time.monotonic()
        while (answer := self.ask(self.any_silo(), CAMPAIGNS, body))[0] not in (200, 201):
            if answer[0] not in (None, 503):
                self.history.add("refusal", start, campaign=name, status=answer[0], detail=answer[1].decode())
            time.sleep(0.3)
        self.history.add("acknowledged", start, campaign=name, instances=[one["name"] for one in instances])
        self.acknowledged.append(name)

    def read(self, silo, name, kind="reading"):
        start = time.monotonic()
        status, body = self.ask(silo, f"{CAMPAIGNS}/{name}/instances")
        if status == 200:
            answer = json.loads(body)
            self.note(kind, start, silo, answer["campaign"], answer["instances"])
        elif status not in (None, 503):
            self.history.add("refusal", start, campaign=name, status=status, detail=body.decode())
        return status == 200

    def note(self, kind, start, silo, campaign, instances, **more):
        figures = {one["name"]: {key: one[key] for key in FIGURES} for one in instances}
        counts = None if campaign["storageFault"] else {key: campaign[key] for key in ("finished", "optimal")}
        self.history.add(
            kind, start, silo=silo, campaign=campaign["name"], state=campaign["state"], counts=counts, figures=figures,
            **more)
        if campaign["state"] == "finished":
            self.finished.add(campaign["name"])

    def keep_reading(self, silo):
        """Mostly the open campaigns, but also those that have just ended, of which a stale silo would not know."""
        while self.is_reading:
            names = [name for name in self.acknowledged if name not in self.finished] * 2 + self.acknowledged[-4:]
            answers = self.read(silo, random.choice(names)) if names else self.is_ready(silo)
            (self.answering.add if answers else self.answering.discard)(silo)
            time.sleep(0.1)

    def watch(self, name):
        while self.is_reading and name not in self.finished:
            silo, start = self.any_silo(), time.monotonic()
            try:
                with self.send(silo, f"{CAMPAIGNS}/{name}/events") as stream:
                    for line in stream:
                        if line.startswith(b"data:") and line.endswith(b"\n") and b'"changed"' in line:
                            update = json.loads(line[5:])
                            self.note(
                                "reading", start, silo, update["campaign"], update["changed"] + update["running"],
                                stream=f"{silo}{start}")
            except NETWORK_FAILURES:
                pass
            time.sleep(0.3)

    def stop_reading(self):
        self.is_reading = False
        for reader in self.readers:
            reader.join()

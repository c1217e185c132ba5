"""Redis and the silos, each on a host of its own, under a supervisor that starts again whatever ends."""

import os
import secrets
import signal
import subprocess
import threading
import time

SILOS = ("a", "b", "c", "d", "e")
REDIS = "redis"
RESTART_PAUSE = 2


class Server:
    def __init__(self, command, log, environment):
        self.command, self.log, self.environment = command, log, environment
        self.lock, self.holds, self.frozen, self.ended = threading.Lock(), 0, [], None
        self.start()

    def start(self):
        with self.log.open("a") as log:
            self.process = subprocess.Popen(self.command, env=self.environment, stdout=log, stderr=log)
        self.ended = None

    def supervise(self):
        with self.lock:
            if self.process.poll() is not None:
                self.ended = self.ended or time.monotonic()
                if self.holds == 0 and time.monotonic() - self.ended > RESTART_PAUSE:
                    self.start()

    def freeze(self):
        """Returns what thaws it, once every freeze that overlaps this one is over too."""
        with self.lock:
            process = self.process
            self.frozen.append(process)
            process.send_signal(signal.SIGSTOP)
        return lambda: self.thaw(process)

    def thaw(self, process):
        with self.lock:
            self.frozen.remove(process)
            if process not in self.frozen:
                process.send_signal(signal.SIGCONT)

    def end(self, how):
        """Returns what lets it start again."""
        with self.lock:
            self.holds += 1
            self.process.send_signal(how)
        return self.release

    def release(self):
        with self.lock:
            self.holds -= 1
            if self.holds == 0 and self.process.poll() is not None:
                self.start()


class Cluster:
    def __init__(self, geocape, network, folder):
        self.network, self.token = network, secrets.token_hex(16)
        environment = {**os.environ, "GEOCAPE_TOKEN": self.token, "GEOCAPE_CLUSTER": f"{network.address[REDIS]}:6379"}
        (folder / "redis").mkdir()
        commands = {REDIS: [
            "redis-server", "--bind", network.address[REDIS], "--protected-mode", "no", "--dir", folder / "redis",
            "--save", "", "--appendonly", "yes", "--appendfsync", "always"]}
        for silo in SILOS:
            address = network.address[silo]
            commands[silo] = [
                geocape, "silo", "--name", silo, "--threads", 1, "--listen", address, "--http", f"{address}:8080"]
        self.servers = {
            host: Server(network.on(host, *command), folder / f"{host}.log", environment)
            for host, command in commands.items()}
        threading.Thread(target=self.supervise, daemon=True).start()

    def supervise(self):
        while True:
            for server in self.servers.values():
                server.supervise()
            time.sleep(0.1)

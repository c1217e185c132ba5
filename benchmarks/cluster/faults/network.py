"""Hosts in network namespaces on one bridge, and cuts between them. Nothing here touches the machine's own network."""

import os
import shutil
import subprocess
import sys
import threading

INSIDE = "GEOCAPE_FAULTS_INSIDE"

# With its own mounts and process ids too, the test leaves nothing behind, however it ends.
UNSHARE = ["unshare", "--net", "--mount", "--pid", "--fork", "--kill-child", "--mount-proc"]
TRIAL = "ip link add name hub type bridge && ip link add type veth && nft add table ip cuts"


def obstacle():
    """Why this machine cannot run the test; None if it can."""
    if missing := [tool for tool in ("unshare", "ip", "nft") if not shutil.which(tool)]:
        return f"it needs {', '.join(missing)} (Debian: util-linux, iproute2, nftables)"
    trial = subprocess.run([*UNSHARE, "sh", "-c", TRIAL], capture_output=True, text=True)
    return f"it needs root and network namespaces ({trial.stderr.strip()})" if trial.returncode else None


def enter():
    """Starts this program again in new namespaces, unless it is in them."""
    if INSIDE not in os.environ:
        os.execvpe(UNSHARE[0], [*UNSHARE, sys.executable, *sys.argv], {**os.environ, INSIDE: "1"})


def run(*words, text=None):
    subprocess.run(words, check=True, input=text, text=True)


class Network:
    """The caller sits on the bridge, and is never cut off: clients also see the silos that have been."""

    def __init__(self, hosts):
        assert INSIDE in os.environ
        self.address = {host: f"10.77.0.{10 + index}" for index, host in enumerate(hosts)}
        self.cuts, self.lock = [], threading.Lock()
        os.makedirs("/run/netns", exist_ok=True)
        run("mount", "-t", "tmpfs", "hosts", "/run/netns")
        run("ip", "-batch", "-",
            text="link set lo up\nlink add name hub up type bridge\naddr add 10.77.0.1/24 dev hub\n")
        for host, address in self.address.items():
            run("ip", "netns", "add", host)
            run("ip", "-batch", "-", text=f"link add to-{host} up master hub type veth peer name eth0 netns {host}\n")
            run("ip", "-netns", host, "-batch", "-",
                text=f"link set lo up\nlink set eth0 up\naddr add {address}/24 dev eth0\n")

    @staticmethod
    def on(host, *command):
        return ["ip", "netns", "exec", host, *map(str, command)]

    def cut(self, links):
        """Silently drops the packets of each (sender, receiver). Returns what mends that."""
        self.change(links, lambda: self.cuts.extend(links))
        return lambda: self.change(links, lambda: [self.cuts.remove(link) for link in links])

    def change(self, links, edit):
        with self.lock:
            edit()
            for host in {receiver for _, receiver in links}:
                rules = "".join(f"ip saddr {self.address[sender]} drop\n" for sender, to in self.cuts if to == host)
                chain = f"chain input {{\ntype filter hook input priority 0\n{rules}}}"
                run(*self.on(host, "nft", "-f", "-"), text=f"flush ruleset\ntable ip cuts {{\n{chain}\n}}\n")

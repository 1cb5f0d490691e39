"""Hosts for a test: network namespaces of its own, joined to a hub and to nothing else."""

import os
import shutil
import subprocess
from contextlib import ExitStack, contextmanager

import pytest

HUB_ADDRESS = "10.77.0.1"


def ip(words):
    subprocess.run(["ip", *words.split()], check=True, capture_output=True, text=True)


class Network:
    """Host 0 is the hub. Each of the others has a link to it."""

    def __init__(self, tidying):
        self._tidying, self._prefix = tidying, f"rip-test-{os.urandom(4).hex()}"

    def name(self, host):
        return f"{self._prefix}-{host}"

    def address(self, host):
        return f"10.77.{host}.2"

    def add(self, host):
        own, hub = self.name(host), self.name(0)
        ip(f"netns add {own}")
        self._tidying.callback(ip, f"netns delete {own}")
        ip(f"-n {own} link set lo up")
        if host == 0:
            ip(f"-n {hub} address add {HUB_ADDRESS}/32 dev lo")
            return
        ip(f"-n {hub} link add to{host} type veth peer name uplink netns {own}")
        ip(f"-n {hub} address add 10.77.{host}.1/24 dev to{host}")
        ip(f"-n {own} address add {self.address(host)}/24 dev uplink")
        ip(f"-n {hub} link set to{host} up")
        ip(f"-n {own} link set uplink up")
        ip(f"-n {own} route add default via 10.77.{host}.1")

    def cut_off(self, host):
        """As if its cable were pulled: its connections fall silent, and are not closed."""
        ip(f"-n {self.name(0)} link set to{host} down")

    def start(self, host, command, **how):
        """The process is killed when the network goes."""
        process = subprocess.Popen(["ip", "netns", "exec", self.name(host), *map(str, command)], **how)
        self._tidying.enter_context(process)
        self._tidying.callback(process.kill)
        return process


@contextmanager
def hub_with_hosts(count):
    """Skips the test where namespaces cannot be made."""
    if not shutil.which("ip"):
        pytest.skip("needs Linux's network namespaces, and iproute2's ip to make them")
    with ExitStack() as tidying:
        network = Network(tidying)
        try:
            for host in range(count + 1):
                network.add(host)
            ip(f"netns exec {network.name(0)} true")
        except subprocess.CalledProcessError as error:
            pytest.skip(f"network namespaces cannot be made here, as that needs root: {error.stderr.strip()}")
        yield network

"""A Dask cluster on loopback."""

import os
import socket
from pathlib import Path

import pytest
from distributed import Client, LocalCluster

import verifier
from plants import traced_processes, write_traced
from support import cli
from verifier._workers import cluster as ours

LOOPBACK = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"}}


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dask")
    with LocalCluster(n_workers=2, threads_per_worker=1, local_directory=folder, **LOOPBACK) as running:
        yield running


@pytest.fixture
def client(cluster):
    with Client(cluster, set_as_default=False) as connected:
        connected.wait_for_workers(2)
        yield connected


def test_a_cluster_gives_the_same_and_goes_on_when_a_worker_is_killed(cluster, client):
    arguments = write_traced(16, tags=["dies once"], folder=Path.cwd())
    shared = cli("check", *arguments, "--cluster", cluster.scheduler_address, "--json", "-")
    assert Path("died").exists()
    assert os.getpid() not in traced_processes()
    assert shared[:2] == cli("check", *arguments, "--jobs", 1, "--json", "-")[:2]
    assert [joint["verdict"] for joint in shared.json["joints"]] == ["pass"] * 16


def test_a_clients_executor_serves_in_python(client):
    file, _, plugin = write_traced(3, folder=Path.cwd())
    report = verifier.verify(verifier.load(file, plugins=[plugin]), executor=client.get_executor())
    assert [joint.result("acme.trace").factor for joint in report.joints] == [90, 45, 30]


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ({"verifier": "0.0.1 (code 0)"}, "it has verifier 0.0.1"),
        ({'plugin "acme" of acme-rules': "1.0 (code 0)"}, 'it has plugin "acme" of acme-rules 1.0'),
        ({'plugin "shigley" of joint-verifier': None}, 'it has no plugin "shigley"'),
    ],
    ids=["release", "one plugin more", "one plugin less"],
)
def test_a_worker_with_another_installation_is_refused(change, said, cluster, client):
    def install(change):
        from verifier._workers.installation import own_installation

        own_installation.cache_clear()
        installed = own_installation()
        installed.update(change)
        for name in [name for name, version in change.items() if version is None]:
            del installed[name]

    client.run(install, change)
    try:
        ran = cli("check", *write_traced(folder=Path.cwd()), "--cluster", cluster.scheduler_address)
    finally:
        client.run(install, {})
    assert (ran.code, ran.out) == (2, "")
    assert "a worker is refused" in ran.err
    assert said in ran.err
    assert traced_processes() == set()


def test_a_worker_of_a_release_without_workers_is_refused_and_lives(cluster, client):
    def hide():
        import sys

        sys.modules["kept"] = sys.modules.get("verifier._workers.tasks")
        sys.modules["verifier._workers.tasks"] = None

    def restore():
        import sys

        del sys.modules["verifier._workers.tasks"]
        if kept := sys.modules.pop("kept"):
            sys.modules["verifier._workers.tasks"] = kept

    before = client.run(os.getpid)
    client.run(hide)
    try:
        ran = cli("check", *write_traced(folder=Path.cwd()), "--cluster", cluster.scheduler_address)
    finally:
        client.run(restore)
    assert (ran.code, "a worker is refused: it has another release" in ran.err) == (2, True)
    assert client.run(os.getpid) == before


def test_a_cluster_with_no_worker_is_not_awaited_for_ever(monkeypatch, tmp_path):
    monkeypatch.setattr(ours, "PATIENCE", 0)
    with LocalCluster(n_workers=0, local_directory=tmp_path, **LOOPBACK) as empty:
        ran = cli("check", *write_traced(1), "--cluster", empty.scheduler_address)
    assert (ran.code, "has had no worker" in ran.err) == (2, True)


def test_an_address_with_no_scheduler_is_refused(monkeypatch):
    monkeypatch.setattr(ours, "CONNECT_SECONDS", 0.2)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        ran = cli("check", *write_traced(1), "--cluster", f"tcp://127.0.0.1:{silent.getsockname()[1]}")
    assert (ran.code, "no Dask scheduler answers" in ran.err) == (2, True)

"""Counts that several processes share. Each `Counts` here stands for a process."""

import errno
import os
from concurrent.futures import ThreadPoolExecutor

import pytest

from upi_site.monitoring import counts
from upi_site.monitoring.counts import Counts

A, B = ("a", "1"), ("b", "2")


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(counts, "_RETRY_SECONDS", 0)
    return tmp_path / "metrics/1"


def end(process):
    process._file._lock.release()


@pytest.mark.parametrize("is_windows", [False, True])
def test_every_process_sees_the_counts_of_all_threads(folder, monkeypatch, is_windows):
    if is_windows:
        monkeypatch.delattr(os, "pwrite")
    processes = [Counts(folder), Counts(folder)]
    with ThreadPoolExecutor(8) as pool:
        list(pool.map(lambda n: processes[n % 2].add(A if n % 4 else B, 1, 0.5), range(400)))
    for each in processes:
        assert each.of_the_server() == ({A: (300, 150), B: (100, 50)}, True)


def test_a_process_takes_over_the_file_of_one_that_has_ended(folder):
    for series in (A, B, A, B, A):
        process = Counts(folder)
        process.add(series)
        end(process)
    assert Counts(folder).of_the_server()[0] == {A: (3, 0), B: (2, 0)}
    assert len(list(folder.glob("*.counts"))) == 1


def test_a_new_server_removes_only_the_files_of_those_that_have_stopped(folder):
    stopped, running, new = (Counts(folder.with_name(name)) for name in "123")
    running.add(A)
    stopped.add(A)
    end(stopped)
    new.add(B)
    assert sorted(x.name for x in folder.parent.iterdir() if x.is_dir()) == ["2", "3"]
    assert new.of_the_server()[0] == {B: (1, 0)}


@pytest.mark.parametrize("room", [0, 100])
def test_what_a_full_disk_refuses_is_written_later(folder, monkeypatch, room):
    worker, other, write = Counts(folder), Counts(folder), os.pwrite
    worker.add(A)

    def write_without_room(file, entry, place):
        if place and not room:
            raise OSError(errno.ENOSPC, "No space left on device")
        return write(file, entry[:room] if place else entry, place)

    with monkeypatch.context() as full:
        full.setattr(os, "pwrite", write_without_room)
        worker.add(B)
        worker.add(A)
        assert worker.of_the_server() == ({A: (2, 0), B: (1, 0)}, False)
        assert other.of_the_server()[0] == {A: (2, 0)}
    worker.add(A)
    assert other.of_the_server() == ({A: (3, 0), B: (1, 0)}, True)


def test_a_folder_that_cannot_be_made_loses_no_count(folder):
    folder.parent.write_text("in the way")
    worker = Counts(folder)
    worker.add(A)
    assert worker.of_the_server() == ({A: (1, 0)}, False)
    folder.parent.unlink()
    worker.add(B)
    assert Counts(folder).of_the_server() == ({A: (1, 0), B: (1, 0)}, True)

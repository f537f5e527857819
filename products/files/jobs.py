"""Working through an upload in a process of its own, so that it holds up no request."""

import os
import subprocess
import sys
import tempfile
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from datetime import timedelta
from functools import partial
from pathlib import Path, PurePath

from django.conf import settings
from django.core.files.uploadedfile import UploadedFile
from django.db import DatabaseError, connection, transaction
from django.utils import timezone

import upi_site
from products.catalogue import CATALOGUE
from products.files import answering, importing
from products.files.job_log import JobLog
from products.files.report import Report
from products.models import Job, JobBlock
from upi_site.accounts.models import User
from upi_site.tabular import writing
from upi_site.tabular.files import InputFile, UnreadableFile

KEPT_FOR = timedelta(days=7)
AT_ONCE = 3
_BLOCK = 1 << 20


class TooManyJobs(Exception):
    pass


def submit(upload: UploadedFile, *, owner: User, kind: str, product: str = "") -> Job:
    """Raises TooManyJobs."""
    _check_room(owner)
    Job.objects.filter(created_at__lt=timezone.now() - KEPT_FOR).delete()
    with transaction.atomic():
        job = Job.objects.create(
            owner=owner, kind=kind, file_name=str(upload.name), product=product
        )
        _store(job, upload.chunks(_BLOCK), is_answer=False)
    _spawn(job)
    return job


def restart(job: Job) -> None:
    """Raises TooManyJobs. Safe, since what a job did before is simply found this time."""
    _check_room(job.owner)
    unchanged = Job.objects.filter(pk=job.pk, heard_at=job.heard_at)
    if unchanged.update(state=Job.State.RUNNING, heard_at=timezone.now(), rows_done=0, report={}):
        _spawn(job)


def content(job: Job, *, is_answer: bool) -> Iterator[bytes]:
    for pk in job.blocks.filter(is_answer=is_answer).values_list("pk", flat=True):
        yield bytes(JobBlock.objects.get(pk=pk).content)


def _check_room(owner: User) -> None:
    if sum(job.is_running for job in owner.jobs.filter(state=Job.State.RUNNING)) >= AT_ONCE:
        raise TooManyJobs(f"You may have {AT_ONCE} files in progress. Wait for one to finish.")


def _store(job: Job, blocks: Iterable[bytes], *, is_answer: bool) -> None:
    for block in blocks:
        JobBlock.objects.create(job=job, is_answer=is_answer, content=block)


def _spawn(job: Job) -> None:
    process = subprocess.Popen(
        [sys.executable, "-m", upi_site.__name__, "run_job", str(job.pk)],
        cwd=Path(upi_site.__file__).parent.parent,
        env=os.environ | {"UPI_DATA_DIR": str(settings.UPI_DATA_DIR)},
        stdin=subprocess.DEVNULL,
    )
    threading.Thread(target=process.wait, daemon=True).start()


def run(job: Job) -> None:
    """Do the work, and leave its result in the job."""
    with tempfile.TemporaryDirectory() as scratch:
        upload, answer = Path(scratch, "upload"), Path(scratch, "answer")
        file = InputFile(upload, job.file_name, is_upload=True, is_kept=job.kind == Job.Kind.IMPORT)
        log = JobLog(Path(scratch, "log"))
        report = Report(on_refusal=log.refusal, on_duplicate=log.duplicate)
        job.state, failure = Job.State.FAILED, "The work failed. It is safe to run it again."
        try:
            with _heartbeat(job, report):
                writing.save(content(job, is_answer=False), upload)
                writing.save(_work(job, file, report, log), answer)
                job.blocks.filter(is_answer=True).delete()
                with answer.open("rb") as written:
                    _store(job, iter(partial(written.read, _BLOCK), b""), is_answer=True)
            job.state, failure = Job.State.DONE, ""
        except UnreadableFile as error:
            failure = str(error)
        finally:
            job.rows_done = report.rows_done
            job.report = {"counts": report.counts, "notices": file.notices, "failure": failure}
            job.report |= log.close()
            job.save()


def _work(job: Job, file: InputFile, report: Report, log: JobLog) -> Iterator[bytes]:
    stem = PurePath(job.file_name).stem
    if job.kind == Job.Kind.IMPORT:
        importing.import_file(file, report, actor=job.owner.username)
        job.answer_name = f"{stem}-report.csv"
        return writing.write([writing.Sheet("", ["Where", "What"], log.everything())], "csv")
    by_content = {"workbook": "xlsx", "json": "jsonl", "text": "csv"}[file.kind]
    file_format = writing.format_of(Path(job.file_name)) or by_content
    job.answer_name = f"{stem}-answered.{file_format}"
    return answering.answer_file(
        file,
        file_format,
        report,
        create=job.kind == Job.Kind.CREATE,
        actor=job.owner.username,
        product=CATALOGUE.get(job.product),
    )


@contextmanager
def _heartbeat(job: Job, report: Report) -> Iterator[None]:
    """Publish progress. A job that falls silent is shown as interrupted."""
    stopped = threading.Event()

    def beat() -> None:
        while not stopped.wait(0.5):
            with suppress(DatabaseError):
                Job.objects.filter(pk=job.pk).update(
                    heard_at=timezone.now(),
                    rows_done=report.rows_done,
                    rows_expected=report.rows_expected,
                )
        connection.close()

    thread = threading.Thread(target=beat)
    thread.start()
    try:
        yield
    finally:
        stopped.set()
        thread.join()

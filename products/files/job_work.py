"""What each kind of job does with its file."""

from collections.abc import Iterable
from pathlib import Path, PurePath

from codesets import previews
from products.catalogue import CATALOGUE
from products.files import answering, checking, collecting, trades
from products.files.job_log import JobLog
from products.files.report import Report
from products.models import Job
from upi_site.tabular import writing
from upi_site.tabular.files import InputFile, UnreadableFile


def work(job: Job, file: InputFile, report: Report, log: JobLog) -> Iterable[bytes]:
    """The file to download, if there is one. Its name is put in the job."""
    stem, actor = PurePath(job.file_name).stem, job.owner.username
    if job.load:
        dry_run, retire_missing = job.kind == Job.Kind.PREVIEW, job.load.retire_missing
        load = previews.report(file, actor=actor, retire_missing=retire_missing, dry_run=dry_run)
        job.report = {"load": load}
        return []
    if job.kind == Job.Kind.IMPORT:
        for failure in collecting.import_path(file, report, actor=actor, again=True):
            raise UnreadableFile(failure)
        job.answer_name = f"{stem}-report.csv"
        return writing.write([writing.Sheet("", ["Where", "What"], log.everything())], "csv")
    is_fpml = job.kind in (Job.Kind.LOOK_UP, Job.Kind.CREATE) and trades.are_in(file)
    by_content = {"workbook": "xlsx", "json": "jsonl", "text": "csv"}[
        "text" if is_fpml else file.kind
    ]
    file_format = writing.format_of(Path(job.file_name)) or by_content
    if job.kind in (Job.Kind.CHECK, Job.Kind.COUNT):
        job.answer_name = f"{stem}-checked.{file_format}"
        count_as = actor if job.kind == Job.Kind.COUNT else ""
        return checking.check_file(file, file_format, report, count_as=count_as)
    job.answer_name = f"{stem}-answered.{file_format}"
    return answering.answer_file(
        file,
        file_format,
        report,
        create=job.kind == Job.Kind.CREATE,
        actor=actor,
        product=CATALOGUE.get(job.product),
    )
